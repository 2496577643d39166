namespace Trap.Engine;

/// <summary>Runs a method within the run's time, and says how far its answer can be trusted.</summary>
internal sealed class Search(LinearModel model, SolveOptions options, RunContext context)
{
    private readonly RunRecord record = new(options.Progress) { Log = context.Witness };

    /// <param name="method">Finds the plans by asking the oracle.</param>
    /// <param name="isWholeFront">
    /// Whether it finds each scenario's whole front, for which a tolerance can stand in.
    /// </param>
    public SolveResult Run(Func<Oracle, RunRecord, List<Point>> method, bool isWholeFront)
    {
        using CancellationTokenSource stop = TimeSharing.After(
            context.Clock.SecondsUntil(options.TimeLimit),
            context.Interrupt
        );
        using var memory = new MemoryWatch(context.MostMemory, stop);
        using Journal? journal = context.Folder is { } folder ? Journal.Open(folder, model, options, record) : null;
        Preparation prepared = record.Time("prepare", () => new Preparation(model, options, context, record));
        (Oracle oracle, Precision precision) = (prepared.Oracle, prepared.Precision);
        List<WarmStart> resumed = journal?.Resume(
            oracle.Space,
            oracle.Knowledge,
            precision.TrustsEarlyProofs,
            stop.Token
        ) ?? [];
        oracle.Resume(context.Carryover?.Begin(oracle, record, resumed) ?? [.. resumed]);
        oracle.Effort = new Effort(stop.Token, options.SolveTimeLimit, options.Gap, options.StallLimit);

        var sharing = new TimeSharing(method, record, context.Clock, options.TimeLimit);
        var strategy = new Strategy(prepared, sharing, options, record);
        ResultBuilder BuilderOf(Knowledge known, RunStatistics statistics) =>
            new(oracle.Space, known, options, precision, strategy.Path, statistics);
        ResultBuilder Results() => BuilderOf(oracle.Knowledge, record.Statistics);
        try
        {
            using InterimResults? interim =
                isWholeFront && (context.OnInterimResult is not null || options.Progress is not null)
                    ? new InterimResults(
                        oracle.Knowledge,
                        record,
                        known => BuilderOf(known, new RunStatistics()).Stopped("The run is still going on."),
                        result => Publish(oracle.Space, result)
                    )
                    : null;
            RequireBounded(oracle);
            bool mayApproximate =
                isWholeFront && context.Way != Way.Plain && Strategy.MayApproximate(oracle.Space, options);
            MethodOutcome? outcome = mayApproximate ? strategy.Run(context.Way) : strategy.RunPlainly();
            return outcome is (List<Point> found, bool isProven)
                ? Results().Finished(found, isProven)
                : Results().Stopped(reason: null);
        }
        catch (OperationCanceledException)
        {
            string reason =
                context.Interrupt.IsCancellationRequested ? "The run was interrupted."
                : memory.HasStoppedRun ? memory.Reason
                : "The time limit was reached.";
            return Results().Stopped(reason);
        }
        catch (RunEndedException ended)
        {
            return ended.Status == Status.Unbounded
                ? Results().Unbounded(ended.Message)
                : Results().Stopped(ended.Message);
        }
    }

    /// <summary>
    /// A method would follow an objective that improves without end for ever, so each that might is tried first.
    /// </summary>
    private static void RequireBounded(Oracle oracle)
    {
        for (int objective = 0; objective < oracle.Space.Count; objective++)
        {
            if (double.IsInfinity(oracle.Space.Least[objective]))
            {
                oracle.Minimise(objective, oracle.Space.Everything);
            }
        }
    }

    private void Publish(ObjectiveSpace space, SolveResult interim)
    {
        string plans = interim.Solutions.Count == 1 ? "1 plan" : $"{interim.Solutions.Count} plans";
        IEnumerable<string> certain = space.Certain.Select(space.NameOf);
        string Within(Tolerance within) =>
            string.Join(
                ", ",
                within.Others.Prepend(within.Excess).Zip(certain, (size, name) => $"{Numbers.Show(size)} in {name}")
            ) + $" and {Numbers.Show(100 * within.Cost)}% in cost";
        record.Report(
            interim.Within is null ? $"so far: {plans}" : $"so far: {plans}, within {Within(interim.Within)}"
        );
        if (context.OnInterimResult is { } write)
        {
            write(interim);
            record.Report(
                "note: The result folder now holds a usable result, which improves as the run goes on. "
                    + "Ctrl-C stops the run and keeps it."
            );
        }
    }
}
