namespace Trap.Engine;

/// <summary>The small factory of scripts/examples/sample-factory, built into the engine.</summary>
internal static class SampleFactory
{
    private const string Folder = "sample-factory";

    public static Factory Load()
    {
        var problems = new Problems();
        return FactoryReader.Read(
            Folder,
            new Resources(),
            new Reading(ReadOptions.Default, Console.Error.WriteLine, problems.Add),
            problems
        );
    }

    private sealed class Resources : TableSource
    {
        public override Sheet Find(string table, IReadOnlyList<Column> columns)
        {
            using var reader = new StreamReader(
                typeof(SampleFactory).Assembly.GetManifestResourceStream($"{Folder}/{table}.csv")
                    ?? throw Missing(table)
            );
            return CsvSheet.Read($"{table}.csv", reader.ReadToEnd(), cells => Column.CountIn(columns, cells));
        }

        public override InputException Missing(string table) =>
            Problems.Refusal(Folder, $"this build of Trap lacks {table}.csv.");
    }
}
