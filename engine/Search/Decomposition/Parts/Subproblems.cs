namespace Trap.Engine;

/// <summary>The linear programmes and whole-piece solvers of all parts, for one thread.</summary>
internal sealed class Subproblems
{
    /// <summary>A row counts as broken beyond this, which is well above what the simplex method lets pass.</summary>
    public const double Violation = 5 * DualSimplex.Feasibility;

    public Subproblems(WorkModel model, IMipSolver mip)
    {
        Model = model;
        Programmes = [.. model.Parts.Select(part => new PartLp(model, part))];
        Pieces = Array.ConvertAll(Programmes, lp => new WholePieces(model, lp, mip));
    }

    public WorkModel Model { get; }

    public PartLp[] Programmes { get; }

    public WholePieces[] Pieces { get; }

    public long Work => Programmes.Sum(lp => lp.Work) + Pieces.Sum(pieces => pieces.Work);

    public void Absorb(Subproblems other)
    {
        foreach ((WholePieces own, WholePieces theirs) in Pieces.Zip(other.Pieces))
        {
            own.Memory.Absorb(theirs.Memory);
        }
    }

    /// <summary>Solves each part under some decisions, and gives the rows that its solution yields.</summary>
    public List<BendersCut> CutsAt(DecisionPoint point, PartGoal goal)
    {
        List<BendersCut> cuts = [];
        foreach (PartLp lp in Programmes)
        {
            lp.Solve(point, goal);
            foreach (int option in lp.Shortfall > 0 ? lp.Awake : [])
            {
                if (
                    option < lp.Part.Options.Length
                    && lp.Part.Options[option].IsUnserved
                    && lp.Shares[option] > Violation
                )
                {
                    cuts.Add(Cover(lp.Part, lp.Part.Options[option].Task));
                }
            }

            if (lp.Cut() is { } cut)
            {
                cuts.Add(cut);
            }
        }

        return cuts;
    }

    /// <summary>
    /// The cut that prices one task and no row: the task's open options must be able to take all of it.
    /// </summary>
    private BendersCut Cover(WorkPart part, int task)
    {
        var taskPrices = new double[part.Tasks.Length];
        taskPrices[task] = 1;
        return new BendersCut(Model, part, new double[part.RowCount], new double[part.Costs.Length], taskPrices);
    }
}
