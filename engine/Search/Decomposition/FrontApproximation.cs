namespace Trap.Engine;

/// <summary>How far the proof of a tolerance has come.</summary>
internal enum Refinement
{
    Proven,

    /// <summary>More work may prove it.</summary>
    Unfinished,

    /// <summary>More work would not.</summary>
    Stalled,
}

/// <summary>
/// Approximates the fronts of all scenarios side by side. docs/busy-factories.md describes the method.
/// </summary>
internal sealed class FrontApproximation
{
    private readonly ObjectiveSpace space;
    private readonly Knowledge whole;
    private readonly Tolerance? wanted;
    private readonly ScenarioApproximation[] fronts;
    private readonly CancellationToken stop;

    /// <param name="shared">The model.</param>
    /// <param name="start">What it may rely on.</param>
    /// <param name="whole">The run's knowledge, which receives what it finds.</param>
    /// <param name="record">Its log is told of each fact at once.</param>
    /// <param name="wanted">The tolerance that was asked for, if any.</param>
    /// <param name="stop">Ends the work.</param>
    public FrontApproximation(
        DecomposedModel shared,
        Knowledge start,
        Knowledge whole,
        RunRecord record,
        Tolerance? wanted,
        CancellationToken stop
    )
    {
        (Shared, space, this.whole, this.wanted, this.stop) = (shared, shared.Space, whole, wanted, stop);
        fronts =
        [
            .. space
                .Scenarios.AsParallel()
                .AsOrdered()
                .Select(scenario => new ScenarioApproximation(shared, start.Fork(), record, scenario, stop)),
        ];
    }

    public DecomposedModel Shared { get; }

    /// <summary>What each scenario's thread has learnt.</summary>
    public IEnumerable<BendersState> States => fronts.Select(front => front.State);

    /// <summary>
    /// Whether the model has rows on its work that the parts do not hold, and that plans have broken.
    /// </summary>
    public bool MissesRows => States.Any(state => state.Rejections > 0);

    private ToleranceScale Scale => new(space, wanted, fronts.SelectMany(front => front.Plans));

    /// <summary>Finds plans from end to end of each front, which <see cref="HandOver"/> then passes on.</summary>
    public void CoverRange()
    {
        Tolerance unit = Scale.Unit;
        ForEachFront(front => front.CoverRange(unit));
    }

    /// <summary>Searches around the plans of the cover, as finely as the unit tolerance asks.</summary>
    public void ImprovePlans()
    {
        Tolerance unit = Scale.Unit;
        ForEachFront(front => front.ImprovePlans(unit));
        HandOver();
    }

    /// <summary>Tightens the bounds until a tolerance is proven, or no more can be, or the work is spent.</summary>
    /// <param name="fineness">The multiple of the unit tolerance to prove.</param>
    /// <param name="work">
    /// After so much for each front, no new round begins. See <see cref="DualSimplex.Work"/>.
    /// </param>
    /// <exception cref="OperationCanceledException">The run was stopped.</exception>
    public Refinement Refine(double fineness, long work)
    {
        var scale = new ToleranceScale(space, Scale.Times(fineness), []);
        ForEachFront(front =>
        {
            long start = front.State.Work;
            while (front.CanImprove(scale) && front.State.Work - start < work && !stop.IsCancellationRequested)
            {
                front.Refine(scale);
            }
        });
        HandOver();
        stop.ThrowIfCancellationRequested();
        return fronts.Any(front => front.CanImprove(scale)) ? Refinement.Unfinished
            : fronts.All(front => front.Proven(scale) <= 1) ? Refinement.Proven
            : Refinement.Stalled;
    }

    /// <summary>
    /// The new plans that come of a relaxation's solution. Each scenario may have a thread of its own.
    /// </summary>
    public List<Point> PlansNear(int scenario, Assignment solution, Tolerance tolerance) =>
        fronts[Array.IndexOf(space.Scenarios, scenario)].PlansNear(solution, tolerance);

    /// <summary>Searches from the decisions of some solutions, too.</summary>
    public void StartFrom(Assignment[] solutions) => ForEachFront(front => Array.ForEach(solutions, front.StartFrom));

    /// <summary>Takes over what the run has found in other ways.</summary>
    public void CatchUp() => ForEachFront(front => front.CatchUp(whole));

    /// <summary>Adds what is new to the run's knowledge, in an order that no thread's timing affects.</summary>
    public void HandOver() => Array.ForEach(fronts, front => front.HandOver(whole));

    /// <summary>Each front has a thread of its own. They learn from each other once all have ended.</summary>
    private void ForEachFront(Action<ScenarioApproximation> work)
    {
        Task[] tasks = Array.ConvertAll(fronts, front =>
            Task.Factory.StartNew(
                () => work(front),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            )
        );
        Task.WhenAll(tasks).GetAwaiter().GetResult();
        foreach (ScenarioApproximation front in fronts)
        {
            Array.ForEach([.. fronts.Where(other => other != front)], front.Learn);
        }
    }
}
