namespace Trap.Engine;

/// <summary>A variant's own table, read from a factory's input in all the forms of the factory's tables.</summary>
public sealed class InputTable
{
    private readonly Dictionary<string, int> places = [];
    private readonly Dictionary<int, NumberColumns> numbers = [];
    private readonly Dictionary<int, YesNo> answers = [];
    private readonly Dictionary<(IReadOnlyList<Period>, int), Horizon> horizons = [];
    private readonly Dictionary<object, object> indexes = [];

    private InputTable(Table table)
    {
        Table = table;
        Rows = table.Rows.ConvertAll(row => new InputRow(this, row));
    }

    /// <summary>The rows under the header.</summary>
    public IReadOnlyList<InputRow> Rows { get; }

    /// <summary>The headers, as written.</summary>
    public IReadOnlyList<string> Columns => [.. Table.Headers.Where(header => header.Length > 0)];

    internal Table Table { get; }

    /// <summary>Reads the sheet of that name in a workbook, or NAME.csv in a folder or beside a GKN instance.</summary>
    public static InputTable Read(string inputPath, string name) => Read(inputPath, name, []);

    /// <summary>
    /// The same for a table that must have these columns, by which its header is found under any title.
    /// </summary>
    public static InputTable Read(string inputPath, string name, params string[] columns) =>
        Read(inputPath, name, columns, required: true, ReadOptions.Default, Console.Error.WriteLine)!;

    /// <summary>The table, or null where the input has none of that name.</summary>
    public static InputTable? TryRead(string inputPath, string name, params string[] columns) =>
        Read(inputPath, name, columns, required: false, ReadOptions.Default, Console.Error.WriteLine);

    /// <summary>Whether the input has a table of that name.</summary>
    public static bool Exists(string inputPath, string name) =>
        FactoryReader.OpenForVariant(inputPath, Reading.Quiet(ReadOptions.Default)).Find(name, []) is not null;

    /// <summary>Whether the table has that column, in any case and spacing.</summary>
    public bool HasColumn(string column) => Table.Peek(Named(column)) != Table.Absent;

    internal static InputTable? Read(
        string inputPath,
        string name,
        string[] columns,
        bool required,
        ReadOptions options,
        Action<string> warn
    )
    {
        Reading reading = Strict(options, warn);
        TableSource source = FactoryReader.OpenForVariant(inputPath, reading);
        Column[] needed = Array.ConvertAll(columns, Named);

        // With no columns named, those that most tables have still help to find the header.
        Column[] sought = needed.Length > 0 ? needed : [Named("job"), Named("machine"), Named("period")];
        if (source.Find(name, sought) is not { } sheet)
        {
            return required ? throw source.Missing(name) : null;
        }

        InputSummary.NoteRead(Problems.Printable(sheet.Label));
        var table = new Table(sheet, sought, reading);
        KeptRows.Filter(table);
        if (needed.Where(column => table.Peek(column) == Table.Absent).ToArray() is [_, ..] missing)
        {
            throw table.Lacks(missing);
        }

        return new InputTable(table);
    }

    internal int PlaceOf(string column) => Remembered(places, column, () => Place(Table, Named(column)));

    internal NumberColumns NumbersIn(int column) =>
        Remembered(numbers, column, () => new NumberColumns(Table, [column]));

    internal YesNo AnswersIn(int column) =>
        Remembered(answers, column, () => new YesNo(Table.Rows.Select(row => row[column])));

    internal NameIndex<T> IndexOf<T>(IReadOnlyList<T> members)
        where T : Member => (NameIndex<T>)Remembered(indexes, members, () => new NameIndex<T>(members));

    internal Horizon HorizonIn(int column, IReadOnlyList<Period> periods) =>
        Remembered(horizons, (periods, column), () =>
            new Horizon(periods, DateOrder.DayFirst).For(
                [
                    .. Table
                        .Rows.Where(row => row[column] is not null)
                        .Select(row => CellText.Show(row[column]))
                        .Distinct(),
                ],
                Table.Sheet.Place,
                Table.Reading.Options.DateOrder
            )
        );

    private static Column Named(string column) =>
        Array.Find([KnownColumns.Job, KnownColumns.Machine], known => known.Name == column) ?? new Column(column);

    // A script asks for one cell at a time, so the first fault ends it.
    private static Reading Strict(ReadOptions options, Action<string> warn) =>
        new(options, warn, (place, fault) => throw Problems.Refusal(place, fault));

    // No column is taken, since a script may ask for one in several spellings.
    private static int Place(Table table, Column column) =>
        table.Peek(column) is var place and not Table.Absent ? place : throw table.Lacks(column);

    private static TValue Remembered<TKey, TValue>(Dictionary<TKey, TValue> memory, TKey key, Func<TValue> make)
        where TKey : notnull => memory.TryGetValue(key, out TValue? value) ? value : memory[key] = make();
}
