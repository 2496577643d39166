namespace Trap.Engine;

/// <summary>
/// Some rows of a model as a model of their own, which has a solution just if they have. A variable that
/// these rows push one way only is settled beforehand, so a few rows of a huge model make a small one.
/// </summary>
internal sealed class RowSubset
{
    // The rounding that a constant may carry, as in 0.1 + 0.2 <= 0.3.
    private const double Dust = 1e-9;

    private readonly LinearModel whole;
    private readonly int[] rows;
    private readonly bool[] isPushedUp;

    // How high each measure such as n can go, where no row with other variables minds. Left to itself, the master
    // would keep it low, and the completion would fail for want of room that is there.
    private readonly Dictionary<int, double> ceilings = [];

    public RowSubset(LinearModel whole, int[] rows)
    {
        (this.whole, this.rows) = (whole, rows);
        isPushedUp = new bool[whole.VariableCount];
        HashSet<int> heldDown = [];
        foreach (int row in rows)
        {
            ReadOnlySpan<int> columns = whole.Rows.Indices(row);
            ReadOnlySpan<double> coefficients = whole.Rows.Values(row);
            for (int i = 0; i < columns.Length; i++)
            {
                int column = columns[i];
                (double below, double above) =
                    coefficients[i] > 0
                        ? (whole.RowLower[row], whole.RowUpper[row])
                        : (whole.RowUpper[row], whole.RowLower[row]);
                isPushedUp[column] |= double.IsFinite(below);
                if (!whole.IsInteger[column] && whole.Structure?.Block[column] < 0)
                {
                    ceilings[column] = Math.Min(
                        ceilings.GetValueOrDefault(column, whole.Upper[column]),
                        above / coefficients[i]
                    );
                    if (columns.Length > 1 && double.IsFinite(above))
                    {
                        heldDown.Add(column);
                    }
                }
            }
        }

        foreach (int column in heldDown)
        {
            ceilings.Remove(column);
        }
    }

    /// <summary>A row is left without variables only if it cannot hold.</summary>
    public LinearModel ToModel()
    {
        int[] columns =
        [
            .. Enumerable.Range(0, whole.VariableCount).Where(column => isPushedUp[column] || whole.Lower[column] != 0),
        ];
        T[] Pick<T>(T[] values) => Array.ConvertAll(columns, column => values[column]);
        RowBuffer kept = CopyRows(columns);

        // Any solution would do, but a master that takes decisions at random overfills one machine after another.
        int[] decisions = [.. Enumerable.Range(0, columns.Length).Where(i => IsDecisionOfABlock(columns[i]))];
        return new LinearModel(kept.ToMatrix())
        {
            Lower = Array.ConvertAll(columns, column =>
                ceilings.TryGetValue(column, out double most) && double.IsFinite(most)
                    ? Math.Max(most, whole.Lower[column])
                    : whole.Lower[column]
            ),
            Upper = Pick(whole.Upper),
            IsInteger = Pick(whole.IsInteger),
            RowLower = [.. kept.Lower],
            RowUpper = [.. kept.Upper],
            Objectives =
            [
                new Objective(
                    "decisions",
                    Sense.Minimise,
                    isScenario: false,
                    0,
                    decisions,
                    Array.ConvertAll(decisions, _ => 1.0)
                ),
            ],
            VariableFamilies = Family.Keeping(whole.VariableFamilies, columns),
            RowFamilies = [new Family("row", 0, kept.Count, row => [row])],
            Structure = whole.Structure is { } known
                ? new Structure(Pick(known.Block), Pick(known.Alternative), Pick(known.Period), Pick(known.Role))
                : null,
        };
    }

    private bool IsDecisionOfABlock(int column) =>
        whole.Structure is { } known
        && known.Block[column] >= 0
        && known.Role[column] == Role.Decision
        && whole.IsInteger[column]
        && whole.Lower[column] == 0;

    private RowBuffer CopyRows(int[] columns)
    {
        var place = new int[whole.VariableCount];
        Array.Fill(place, -1);
        for (int i = 0; i < columns.Length; i++)
        {
            place[columns[i]] = i;
        }

        // A measure without a ceiling satisfies every row that it stands in.
        HashSet<int> slack =
        [
            .. ceilings
                .Where(entry => double.IsPositiveInfinity(entry.Value))
                .SelectMany(entry => whole.Columns.Indices(entry.Key).ToArray()),
        ];
        var kept = new RowBuffer();
        foreach (int row in rows.Where(row => !slack.Contains(row)))
        {
            ReadOnlySpan<int> members = whole.Rows.Indices(row);
            int before = kept.EntryCount;
            for (int i = 0; i < members.Length; i++)
            {
                if (place[members[i]] >= 0)
                {
                    kept.Add(place[members[i]], whole.Rows.Values(row)[i]);
                }
            }

            if (kept.EntryCount > before || whole.RowLower[row] > Dust || whole.RowUpper[row] < -Dust)
            {
                kept.EndRow(whole.RowLower[row], whole.RowUpper[row]);
            }
        }

        return kept;
    }
}
