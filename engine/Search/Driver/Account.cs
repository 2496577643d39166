namespace Trap.Engine;

/// <summary>What a shift has given, in units of the tolerance, summed over the corners that were open before it.</summary>
/// <param name="ByPlans">How far new plans lie under those corners.</param>
/// <param name="ByProofs">How far their gaps have closed.</param>
internal readonly record struct Gain(double ByPlans, double ByProofs)
{
    // No corner counts for more than these, since an end of the front is infinitely far from any plan or bound.
    private const double Deepest = 10;
    private const double Widest = 100;

    // What a new draft counts, which another worker may make a plan of.
    private const double OfDraft = 0.1;

    public static Gain Of(List<Zone> before, Agenda after, IReadOnlyList<Point> newPlans)
    {
        double Depth(Zone zone) =>
            newPlans
                .Select(plan => Math.Min(Deepest, zone.Scale.Depth(zone.View, plan.Values, zone.Corner)))
                .Append(0)
                .Max();
        double Closing(Zone zone) =>
            Math.Min(Widest, zone.Gap) - Math.Clamp(after.Coverage.GapOf(zone.View, zone.Corner), 0, Widest);
        return new Gain(
            before.Sum(Depth) + (OfDraft * after.Facts.NewDrafts),
            before.Sum(zone => Math.Max(0, Closing(zone)))
        );
    }
}

/// <summary>
/// A lane's claim to work, by multiplicative weights: its share doubles after a shift that was worth its work, and
/// halves after any other.
/// </summary>
internal sealed class Account(Lane lane)
{
    // Plans come first, so a shift that improves them by this much is worth its work, whatever the proofs gain.
    private const double WorthwhilePlans = 0.5;

    // A prover is worth its work while it gains at this share of the best prover's rate.
    private const double WorthwhileRate = 0.5;

    private const double LeastShare = 1.0 / 16;

    // A proof may fail for long and then succeed, so a prover keeps this much of its first share.
    private const double KeptByProver = 0.5;

    private long fruitlessWork;
    private (int Facts, double Target)? restsAt;

    public Lane Lane => lane;

    public double Share { get; private set; } = lane.Kind.Share;

    /// <summary>The work that it is owed. A zone that takes long leaves a debt.</summary>
    public long Credit { get; set; }

    /// <summary>Its last shift's gain for each unit of work.</summary>
    public double Rate { get; private set; }

    public bool IsRetired { get; set; }

    /// <summary>A lane that has nothing more to try rests until there are new plans or drafts, or a new target.</summary>
    public bool IsAwake(int facts, double target) => !IsRetired && restsAt != (facts, target);

    public void Rest(int facts, double target) => restsAt = (facts, target);

    public void Charge(long work, Gain gain)
    {
        Credit = Math.Min(0, Credit - work);
        Rate = (gain.ByPlans + gain.ByProofs) / Math.Max(1, work);
        fruitlessWork = gain.ByPlans >= WorthwhilePlans / 10 ? 0 : fruitlessWork + work;
    }

    public void Review(Gain gain, double bestRate)
    {
        bool proves = lane.Kind.Duty == Duty.Prove;
        bool wasWorthIt = proves ? Rate > 0 && Rate >= WorthwhileRate * bestRate : gain.ByPlans >= WorthwhilePlans;
        double least = proves ? KeptByProver * lane.Kind.Share : LeastShare;
        Share = Math.Clamp(wasWorthIt ? 2 * Share : Share / 2, least, 1);
    }

    /// <summary>A heuristic never knows that it is done, so it gives up after so much work without a better plan.</summary>
    public bool HasLostHope(long patience) => lane.Kind.Duty != Duty.Prove && fruitlessWork > patience;
}
