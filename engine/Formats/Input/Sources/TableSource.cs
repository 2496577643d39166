namespace Trap.Engine;

/// <summary>
/// A folder, a workbook or a single file, in which a table is found by the columns table, by its name, or else by its
/// header.
/// </summary>
internal sealed class TableSource
{
    private static readonly string[] SettingsNames = ["parameters", "params", "config", "configuration", "options"];

    private readonly string place;
    private readonly bool isFolder;
    private readonly Reading reading;
    private readonly HashSet<InputEntry> used = [];
    private readonly ColumnsTable columns = ColumnsTable.None;
    private readonly List<InputEntry> files;
    private List<InputEntry> entries;

    /// <summary>The columns table may be an entry, or else a file beside the input.</summary>
    public TableSource(
        string place,
        bool isFolder,
        List<InputEntry> entries,
        InputEntry? columnsBeside,
        Reading reading
    )
    {
        (this.place, this.isFolder, this.entries, this.reading) = (place, isFolder, entries, reading);
        files = entries;
        if (isFolder && !TableNames.Required.All(Has))
        {
            this.entries = [.. entries.SelectMany(SheetsOfWorkbookFile)];
        }

        this.entries.AddRange(columnsBeside is null || Has(ColumnsTable.Name) ? [] : [columnsBeside]);
        if (Find(ColumnsTable.Name, ColumnsTable.Columns) is { } sheet)
        {
            HasColumnsTable = true;
            columns = ColumnsTable.Read(sheet, reading) ?? ColumnsTable.None;
        }
    }

    public bool HasColumnsTable { get; }

    /// <summary>The entries that no table was read from, and that are not said to be ignored or for others.</summary>
    public IEnumerable<InputEntry> Unclaimed =>
        Unused.Where(entry => columns.TableOf(entry) is null && !IsForOthers(entry));

    public IEnumerable<InputEntry> Unused =>
        entries.Where(entry => !used.Contains(entry) && InputFiles.IsReadable(entry));

    public IEnumerable<ColumnRule> StrayRules => columns.StrayAmong(entries);

    public static TableSource OfFolder(string folder, Reading reading) =>
        new(folder, isFolder: true, InputFiles.In(folder), null, reading);

    public static TableSource OfWorkbook(string path, byte[] bytes, Reading reading) =>
        OfFile(path, WorkbookSheets.Read(Path.GetFileName(path), bytes).ConvertAll(InputEntry.Of), reading);

    /// <summary>A text file with all the tables in it.</summary>
    public static TableSource OfText(string path, Reading reading) =>
        OfFile(path, [InputFiles.Entry(path) with { Name = "", Rank = 0 }], reading);

    /// <summary>Further tables for an input: a folder, a workbook, or a file with one table or several.</summary>
    public static TableSource OfAdded(string path, Reading reading)
    {
        TableSource source =
            Directory.Exists(path) ? new(path, isFolder: true, InputFiles.In(path, isAdded: true), null, reading)
            : InputLimits.ReadFile(path) is var bytes && WorkbookSheets.Recognises(bytes)
                ? OfWorkbook(path, bytes, reading)
            : OfFile(path, [InputFiles.Entry(path, isAdded: true) with { Rank = 0 }], reading);
        source.SeekByHeader();
        return TableNames.Own.Append(TableNames.DemandScenarios).Any(source.Has)
            ? source
            : throw Problems.Refusal(
                path,
                $"it holds no table to add. Name its files or sheets after them: {string.Join(", ", TableNames.Own)}."
            );
    }

    /// <summary>Where the columns table of a folder, or beside a file, is kept.</summary>
    public static string ColumnsPath(string path) =>
        Path.Combine(Directory.Exists(path) ? path : Path.GetDirectoryName(path) ?? "", $"{ColumnsTable.Name}.csv");

    public bool IsForOthers(InputEntry entry) => TableNames.ForOthers.Any(table => Is(entry, table));

    public bool Has(string table) => entries.Exists(entry => Is(entry, table));

    public HeaderKinds KindsIn(InputEntry entry) => new(table => columns.For(table, entry));

    /// <summary>
    /// Looks among the other sheets, and among several tables on one sheet, for those that no name gives.
    /// </summary>
    public void SeekByHeader()
    {
        string[] missing = [.. TableNames.All.Where(table => !Has(table))];
        if (missing.Intersect(TableNames.Required).Any())
        {
            entries = [.. entries.SelectMany(entry => ByHeader(entry, missing))];
        }
        else if (missing.Length > 0)
        {
            entries = [.. entries.SelectMany(entry => IsNamedLikeSettings(entry) ? ByHeader(entry, missing) : [entry])];
        }
    }

    /// <summary>The table, or null where there is none. The columns help to tell a CSV file's separator.</summary>
    public FoundSheet? Find(string table, IReadOnlyList<Column> sought) =>
        Entries(table) switch
        {
            [] => null,
            [var only] => Open(only, table, sought),
            var several => throw Rivals(several, table),
        };

    /// <summary>Each sheet of a table that may be spread over several.</summary>
    public List<FoundSheet> FindAll(string table, IReadOnlyList<Column> sought) =>
        Entries(table).ConvertAll(entry => Open(entry, table, sought));

