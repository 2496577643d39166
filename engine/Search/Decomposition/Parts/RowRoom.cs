namespace Trap.Engine;

/// <summary>A guess at how much more each row of a part could take, for the heuristics.</summary>
internal sealed class RowRoom(WorkPart part)
{
    /// <summary>A row may be full by chance, so only this share of its work is expected to stay.</summary>
    public const double FixedShare = 0.5;

    private readonly double[] room = new double[part.RowCount];

    public double On(int row) => room[row];

    /// <summary>The share of its task that would fit on an option.</summary>
    public double ShareFor(int option)
    {
        double share = part.Options[option].MostShare;
        ReadOnlySpan<int> rows = part.Shares.Indices(option);
        for (int i = 0; i < rows.Length; i++)
        {
            double entry = part.Shares.Values(option)[i];
            share = entry > 0 ? Math.Min(share, room[rows[i]] / entry) : share;
        }

        return share;
    }

    public void Estimate(DualSimplex solved, double[] limits, ReadOnlySpan<double> measures)
    {
        Array.Clear(room);
        for (int line = 0; line < measures.Length; line++)
        {
            part.DecisionTerms.AddTo(line, -measures[line], room);
        }

        for (int row = 0; row < room.Length; row++)
        {
            double work = solved.Activities[row] + room[row];
            double slack = limits[row] - solved.Activities[row];
            room[row] = slack + ((1 - FixedShare) * work);
        }
    }
}
