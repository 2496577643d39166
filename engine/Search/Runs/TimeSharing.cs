namespace Trap.Engine;

/// <summary>What a method found, and whether all its answers were proven.</summary>
internal readonly record struct MethodOutcome(List<Point> Found, bool IsProven);

/// <summary>Runs a method so that, under a time limit, one hard proof does not starve the rest.</summary>
internal sealed class TimeSharing(
    Func<Oracle, RunRecord, List<Point>> method,
    RunRecord record,
    RunClock clock,
    double? limit
)
{
    // Shares of a time limit. A first try has a quarter, and more for as long as it keeps proving plans.
    private const double FirstTryShare = 0.25;
    private const double LongestFirstTryShare = 0.6;
    private const double PatienceShare = 0.1;

    // The share of a time limit for a trial of the fast path, and the seconds that it has at least.
    private const double TrialShare = 0.15;
    private const double ShortestTrial = 5;

    // The sketch of the front, and one solve of it and of the first refining pass.
    private const double SketchShare = 0.5;
    private const double SketchSolveShare = 0.025;
    private const double RefiningSolveShare = 0.08;

    public static CancellationTokenSource After(double seconds, CancellationToken outer)
    {
        var source = CancellationTokenSource.CreateLinkedTokenSource(outer);
        CancelAfter(source, seconds);
        return source;
    }

    public MethodOutcome Once(Oracle oracle)
    {
        int before = oracle.Unproven;
        (record.Searches, record.Cuts) = (0, 0);
        return new MethodOutcome(method(oracle, record), oracle.Unproven == before);
    }

    /// <summary>The method within a trial's share of the time; null where that did not suffice.</summary>
    public MethodOutcome? Trial(Oracle oracle, TrialLimits limits)
    {
        using CancellationTokenSource share = After(
            Math.Max(ShortestTrial, clock.SecondsUntil(TrialShare * limit)),
            oracle.Effort.Stop
        );
        MethodOutcome? outcome = null;
        TryWithin(oracle, oracle.Effort with { Stop = share.Token, Trial = limits }, () => outcome = Once(oracle));
        return outcome;
    }

    /// <summary>The method within its first share of the time; null where that did not suffice.</summary>
    public MethodOutcome? FirstTry(Oracle oracle)
    {
        double Until(double share) => clock.SecondsUntil(share * limit);
        double Patience() => Math.Min(PatienceShare * limit ?? 0, Until(LongestFirstTryShare));
        using CancellationTokenSource share = After(Until(FirstTryShare), oracle.Effort.Stop);
        record.OnProven = () => CancelAfter(share, Math.Max(Until(FirstTryShare), Patience()));
        try
        {
            MethodOutcome? outcome = null;
            TryWithin(oracle, oracle.Effort with { Stop = share.Token }, () => outcome = Once(oracle));
            return outcome;
        }
        finally
        {
            record.OnProven = null;
        }
    }

    /// <summary>
    /// Sketches the whole front, and repeats the method with more time for each solve. Repeats are cheap, since what
    /// was proven is known. Without a time limit the method just runs to its end.
    /// </summary>
    public MethodOutcome SketchAndRefine(Oracle oracle)
    {
        if (limit is not { } whole)
        {
            return Once(oracle);
        }

        Effort given = oracle.Effort;
        double Capped(double seconds) => Math.Min(seconds, given.Seconds ?? seconds);
        record.Report("sketching the whole front");
        using CancellationTokenSource share = After(SketchShare * whole, given.Stop);
        Effort sketching = given with
        {
            Stop = share.Token,
            Seconds = Capped(SketchSolveShare * whole),
            IsSketch = true,
        };
        record.Time("sketch", () => TryWithin(oracle, sketching, () => RoughFront.Cover(oracle)));
        for (double seconds = RefiningSolveShare * whole; ; seconds *= 3)
        {
            record.Report("refining");
            oracle.Effort = given with { Seconds = Capped(seconds) };
            MethodOutcome outcome = Once(oracle);
            if (outcome.IsProven || seconds > Capped(whole))
            {
                return outcome;
            }
        }
    }

    private static void CancelAfter(CancellationTokenSource source, double seconds)
    {
        if (seconds <= 0)
        {
            // A timer needs a free thread, and on a busy machine a small run could end before it fires.
            source.Cancel();
        }
        else if (seconds < int.MaxValue / 1000)
        {
            source.CancelAfter(TimeSpan.FromSeconds(seconds));
        }
    }

    /// <summary>False where the work's own share of the time ran out.</summary>
    private static bool TryWithin(Oracle oracle, Effort effort, Action work)
    {
        Effort given = oracle.Effort;
        oracle.Effort = effort;
        try
        {
            work();
            return true;
        }
        catch (OperationCanceledException) when (!given.Stop.IsCancellationRequested)
        {
            return false;
        }
        finally
        {
            oracle.Effort = given;
        }
    }
}
