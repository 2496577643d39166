namespace Trap.Engine;

/// <summary>
/// The variables that only record what a block's work does, such as "the job starts on this machine now". They cost
/// nothing and stand in their block's rows alone, so whoever moves work may set them to what the work needs.
/// </summary>
internal sealed class Followers
{
    private readonly Layout layout;
    private readonly LinearModel model;

    // By row, the follower that helps to meet it, and by how much.
    private readonly Dictionary<int, (int Column, double Relief)> ofRow = [];

    public Followers(Layout layout)
    {
        (this.layout, model) = (layout, layout.Model);
        for (int block = 0; block < layout.BlockCount; block++)
        {
            foreach (int column in layout.DecisionsOf(block))
            {
                if (IsFree(column))
                {
                    Enrol(column);
                }
            }
        }
    }

    public bool AreNone => ofRow.Count == 0;

    public bool Help(int row) => !AreNone && ofRow.ContainsKey(row);

    /// <summary>How much further a row may go, if its follower rises as far as its other rows let it.</summary>
    public double ReserveOf(PlanState state, int row)
    {
        if (AreNone || !ofRow.TryGetValue(row, out (int Column, double Relief) own))
        {
            return 0;
        }

        double most = state.MostOf(own.Column);
        return own.Relief
            * Math.Max(0, (model.IsInteger[own.Column] ? Rounding.Floor(most) : most) - state[own.Column]);
    }

    /// <summary>Sets the followers in a variable's rows to the least that the work needs.</summary>
    public void Follow(PlanState state, int column)
    {
        foreach (int row in AreNone || column < 0 ? [] : model.Columns.Indices(column))
        {
            if (ofRow.TryGetValue(row, out (int Column, double Relief) own))
            {
                double least = state.LeastOf(own.Column);
                state.Set(
                    own.Column,
                    Math.Min(model.Upper[own.Column], model.IsInteger[own.Column] ? Rounding.Ceiling(least) : least)
                );
            }
        }
    }

    private bool IsFree(int column) =>
        !layout.IsCounted(column)
        && model.Lower[column] == 0
        && !model.Columns.Indices(column).ToArray().Any(row => layout.IsShared(row) || layout.IsDemandRow(row));

    private void Enrol(int column)
    {
        ReadOnlySpan<int> rows = model.Columns.Indices(column);
        for (int i = 0; i < rows.Length; i++)
        {
            double entry = model.Columns.Values(column)[i];
            if (layout.HasOneLimit(rows[i]) && layout.Rewards(rows[i], entry))
            {
                ofRow.TryAdd(rows[i], (column, Math.Abs(entry)));
            }
        }
    }
}
