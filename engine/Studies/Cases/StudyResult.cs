namespace Trap.Engine;

/// <summary>How far a case has come.</summary>
public enum CaseState
{
    /// <summary>It has not run yet, or not since its input or script changed.</summary>
    Waiting,

    /// <summary>It is in Slurm's queue.</summary>
    Queued,

    /// <summary>A process is at work on it.</summary>
    Running,

    /// <summary>It is done, with a complete result.</summary>
    Complete,

    /// <summary>It is done: no plan exists.</summary>
    Infeasible,

    /// <summary>It is done: an objective improves without end.</summary>
    Unbounded,

    /// <summary>It stopped early with what it had found. The next run goes on from there.</summary>
    Partial,

    /// <summary>It was refused, crashed or was killed. The next run tries it again.</summary>
    Failed,

    /// <summary>It is done, with a result that is proven to be within the tolerance asked for.</summary>
    WithinTolerance,

    /// <summary>It is done, with the part of the front that was asked for.</summary>
    Selected,
}

/// <summary>A solution of a case, as its result.json lists it.</summary>
/// <param name="Id">"S1", "S2" and so on.</param>
/// <param name="Values">In the order of the case's objectives.</param>
/// <param name="Proven">Whether it is proven that no plan dominates it.</param>
/// <param name="Sets">The sets it belongs to, such as "efficient:nominal" or "positive".</param>
public sealed record CaseSolution(string Id, IReadOnlyList<double> Values, bool Proven, IReadOnlyList<string> Sets);

/// <summary>One run of a study, with its result where it has one.</summary>
public sealed record StudyCase
{
    internal StudyCase(string folder, IReadOnlyDictionary<string, string> settings) =>
        (Folder, Settings) = (folder, settings);

    /// <summary>Its result folder, which also holds log.txt.</summary>
    public string Folder { get; }

    /// <summary>Its folder's name.</summary>
    public string Name => Path.GetFileName(Folder);

    /// <summary>Its value on each axis, under names such as "input", "model", "method" and "tau".</summary>
    public IReadOnlyDictionary<string, string> Settings { get; }

    /// <summary>How far it has come.</summary>
    public CaseState State { get; internal init; }

    /// <summary>Whether nothing is left to run.</summary>
    public bool IsDone =>
        State
            is CaseState.Complete
                or CaseState.WithinTolerance
                or CaseState.Selected
                or CaseState.Infeasible
                or CaseState.Unbounded;

    /// <summary>Why it failed, stopped or has no plan; else empty.</summary>
    public string Message { get; internal init; } = "";

    /// <summary>How long its latest process ran.</summary>
    public double? Seconds { get; internal init; }

    /// <summary>The names of its objectives and scenarios.</summary>
    public IReadOnlyList<string> Objectives { get; internal init; } = [];

    /// <summary>Its solutions.</summary>
    public IReadOnlyList<CaseSolution> Solutions { get; internal init; } = [];

    /// <summary>Δ_diff, where the result has one.</summary>
    public double? DeltaDiff { get; internal init; }

    /// <summary>The counts and times of its latest process.</summary>
    public RunStatistics Statistics { get; internal init; } = new();

    /// <summary>For each objective, 1 where less is better and else -1.</summary>
    internal IReadOnlyList<int> Signs { get; init; } = [];

    /// <summary>The objective that is set against the first: the nominal scenario, or else the second.</summary>
    internal int? CostObjective { get; init; }

    /// <summary>Its settings and state.</summary>
    public override string ToString()
    {
        IEnumerable<string> settings = Settings.Select(setting =>
            setting.Key == StudyAxis.Input ? setting.Value : $"{setting.Key} {setting.Value}"
        );
        string message = Message.Length == 0 ? "" : $". {Message.ReplaceLineEndings(" ")}";
        return ResultTable.Printable($"{string.Join(", ", settings)}: {Keyword.Of(State)}{message}");
    }
}

/// <summary>The cases of a study, as far as they have come.</summary>
public sealed class StudyResult
{
    internal StudyResult(string folder, IReadOnlyList<StudyCase> cases) => (Folder, Cases) = (folder, cases);

    /// <summary>The study's folder.</summary>
    public string Folder { get; }

    /// <summary>In the order of the grid.</summary>
    public IReadOnlyList<StudyCase> Cases { get; }

    /// <summary>Whether every case is done.</summary>
    public bool IsDone => Cases.All(found => found.IsDone);

    /// <summary>How many cases are in each state.</summary>
    internal string Tally => $"{Phrases.Count(Cases.Count, "case")}: {string.Join(", ", States)}.";

    private IEnumerable<string> States =>
        from state in Cases.CountBy(found => found.State)
        orderby state.Key
        select $"{state.Value} {Keyword.Of(state.Key)}";

    /// <summary>A line for each case, and how many are in each state.</summary>
    public override string ToString() =>
        string.Join(Environment.NewLine, [.. Cases.Select(found => found.ToString()), "", Tally]);
}
