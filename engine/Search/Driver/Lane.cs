namespace Trap.Engine;

/// <summary>
/// One worker's way through the zones of its view, in rounds from a coarse tolerance down. A round attends each zone
/// that is open at its level. The next asks for less after a success, and for more, with more work, after a failure.
/// A worker that proves nothing stays at the driver's target.
/// </summary>
internal sealed class Lane(WorkerKind kind, int view, int copy) : IDisposable
{
    // The levels are multiples of the unit tolerance. The first round knows no bounds, and none asks for more than
    // this.
    private const double FirstLevel = 8;
    private const double CoarsestLevel = 200;

    // Each round asks for a share of the level that is proven, between these two.
    private const double BoldestStep = 0.5;
    private const double MildestStep = 0.9;

    // A round that fails is still worth repeating if it has brought the widest gap down to this share.
    private const double LeastGain = 0.995;

    // So many other failures take the step from the boldest to the mildest.
    private const int MostFailures = 4;

    // The work for one zone, and its growth after a round that ran out of it.
    private const long FirstZoneWork = WorkMeter.PerSecond / 10;
    private const int Growth = 3;

    // What it takes to choose a zone, for each corner and each proof.
    private const long WorkOfChoice = 5;

    private readonly List<Region> givenUp = [];
    private (double Level, double Widest)? round;
    private double? provenLevel = FirstLevel / BoldestStep;
    private double step = BoldestStep;
    private bool wasCutShort;
    private int failures;
    private long ownWork;

    public WorkerKind Kind => kind;

    public int View => view;

    /// <summary>Its number among the lanes of its kind in its view.</summary>
    public int Copy => copy;

    /// <summary>Made in its first shift.</summary>
    public IWorker? Worker { get; private set; }

    public long Work => ownWork + (Worker?.Work ?? 0);

    public long ZoneWork { get; private set; } = FirstZoneWork;

    /// <summary>
    /// Attends zones until so much work is spent. False where more would be of no use, as the facts stand.
    /// </summary>
    /// <param name="agenda">Its zones, and the facts that receive what it finds.</param>
    /// <param name="work">For the whole shift. The last zone may take it past that.</param>
    /// <param name="mostForZone">No zone gets more than this.</param>
    /// <param name="stop">Ends the shift.</param>
    public bool Shift(Agenda agenda, long work, long mostForZone, CancellationToken stop)
    {
        long end = Work + work;
        Worker ??= kind.Create(agenda.Front.View);
        while (Work < end && !stop.IsCancellationRequested && (round ??= NextRound(agenda)) is (double level, _))
        {
            List<Zone> open = agenda.OpenAt(level);
            ownWork += WorkOfChoice * (agenda.Front.Corners.Count + 100) * (agenda.Facts.EmptyRegions.Count + 100);
            Zone? zone = open.Where(own => !givenUp.Exists(tried => tried.Covers(own.Region)))
                .MinBy(own => Worker.RankOf(own, agenda.Facts));
            if (zone is not null)
            {
                Attend(
                    kind.Duty == Duty.Prove ? agenda.Merged(zone, open) : zone,
                    Math.Min(ZoneWork, end - Work),
                    agenda
                );
            }
            else if (!TryEndRound(agenda, hasSucceeded: open.Count == 0, mostForZone))
            {
                return false;
            }
        }

        return true;
    }

    public void Dispose() => (Worker as IDisposable)?.Dispose();

    private static double? WidestGap(Agenda agenda) => agenda.OpenAt(agenda.Target).Max(zone => (double?)zone.Gap);

    private (double Level, double Widest)? NextRound(Agenda agenda)
    {
        if (WidestGap(agenda) is not { } widest)
        {
            return null;
        }

        double level = step * Math.Min(widest, provenLevel ?? CoarsestLevel);
        return (kind.Duty == Duty.Prove ? Math.Max(agenda.Target, level) : agenda.Target, widest);
    }

    /// <summary>A proof is all or nothing, so it gets its whole work however little of the shift is left.</summary>
    private void Attend(Zone zone, long left, Agenda agenda)
    {
        WorkOutcome outcome = Worker!.Attend(zone, kind.Duty == Duty.Prove ? ZoneWork : left, agenda.Facts);
        wasCutShort |= kind.Duty == Duty.Prove ? outcome == WorkOutcome.OutOfWork : outcome != WorkOutcome.NotForMe;
        if (outcome != WorkOutcome.Progress || kind.Duty != Duty.Prove)
        {
            givenUp.Add(zone.Region);
        }
    }

    /// <summary>False where another round would only repeat this one.</summary>
    private bool TryEndRound(Agenda agenda, bool hasSucceeded, long mostForZone)
    {
        (double level, double before) = round!.Value;
        bool isPromising = wasCutShort || !(WidestGap(agenda) >= LeastGain * before);
        bool couldAskLess = kind.Duty == Duty.Prove && step < MildestStep && MildestStep * before > level;
        failures = isPromising ? 0 : failures + (hasSucceeded ? 0 : 1);
        bool isWorthRepeating = hasSucceeded || isPromising || (couldAskLess && failures < MostFailures);
        if (!hasSucceeded && wasCutShort && kind.Duty == Duty.Prove)
        {
            ZoneWork = Math.Max(ZoneWork, Math.Min(Growth * ZoneWork, mostForZone));
        }

        step = hasSucceeded ? Math.Max(BoldestStep, step * step) : Math.Min(MildestStep, Math.Sqrt(step));
        (round, provenLevel, wasCutShort) = (null, hasSucceeded ? level : null, false);
        givenUp.Clear();
        return isWorthRepeating;
    }
}
