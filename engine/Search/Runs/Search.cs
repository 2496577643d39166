namespace Trap.Engine;

/// <summary>Runs a method within the run's time, and says how far its answer can be trusted.</summary>
internal sealed class Search(LinearModel model, SolveOptions options, RunContext context)
{
    // Shares of a time limit. The first try at an exact answer has a quarter, and more for as long as it keeps proving plans.
    private const double ExactShare = 0.25;
    private const double LongestExactShare = 0.6;
    private const double PatienceShare = 0.1;

    // The sketch of the front, and one solve of it and of the first refining pass.
    private const double SketchShare = 0.5;
    private const double SketchSolveShare = 0.025;
    private const double RefiningSolveShare = 0.08;

    private readonly RunRecord record = new(options.Progress);

    public SolveResult Run(Func<Oracle, RunRecord, List<Point>> method)
    {
        using CancellationTokenSource stop = After(context.Clock.SecondsUntil(options.TimeLimit), context.Interrupt);
        using Journal? journal = context.Folder is { } folder ? Journal.Open(folder, model, options, record) : null;
        Preparation prepared = record.Time("prepare", () => new Preparation(model, options, context, record));
        (Oracle oracle, Precision precision) = (prepared.Oracle, prepared.Precision);
        oracle.Resume(journal?.Resume(oracle.Space, oracle.Knowledge, precision.TrustsEarlyProofs, stop.Token) ?? []);
        oracle.Effort = new Effort(stop.Token, options.SolveTimeLimit, options.Gap, options.StallLimit);
        var results = new ResultBuilder(oracle, options, record, precision);
        try
        {
            RequireBounded(oracle);
            (List<Point> found, bool isProven) = options.TimeLimit is { } limit
                ? WithinLimit(oracle, method, limit)
                : Once(oracle, method);
            return results.Finished(found, isProven);
        }
        catch (OperationCanceledException)
        {
            return results.Stopped(
                Status.Partial,
                context.Interrupt.IsCancellationRequested ? "The run was interrupted." : "The time limit was reached."
            );
        }
        catch (RunEndedException ended)
        {
            return results.Stopped(ended.Status, ended.Message);
        }
    }

    private static CancellationTokenSource After(double? seconds, CancellationToken outer)
    {
        var source = CancellationTokenSource.CreateLinkedTokenSource(outer);
        CancelAfter(source, seconds);
        return source;
    }

    private static void CancelAfter(CancellationTokenSource source, double? seconds)
    {
        if (seconds < int.MaxValue / 1000)
        {
            source.CancelAfter(TimeSpan.FromSeconds(Math.Max(0, seconds.Value)));
        }
    }

    /// <summary>A method would follow an objective that improves without end for ever, so each that might is tried alone first.</summary>
    private static void RequireBounded(Oracle oracle)
    {
        foreach (
            int objective in Enumerable
                .Range(0, oracle.Space.Count)
                .Where(i => double.IsInfinity(oracle.Space.Least[i]))
        )
        {
            oracle.Minimise(objective, oracle.Space.Everything);
        }
    }

    private (List<Point> Found, bool IsProven) Once(Oracle oracle, Func<Oracle, RunRecord, List<Point>> method)
    {
        int before = oracle.Unproven;
        (record.Searches, record.Cuts) = (0, 0);
        return (method(oracle, record), oracle.Unproven == before);
    }

    /// <summary>
    /// One hard proof must not starve the rest. If the exact run is not done early, the whole front is sketched, and the method
    /// is repeated with more time for each solve. Repeats are cheap, since what was proven is known.
    /// </summary>
    private (List<Point> Found, bool IsProven) WithinLimit(
        Oracle oracle,
        Func<Oracle, RunRecord, List<Point>> method,
        double limit
    )
    {
        Effort given = oracle.Effort;
        double Capped(double seconds) => Math.Min(seconds, given.Seconds ?? seconds);
        double Until(double share) => context.Clock.SecondsUntil(share * limit);
        bool TryWithin(CancellationTokenSource share, Effort effort, Action work)
        {
            oracle.Effort = effort with { Stop = share.Token };
            try
            {
                work();
                return true;
            }
            catch (OperationCanceledException) when (!given.Stop.IsCancellationRequested)
            {
                return false;
            }
        }

        (List<Point> Found, bool IsProven) outcome = ([], false);
        using CancellationTokenSource exact = After(Until(ExactShare), given.Stop);
        record.OnProven = () =>
            CancelAfter(exact, Math.Max(Until(ExactShare), Math.Min(PatienceShare * limit, Until(LongestExactShare))));
        bool isDone = TryWithin(exact, given, () => outcome = Once(oracle, method));
        record.OnProven = null;
        if (isDone)
        {
            return outcome;
        }

        record.Report("sketching the whole front");
        using CancellationTokenSource sketch = After(SketchShare * limit, given.Stop);
        record.Time("sketch", () =>
            TryWithin(sketch, given with { Seconds = Capped(SketchSolveShare * limit), IsSketch = true }, () =>
                RoughFront.Cover(oracle)
            )
        );
        for (double seconds = RefiningSolveShare * limit; ; seconds *= 3)
        {
            record.Report("refining");
            oracle.Effort = given with { Seconds = Capped(seconds) };
            outcome = Once(oracle, method);
            if (outcome.IsProven || seconds > Math.Min(limit, given.Seconds ?? limit))
            {
                return outcome;
            }
        }
    }
}
