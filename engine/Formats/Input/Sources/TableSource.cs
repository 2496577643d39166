namespace Trap.Engine;

/// <summary>A folder or a workbook, in which tables are found by name.</summary>
internal abstract class TableSource
{
    /// <summary>The table's cells, or null where there is none of that name. The columns help to tell a CSV file's separator.</summary>
    public abstract Sheet? Find(string table, IReadOnlyList<Column> columns);

    /// <summary>The refusal for a table that is needed and absent.</summary>
    public abstract InputException Missing(string table);

    /// <summary>Names match in any case and spacing, in the singular and the plural.</summary>
    protected static bool Matches(string name, string table) => Stem(name) == Stem(table);

    protected static string Listing(IReadOnlyList<string> names) =>
        names.Count == 0
            ? ""
            : $" It has {string.Join(", ", names.Take(10).Select(Problems.Quote))}{(names.Count > 10 ? " and more" : "")}.";

    private static string Stem(string name) =>
        CellText.Key(name) switch
        {
            "routes" => "routing",
            [.. var stem, 'i', 'e', 's'] => stem + "y",
            [.. var stem, 's'] => stem,
            var key => key,
        };
}

/// <summary>The sheets of a workbook. Those that may be asked for are read in one pass.</summary>
internal sealed class WorkbookSource(string path, byte[] bytes, string[] tables) : TableSource
{
    private readonly List<(string Name, Sheet? Sheet)> sheets = WorkbookSheets.Read(
        Path.GetFileName(path),
        bytes,
        name => tables.Any(table => Matches(name, table))
    );

    public override Sheet? Find(string table, IReadOnlyList<Column> columns) =>
        sheets.FindAll(sheet => Matches(sheet.Name, table)) switch
        {
            [] => null,
            [var only] => only.Sheet,
            var several => throw Problems.Refusal(
                path,
                $"the sheets {Problems.Quote(several[0].Name)} and {Problems.Quote(several[1].Name)} could both be the {table}. Rename one."
            ),
        };

    public override InputException Missing(string table) =>
        Problems.Refusal(
            path,
            $"the workbook has no sheet \"{table}\".{Listing(sheets.ConvertAll(sheet => sheet.Name))}"
        );
}

/// <summary>A folder with a file for each table. Whatever else it holds is left alone.</summary>
internal sealed class FolderSource(string folder, Reading reading) : TableSource
{
    // In order of preference.
    private static readonly string[] Extensions = [".CSV", ".TSV", ".XLSX", ".XLSM", ".XLS", ".TXT"];

    // Names that start with a point or ~$ are the shadows that macOS and Excel leave.
    private readonly string[] files =
    [
        .. Directory
            .GetFiles(folder)
            .Select(path => Path.GetFileName(path))
            .Where(name => Rank(name) >= 0 && name is not (['.', ..] or ['~', '$', ..]))
            .OrderBy(Rank)
            .ThenBy(name => name, StringComparer.Ordinal),
    ];

    public override Sheet? Find(string table, IReadOnlyList<Column> columns)
    {
        // Windows hides extensions, so a file that was named demand.csv by hand is often demand.csv.csv.
        string[] found = Array.FindAll(files, name =>
            Matches(
                Path.GetFileNameWithoutExtension(name).Replace(".csv", "", StringComparison.OrdinalIgnoreCase),
                table
            )
        );
        if (found is not [var file, ..])
        {
            return null;
        }

        if (found is [_, var rival, ..])
        {
            reading.Warn(
                Rank(rival) != Rank(file)
                    ? rival
                    : throw Problems.Refusal(folder, $"{file} and {rival} could both be the {table}. Remove one."),
                $"it was left aside, since {file} is there too."
            );
        }

        byte[] bytes = InputLimits.ReadFile(Path.Combine(folder, file));
        if (!WorkbookSheets.Recognises(bytes))
        {
            return CsvSheet.Read(file, TextDecoder.Decode(bytes, file, reading), cells =>
                Column.CountIn(columns, cells)
            );
        }

        var filled = WorkbookSheets.Read(file, bytes, _ => true).FindAll(sheet => sheet.Sheet!.Rows.Count > 0);
        return (filled is [var only] ? only : filled.Find(sheet => Matches(sheet.Name, table))).Sheet
            ?? throw Problems.Refusal(file, $"the workbook needs a single filled sheet, or one named \"{table}\".");
    }

    public override InputException Missing(string table) =>
        Problems.Refusal(folder, $"the folder has no {table}.csv.{Listing(files)}");

    private static int Rank(string name) => Array.IndexOf(Extensions, Path.GetExtension(name).ToUpperInvariant());
}
