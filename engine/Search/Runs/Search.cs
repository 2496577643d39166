namespace Trap.Engine;

/// <summary>Runs a method within the run's time, and says how far its answer can be trusted.</summary>
internal sealed class Search(LinearModel model, SolveOptions options, RunContext context)
{
    private readonly RunRecord record = new(options.Progress) { Log = context.Witness, IsStrict = context.IsStrict };

    /// <param name="method">Finds the plans by asking the oracle.</param>
    /// <param name="focus">What of the fronts it finds, which the workers approach where it is slow.</param>
    public SolveResult Run(Func<Oracle, RunRecord, List<Point>> method, Focus focus)
    {
        using CancellationTokenSource stop = new Deadline(
            context.Clock.SecondsUntil(options.TimeLimit),
            context.Interrupt
        ).Start();
        using var memory = new MemoryWatch(context.MostMemory, stop);
        using Journal? journal = context.Folder is { } folder ? Journal.Open(folder, model, options, record) : null;
        Preparation prepared = record.Time("prepare", () => new Preparation(model, options, context, record));
        Oracle oracle = prepared.Oracle;
        oracle.Effort = new Effort(stop.Token, options.SolveTimeLimit, options.Gap, options.StallLimit);
        Resume(journal, prepared);

        using var stages = new Stages(prepared, own => RequireBounded(own, method), focus, options, context, record);
        ResultBuilder BuilderOf(Knowledge known, RunStatistics statistics) =>
            new(oracle.Space, known, options, prepared.Precision, stages.Path, statistics)
            {
                ListsEveryPlan = focus != new Focus(),
            };
        ResultBuilder Results() =>
            BuilderOf(oracle.Knowledge, record.Statistics(stages.IsDecomposed ? null : oracle.Solver.LargestMaster));
        try
        {
            using InterimResults? interim =
                context.OnInterimResult is not null || options.Progress is not null
                    ? new InterimResults(
                        oracle.Knowledge,
                        record,
                        known => BuilderOf(known, new RunStatistics()).Stopped("The run is still going on."),
                        result => Publish(oracle.Space, result)
                    )
                    : null;
            new Starts(prepared, stages.Workshop, record).Try([
                .. StartingPlan.Of(options.Starts, model),
                .. options.StartingDecisions,
            ]);
            MethodOutcome? outcome = stages.Run();
            return WithNotes(
                outcome is (List<Point> found, bool isProven)
                    ? Results().Finished(found, isProven)
                    : Results().Stopped(reason: null)
            );
        }
        catch (OperationCanceledException)
        {
            string reason =
                context.Interrupt.IsCancellationRequested ? "The run was interrupted."
                : memory.HasStoppedRun ? memory.Reason
                : "The time limit was reached.";
            return WithNotes(Results().Stopped(reason));
        }
        catch (RunEndedException ended)
        {
            return WithNotes(
                ended.Status == Status.Unbounded ? Results().Unbounded(ended.Message) : Results().Stopped(ended.Message)
            );
        }
    }

    /// <summary>A release may have stored a plan with slack in it, so each is polished.</summary>
    private void Resume(Journal? journal, Preparation prepared)
    {
        Oracle oracle = prepared.Oracle;
        (var stored, var polished) = (new Knowledge(oracle.Space), new Knowledge(oracle.Space));
        List<WarmStart> resumed = journal?.Resume(
            oracle.Space,
            stored,
            prepared.Precision.TrustsEarlyProofs,
            oracle.Effort.Stop
        ) ?? [];
        var polisher = new Polisher(oracle.Space, prepared.Mip);
        stored.EmptyRegions.ToList().ForEach(polished.AddEmpty);
        stored.Plans.Select(polisher.Polish).ToList().ForEach(polished.AddPlan);
        oracle.Knowledge.Absorb(polished);
        oracle.Resume(context.Carryover?.Begin(oracle, prepared.Finisher, record, resumed) ?? [.. resumed]);
    }

    /// <summary>
    /// A method would follow an objective that improves without end for ever, so each that might is tried first.
    /// </summary>
    private List<Point> RequireBounded(Oracle oracle, Func<Oracle, RunRecord, List<Point>> method)
    {
        for (int objective = 0; objective < oracle.Space.Count; objective++)
        {
            if (double.IsInfinity(oracle.Space.Least[objective]))
            {
                oracle.Minimise(objective, oracle.Space.Everything);
            }
        }

        return method(oracle, record);
    }

    private SolveResult WithNotes(SolveResult result)
    {
        result.Notes = [.. result.Notes, .. record.Notes, .. result.Status == Status.Partial ? record.Caveats : []];
        return result;
    }

    private void Publish(ObjectiveSpace space, SolveResult interim)
    {
        string plans = interim.Solutions.Count == 1 ? "1 plan" : $"{interim.Solutions.Count} plans";
        IEnumerable<string> certain = space.Certain.Select(space.NameOf);
        string Within(Tolerance within) =>
            string.Join(
                " and ",
                within
                    .Others.Prepend(within.Excess)
                    .Zip(certain, (size, name) => $"{Numbers.Show(size)} in {name}")
                    .Concat(space.Scenarios.Take(1).Select(_ => $"{Numbers.Show(100 * within.Cost)}% in cost"))
            );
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
