namespace Trap.Engine;

/// <summary>A linear form over a model's variables, with limits where it serves as a row.</summary>
internal sealed record LinearForm(
    int[] Columns,
    double[] Coefficients,
    double Lower = double.NegativeInfinity,
    double Upper = double.PositiveInfinity
)
{
    /// <summary>The form with a coefficient for each variable, and no limits.</summary>
    public static LinearForm Of(double[] dense)
    {
        (int[] columns, double[] coefficients) = Assignment.FromDense(dense);
        return new LinearForm(columns, coefficients);
    }
}

/// <summary>A single-objective problem: a model's rows, some more, and a form to minimise.</summary>
/// <param name="Model">Its own objectives play no part.</param>
/// <param name="Objective">What to minimise.</param>
/// <param name="ExtraRows">Limits on the objectives, and cuts.</param>
/// <param name="Effort">What the solve may spend.</param>
internal sealed record MipProblem(
    LinearModel Model,
    LinearForm Objective,
    IReadOnlyList<LinearForm> ExtraRows,
    Effort Effort
)
{
    /// <summary>A solution of this value or less ends the search.</summary>
    public double GoodEnough { get; init; } = double.NegativeInfinity;

    /// <summary>The extra rows imply that no solution has a higher value than this.</summary>
    public double Ceiling { get; init; } = double.PositiveInfinity;

    /// <summary>A gap this small counts as none.</summary>
    public double AbsoluteGap { get; init; }

    /// <summary>Whether the model is a master, which comes with cuts of its own.</summary>
    public bool IsMaster { get; init; }

    /// <summary>
    /// Whether it is a <see cref="ScaledProblem"/>, on which the solver must take no numerical risks.
    /// </summary>
    public bool HasLargeNumbers { get; init; }

    /// <summary>Whether a first solve of it ended without a proof, so that the solver should go another way.</summary>
    public bool IsSecondTry { get; init; }

    /// <summary>A solution to start from, if one is known.</summary>
    public double[]? Hint { get; init; }

    /// <summary>What Trap's own branch and bound may spend on it; null where it is not to be tried.</summary>
    public WorkAllowance? Allowance { get; init; }

    /// <summary>The model's rows, and then the extra ones.</summary>
    public IEnumerable<LinearForm> AllRows => Enumerable.Range(0, Model.RowCount).Select(RowOf).Concat(ExtraRows);

    private LinearForm RowOf(int row) =>
        new(
            Model.Rows.Indices(row).ToArray(),
            Model.Rows.Values(row).ToArray(),
            Model.RowLower[row],
            Model.RowUpper[row]
        );
}

/// <summary>What a solver says, before any check.</summary>
/// <param name="Values">Its best solution, if any.</param>
/// <param name="Bound">
/// Its lower bound; +∞ where it found the problem infeasible or unbounded, which solvers do not tell apart.
/// </param>
internal sealed record MipAnswer(double[]? Values, double Bound)
{
    public static MipAnswer Nothing { get; } = new(null, double.NegativeInfinity);

    /// <summary>The nodes that the solver took, where it tells.</summary>
    public long Nodes { get; init; }
}

/// <summary>A mixed-integer solver. It keeps no state, so threads may share it.</summary>
internal interface IMipSolver
{
    MipAnswer Solve(MipProblem problem);
}