    /// <summary>The refusal for a table that is needed and absent.</summary>
    public InputException Missing(string table)
    {
        string[] names = [.. entries.Select(entry => Problems.Quote(isFolder ? entry.Label : entry.Name)).Distinct()];
        string listing = $" It has {string.Join(", ", names.Take(10))}{(names.Length > 10 ? " and more" : "")}.";
        string lack = isFolder ? $"the folder has no {table}.csv." : $"the workbook has no sheet \"{table}\".";
        return Problems.Refusal(place, lack + (names.Length > 0 ? listing : ""));
    }

    private static TableSource OfFile(string path, List<InputEntry> entries, Reading reading)
    {
        InputEntry? beside = File.Exists(ColumnsPath(path)) ? InputFiles.Entry(ColumnsPath(path)) : null;
        return new(path, isFolder: false, entries, beside, reading);
    }

    private static bool IsNamedLikeSettings(InputEntry entry) =>
        SettingsNames.Any(name => InputEntry.Matches(entry.Name, name));

    // A demand.pdf must be refused by its format, but a settings.json is some other program's.
    private bool Is(InputEntry entry, string table) =>
        InputEntry.Matches(entry.Presumed ?? columns.TableOf(entry) ?? entry.Name, table)
        && (InputFiles.IsReadable(entry) || TableNames.Required.Contains(table));

    private IEnumerable<InputEntry> SheetsOfWorkbookFile(InputEntry entry) =>
        entry.IsWorkbookFile
        && !TableNames.All.Any(table => Is(entry, table))
        && entry.Peek(_ => 0, reading.Options) is [_, _, ..] sheets
            ? sheets.Select(sheet => InputEntry.Of(sheet) with { Rank = entry.Rank })
            : [entry];

    private IEnumerable<InputEntry> ByHeader(InputEntry entry, string[] missing)
    {
        string? own = Array.Find(TableNames.All, table => Is(entry, table));
        HeaderKinds kinds = KindsIn(entry);
        if ((own is null && !Unclaimed.Contains(entry)) || entry.Peek(kinds.Count, reading.Options) is not [var named])
        {
            return [entry];
        }

        List<Sheet> blocks = SheetBlocks.Split(named.Read(), row => kinds.Of(row) is not null);
        if (blocks is [var whole])
        {
            // An old copy of the settings must not come back into force.
            string? kind = kinds.Of(whole);
            bool isMeant =
                own is null && missing.Contains(kind) && (kind != TableNames.Settings || IsNamedLikeSettings(entry));
            return [isMeant ? entry with { Presumed = kind } : entry];
        }

        // Opened once more, so that a doubt about the file's encoding is told.
        entry.Open(kinds.Count, reading);
        return blocks.Select(block =>
        {
            string label = $"{entry.Label} from {block.RowName(block.Rows[0].Line)}";
            string? kind = kinds.Of(block);
            return InputEntry.Of(new(entry.Name, label, () => block)) with
            {
                Presumed = kind is not null && (kind == own || missing.Contains(kind)) ? kind : HeaderKinds.Other,
            };
        });
    }

    private List<InputEntry> Entries(string table)
    {
        // A workbook that was taken apart into its sheets may still be asked for by its own name.
        var found = (Has(table) ? entries : files.Where(file => file.IsWorkbookFile))
            .Where(entry => Is(entry, table))
            .ToLookup(entry => columns.TableOf(entry) is not null);
        InputEntry[] named = [.. found[false].OrderBy(entry => entry.Rank)];

        // The first sheet spells the names, so the one that is named after the table goes before its additions.
        InputEntry[] listed = [.. found[true].OrderByDescending(entry => InputEntry.Matches(entry.Name, table))];

        // An old copy among routings or capacities shows by its repeats. Among the demand it would only add up.
        if (table is TableNames.Routings or TableNames.Capacity && named.All(entry => entry.Presumed is not null))
        {
            return [.. named, .. listed];
        }

        if (named is [var first, var rival, ..])
        {
            if (first.Rank == rival.Rank || first.Presumed is not null)
            {
                throw Rivals([first, rival], table);
            }

            if (used.Add(rival) && InputFiles.IsReadable(rival))
            {
                reading.Warn(rival.Label, $"it was left aside, since {first.Label} is there too.");
                reading.Account.UnusedSheets.Add(rival.Label);
            }
        }

        return [.. named.Take(1), .. listed];
    }

    private InputException Rivals(List<InputEntry> rivals, string table) =>
        Problems.Refusal(
            place,
            $"{rivals[0].Label} and {rivals[1].Label} could both be the {table}. "
                + $"In a columns table, give one the meaning ignore, or both the meaning {table} to read both."
        );

    private FoundSheet Open(InputEntry entry, string table, IReadOnlyList<Column> sought)
    {
        used.Add(entry);
        HeaderRules rules = columns.For(table, entry);
        List<NamedSheet> sheets = entry.Open(cells => rules.CountIn(sought, cells), reading);
        NamedSheet chosen = (sheets is [var only] ? only : sheets.Find(sheet => InputEntry.Matches(sheet.Name, table)))
            ?? throw Problems.Refusal(
                entry.Label,
                $"the workbook needs a single filled sheet, or one named \"{table}\"."
            );

        // The file's other sheets are only there to be accounted for.
        entries.AddRange(
            sheets
                .Where(sheet => sheet != chosen)
                .Select(sheet => InputEntry.Of(sheet) with { Presumed = HeaderKinds.Other })
        );
        return new FoundSheet(table, chosen.Label, chosen.Read(), rules)
        {
            SheetName = entry.Name,
            IsPresumed = entry.Presumed is not null,
        };
    }
}
