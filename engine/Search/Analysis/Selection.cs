namespace Trap.Engine;

/// <summary>
/// Some plans of a front, chosen for a purpose. They are not the whole front, and belong to no robust set.
/// </summary>
public sealed class Selection
{
    internal Selection(SolveResult result, string meaning)
    {
        (Result, Meaning) = (result, meaning);
        Solutions = result.Solutions;
        IsProven = result.Status is Status.Selected or Status.Infeasible;
        (Notes, Statistics) = (result.Notes, result.Statistics);
    }

    /// <summary>
    /// The plans, best in the first objective first. There are none where the model is infeasible or unbounded.
    /// </summary>
    public IReadOnlyList<Solution> Solutions { get; }

    /// <summary>
    /// Whether they are proven to be what was asked for. If not, they are the best choice among the plans found.
    /// </summary>
    public bool IsProven { get; }

    /// <summary>Sentences on why the run stopped, what is not guaranteed, or why no plan exists.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>What the run cost.</summary>
    public RunStatistics Statistics { get; }

    internal SolveResult Result { get; }

    /// <summary>What the plans are, as a sentence.</summary>
    internal string Meaning { get; }
}

/// <summary>A corner of the box around a front: its ideal or its nadir point.</summary>
/// <param name="Values">One for each objective, in its own sense; none where no plan was found.</param>
/// <param name="AttainedBy">Plans that reach those values between them, and whether the values are proven.</param>
public sealed record FrontCorner(IReadOnlyList<double> Values, Selection AttainedBy);
