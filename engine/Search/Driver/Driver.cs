using System.Runtime.ExceptionServices;

namespace Trap.Engine;

/// <summary>
/// The one search loop. It lists the zones that the plans leave open, hands them to the workers in a batch of shifts,
/// and takes in what they found. As in CP-SAT's portfolio, each shift starts from the facts before its batch, and its
/// length is counted in work. So the number of threads changes only the time.
/// </summary>
internal sealed class Driver : IDisposable
{
    // A shift is at first this long on a large model, and shorter on one with few coefficients.
    private const long LongestFirstShift = WorkMeter.PerSecond / 2;
    private const long FirstShiftPerEntry = 2_000;

    // Later it is this share of all that went before, so that little time is lost at the end of a batch.
    private const double ShiftShare = 0.15;

    // Lanes that are in debt would take turns, and leave cores idle. So a batch waits until so many busy ones are due.
    private const int FewestInBatch = 4;

    private readonly Oracle oracle;
    private readonly RunRecord record;
    private readonly Tolerance? wanted;
    private readonly Focus focus;
    private readonly Account[] accounts;
    private readonly long firstShift;

    // The length of all batches so far, each by the work that it offered its busiest lanes.
    private long elapsed;

    /// <param name="oracle">Has the facts, which receive what is found.</param>
    /// <param name="kinds">The workers that suit the model.</param>
    /// <param name="record">Is told of their work and their faults.</param>
    /// <param name="wanted">The tolerance that was asked for, if any.</param>
    /// <param name="focus">What of the fronts is wanted.</param>
    public Driver(Oracle oracle, IEnumerable<WorkerKind> kinds, RunRecord record, Tolerance? wanted, Focus focus)
    {
        (this.oracle, this.record, this.wanted, this.focus) = (oracle, record, wanted, focus);
        int views = oracle.Space.Views.Length;
        accounts =
        [
            .. from kind in kinds
            from view in Enumerable.Range(0, views)
            from copy in Enumerable.Range(0, Math.Max(1, kind.Lanes / views))
            select new Account(new Lane(kind, view, copy)),
        ];
        firstShift = Math.Min(LongestFirstShift, FirstShiftPerEntry * (oracle.Space.Model.NonzeroCount + 100L));
    }

    /// <summary>Those that have had a shift, with what they have learnt.</summary>
    public IEnumerable<IWorker> Workers =>
        accounts.Where(account => !account.IsRetired).Select(account => account.Lane.Worker).OfType<IWorker>();

    private int FactCount => oracle.Knowledge.Plans.Count + oracle.Knowledge.Drafts.Count();

    /// <summary>
    /// Works until a multiple of the unit tolerance is proven. False where the workers or the work gave out.
    /// </summary>
    /// <exception cref="OperationCanceledException">The run was stopped.</exception>
    public bool TryProve(double target, double work = double.PositiveInfinity)
    {
        for (double end = elapsed + work; ; )
        {
            Agenda[] views = [.. oracle.Space.Views.Select((_, view) => AgendaOf(oracle.Knowledge, view, target))];
            List<Zone>[] open = Array.ConvertAll(views, agenda => agenda.OpenAt(target));
            if (Array.TrueForAll(open, zones => zones.Count == 0))
            {
                return true;
            }

            oracle.Effort.Stop.ThrowIfCancellationRequested();
            List<Shift> offered =
            [
                .. accounts.SelectMany(account => Offer(account, views[account.Lane.View], open[account.Lane.View])),
            ];
            if (offered.Count == 0 || elapsed >= end)
            {
                return false;
            }

            RunBatch(Due(offered), target);
        }
    }

    public void Dispose() => Array.ForEach(accounts, account => account.Lane.Dispose());

    private Agenda AgendaOf(Knowledge facts, int view, double target) =>
        new(facts, new Coverage(oracle.Space, facts, wanted, facts.Plans), view, focus, target);

    /// <summary>A lane's stretch of the open zones, if it is awake and there are enough of them.</summary>
    private IEnumerable<Shift> Offer(Account account, Agenda agenda, List<Zone> open)
    {
        Lane lane = account.Lane;
        int copies = accounts.Count(other => other.Lane.Kind == lane.Kind && other.Lane.View == lane.View);
        bool isWanted = open.Count > 0 && account.IsAwake(FactCount, agenda.Target);
        return (isWanted ? agenda.StretchesOf(open, copies) : [])
            .Skip(lane.Copy)
            .Take(1)
            .Select(own => new Shift(account, own));
    }

