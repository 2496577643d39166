namespace Trap.Engine;

/// <summary>What a method found, and whether all its answers were proven.</summary>
internal readonly record struct MethodOutcome(List<Point> Found, bool IsProven);

/// <summary>
/// The course of a run. A trial of the exact method settles an easy model. Any other goes to the <see cref="Driver"/>
/// for plans over the whole range and ever smaller tolerances, and then to the exact method with all that is known.
/// </summary>
internal sealed class Stages : IDisposable
{
    // In seconds of work: the first trial where the exact front of a model with blocks is wanted, and else.
    private const double LongTrial = 20;
    private const double ShortTrial = 4;

    // Neither trial takes more than this share of the work that two cores do within a time limit.
    private const double TrialShare = 2 * 0.2;

    // A trial that could not pay for so many solves of a model without blocks is not begun.
    private const int FewestSolves = 100;

    // The outline is a tolerance this many times the unit, or what so many seconds of work give.
    private const double Outline = 10;
    private const double OutlineSeconds = 2;

    // Under a rule that stops single solves a run must end, so the driver has this many seconds of work at most.
    private const double SecondsUnderRules = 30;

    // With more variables than this, the solver needs minutes and gigabytes for the whole model.
    private const int LargeModel = 30_000;

    // Each thread of the exact decomposition has its own copy of all parts. Beyond this they would fill gigabytes.
    private const int MostOptionsCopied = 1_000_000;

    private readonly Preparation prepared;
    private readonly Func<Oracle, List<Point>> method;
    private readonly SolveOptions options;
    private readonly RunRecord record;
    private readonly Predicate<string> isChosen;
    private readonly bool isExactAlone;
    private readonly Lazy<Driver> driver;
    private readonly Focus focus;
    private Setback? setback;

    public Stages(
        Preparation prepared,
        Func<Oracle, List<Point>> method,
        Focus focus,
        SolveOptions options,
        RunContext context,
        RunRecord record
    )
    {
        (this.prepared, this.method, this.focus, this.options, this.record) = (
            prepared,
            method,
            focus,
            options,
            record
        );
        (isChosen, isExactAlone) = (Roster.Choice(context.Workers), context.Workers == Roster.Exact);
        Workshop = new(() =>
            prepared.OpenWorkshop([.. options.Hints?.Invoke() ?? [], .. context.Carryover?.Misfits ?? []])
        );
        driver = new(() => new Driver(Oracle, ChosenWorkers(), record, options.Tolerance, focus));
    }

    public Lazy<Workshop> Workshop { get; }

    /// <summary>A sentence on the path that was taken.</summary>
    public string Path => IsDecomposed ? BendersSolver.PathOf(Workshop.Value.Guide!.Model) : Oracle.Solver.Path;

    /// <summary>Whether the result rests on the decomposition, and not on the solver's own path.</summary>
    public bool IsDecomposed { get; private set; }

    private Oracle Oracle => prepared.Oracle;

    private bool HasRules => options.Gap > 0 || (options.SolveTimeLimit ?? options.StallLimit) is not null;

    /// <summary>Null where the run ended at the tolerance that was asked for.</summary>
    public MethodOutcome? Run()
    {
        if (isExactAlone || (!options.Reduction && (options.TimeLimit, options.Tolerance) is (null, null)))
        {
            return Exactly(Oracle);
        }

        bool wantsExact = options.Tolerance is null;
        if (Trial(wantsExact && prepared.Layout is not null ? LongTrial : ShortTrial) is { } easy)
        {
            return easy;
        }

        if (wantsExact && setback == Setback.OutOfWork)
        {
            Approach(Outline, OutlineSeconds);
            if (Trial(double.PositiveInfinity) is { } settled)
            {
                return settled;
            }
        }

        double fineness = wantsExact ? Math.Max(focus.Fineness, (options.Gap ?? 0) / ToleranceScale.DefaultShare) : 1;
        double seconds =
            HasRules && wantsExact
                ? Math.Min(SecondsUnderRules, 4 * options.SolveTimeLimit ?? SecondsUnderRules)
                : double.PositiveInfinity;
        bool isProven = Approach(fineness, seconds);
        bool isMet = new Coverage(Oracle.Space, Oracle.Knowledge, options.Tolerance, Oracle.Knowledge.Plans).IsMet;
        return isMet ? null : Finish(isProven, fineness);
    }

    public void Dispose()
    {
        if (driver.IsValueCreated)
        {
            driver.Value.Dispose();
        }
    }

