namespace Trap.Engine;

/// <summary>The optional table of τ, γ and the common threshold.</summary>
internal sealed record SettingsTable(
    int Tau = Factory.DefaultTau,
    int Gamma = Factory.DefaultGamma,
    double Threshold = Factory.DefaultThreshold
)
{
    public static Column[] Columns { get; } = [new("name", "setting", "parameter", "key"), new("value")];

    public static SettingsTable Read(Sheet sheet, Reading reading)
    {
        var settings = new SettingsTable();
        if (sheet.Rows.Count == 0)
        {
            reading.Warn(sheet.Place, "it is empty, so the default settings hold.");
            return settings;
        }

        var table = new Table(sheet, Columns, reading);
        int[] places = table.Require(Columns);
        var numbers = new NumberColumns(table, [places[1]]);
        Dictionary<string, int> seen = [];
        foreach (SheetRow row in table.Rows)
        {
            if (table.Name(row, places[0], "name") is not { } given)
            {
                continue;
            }

            string name = CellText.Key(Column.Bare(given)) switch
            {
                "τ" => "tau",
                "γ" => "gamma",
                "ζ" or "zeta" => "threshold",
                var key => key,
            };
            if (name is not ("tau" or "gamma" or "threshold"))
            {
                table.Report(
                    row,
                    $"there is no setting {Problems.Quote(given)}.{Spelling.Suggest(given, ["tau", "gamma", "threshold"])}"
                );
            }
            else if (!seen.TryAdd(name, row.Line))
            {
                table.Report(row, $"{name} is set in {sheet.RowName(seen[name])} too. Keep one.");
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

        return settings;
    }
}
