namespace Trap.Engine;

/// <summary>
/// One thread's <see cref="JointLp"/>, with the ways to a bound and to a plan at a corner of objective values.
/// </summary>
internal sealed class JointSolver : IDisposable
{
    // What a size of each objective counts whatever its limit, so that a plan is efficient.
    private const double TieBreak = 0.01;

    // Whole pieces need a little more than the programme. Going over a limit then counts so many times its price.
    private const double LimitWeight = 3;

    private const int CutRounds = 5;

    private readonly WorkModel model;
    private readonly int[] axes;
    private readonly RunRecord record;
    private readonly Subproblems parts;
    private readonly PlanBuilder builder;
    private readonly DecisionPoint point;
    private readonly JointLp lp;
    private readonly ColumnGeneration columns;
    private readonly JointCuts cuts;
    private readonly JointTree tree;

    /// <param name="shared">The model.</param>
    /// <param name="axes">The objectives that may get limits.</param>
    /// <param name="sizes">The first <see cref="Sizes"/>.</param>
    /// <param name="record">Counts the solves.</param>
    /// <param name="stop">Ends a solve with an exception.</param>
    public JointSolver(DecomposedModel shared, int[] axes, double[] sizes, RunRecord record, CancellationToken stop)
    {
        (model, this.axes, this.record) = (shared.Model, axes, record);
        (Sizes, Aim, point) = (sizes, new double[sizes.Length], new DecisionPoint(model));
        parts = new Subproblems(model, shared.Mip);
        builder = new PlanBuilder(parts, shared.Layout, shared.Finisher);
        lp = new JointLp(model, axes, stop);
        (columns, cuts, tree) = (new ColumnGeneration(model, lp), new JointCuts(parts, lp), new JointTree(model, lp));
        double[] weights = [.. sizes.Select((size, objective) => axes.Contains(objective) ? 1 / size : 0)];
        columns.Seed(parts, new PartGoal(weights, IsAboveFloor: true));
    }

    /// <summary>By objective, amounts that count alike. Accuracies and slacks are multiples of them.</summary>
    public double[] Sizes { get; set; }

    /// <summary>The corner of the last solve.</summary>
    public double[] Aim { get; private set; }

    /// <inheritdoc cref="JointObjectives.Lead"/>
    public int Lead => lp.Objectives.Lead;

    /// <summary>See <see cref="WorkMeter"/>.</summary>
    public long Work => lp.Work + columns.Work + parts.Work + builder.Work;

    /// <summary>Solves the relaxation at a corner. Null where the solver fails.</summary>
    public SupportingPlane? Relax(double[] corner, double accuracy) => Solve(corner, accuracy, CutRounds);

    /// <summary>A plan near the last relaxation's solution, if a <see cref="JointDive"/> finds one.</summary>
    public Point? Dive(double slack)
    {
        lp.Objectives.Aim(Aim, Sizes, TieBreak);
        var dive = new JointDive(model.Decisions.Model, lp, columns, cuts);
        return dive.Run(slack) is { } solution ? Build(solution) : null;
    }

    /// <summary>Searches within a corner, until it is proven to hold no plan or a whole solution turns up.</summary>
    public (bool IsEmpty, Point? Plan) Branch(double[] corner, double accuracy, int nodes)
    {
        TreeOutcome outcome = tree.Search(() => Solve(corner, accuracy, cutRounds: 0)?.MarginOver(corner), nodes);
        return (outcome == TreeOutcome.Empty, outcome == TreeOutcome.Whole ? Build(lp.Solution()) : null);
    }

    public void Dispose() => lp.Dispose();

    private SupportingPlane? Solve(double[] corner, double accuracy, int cutRounds)
    {
        record.CountSolve();
        lp.Objectives.Aim(Aim = corner, Sizes, tieBreak: 0);
        for (int round = 0; columns.Optimise(corner, accuracy) is { } plane; round++)
        {
            bool hasCut = round < cutRounds ? cuts.TryAddAll() : cuts.TryAddFitCuts();
            if (!hasCut)
            {
                return plane;
            }
        }

        return null;
    }

    private Point? Build(JointSolution solution)
    {
        point.Load(solution.Decisions);
        var weights = new double[Sizes.Length];
        foreach (int axis in axes)
        {
            double weight = Math.Max(solution.Weights[axis], TieBreak / Sizes[axis]);
            weights[axis] = axis == Lead ? weight : LimitWeight * weight;
        }

        var goal = new PartGoal(weights, IsAboveFloor: true) { IsFine = true };
        return builder.Build(point, goal, PlanBuilder.QuickMoves);
    }
}
