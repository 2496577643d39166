namespace Trap.Engine;

/// <summary>The small factory of scripts/examples/sample-factory, built into the engine.</summary>
internal static class SampleFactory
{
    private const string Folder = "sample-factory";

    public static Factory Load()
    {
        var problems = new Problems();
        var reading = new Reading(ReadOptions.Default, Console.Error.WriteLine, problems.Add);
        var source = new TableSource(Folder, isFolder: true, [.. TableNames.All.Select(Resource)], null, reading);
        return new FactoryInput(Folder, source, reading, problems).Factory;
    }

    private static InputEntry Resource(string table)
    {
        string file = $"{table}.csv";
        using var reader = new StreamReader(
            typeof(SampleFactory).Assembly.GetManifestResourceStream($"{Folder}/{file}")
                ?? throw Problems.Refusal(Folder, $"this build of Trap lacks {file}.")
        );
        Sheet sheet = CsvSheet.Read(file, reader.ReadToEnd(), _ => 0);
        return InputEntry.Of(new(table, file, () => sheet));
    }
}
