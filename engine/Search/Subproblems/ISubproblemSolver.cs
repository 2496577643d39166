namespace Trap.Engine;

/// <summary>When a trial of the exact method ends with a <see cref="SetbackException"/>.</summary>
/// <param name="Work">Once its meter shows so much.</param>
/// <param name="Patience">At a master that is large, or takes more than this many times the usual nodes.</param>
internal sealed record TrialLimits(long Work, int Patience = 1);

/// <summary>What one solve may spend, and when it may stop short of a proof.</summary>
/// <param name="Stop">Ends the solve at once.</param>
/// <param name="Seconds">The time for this solve.</param>
/// <param name="Gap">The relative gap that suffices.</param>
/// <param name="StallNodes">The nodes without a better plan after which to give up.</param>
internal sealed record Effort(
    CancellationToken Stop,
    double? Seconds = null,
    double? Gap = null,
    int? StallNodes = null
)
{
    /// <summary>The nodes after which to give up in any case.</summary>
    public int? Nodes { get; init; }

    /// <summary>The gap that suffices, in the objective's own units.</summary>
    public double Slack { get; init; }

    /// <summary>Whether a good plan soon matters more than a proof.</summary>
    public bool IsSketch { get; init; }

    /// <summary>Counts what the solves take.</summary>
    public WorkMeter? Meter { get; init; }

    /// <summary>Null unless it is a trial.</summary>
    public TrialLimits? Trial { get; init; }

    /// <summary>Whether a solve that ends without a proof was meant to.</summary>
    public bool AllowsUnproven => Seconds is not null || Gap > 0 || (StallNodes ?? Nodes) is not null;
}

/// <summary>Minimise one criterion in a region.</summary>
/// <param name="Criterion">What to minimise.</param>
/// <param name="Region">The limits.</param>
/// <param name="KnownBound">No plan is better than this, so the search can end on reaching it.</param>
/// <param name="Effort">What it may spend.</param>
internal sealed record Subproblem(Criterion Criterion, Region Region, double KnownBound, Effort Effort);

/// <summary>What a solve found.</summary>
/// <param name="Best">The best point, if any.</param>
/// <param name="Bound">No plan in the region is better; +∞ where it is proven that there is none.</param>
/// <param name="IsUnbounded">Whether the criterion is proven to fall without end.</param>
internal sealed record Attempt(Point? Best, double Bound, bool IsUnbounded = false);

/// <summary>
/// What a relaxation has had to take in. It proves nothing: any such lists are sound, and good ones save solves.
/// </summary>
internal sealed record WarmStart(int[] Rows, int[] Subblocks, int[] Blocks);

/// <summary>How one look into a region ended.</summary>
internal enum WorkOutcome
{
    /// <summary>It gave a proof, a plan or a better relaxation.</summary>
    Progress,

    /// <summary>More work might give one.</summary>
    OutOfWork,

    /// <summary>More work of this kind would not.</summary>
    NotForMe,
}

/// <summary>Stands behind the <see cref="Oracle"/>: the direct solver or the reduced one.</summary>
internal interface ISubproblemSolver
{
    /// <summary>A sentence on the path that was taken.</summary>
    string Path { get; }

    /// <summary>The lexicographic optimum, or the best that the effort allows. Its point is a checked plan.</summary>
    Answer Answer(Question question);

    /// <summary>The most variables in a master; null where the solver gets the whole model.</summary>
    int? LargestMaster => null;

    /// <summary>What the next <see cref="Probe"/> would solve; null where that is too large to try.</summary>
    LinearModel? Probed => null;

    /// <summary>One solve of a relaxation, and one try at a plan. All that they give goes into the knowledge.</summary>
    /// <param name="question">What to minimise, and where.</param>
    /// <param name="complete">Tries first to make a plan of the relaxation's solution, and says if it will do.</param>
    WorkOutcome Probe(Question question, Predicate<Point> complete) => WorkOutcome.NotForMe;

    /// <summary>Starts from where an earlier run of the same model had come.</summary>
    void Resume(IEnumerable<WarmStart> starts, Point? lastPlan);

    /// <summary>A solver that starts from this one's state and can work beside it.</summary>
    ISubproblemSolver Fork();

    /// <summary>Takes over what a fork has learnt.</summary>
    void Absorb(ISubproblemSolver fork);
}