    /// <summary>
    /// Credits each lane by its share, and gives those that are owed enough for a shift, the longest first.
    /// </summary>
    private Shift[] Due(List<Shift> offered)
    {
        bool Covers(Shift shift) => shift.Lane.Kind.Duty == Duty.Cover;
        offered = elapsed == 0 && offered.Exists(Covers) ? offered.FindAll(Covers) : offered;
        ILookup<int, Account> views = offered.ToLookup(shift => shift.Lane.View, shift => shift.Account);
        offered.ForEach(shift => shift.Account.Weigh([.. views[shift.Lane.View]]));
        bool IsDue(Shift shift) => shift.Account.Credit >= firstShift / 2;
        int enough = Math.Min(FewestInBatch, offered.Count(shift => shift.Account.Weight >= 0.5));
        do
        {
            long length = Math.Max(firstShift, (long)(ShiftShare * elapsed));
            elapsed += length;
            offered.ForEach(shift => shift.Account.Credit += (long)(length * shift.Account.Weight));
        } while (offered.Count(IsDue) < enough);

        return [.. offered.Where(IsDue).OrderByDescending(shift => shift.Account.Credit)];
    }

    private void RunBatch(Shift[] batch, double target)
    {
        int factsBefore = FactCount;
        ExceptionDispatchInfo?[] failures = SideBySide.Run(batch.Length, oracle.Threads, i => Run(batch[i], target));
        foreach (Shift shift in batch)
        {
            oracle.Knowledge.Absorb(shift.Facts!);
            record.Tally(shift.Lane.Kind.Name, shift.Work);
            shift.Account.Charge(shift.Work, shift.Gain);
        }

        foreach ((Shift shift, ExceptionDispatchInfo? failure) in batch.Zip(failures))
        {
            IEnumerable<Account> rivals = accounts.Where(other =>
                other.Lane is { Kind.Duty: Duty.Prove } lane
                && lane.View == shift.Lane.View
                && other.IsAwake(factsBefore, target)
            );
            shift.Account.Review(shift.Gain, rivals.Select(rival => rival.Rate).DefaultIfEmpty().Max());
            if (!shift.HasMoreToTry || shift.Account.HasLostHope(Math.Max(firstShift, elapsed / 3)))
            {
                shift.Account.Rest(factsBefore, target);
            }

            Retire(shift.Lane.Kind, failure);
        }
    }

    private void Run(Shift shift, double target)
    {
        Knowledge facts = shift.Facts = oracle.Knowledge.Fork(shift.Lane.Kind.Name);
        Agenda agenda = AgendaOf(facts, shift.Lane.View, target) with { Stretch = shift.Stretch };
        (List<Zone> before, int plans, long work) = (agenda.OpenAt(target), facts.Plans.Count, shift.Lane.Work);
        try
        {
            long mostForZone = (long)(shift.Account.Weight * elapsed);
            shift.HasMoreToTry = shift.Lane.Shift(agenda, shift.Account.Credit, mostForZone, oracle.Effort.Stop);
            shift.Gain = Gain.Of(before, agenda, [.. facts.Plans.Skip(plans)]);
        }
        finally
        {
            shift.Work = shift.Lane.Work - work;
        }
    }

    /// <summary>Takes all lanes of a kind out of the search after a fault in one of them.</summary>
    private void Retire(WorkerKind kind, ExceptionDispatchInfo? failure)
    {
        if (failure is null)
        {
            return;
        }

        if (!record.CanSurvive(failure.SourceException))
        {
            failure.Throw();
        }

        record.Note(Faults.Describe(kind.Name, failure.SourceException));
        Array.ForEach(accounts, account => account.IsRetired |= account.Lane.Kind == kind);
    }

    /// <summary>One lane's turn in a batch, and what came of it.</summary>
    private sealed record Shift(Account Account, (double Above, double UpTo) Stretch)
    {
        public Lane Lane => Account.Lane;

        public Knowledge? Facts { get; set; }

        public long Work { get; set; }

        public Gain Gain { get; set; }

        public bool HasMoreToTry { get; set; }
    }
}
