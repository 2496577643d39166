namespace Trap.Engine;

/// <summary>
/// The worker for any model. It repairs the draft that promises the most for a zone, and without one it improves a plan
/// at the zone's corner. Both are a <see cref="NeighbourhoodSearch"/>, which needs no knowledge of any rule.
/// </summary>
internal sealed class NeighbourhoodWorker(Workshop shop) : IWorker
{
    // A draft is worth a repair if its plan is expected to lie this share of the tolerance under the corner.
    private const double WorthRepairing = 0.2;

    // What a tolerance counts in the objectives that are not being improved.
    private const double TieBreak = 0.02;

    // The share of the newest repair in the expected loss.
    private const double Newest = 0.3;

    // One search in so many moves the keys though it need not, and one in so many of those is a crossover.
    private const int KeysEvery = 4;
    private const int CrossoverEvery = 2;

    private readonly Lazy<NeighbourhoodSearch> search = new(() =>
        new(shop.Space, shop.Finisher, shop.Keys(), shop.Mip, shop.Stop)
    );

    // By objective, how much worse than its draft a repaired plan tends to be.
    private double[]? loss;

    public long Work => search.IsValueCreated ? search.Value.Work : 0;

    /// <summary>It starts with less where the solver or the decomposition finds plans by itself.</summary>
    public static WorkerKind KindFor(Workshop shop)
    {
        double share =
            shop.IsPlain ? 0
            : shop.Space.Model.Structure is null || shop is { IsFullyRead: true, Core: null } || shop.HasEasyMasters
                ? 0.125
            : 1;
        return new("neighbourhoods", Duty.Improve, share, _ => new NeighbourhoodWorker(shop)) { Lanes = 4 };
    }

    /// <summary>What a repair minimises: a unit of the tolerance counts alike on every axis of a view.</summary>
    public static Aim AimOfRepair(View view, double[] sizes) =>
        new(view.Axes[0], [.. sizes.Select((size, i) => (view.Axes.Contains(i) ? 1 : TieBreak) / size)], []);

    public double RankOf(Zone zone, Knowledge facts) =>
        BestDraft(zone, facts) is { } draft ? -Promise(zone, draft) : 1 / (1 + zone.Gap);

    public WorkOutcome Attend(Zone zone, long work, Knowledge facts)
    {
        if (BestDraft(zone, facts) is { } draft)
        {
            facts.MarkTried(draft);
            return Keep(Repair(draft, zone), facts);
        }

        if (zone.Front.Plans.Count == 0)
        {
            // With nothing to start from, a plan is built window by window.
            bool isLastResort = shop.Guide is null && shop.Space.Model.Structure is not null;
            return isLastResort
                ? Keep(search.Value.Repair(new([], []), AimOfRepair(zone.View, zone.Sizes)), facts)
                : WorkOutcome.NotForMe;
        }

        // Where the parts hold every row and price every piece, their own rounding does better.
        bool hasNothingToAdd =
            shop is { IsFullyRead: true, Core: null } && !shop.Relaxation!.Model.Parts.Any(part => part.ChargesUse);
        return hasNothingToAdd ? WorkOutcome.NotForMe : Keep(Improve(zone, work), facts);
    }

    private static WorkOutcome Keep(Point? plan, Knowledge facts) =>
        plan is not null && facts.Offer(plan) ? WorkOutcome.Progress : WorkOutcome.OutOfWork;

    /// <summary>
    /// Before there is a plan, the draft that is best on the first axis has the most room for a repair.
    /// </summary>
    private Point? BestDraft(Zone zone, Knowledge facts) =>
        facts
            .Drafts.Where(draft => Promise(zone, draft) > WorthRepairing * zone.Target)
            .MaxBy(draft => (IsOwn(draft, zone.View), Promise(zone, draft), -draft.Values[zone.View.Axes[0]]));

    /// <summary>The views deal the drafts among themselves, or they would repair the same ones side by side.</summary>
    private bool IsOwn(Point draft, View view)
    {
        ulong lot = Jitter.Hash(BitConverter.DoubleToUInt64Bits(draft.Values.Sum()));
        return shop.Space.Views[lot % (ulong)shop.Space.Views.Length] == view;
    }

    private double Promise(Zone zone, Point draft) =>
        zone.Scale.Depth(
            zone.View,
            loss is null ? draft.Values : [.. draft.Values.Zip(loss, (own, more) => own + more)],
            zone.Corner
        );

    private Point? Repair(Point draft, Zone zone)
    {
        double[] sizes = [.. draft.Values.Select((value, i) => zone.Scale.SizeAt(i, value))];
        Point? plan = search.Value.Repair(draft.Assignment, AimOfRepair(zone.View, sizes));
        if (plan is not null)
        {
            double[] own = [.. plan.Values.Zip(draft.Values, (after, before) => Math.Max(0, after - before))];
            loss = loss is null ? own : [.. loss.Zip(own, (mean, newest) => mean + (Newest * (newest - mean)))];
        }

        return plan;
    }

    /// <summary>
    /// A plan that forms the corner is improved on the axis where it does, and stays within the corner on the others.
    /// </summary>
    private Point? Improve(Zone zone, long work)
    {
        NeighbourhoodSearch own = search.Value;
        Predicate<int> isKey = shop.Keys();
        bool Forms(Point plan, int axis) =>
            plan.Values[axis] == zone.Corner[axis] && zone.View.IsAsGood(plan.Values, zone.Corner);
        bool CountsMoreThanKeys(int axis) => !Array.TrueForAll(shop.Finisher.Model.Objectives[axis].Columns, isKey);
        (int Axis, Point Plan)[] sides =
        [
            .. from axis in zone.View.Axes
            from plan in zone.Front.Plans.Where(plan => Forms(plan, axis)).Take(1)
            select (axis, plan),
        ];
        if (sides.Length == 0)
        {
            return null;
        }

        (int Axis, Point Plan)[] withinKeys = Array.FindAll(sides, side => CountsMoreThanKeys(side.Axis));
        bool movesKeys = withinKeys.Length == 0 || shop.Guide is null || own.Draw(KeysEvery) == 0;
        (int lead, Point start) = movesKeys ? sides[own.Draw(sides.Length)] : withinKeys[own.Draw(withinKeys.Length)];
        Point? other =
            movesKeys && own.Draw(CrossoverEvery) == 0
                ? sides.Select(side => side.Plan).FirstOrDefault(plan => plan != start)
                : null;
        double[] weights =
        [
            .. start.Values.Select((value, i) => (i == lead ? 1 : TieBreak) / zone.Scale.SizeAt(i, value)),
        ];
        double[] limits = [.. zone.Region.Upper];
        return own.Improve(start, other, new Aim(lead, weights, limits), movesKeys, work);
    }
}
