namespace Trap.Engine;

/// <summary>
/// The forms of a row on a single alternative that survive when another alternative's work is merged into it.
/// </summary>
internal enum LocalRow
{
    /// <summary>No form that is known to survive. The master leaves such a row out until a plan breaks it.</summary>
    General,

    /// <summary>Raising variables cannot break it.</summary>
    Covering,

    /// <summary>One binary variable needs others, as in (2e) or a minimum lot.</summary>
    Implication,

    /// <summary>An amount is at most a multiple of its own period's switch, as in (2b).</summary>
    Link,

    /// <summary>An amount must be 0, as (2b) says for a machine that is down.</summary>
    FixedAtZero,
}

/// <summary>A row with one limit, read as Σ coefficient × variable ≤ <see cref="Most"/>.</summary>
internal readonly struct UpperForm
{
    private readonly LinearModel model;
    private readonly int row;
    private readonly double sign;

    public UpperForm(Layout layout, int row)
    {
        (model, this.row) = (layout.Model, row);
        sign = double.IsFinite(model.RowUpper[row]) ? 1 : -1;
        Most = sign > 0 ? model.RowUpper[row] : -model.RowLower[row];
        int positives = 0;
        for (int i = 0; i < Columns.Length; i++)
        {
            if (Coefficient(i) > 0)
            {
                positives++;
                Head = i;
            }
        }

        Kind = Classify(layout, positives);
    }

    public LocalRow Kind { get; }

    public double Most { get; }

    /// <summary>The place of the positive term.</summary>
    public int Head { get; }

    public ReadOnlySpan<int> Columns => model.Rows.Indices(row);

    /// <summary>For a link, the most that the amount can be.</summary>
    public double LinkBound => -Coefficient(1 - Head) / Coefficient(Head);

    public double Coefficient(int place) => sign * model.Rows.Values(row)[place];

    /// <summary>The coefficient of a variable, which is 0 where the row lacks it.</summary>
    public double CoefficientOf(int column) => Columns.IndexOf(column) is >= 0 and int place ? Coefficient(place) : 0;

    private LocalRow Classify(Layout layout, int positives)
    {
        bool hasTwoLimits = sign > 0 && double.IsFinite(model.RowLower[row]);
        if (positives > 1 || hasTwoLimits)
        {
            return LocalRow.General;
        }

        if (positives == 0)
        {
            return LocalRow.Covering;
        }

        int head = Columns[Head];
        if (layout.IsBinary(head))
        {
            return LocalRow.Implication;
        }

        if (layout.Structure.Role[head] != Role.Amount || Most != 0)
        {
            return LocalRow.General;
        }

        if (Columns.Length == 1)
        {
            return LocalRow.FixedAtZero;
        }

        int other = Columns[Head == 0 ? 1 : 0];
        bool isOwnSwitch = layout.IsBinary(other) && layout.SubblockOf(other) == layout.SubblockOf(head);
        return Columns.Length == 2 && isOwnSwitch ? LocalRow.Link : LocalRow.General;
    }
}
