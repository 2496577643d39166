namespace Trap.Engine;

/// <summary>
/// One row of an <see cref="InputTable"/>. A cell that does not hold what is asked for is refused with its file and
/// line.
/// </summary>
public sealed class InputRow
{
    private readonly InputTable owner;
    private readonly SheetRow row;

    internal InputRow(InputTable owner, SheetRow row) => (this.owner, this.row) = (owner, row);

    /// <summary>The file and line, for a script's own messages.</summary>
    public string Place => Problems.Printable(owner.Table.Sheet.PlaceOf(row));

    /// <summary>Whether the cell is empty, or the table has no such column.</summary>
    public bool IsEmpty(string column) => !owner.HasColumn(column) || row[owner.PlaceOf(column)] is null;

    /// <summary>The text of a cell that must not be empty.</summary>
    public string Text(string column) => owner.Table.Name(row, owner.PlaceOf(column), column)!;

    /// <summary>A number of either sign; 70% is 0.7.</summary>
    public double Number(string column) => Read(column, Measure.Plain);

    /// <summary>A whole number, 0 or more.</summary>
    public int WholeNumber(string column) => (int)Read(column, Measure.Whole);

    /// <summary>Yes or no, in any usual spelling.</summary>
    public bool YesNo(string column) =>
        owner.AnswersIn(owner.PlaceOf(column)).Read(row[owner.PlaceOf(column)])
        ?? throw Refusal($"{column} {Problems.Quote(Shown(column))} is unclear. Write yes or no.");

    /// <summary>The factory's job that the cell names.</summary>
    public Job Job(Factory factory, string column) => Find(factory.Jobs, "job", column);

    /// <summary>The factory's machine that the cell names.</summary>
    public Machine Machine(Factory factory, string column) => Find(factory.Machines, "machine", column);

    /// <summary>The factory's period that the cell names, in any spelling of it.</summary>
    public Period Period(Factory factory, string column)
    {
        Horizon horizon = owner.HorizonIn(owner.PlaceOf(column), factory.Periods);
        return horizon.Find(Shown(column)) ?? throw Refusal(horizon.Fault(Shown(column)));
    }

    internal string Shown(string column) => CellText.Show(row[owner.PlaceOf(column)]);

    private double Read(string column, Measure measure) =>
        owner.NumbersIn(owner.PlaceOf(column)).Read(row, owner.PlaceOf(column), column, measure)!.Value;

    private T Find<T>(IReadOnlyList<T> members, string kind, string column)
        where T : Member
    {
        (NameIndex<T> index, string name) = (owner.IndexOf(members), Text(column));
        return index.Find(name)
            ?? throw Refusal($"the factory has no {kind} {Problems.Quote(name)}.{index.Suggest(name)}");
    }

    private InputException Refusal(string fault) => Problems.Refusal(Place, fault);
}
