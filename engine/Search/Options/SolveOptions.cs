namespace Trap.Engine;

/// <summary>What to compute, and how.</summary>
public enum Method
{
    /// <summary>Three-stage where the model has scenarios and one certain objective, else all-efficient.</summary>
    Automatic,

    /// <summary>
    /// The paper's method: a front for each scenario, their union and intersection, then the replacements.
    /// </summary>
    ThreeStage,

    /// <summary>Every efficient point, for any number of objectives, by local upper bounds.</summary>
    AllEfficient,

    /// <summary>Every efficient point for up to three objectives, by the Quadrant Shrinking Method.</summary>
    QuadrantShrinking,
}

/// <summary>The mixed-integer solver behind a run.</summary>
public enum SolverKind
{
    /// <summary>SCIP, which is built in and takes any model.</summary>
    Scip,

    /// <summary>CP-SAT, which is built in and takes models whose variables are all integer and bounded.</summary>
    CpSat,

    /// <summary>Gurobi, where it is installed and licensed.</summary>
    Gurobi,
}

/// <summary>The options of a run. The defaults give an exact result.</summary>
public sealed record SolveOptions
{
    /// <summary>The defaults, which give an exact result. Change some as in SolveOptions(TimeLimit = 60).</summary>
    public SolveOptions() { }

    /// <summary>The method.</summary>
    public Method Method { get; set; }

    /// <summary>The solver.</summary>
    public SolverKind Solver { get; set; }

    /// <summary>
    /// The neighbourhood's size in each certain objective and the nominal scenario; by default 0.12 of their ranges.
    /// </summary>
    public IReadOnlyList<double>? Epsilon { get; set; }

    /// <summary>κ: the least net gain of a replacement.</summary>
    public double Kappa { get; set; } = 0.01;

    /// <summary>Whether to take the fast path where the model allows it.</summary>
    public bool Reduction { get; set; } = true;

    /// <summary>Seconds for the whole run.</summary>
    public double? TimeLimit { get; set; }

    /// <summary>Seconds for each single solve.</summary>
    public double? SolveTimeLimit { get; set; }

    /// <summary>The relative gap at which a solve may stop, such as 0.0005.</summary>
    public double? Gap { get; set; }

    /// <summary>The number of nodes without a better plan after which a solve may stop.</summary>
    public int? StallLimit { get; set; }

    /// <summary>δ₁: the least difference that counts in an objective with continuous values.</summary>
    public double? Resolution { get; set; }

    /// <summary>Ends the run once it is proven that no plan beats the listed ones by more than this.</summary>
    public Tolerance? Tolerance { get; set; }

    /// <summary>The most threads that the search uses; by default one for each core.</summary>
    public int? Threads { get; set; }

    /// <summary>
    /// Plans to start from, such as the solutions of a like model. Variables are matched by their names. A plan that
    /// does not fit is repaired or left out, with a note.
    /// </summary>
    public IReadOnlyList<Solution> Starts { get; set; } = [];

    internal int ThreadCount => Threads ?? Environment.ProcessorCount;

    /// <summary>Further plans to start from, which give just their decisions.</summary>
    internal IReadOnlyList<StartingPlan> StartingDecisions { get; set; } = [];

    /// <summary>Gives the decisions of an earlier run's plans, which only a hard model asks for.</summary>
    internal Func<IEnumerable<Assignment>>? Hints { get; set; }

    /// <summary>A folder in which to keep what is proven, so that a repeated run goes on from there.</summary>
    public string? JournalFolder { get; set; }

    /// <summary>Receives a line of text at each step, from any thread.</summary>
    public Action<string>? Progress { get; set; }
}
