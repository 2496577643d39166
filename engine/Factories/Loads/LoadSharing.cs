using Google.OrTools.LinearSolver;

namespace Trap.Engine;

/// <summary>
/// Shares demand among given routes, however full the machines get: the least peak first, and then the fewest hours
/// above the thresholds. A linear programme is rounded to whole pieces, so the loads are near the least, not proven so.
/// </summary>
internal static class LoadSharing
{
    // An hour off the peak machine counts as this many hours off every machine.
    private const double PeakWeight = 100;

    /// <summary>The factory's work under these qualifications. A job without an open route is left out.</summary>
    public static FactoryPlan Under(Factory factory, IReadOnlyList<Qualification> qualifications)
    {
        var routes = new OpenRoutes(factory, new FactoryPlan(qualifications, []));
        List<Allocation> allocations = [];
        foreach (Period period in factory.Periods)
        {
            PeriodWork work = In(routes, period, job => factory.Demand(job, period));
            new LoadShedding(work, 0).Run();
            allocations.AddRange(work.Allocations);
        }

        return new FactoryPlan(qualifications, allocations);
    }

    /// <summary>The jobs that have demand but no open route, each with the first period in which that is so.</summary>
    public static List<(Job Job, Period Period)> Stranded(Factory factory, IReadOnlyList<Qualification> qualifications)
    {
        var routes = new OpenRoutes(factory, new FactoryPlan(qualifications, []));
        return
        [
            .. from job in factory.Jobs
            let first = factory.Periods.FirstOrDefault(period =>
                factory.Demand(job, period) > 0 && routes.OpenFor(job, period).Length == 0
            )
            where first is not null
            orderby first.Index
            select (job, first),
        ];
    }

    public static PeriodWork In(OpenRoutes routes, Period period, Func<Job, int> demand)
    {
        var work = new PeriodWork(routes, period);
        List<Lot> choices = [];
        foreach (Job job in routes.Factory.Jobs.Where(job => demand(job) > 0))
        {
            int[] open = routes.OpenFor(job, period);
            if (open is [int only])
            {
                work.Add(only, demand(job));
            }
            else if (open.Length > 1)
            {
                choices.Add(new Lot(demand(job), open));
            }
        }

        foreach ((Lot lot, double[] shares) in choices.Zip(choices.Count == 0 ? [] : Shares(work, choices)))
        {
            Round(work, lot, shares);
        }

        return work;
    }

    /// <summary>
    /// For each lot, the share of it on each of its routes. A setup counts in proportion to the share.
    /// </summary>
    private static double[][] Shares(PeriodWork settled, List<Lot> lots)
    {
        NativeSolvers.Locate();
        using Solver solver = Solver.CreateSolver("GLOP");
        Factory factory = settled.Routes.Factory;
        Variable peak = solver.MakeNumVar(0, double.PositiveInfinity, "");
        double allHours = factory.Machines.Sum(machine => factory.Capacity(machine, settled.Period));
        solver.Objective().SetCoefficient(peak, PeakWeight);
        Constraint LoadRow(Machine machine)
        {
            Variable over = solver.MakeNumVar(0, double.PositiveInfinity, "");
            solver.Objective().SetCoefficient(over, 1 / allHours);
            Constraint belowPeak = solver.MakeConstraint(double.NegativeInfinity, 0);
            belowPeak.SetCoefficient(over, 1);
            belowPeak.SetCoefficient(peak, -factory.Capacity(machine, settled.Period));
            double room = settled.HoursAt(machine, 0) - settled.Load(machine);
            Constraint load = solver.MakeConstraint(double.NegativeInfinity, room);
            load.SetCoefficient(over, -1);
            return load;
        }

        Constraint[] loads = [.. factory.Machines.Select(LoadRow)];
        Variable[] SharesOf(Lot lot)
        {
            Constraint whole = solver.MakeConstraint(1, 1);
            return Array.ConvertAll(lot.Routes, number =>
            {
                Route route = settled.Routes[number];
                Variable share = solver.MakeNumVar(0, 1, "");
                whole.SetCoefficient(share, 1);
                loads[route.Machine.Index].SetCoefficient(share, route.HoursFor(lot.Pieces));
                return share;
            });
        }

        Variable[][] shares = [.. lots.Select(SharesOf)];
        solver.Objective().SetMinimization();
        bool isSolved = solver.Solve() == Solver.ResultStatus.OPTIMAL;
        return Array.ConvertAll(shares, own => Array.ConvertAll(own, share => isSolved ? share.SolutionValue() : 1));
    }

    /// <summary>
    /// Keeps the τ largest shares, and gives each odd piece to the route whose machine it fills least.
    /// </summary>
    private static void Round(PeriodWork work, Lot lot, double[] shares)
    {
        Factory factory = work.Routes.Factory;
        (int Route, double Share)[] kept =
        [
            .. lot
                .Routes.Zip(shares)
                .Where(entry => entry.Second > PeriodWork.Dust)
                .OrderByDescending(entry => entry.Second)
                .Take(Math.Max(1, factory.Tau)),
        ];
        double total = kept.Sum(entry => entry.Share);
        int left = lot.Pieces;
        foreach ((int route, double share) in kept)
        {
            int pieces = Math.Min(left, (int)(lot.Pieces * share / total));
            work.Add(route, pieces);
            left -= pieces;
        }

        double ExcessWithOneMore(int route) =>
            work.Excess(work.Routes[route].Machine)
            + (work.HoursFor(route, 1) / factory.Capacity(work.Routes[route].Machine, work.Period));
        for (; left > 0; left--)
        {
            work.Add(kept.Select(entry => entry.Route).MinBy(ExcessWithOneMore), 1);
        }
    }

    private sealed record Lot(int Pieces, int[] Routes);
}
