namespace Trap.Engine;

/// <summary>How a run ended.</summary>
public enum Status
{
    /// <summary>No member of a reported set is missing, and every solution is proven efficient.</summary>
    Complete,

    /// <summary>The run was stopped or its proof relaxed. The notes say what is not guaranteed.</summary>
    Partial,

    /// <summary>It is proven that no plan exists.</summary>
    Infeasible,

    /// <summary>An objective improves without end.</summary>
    Unbounded,

    /// <summary>The run ended once it had proven the <see cref="SolveOptions.Tolerance"/> that was asked for.</summary>
    WithinTolerance,

    /// <summary>A part of the front was asked for. The solutions are proven to be that part, and efficient.</summary>
    Selected,
}

/// <summary>A plan near a nominal-efficient one that saves more at worst than it adds nominally (15).</summary>
/// <param name="Of">The nominal-efficient plan.</param>
/// <param name="By">Its replacement.</param>
/// <param name="Gain">The net gain v.</param>
public sealed record Replacement(Solution Of, Solution By, double Gain);

/// <summary>The two areas of Definition 9, and Δ_diff from them.</summary>
/// <param name="Nominal">What the worst-case front gives up in the nominal scenario.</param>
/// <param name="Worst">What the nominal front gives up in the worst case.</param>
public sealed record ScenarioAreas(double Nominal, double Worst)
{
    /// <summary>Δ_diff (Definition 10), from -1 to 1. Above 0, planning for the worst case tends to pay.</summary>
    public double DeltaDiff => Math.Max(Nominal, Worst) > 0 ? (Worst - Nominal) / Math.Max(Nominal, Worst) : 0;
}

/// <summary>What a run found.</summary>
public sealed class SolveResult
{
    /// <summary>The first note of an infeasible result.</summary>
    internal const string NoPlan = "No plan satisfies all constraints.";

    internal SolveResult(LinearModel model, SolveOptions options) => (Model, Options) = (model, options);

    /// <summary>The model that was solved.</summary>
    public LinearModel Model { get; }

    /// <summary>The options of the run, with the method that it used.</summary>
    public SolveOptions Options { get; }

    /// <summary>How the run ended.</summary>
    public Status Status { get; internal init; }

    /// <summary>
    /// What is proven of the whole front: no plan beats the listed ones by more than this. It is zero in a complete
    /// result, and null where nothing is proven. In a model without scenarios every objective is a certain one.
    /// </summary>
    public Tolerance? Within { get; internal init; }

    /// <summary>Whether the sets, replacements and areas are taken among the plans found, and so not proven.</summary>
    public bool SetsAreAmongFound { get; internal init; }

    /// <summary>The solutions, best in the first objective first. None dominates another.</summary>
    public IReadOnlyList<Solution> Solutions { get; internal init; } = [];

    /// <summary>The positive-robustness replacements.</summary>
    public IReadOnlyList<Replacement> Replacements { get; internal init; } = [];

    /// <summary>
    /// The neighbourhood's size in each certain objective and then in the nominal scenario.
    /// Null with fewer than two scenarios, or where the run ended before it was known.
    /// </summary>
    public IReadOnlyList<double>? Epsilon { get; internal init; }

    /// <summary>
    /// The areas behind Δ_diff. Null unless there is one certain objective, several scenarios and whole fronts.
    /// </summary>
    public ScenarioAreas? Areas { get; internal init; }

    /// <summary>A sentence on whether the fast or the direct path was taken, and why.</summary>
    public string Path { get; internal init; } = "";

    /// <summary>Sentences on why the run stopped, what is not guaranteed, or why no plan exists.</summary>
    public IReadOnlyList<string> Notes { get; internal set; } = [];

    /// <summary>What the run cost.</summary>
    public RunStatistics Statistics { get; internal init; } = new();

    /// <summary>The solutions in a set, such as "efficient:nominal" or "highly".</summary>
    public IReadOnlyList<Solution> InSet(string set) => [.. Solutions.Where(solution => solution.Sets.Contains(set))];

    /// <summary>The result of a run that was stopped before it had a model.</summary>
    internal static SolveResult BeforeStart(SolveOptions options) =>
        new(new ModelBuilder().Build(), options)
        {
            Status = Status.Partial,
            Notes = ["The run was stopped while its model was being built."],
        };
}
