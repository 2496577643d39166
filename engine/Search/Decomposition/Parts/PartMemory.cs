namespace Trap.Engine;

/// <summary>
/// A logic cut (Hooker and Ottosson 2003): a part's measure is at least <paramref name="Bound"/> in whole pieces, for
/// as long as all of some options stay closed. Closing further options cannot lower it.
/// </summary>
internal sealed record PartProof(int[] Closed, double Bound, MasterRow Row);

/// <summary>
/// The whole-piece plans and proofs that are known of a minimax part, for whichever options are open.
/// </summary>
internal sealed class PartMemory(WorkPart part, Gates gates)
{
    // Two linear programmes whose values are this close have the same bottleneck.
    private const double SameValue = 1e-9;

    private const int MostPlans = 400;

    private readonly List<Entry> plans = [];
    private readonly List<PartProof> proofs = [];

    public void Absorb(PartMemory other)
    {
        plans.AddRange([.. other.plans.Except(plans)]);
        proofs.AddRange([.. other.proofs.Except(proofs)]);
    }

    /// <param name="plan">The pieces.</param>
    /// <param name="relaxed">The measure when pieces can be split.</param>
    /// <param name="moves">The effort that went into it.</param>
    public void Add(PartPlan plan, double relaxed, int moves)
    {
        int[] gated = Array.FindAll(plan.Options, option => !gates.ByOption.Indices(part.FirstOption + option).IsEmpty);
        plans.Add(new Entry(plan, gated, relaxed, moves));
        plans.RemoveRange(0, Math.Max(0, plans.Count - MostPlans));
    }

    public void Add(PartProof proof) => proofs.Add(proof);

    /// <summary>
    /// The best plan that uses only open options, and whether as much effort has gone into this bottleneck.
    /// </summary>
    public (PartPlan? Plan, bool IsTried) Best(DecisionPoint point, double relaxed, int moves)
    {
        (PartPlan? best, bool isTried) = (null, false);
        foreach (Entry entry in plans)
        {
            if (Array.TrueForAll(entry.Gated, option => point.IsOpen(part, option)))
            {
                double measure = entry.Plan.Measures.Sum();
                best = best is null || measure < best.Measures.Sum() ? entry.Plan : best;
                isTried |=
                    measure <= relaxed + SameValue || (entry.Moves >= moves && entry.Relaxed <= relaxed + SameValue);
            }
        }

        return (best, isTried);
    }

    /// <summary>The strongest proof whose options are all closed.</summary>
    public PartProof? BestProof(DecisionPoint point)
    {
        int[] open = [.. point.TouchedIn(part).Where(option => point.IsOpen(part, option))];
        return proofs
            .Where(proof => !open.Any(option => Array.BinarySearch(proof.Closed, option) >= 0))
            .MaxBy(proof => proof.Bound);
    }

    private sealed record Entry(PartPlan Plan, int[] Gated, double Relaxed, int Moves);
}
