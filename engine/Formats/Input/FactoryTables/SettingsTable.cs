using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>
/// The optional table of τ, γ, the common threshold, the tolerance, the measure of overload and the periods
/// to plan in.
/// </summary>
internal sealed partial record SettingsTable(
    int Tau = Factory.DefaultTau,
    int Gamma = Factory.DefaultGamma,
    double Threshold = Factory.DefaultThreshold,
    Tolerance? Tolerance = null,
    Overload Overload = Overload.Peak,
    PeriodLength? Periods = null
)
{
    private static readonly string[] Names = ["tau", "gamma", "threshold", "tolerance", "overload", "periods"];

    public static Column[] Columns { get; } = [new("name", "setting", "parameter", "key"), new("value")];

    /// <summary>These settings, with those of a table in their place.</summary>
    public SettingsTable With(FoundSheet found, Reading reading)
    {
        Sheet sheet = found.Sheet;
        SettingsTable settings = this;
        if (sheet.Rows.Count == 0)
        {
            reading.Warn(sheet.Place, "it is empty, so the default settings hold.");
            return settings;
        }

        var table = new Table(found with { Sheet = WithToleranceInOneCell(sheet) }, Columns, reading);
        int[] places = table.Require(Columns);
        var numbers = new NumberColumns(table, [places[1]]);
        Dictionary<string, int> seen = [];
        foreach (SheetRow row in table.Rows)
        {
            if (table.Name(row, places[0], "name") is not { } given)
            {
                continue;
            }

            if (Named(given) is not { } name)
            {
                // A sheet of "parameters" may serve other programs too.
                Action<SheetRow, string> tell = found.IsPresumed ? table.Warn : table.Report;
                tell(row, $"there is no setting {Problems.Quote(given)}.{Spelling.Suggest(given, Names)}");
            }
            else if (!seen.TryAdd(name, row.Line))
            {
                table.Report(row, $"{name} is set in {sheet.RowName(seen[name])} too. Keep one.");
            }
            else if (name == "tolerance")
            {
                settings = settings with { Tolerance = ReadTolerance(table, row, places[1]) };
            }
            else if (name == "periods")
            {
                settings = settings with { Periods = ReadPeriods(table, row, places[1]) };
            }
            else if (name == "overload")
            {
                settings = settings with { Overload = ReadOverload(table, row, places[1]) };
            }
            else if (
                numbers.Read(row, places[1], name, name == "threshold" ? Measure.Share : Measure.Whole) is { } value
            )
            {
                settings = name switch
                {
                    "tau" => settings with { Tau = (int)value },
                    "gamma" => settings with { Gamma = (int)value },
                    _ => settings with { Threshold = value },
                };
            }
        }

        UnusedColumns.Account(table);
        return settings;
    }

    /// <summary>The setting that a cell names, or null.</summary>
    public static string? Named(object? cell) =>
        CellText.Key(Column.Bare(CellText.Show(cell))) switch
        {
            "τ" => "tau",
            "γ" => "gamma",
            "ζ" or "zeta" => "threshold",
            var key => Array.Find(Names, name => name == key),
        };

    // People type the line "tolerance,0.02,0.01" as they type the flag, without quotes.
    private static Sheet WithToleranceInOneCell(Sheet sheet) =>
        sheet.Separator != ',' || sheet.Rows[0].Cells.Length != 2
            ? sheet
            : sheet with
            {
                Rows = sheet.Rows.ConvertAll(row =>
                    row.Cells is [var name, string excess, string cost] && Named(name) == "tolerance"
                        ? row with
                        {
                            Cells = [name, $"{excess}, {cost}"],
                        }
                        : row
                ),
            };

    private static PeriodLength? ReadPeriods(Table table, SheetRow row, int column)
    {
        string text = CellText.Show(row[column]);
        PeriodLength? length = PeriodLength.Named(text);
        if (length is null)
        {
            // A sheet of "parameters" may count its periods.
            Action<SheetRow, string> tell = table.Found.IsPresumed ? table.Warn : table.Report;
            tell(row, $"periods {Problems.Quote(text)} is no length. Write days, weeks, months, quarters or years.");
        }

        return length;
    }

    private static Overload ReadOverload(Table table, SheetRow row, int column)
    {
        string text = CellText.Show(row[column]);
        if (CellText.Key(text) is not ("peak" or "hours"))
        {
            table.Report(row, $"overload {Problems.Quote(text)} is not a measure. Write peak or hours.");
        }

        return CellText.Key(text) == "hours" ? Overload.Hours : Overload.Peak;
    }

    private static Tolerance? ReadTolerance(Table table, SheetRow row, int column)
    {
        string text = CellText.Show(row[column]);
        string[] written = Array.ConvertAll(BetweenParts().Split(text), part => part.Trim());
        double?[] parts = Array.ConvertAll(written, Share);
        Tolerance? tolerance = parts switch
        {
            [{ } excess] => new(excess),
            [{ } excess, { } cost] => new(excess, cost),
            _ => null,
        };
        if (tolerance is null)
        {
            table.Report(
                row,
                $"tolerance {Problems.Quote(text)} is not one or two numbers of 0 or more. "
                    + "Write the excess, and optionally the share of the cost, as in 0.02 or 0.02; 1%."
            );
        }

        return tolerance is null ? null : tolerance with { ExcessIsShare = written[0].EndsWith('%') };
    }

    private static double? Share(string text) =>
        text.Length > 0
        && NumberText.Of(text) is { Unit: "" or "%" } number
        && (text.Contains(',') ? number.WithComma : number.WithPoint) is >= 0 and <= InputLimits.Value and var value
            ? (number.Unit == "%" ? (double)((decimal)value / 100) : value)
            : null;

    // A comma parts the two numbers wherever it cannot be a decimal mark, and before a lone 0.
    [GeneratedRegex(@";|, |(?<=[.%][^;]*),|,(?=[^;]*\.)|,(?=0$)")]
    private static partial Regex BetweenParts();
}
