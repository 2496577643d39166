namespace Trap.Engine;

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

    private ToleranceScale Scale => new(space, wanted, fronts.SelectMany(front => front.Plans));

    /// <summary>Finds plans from end to end of each front, which <see cref="HandOver"/> then passes on.</summary>
    public void CoverRange()
    {
        Tolerance unit = Scale.Unit;
        ForEachFront(front => front.CoverRange(unit));
    }

    /// <summary>
    /// Improves the plans, and tightens the bounds until the unit tolerance is proven or no more can be.
    /// </summary>
    /// <returns>Whether it is proven.</returns>
    /// <exception cref="OperationCanceledException">The run was stopped.</exception>
    public bool Refine()
    {
        ToleranceScale scale = Scale;
        ForEachFront(front => front.ImprovePlans(scale.Unit));
        ForEachFront(front =>
        {
            while (front.CanImprove(scale) && !stop.IsCancellationRequested)
            {
                front.Refine(scale);
            }
        });
        HandOver();
        stop.ThrowIfCancellationRequested();
        return fronts.All(front => front.Proven(scale) <= 1);
    }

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
