namespace Trap.Engine;

/// <summary>Applies a table of what-ifs, with the columns change, job, machine, period and value.</summary>
public static class ChangesTable
{
    private static readonly string[] Columns = ["change", "job", "machine", "period", "value"];

    /// <summary>
    /// A copy of the factory with the changes in a CSV file or a workbook. Any model of it obeys them.
    /// </summary>
    /// <exception cref="InputException">A row is bad. The message gives its line.</exception>
    public static Factory Apply(Factory factory, string path) =>
        Apply(factory, path, ReadOptions.Default, Console.Error.WriteLine);

    internal static Factory Apply(Factory factory, string path, ReadOptions options, Action<string> warn)
    {
        InputTable table = TableFile.Read(path, "changes", Columns, options, warn);
        var changed = new ChangedFactory(factory);
        var problems = new Problems();
        foreach ((InputRow row, SheetRow cells) in table.Rows.Zip(table.Table.Rows))
        {
            bool isShare = IsPercentage(cells[table.PlaceOf("value")]);
            problems.Attempt(() => Apply(changed, row, Cells(factory, row, isShare)));
        }

        problems.ThrowIfAny();
        return changed.ToFactory();
    }

    /// <summary>A workbook stores 120% as 1.2, so only the cell's format tells a share from a number.</summary>
    private static bool IsPercentage(object? cell) =>
        cell is Quantity { Unit: "%" } || (cell is string text && CellText.Narrow(text).Contains('%'));

    private static ChangeRow Cells(Factory factory, InputRow row, bool isShare) =>
        new(
            row.IsEmpty("job") ? null : row.Job(factory, "job"),
            row.IsEmpty("machine") ? null : row.Machine(factory, "machine"),
            row.IsEmpty("period") ? null : row.Period(factory, "period"),
            row.IsEmpty("value") ? null : row.Number("value"),
            isShare
        );

    private static ChangedFactory Apply(ChangedFactory changed, InputRow row, ChangeRow cells)
    {
        string kind = row.Text("change");
        Action<ChangeRow> apply = CellText.Key(kind) switch
        {
            "require" => changed.Require,
            "forbid" => changed.Forbid,
            "capacity" => changed.SetCapacity,
            "demand" => changed.SetDemand,
            _ => throw Problems.Refusal(
                row.Place,
                $"{Problems.Quote(kind)} is not a change. Write require, forbid, capacity or demand."
            ),
        };
        try
        {
            apply(cells);
            return changed;
        }
        catch (InputException fault)
        {
            throw Problems.Refusal(row.Place, fault.Message);
        }
    }
}