    /// <summary>The exact method where that is in reach, and else ever finer tolerances.</summary>
    private MethodOutcome Finish(bool isProven, double fineness)
    {
        Workshop shop = Workshop.Value;
        bool hasPlans = Oracle.Knowledge.Plans.Count > 0;
        bool isMinimax = shop is { IsFullyRead: true, Relaxation.Model.IsMinimax: true };
        bool isOutOfReach = shop.Guide is not null && !isMinimax && Oracle.Space.Model.VariableCount > LargeModel;
        if (isOutOfReach && hasPlans && setback != Setback.Continuum)
        {
            while (isProven && !HasRules && fineness > Criterion.Tolerance)
            {
                isProven = Approach(fineness /= 2, double.PositiveInfinity);
            }

            throw new RunEndedException(
                Status.Partial,
                "The model is too large to solve whole, and its parts prove no smaller tolerance."
            );
        }

        record.Report("working towards the exact front");
        if (
            isMinimax
            && hasPlans
            && !HasRules
            && shop.Relaxation!.Model.OptionCount <= MostOptionsCopied
            && isChosen("benders")
        )
        {
            IEnumerable<BendersState> teachers = driver
                .Value.Workers.OfType<BendersWorker>()
                .Where(worker => worker.Proves)
                .Select(worker => worker.State);
            var solver = new BendersSolver(shop.Relaxation, teachers, prepared.NewFastPath());
            return Exactly(
                new Oracle(Oracle.Space, solver, Oracle.Knowledge, record)
                {
                    Effort = Oracle.Effort,
                    Threads = Oracle.Threads,
                }
            );
        }

        IsDecomposed &= setback == Setback.Continuum;
        return Exactly(Oracle);
    }

    private bool Approach(double multiple, double seconds)
    {
        if (!driver.IsValueCreated)
        {
            record.Report("looking for plans over the whole range");
            SayWhatIsUnread(record.Time("structure", () => Workshop.Value));
        }

        IsDecomposed = Workshop.Value.Guide is not null;
        bool isProven = record.Time("workers", () => driver.Value.TryProve(multiple, seconds * WorkMeter.PerSecond));
        foreach (SolverWorker worker in driver.Value.Workers.OfType<SolverWorker>())
        {
            Oracle.Solver.Absorb(worker.Solver);
        }

        return isProven;
    }

    /// <summary>A trial that only ran out of work has shown that the fast path's masters are easy.</summary>
    private IEnumerable<WorkerKind> ChosenWorkers()
    {
        Workshop shop = Workshop.Value with
        {
            HasEasyMasters = setback == Setback.OutOfWork && prepared.Layout is not null,
        };
        return Roster.For(shop).Where(kind => isChosen(kind.Name));
    }

    private void SayWhatIsUnread(Workshop shop)
    {
        if (shop.Relaxation?.Model.Unread is { Count: > 0 } unread)
        {
            string names = string.Join(", ", unread.Select(name => $"\"{name}\""));
            record.Caveat(
                $"The bounds cannot use all of the constraints {names}. "
                    + "Every plan obeys them, but the proven tolerance may stay loose, so give a time limit."
            );
        }
        else if (shop.Relaxation is null && prepared.Layout is not null && !shop.IsPlain)
        {
            record.Caveat(
                "Trap finds no constraint that asks for one job's work in one period, as (2a) does, "
                    + "or an objective rewards further work. "
                    + "So it cannot decompose the model, and plans and bounds will come slowly."
            );
        }
    }

    /// <summary>Null where the method met a <see cref="Setback"/> within so many seconds of work.</summary>
    private MethodOutcome? Trial(double seconds)
    {
        if (!isChosen(Roster.Exact))
        {
            return null;
        }

        double work = WorkMeter.PerSecond * Math.Min(seconds, TrialShare * options.TimeLimit ?? seconds);
        if (prepared.Layout is null && work < FewestSolves * WorkMeter.OfRoot(Oracle.Space.Model))
        {
            setback = Setback.OutOfWork;
            return null;
        }

        bool wasDecomposed = IsDecomposed;
        IsDecomposed = false;
        MethodOutcome? outcome = Attempt(Oracle, new TrialLimits((long)Math.Min(work, long.MaxValue / 2)));
        IsDecomposed = wasDecomposed && outcome is null;
        return outcome;
    }

    private MethodOutcome Exactly(Oracle oracle) =>
        (setback == Setback.Continuum ? null : Attempt(oracle, trial: null))
        ?? throw new RunEndedException(
            Status.Partial,
            setback == Setback.Continuum ? FiniteFront.Explain(oracle.Space) : "The exact method could not go on."
        );

    /// <summary>
    /// A continuum can be given a tolerance. Without blocks to make that quick, the user must ask for one.
    /// </summary>
    private MethodOutcome? Attempt(Oracle oracle, TrialLimits? trial)
    {
        (Effort given, int unproven, var meter) = (oracle.Effort, oracle.Unproven, new WorkMeter());
        oracle.Effort = given with { Trial = trial, Meter = meter };
        (record.Searches, record.Cuts) = (0, 0);
        try
        {
            return new MethodOutcome(method(oracle), oracle.Unproven == unproven);
        }
        catch (SetbackException error)
        {
            setback = error.Setback;
            bool isRefused = setback == Setback.Continuum && prepared.Layout is null && options.Tolerance is null;
            return isRefused ? throw new InputException(FiniteFront.Explain(oracle.Space)) : null;
        }
        catch (Exception error) when (record.CanSurvive(error))
        {
            record.Note(Faults.Describe(Roster.Exact, error));
            return null;
        }
        finally
        {
            oracle.Effort = given;
            record.Tally(Roster.Exact, meter.Work);
        }
    }
}
