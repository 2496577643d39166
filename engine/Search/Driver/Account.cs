namespace Trap.Engine;

/// <summary>
/// What a shift has given, in units of the tolerance, summed over the corners that were open before it.
/// </summary>
/// <param name="ByPlans">How far new plans lie under those corners.</param>
/// <param name="ByProofs">How far their gaps have closed.</param>
internal readonly record struct Gain(double ByPlans, double ByProofs)
{
    // No corner counts for more than these, since an end of the front is infinitely far from any plan or bound.
    private const double Deepest = 10;
    private const double Widest = 100;

    // What a new draft counts, which another worker may make a plan of. Few are ever repaired, so only so many count.
    private const double OfDraft = 0.1;
    private const int MostDrafts = 5;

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
            before.Sum(Depth) + (OfDraft * Math.Min(MostDrafts, after.Facts.NewDrafts)),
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
    private const double WorthwhilePlans = 1;

    // A prover is worth its work while it gains at this share of the best prover's rate.
    private const double WorthwhileRate = 0.5;

    // No share falls below this part of the first one.
    private const double LeastShare = 1.0 / 16;

    // A shift that gains less than this is all but wasted, and halves the share twice.
    private const double Negligible = WorthwhilePlans / 10;

    private long fruitlessWork;
    private (int Facts, double Target)? restsAt;

    public Lane Lane => lane;

    public double Share { get; private set; } = lane.Kind.Share;

    /// <summary>What it is credited of each batch's length.</summary>
    public double Weight { get; private set; }

    /// <summary>The work that it is owed. A zone that takes long leaves a debt.</summary>
    public long Credit { get; set; }

    /// <summary>Its last shift's gain for each unit of work.</summary>
    public double Rate { get; private set; }

    public bool IsRetired { get; set; }

    public bool Proves => lane.Kind.Duty == Duty.Prove;

    /// <summary>
    /// A lane that has nothing more to try rests until there are new plans or drafts, or a new target.
    /// </summary>
    public bool IsAwake(int facts, double target) => !IsRetired && restsAt != (facts, target);

    public void Rest(int facts, double target) => (restsAt, Share) = ((facts, target), LeastShare * lane.Kind.Share);

    /// <summary>
    /// A proof may fail for long and then succeed, so the leading prover of a view always has the full weight. The
    /// other lanes must earn theirs, as long as there is one.
    /// </summary>
    public void Weigh(Account[] view)
    {
        Account[] provers = Array.FindAll(view, other => other.Proves);
        Weight =
            provers.Length == 0 ? Share / view.Max(other => other.Share)
            : Proves ? Share / provers.Max(other => other.Share)
            : Share;
    }

    public void Charge(long work, Gain gain)
    {
        Credit = Math.Min(0, Credit - work);
        Rate = (gain.ByPlans + gain.ByProofs) / Math.Max(1, work);
        fruitlessWork = gain.ByPlans >= Negligible ? 0 : fruitlessWork + work;
    }

    public void Review(Gain gain, double bestRate)
    {
        bool wasWorthIt = Proves ? Rate > 0 && Rate >= WorthwhileRate * bestRate : gain.ByPlans >= WorthwhilePlans;
        double factor =
            wasWorthIt ? 2
            : gain.ByPlans + gain.ByProofs < Negligible ? 0.25
            : 0.5;
        Share = Math.Clamp(factor * Share, LeastShare * lane.Kind.Share, 1);
    }

    /// <summary>
    /// A heuristic never knows that it is done, so it gives up after so much work without a better plan.
    /// </summary>
    public bool HasLostHope(long patience) => !Proves && fruitlessWork > patience;
}
