namespace Trap.Engine;

/// <summary>When a trial of the fast path ends with a <see cref="TrialFailedException"/>.</summary>
/// <param name="Solves">After so many solves in a row.</param>
/// <param name="Patience">At a master that is large, or takes more than this many times the usual nodes.</param>
internal sealed record TrialLimits(int Solves, int Patience = 1);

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
    /// <summary>Whether a good plan soon matters more than a proof.</summary>
    public bool IsSketch { get; init; }

    /// <summary>Null unless it is a trial.</summary>
    public TrialLimits? Trial { get; init; }

    /// <summary>Whether a solve that ends without a proof was meant to.</summary>
    public bool AllowsUnproven => Seconds is not null || Gap > 0 || StallNodes is not null;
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
internal enum ProbeOutcome
{
    /// <summary>It gave a proof, a plan or a better relaxation.</summary>
    Progress,

    /// <summary>More effort might give one.</summary>
    OutOfEffort,

    /// <summary>Only a far larger relaxation could.</summary>
    TooLarge,
}

/// <summary>Stands behind the <see cref="Oracle"/>: the direct solver or the reduced one.</summary>
internal interface ISubproblemSolver
{
    /// <summary>A sentence on the path that was taken.</summary>
    string Path { get; }

    /// <summary>The lexicographic optimum, or the best that the effort allows. Its point is a checked plan.</summary>
    Answer Answer(Question question);

    /// <summary>The constraint or objective that keeps its relaxation large, if one does.</summary>
    string? Obstacle => null;

    /// <summary>One solve of a relaxation, and one try at a plan. All that they give goes into the knowledge.</summary>
    /// <param name="question">What to minimise, and where.</param>
    /// <param name="complete">Tries first to make a plan of the relaxation's solution, and says if it will do.</param>
    ProbeOutcome Probe(Question question, Predicate<Point> complete) => ProbeOutcome.TooLarge;

    /// <summary>Starts from where an earlier run of the same model had come.</summary>
    void Resume(IEnumerable<WarmStart> starts, Point? lastPlan);

    /// <summary>A solver that starts from this one's state and can work beside it.</summary>
    ISubproblemSolver Fork();

    /// <summary>Takes over what a fork has learnt.</summary>
    void Absorb(ISubproblemSolver fork);
}
