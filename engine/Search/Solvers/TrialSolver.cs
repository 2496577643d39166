namespace Trap.Engine;

/// <summary>
/// Stands around the solver, and ends a trial at a solve that would take long. It counts variables, nodes and work,
/// never seconds, so a trial ends alike on every machine.
/// </summary>
/// <param name="solver">The solver.</param>
/// <param name="calmSize">Any problem up to this many variables may take all the work that is left.</param>
internal sealed class TrialSolver(IMipSolver solver, double calmSize) : IMipSolver
{
    /// <summary>
    /// A master of at most this share of the model shows that most machines are idle, which is where the fast path
    /// beats the decomposition.
    /// </summary>
    public const double CalmShare = 0.004;

    // Any other master must be small and easy. A node of a smaller one is quicker, so it may take more of them without
    // a better solution.
    private const int MostVariables = 600;
    private const int NodesOfLargest = 300;
    private const int NodesOfSmallest = 10_000;
    private const int NodesOfCalm = 100_000;

    public MipAnswer Solve(MipProblem problem)
    {
        if (problem.Effort is not { Trial: { } trial, Meter: { } meter })
        {
            return solver.Solve(problem);
        }

        int size = problem.Model.VariableCount;
        if (size > Math.Max(calmSize, MostVariables))
        {
            throw new SetbackException(Setback.HardMaster);
        }

        int affordable = Count((trial.Work - meter.Work) / (double)WorkMeter.OfNode(problem.Model, problem.IsMaster));
        if (affordable <= 0)
        {
            throw new SetbackException(Setback.OutOfWork);
        }

        double smallness = Math.Pow((double)MostVariables / size, 2);
        double usual = size <= calmSize ? NodesOfCalm : Math.Min(NodesOfSmallest, smallness * NodesOfLargest);
        int stall = double.IsInfinity(calmSize) ? int.MaxValue : Count(trial.Patience * usual);
        Effort limited = problem.Effort with
        {
            StallNodes = Math.Min(stall, problem.Effort.StallNodes ?? stall),
            Nodes = affordable,
        };
        long before = meter.Nodes;
        MipAnswer answer = solver.Solve(problem with { Effort = limited });
        long nodes = meter.Nodes - before;
        return
            nodes < Math.Min(stall, affordable) || IsFinished(problem, answer) || limited.Stop.IsCancellationRequested
            ? answer
            : throw new SetbackException(nodes >= affordable ? Setback.OutOfWork : Setback.HardMaster);
    }

    private static int Count(double nodes) => (int)Math.Min(int.MaxValue, nodes);

    private static bool IsFinished(MipProblem problem, MipAnswer answer)
    {
        if (answer.Values is not { } values)
        {
            return double.IsPositiveInfinity(answer.Bound);
        }

        double value = problem
            .Objective.Columns.Zip(problem.Objective.Coefficients, (column, cost) => cost * values[column])
            .Sum();
        double gap = (1.5 * problem.AbsoluteGap) + (Math.Max(1e-9, problem.Effort.Gap ?? 0) * Math.Abs(value));
        return value <= problem.GoodEnough || value - answer.Bound <= gap;
    }
}
