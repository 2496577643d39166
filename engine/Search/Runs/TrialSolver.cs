namespace Trap.Engine;

/// <summary>
/// Stands around the solver, and during a trial refuses the masters that would take long. It counts variables and
/// nodes, never seconds, so a trial ends alike on every machine.
/// </summary>
/// <param name="solver">The solver.</param>
/// <param name="modelSize">The whole model's number of variables.</param>
/// <param name="countsNodes">Whether the solver can stop after a number of nodes.</param>
internal sealed class TrialSolver(IMipSolver solver, int modelSize, bool countsNodes) : IMipSolver
{
    // A master of at most this share of the model shows that most machines are idle, which is where the fast path
    // beats the decomposition. Such a master may take many nodes without a better solution.
    private const double CalmShare = 0.004;
    private const int CalmNodes = 100_000;

    // Any other master must be small and easy. A node of a smaller one is quicker, so it may take more of them.
    private const int MostVariables = 600;
    private const int NodesOfLargest = 300;
    private const int NodesOfSmallest = 10_000;

    public MipAnswer Solve(MipProblem problem)
    {
        if (problem.Effort.Trial is not { } trial)
        {
            return solver.Solve(problem);
        }

        bool isCalm = problem.Model.VariableCount <= CalmShare * modelSize;
        if (!isCalm && problem.Model.VariableCount > MostVariables)
        {
            throw new TrialFailedException();
        }

        double smallness = Math.Pow((double)MostVariables / problem.Model.VariableCount, 2);
        double nodes = isCalm ? CalmNodes : Math.Min(NodesOfSmallest, smallness * NodesOfLargest);
        Effort limited = problem.Effort with { StallNodes = (int)Math.Min(int.MaxValue, trial.Patience * nodes) };
        MipAnswer answer = solver.Solve(countsNodes ? problem with { Effort = limited } : problem);
        return IsFinished(problem, answer) || limited.Stop.IsCancellationRequested
            ? answer
            : throw new TrialFailedException();
    }

    private static bool IsFinished(MipProblem problem, MipAnswer answer)
    {
        if (answer.Values is not { } values)
        {
            return double.IsPositiveInfinity(answer.Bound);
        }

        double value = problem
            .Objective.Columns.Zip(problem.Objective.Coefficients, (column, cost) => cost * values[column])
            .Sum();
        return value <= problem.GoodEnough
            || value - answer.Bound <= (1.5 * problem.AbsoluteGap) + (1e-9 * Math.Abs(value));
    }
}
