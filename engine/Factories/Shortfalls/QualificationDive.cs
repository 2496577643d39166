using Google.OrTools.LinearSolver;

namespace Trap.Engine;

/// <summary>
/// Chooses qualifications for a model with one objective, by fractional diving: it solves the linear relaxation, fixes
/// the largest z, and solves again. When the time is up, it takes the largest of the rest as far as γ allows.
/// </summary>
internal sealed class QualificationDive
{
    // Each round fixes the z that are at 1, and this share of the fractional ones.
    private const double FixedShare = 0.1;
    private const double LeastValue = 1e-6;

    // A small price on each z, without which the relaxation would fill γ with some that nothing needs.
    private const double Reluctance = 0.01;

    private readonly Factory factory;
    private readonly List<Qualification> chosen = [];

    public QualificationDive(Factory factory, LinearModel model, Deadline time)
    {
        this.factory = factory;
        NativeSolvers.Locate();
        using Solver solver = Solver.CreateSolver("GLOP");
        Variable[] columns = Relax(model, solver);
        List<RouteVariable> open = [.. PlanVariables.Named(model, PlanVariables.Qualified)];
        bool Resolve() => !time.IsSpent && time.Spend(stop => IsSolved(solver, stop));
        Bound = Resolve() ? solver.Objective().Value() : 0;
        open.ForEach(z => solver.Objective().SetCoefficient(columns[z.Column], Reluctance));
        RouteVariable[] wanted = [];
        while (Resolve())
        {
            wanted =
            [
                .. from z in open
                let value = columns[z.Column].SolutionValue()
                where value > LeastValue
                orderby value descending
                select z,
            ];
            if (wanted.Length == 0)
            {
                break;
            }

            int whole = wanted.Count(z => columns[z.Column].SolutionValue() > 1 - LeastValue);
            RouteVariable[] settled = wanted[..(whole + (int)Math.Ceiling(FixedShare * (wanted.Length - whole)))];
            foreach (RouteVariable z in settled)
            {
                double value = TryChoose(z) ? 1 : 0;
                columns[z.Column].SetBounds(value, value);
            }

            open = [.. open.Except(settled)];
        }

        foreach (RouteVariable z in wanted)
        {
            TryChoose(z);
        }
    }

    public IReadOnlyList<Qualification> Qualifications => chosen;

    /// <summary>The relaxation's least value; 0 where the time did not suffice for it.</summary>
    public double Bound { get; }

    private static Variable[] Relax(LinearModel model, Solver solver)
    {
        Variable[] columns = [.. model.Lower.Zip(model.Upper, (lower, upper) => solver.MakeNumVar(lower, upper, ""))];
        for (int row = 0; row < model.RowCount; row++)
        {
            Constraint constraint = solver.MakeConstraint(model.RowLower[row], model.RowUpper[row]);
            for (int term = 0; term < model.Rows.Indices(row).Length; term++)
            {
                constraint.SetCoefficient(columns[model.Rows.Indices(row)[term]], model.Rows.Values(row)[term]);
            }
        }

        foreach ((int column, double price) in model.Objectives[0].Columns.Zip(model.Objectives[0].Coefficients))
        {
            solver.Objective().SetCoefficient(columns[column], price);
        }

        solver.Objective().SetMinimization();
        return columns;
    }

    private static bool IsSolved(Solver solver, CancellationToken stop)
    {
        using CancellationTokenRegistration interrupt = stop.Register(() => solver.InterruptSolve());
        return !stop.IsCancellationRequested && solver.Solve() == Solver.ResultStatus.OPTIMAL;
    }

    private bool TryChoose(RouteVariable z)
    {
        Route route = factory.RouteOf(z.Job, z.Machine)!;
        bool fits =
            chosen.Count(due => due.Period == z.Period) < factory.Gamma
            && !chosen.Exists(due => due.Route == route && due.Period.Index <= z.Period.Index);
        if (fits)
        {
            chosen.Add(new Qualification(route, z.Period));
        }

        return fits;
    }
}
