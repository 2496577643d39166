namespace Trap.Engine;

/// <summary>
/// A split of a node. In a set it asks whether a member before <paramref name="Split"/> is taken, such as whether a
/// route is qualified by some period. For any other column it asks whether its value is rounded up.
/// </summary>
/// <param name="Split">A column.</param>
/// <param name="Value">How far the solution says yes: a share in a set, else the column's value.</param>
internal readonly record struct Branch(int Split, double Value)
{
    public double Fraction => Value - Math.Floor(Value);

    public void Apply(GubColumns columns, NodeBounds bounds, bool isUp)
    {
        if (columns.SetOf[Split] is >= 0 and int set)
        {
            bounds.Forbid(isUp ? Split : columns.SetStarts[set], isUp ? columns.SetStarts[set + 1] : Split);
        }
        else
        {
            bounds.Narrow(
                Split,
                isUp ? Math.Ceiling(Value) : double.NegativeInfinity,
                isUp ? double.PositiveInfinity : Math.Floor(Value)
            );
        }
    }
}

/// <summary>
/// Reliability branching (Achterberg, Koch and Martin 2005): pseudo-costs, begun by strong branching.
/// </summary>
internal sealed class Branching(WorkModel model)
{
    private const int Reliable = 2;
    private const int MostProbes = 8;
    private const int ProbeIterations = 25;

    // Keeps a side that gains nothing from hiding what the other gains.
    private const double LeastGain = 1e-6;

    private readonly Dictionary<(int Key, bool IsUp), (double Sum, int Count)> gains = [];

    /// <summary>Every split that the last solution leaves open.</summary>
    public static List<Branch> Candidates(RestrictedMaster master)
    {
        GubColumns columns = master.Columns;
        List<Branch> found = [];
        foreach (
            int set in master
                .Simplex.Basis.Columns.Select(column => columns.SetOf[column])
                .Where(set => set >= 0)
                .Distinct()
        )
        {
            double taken = 0;
            for (int column = columns.SetStarts[set]; column < columns.SetStarts[set + 1]; column++)
            {
                if (columns.Values[column] > RestrictedMaster.Integrality && IsFractional(taken))
                {
                    found.Add(new Branch(column, taken));
                }

                taken += columns.Values[column];
            }
        }

        // Whether a route is taken at all settles its cost, so timings wait until that is known of every route.
        if (found.Exists(branch => master.Subset.Decisions[branch.Split] < 0))
        {
            found.RemoveAll(branch => master.Subset.Decisions[branch.Split] >= 0);
        }

        foreach (int column in master.Simplex.Basis.Columns.Where(column => columns.SetOf[column] < 0))
        {
            if (master.IsInteger(column) && IsFractional(columns.Values[column]))
            {
                found.Add(new Branch(column, columns.Values[column]));
            }
        }

        return found;
    }

    public Branch Choose(RestrictedMaster master, NodeBounds bounds, List<Branch> candidates, double cutoff)
    {
        double objective = master.Simplex.Objective;
        double room = cutoff - objective;
        double Score(double down, double up) =>
            Math.Clamp(down, LeastGain, Math.Max(room, LeastGain))
            * Math.Clamp(up, LeastGain, Math.Max(room, LeastGain));
        double Estimate(Branch branch) =>
            Score(
                Mean(master, branch, isUp: false) * branch.Fraction,
                Mean(master, branch, isUp: true) * (1 - branch.Fraction)
            );

        GubBasis basis = master.Simplex.Basis.Copy();
        double Probe(Branch branch, bool isUp)
        {
            int mark = bounds.Mark;
            branch.Apply(master.Columns, bounds, isUp);
            bool isEmpty =
                bounds.HasEmptySet() || master.Simplex.Solve(ProbeIterations, cutoff) == LpOutcome.Infeasible;
            double gain = isEmpty ? room : Math.Min(room, master.Simplex.Objective - objective);
            bounds.UndoTo(mark);
            master.Simplex.Basis.CopyFrom(basis);
            Learn(master, branch, isUp, gain);
            return gain;
        }

        (Branch best, double bestScore, int probes) = (candidates[0], double.NegativeInfinity, 0);
        foreach (Branch branch in candidates.OrderByDescending(Estimate).ToArray())
        {
            bool isProbed =
                candidates.Count > 1
                && gains.GetValueOrDefault((KeyOf(master, branch), true)).Count < Reliable
                && probes++ < MostProbes;
            double score = isProbed ? Score(Probe(branch, isUp: false), Probe(branch, isUp: true)) : Estimate(branch);
            (best, bestScore) = score > bestScore ? (branch, score) : (best, bestScore);
        }

        return best;
    }

    /// <summary>Notes by how much one side of a split raised the objective.</summary>
    public void Learn(RestrictedMaster master, Branch branch, bool isUp, double gain)
    {
        double perUnit = Math.Max(0, gain) / Math.Max(0.01, isUp ? 1 - branch.Fraction : branch.Fraction);
        if (double.IsFinite(perUnit))
        {
            foreach (int key in (ReadOnlySpan<int>)[KeyOf(master, branch), int.MinValue])
            {
                (double sum, int count) = gains.GetValueOrDefault((key, isUp));
                gains[(key, isUp)] = (sum + perUnit, count + 1);
            }
        }
    }

    private static bool IsFractional(double value) =>
        Math.Abs(value - Math.Round(value)) > RestrictedMaster.Integrality;

    /// <summary>A split that was never tried is taken to be like the average of all.</summary>
    private double Mean(RestrictedMaster master, Branch branch, bool isUp) =>
        gains.TryGetValue((KeyOf(master, branch), isUp), out (double Sum, int Count) own)
        || gains.TryGetValue((int.MinValue, isUp), out own)
            ? own.Sum / own.Count
            : 1;

    /// <summary>The decision at the split, or for "none" the complement of its set's number.</summary>
    private int KeyOf(RestrictedMaster master, Branch branch) =>
        master.Subset.Decisions[branch.Split] is >= 0 and int decision
            ? decision
            : ~model.Timings.SetOf[master.Subset.Decisions[branch.Split - 1]];
}
