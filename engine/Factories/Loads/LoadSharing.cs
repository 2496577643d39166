using Google.OrTools.LinearSolver;

namespace Trap.Engine;

/// <summary>
/// Shares demand among given routes, however full the machines get: the least peak first if that is the measure,
/// then the fewest hours beyond the capacities, then the fewest above the thresholds. A linear programme is rounded to
/// whole pieces, so the loads are near the least, and not proven to be it.
/// </summary>
internal static class LoadSharing
{
    // An hour off the peak machine counts as this many hours off every machine.
    private const double PeakWeight = 100;

    // An hour beyond a machine's capacity counts as this many more hours above a threshold.
    private const double OverflowWeight = 10;

    // A machine with less than this share of its capacity to spare may have to pass work on before it can take more.
    private const double NearlyFull = 0.2;

    /// <summary>The factory's work under these qualifications. A job without an open route is left out.</summary>
    public static FactoryPlan Under(Factory factory, IReadOnlyList<Qualification> qualifications)
    {
        OpenRoutes routes = OpenRoutes.For(factory, new FactoryPlan(qualifications, []));
        List<Allocation> allocations = [];
        foreach (Period period in factory.Periods)
        {
            allocations.AddRange(In(routes, period, job => factory.Demand(job, period), level: 0).Allocations);
        }

        return new FactoryPlan(qualifications, allocations);
    }

    /// <summary>The jobs that have demand but no open route, each with the first period in which that is so.</summary>
    public static List<(Job Job, Period Period)> Stranded(Factory factory, IReadOnlyList<Qualification> qualifications)
    {
        OpenRoutes routes = OpenRoutes.For(factory, new FactoryPlan(qualifications, []));
        return
        [
            .. from job in factory.Jobs
            let first = factory.Periods.FirstOrDefault(period =>
                factory.Demand(job, period) > 0 && !routes.HasOpen(job, period)
            )
            where first is not null
            orderby first.Index
            select (job, first),
        ];
    }

    /// <summary>One period's work, with as little as can be found above a level of excess.</summary>
    public static PeriodWork In(OpenRoutes routes, Period period, Func<Job, int> demand, double level)
    {
        var work = new PeriodWork(routes, period);
        Lot[] lots =
        [
            .. from job in routes.Factory.Jobs
            where demand(job) > 0
            select new Lot(demand(job), routes.OpenFor(job, period)),
        ];
        foreach (Lot lot in lots.Where(lot => lot.Routes.Length > 0).OrderBy(lot => lot.Routes.Length))
        {
            work.Add(lot.Routes.MinBy(route => work.ExcessWith(route, lot.Pieces)), lot.Pieces);
        }

        new LoadShedding(work, level).Run();
        List<Lot> congested = Congested(work, Array.FindAll(lots, lot => lot.Routes.Length > 1), level);
        if (congested.Count > 0)
        {
            foreach (int route in congested.SelectMany(lot => lot.Routes))
            {
                work.Add(route, -work[route]);
            }

            foreach ((Lot lot, double[] shares) in congested.Zip(Shares(work, congested)))
            {
                Round(work, lot, shares);
            }

            new LoadShedding(work, level).Run();
        }

        return work;
    }

    /// <summary>
    /// The lots on machines above the level, then those on the nearly full machines that these could use, and so on.
    /// In a factory with many idle machines they are few, which keeps the linear programme small.
    /// </summary>
    private static List<Lot> Congested(PeriodWork work, Lot[] lots, double level)
    {
        ILookup<Machine, Lot> lotsOn = lots.SelectMany(
                lot => lot.Routes.Where(route => work[route] > 0),
                (lot, route) => (Lot: lot, work.Routes[route].Machine)
            )
            .ToLookup(entry => entry.Machine, entry => entry.Lot);
        HashSet<Machine> reached =
        [
            .. work.Routes.Factory.Machines.Where(k => work.Excess(k) > level + PeriodWork.Dust),
        ];
        Queue<Machine> waiting = new(reached);
        HashSet<Lot> congested = [];
        while (waiting.TryDequeue(out Machine? machine))
        {
            foreach (Lot lot in lotsOn[machine].Where(congested.Add))
            {
                foreach (Machine other in lot.Routes.Select(route => work.Routes[route].Machine))
                {
                    if (work.Excess(other) > level - NearlyFull && reached.Add(other))
                    {
                        waiting.Enqueue(other);
                    }
                }
            }
        }

        return [.. lots.Where(congested.Contains)];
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
        solver.Objective().SetCoefficient(peak, factory.Overload == Overload.Peak ? PeakWeight : 0);
        Constraint LoadRow(Machine machine)
        {
            Variable over = solver.MakeNumVar(0, double.PositiveInfinity, "");
            solver.Objective().SetCoefficient(over, 1 / allHours);
            Constraint belowPeak = solver.MakeConstraint(double.NegativeInfinity, 0);
            belowPeak.SetCoefficient(over, 1);
            belowPeak.SetCoefficient(peak, -factory.Capacity(machine, settled.Period));

            Variable overflow = solver.MakeNumVar(0, double.PositiveInfinity, "");
            solver.Objective().SetCoefficient(overflow, OverflowWeight / allHours);
            double reserve = factory.Capacity(machine, settled.Period) - settled.HoursAt(machine, 0);
            Constraint belowCapacity = solver.MakeConstraint(double.NegativeInfinity, reserve);
            belowCapacity.SetCoefficient(over, 1);
            belowCapacity.SetCoefficient(overflow, -1);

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

        for (; left > 0; left--)
        {
            work.Add(kept.Select(entry => entry.Route).MinBy(route => work.ExcessWith(route, 1)), 1);
        }
    }

    private sealed record Lot(int Pieces, int[] Routes);
}
