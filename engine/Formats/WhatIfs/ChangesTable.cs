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
        var selections = new Selections(factory, table);
        var problems = new Problems();
        foreach ((InputRow row, SheetRow cells) in table.Rows.Zip(table.Table.Rows))
        {
            problems.Attempt(() => Apply(changed, selections, row, ValueIn(row, cells[table.PlaceOf("value")])));
        }

        problems.ThrowIfAny();
        return changed.ToFactory();
    }

    /// <summary>
    /// A sign makes a step. A workbook stores 120% as 1.2, so there only the cell's format tells a share from a number.
    /// </summary>
    private static NewValue? ValueIn(InputRow row, object? cell)
    {
        if (cell is null)
        {
            return null;
        }

        double number = row.Number("value");
        string text = CellText.Narrow(cell as string ?? "");
        bool isShare = cell is Quantity { Unit: "%" } || text.Contains('%');
        bool hasSign = text.TakeWhile(letter => !char.IsDigit(letter)).Any(letter => letter is '+' or '-' or '−');
        return new NewValue(number, isShare, IsStep: number < 0 || hasSign);
    }

    private static ChangedFactory Apply(ChangedFactory changed, Selections selections, InputRow row, NewValue? value)
    {
        string kind = row.Text("change");
        try
        {
            Action<ChangeRow> apply = CellText.Key(kind) switch
            {
                "require" => changed.Require,
                "forbid" => changed.Forbid,
                "capacity" => changed.SetCapacity,
                "demand" => changed.SetDemand,
                "cost" => changed.SetCost,
                "hours" => changed.SetHours,
                _ => throw new InputException(
                    $"{Problems.Quote(kind)} is not a change. Write require, forbid, capacity, demand, cost or hours."
                ),
            };
            apply(new ChangeRow(selections.Jobs(row), selections.Machines(row), selections.Periods(row), value));
            return changed;
        }
        catch (InputException fault)
        {
            throw Problems.Refusal(row.Place, fault.Message);
        }
    }
}
