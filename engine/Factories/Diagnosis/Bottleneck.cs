using Google.OrTools.LinearSolver;

namespace Trap.Engine;

/// <summary>Jobs that have no machines but these, which cannot hold them even if pieces could be split.</summary>
/// <param name="Jobs">The largest first.</param>
/// <param name="Machines">All that the jobs can use.</param>
/// <param name="Shortfall">However the work is shared out, at least this many hours of it do not fit.</param>
internal sealed record Bottleneck(Job[] Jobs, Machine[] Machines, double Shortfall)
{
    /// <summary>The bottleneck among these routes in a period; null where none was found.</summary>
    public static Bottleneck? Find(Factory factory, Period period, IEnumerable<Route> routes, Deadline time)
    {
        var usable = new UsableHours(factory);
        double[] room = [.. factory.Machines.Select(machine => usable.Of(machine, period))];
        Work[] work =
        [
            .. routes
                .GroupBy(route => route.Job)
                .Select(own => new Work(own.Key, factory.Demand(own.Key, period), [.. own]))
                .Where(job => job.Pieces > 0),
        ];
        if (
            time.IsSpent
            || FitsGreedily(work, [.. room])
            || time.Spend(stop => Prices(work, room, stop)) is not { } prices
        )
        {
            return null;
        }

        // Any prices from 0 to 1 give a true bound, so the claim does not rest on the solver's accuracy.
        double Cost(Work job) => job.Routes.Min(route => prices[route.Machine.Index] * route.HoursFor(job.Pieces));
        Work[] stuck = [.. work.Where(job => Cost(job) > 0).OrderByDescending(Cost)];
        Machine[] machines =
        [
            .. stuck
                .SelectMany(job => job.Routes)
                .Select(route => route.Machine)
                .Distinct()
                .OrderBy(machine => machine.Index),
        ];
        double needed = stuck.Sum(Cost);
        double shortfall = needed - machines.Sum(machine => prices[machine.Index] * room[machine.Index]);
        return shortfall > 1e-7 * (1 + needed)
            ? new Bottleneck([.. stuck.Select(job => job.Job)], machines, shortfall)
            : null;
    }

    /// <summary>The bottleneck as a sentence, which ends with why no other machine helps.</summary>
    public string Describe(Period period, string reason) =>
        $"In period {period}, {Phrases.Named("job", Jobs)} cannot fit on {Phrases.Named("machine", Machines)}, "
        + $"by {Phrases.AtLeast(Shortfall)}, and {reason}.";

    /// <summary>Spares most periods their linear programme.</summary>
    private static bool FitsGreedily(Work[] work, double[] room)
    {
        foreach (Work job in work.OrderBy(job => job.Routes.Length))
        {
            double left = job.Pieces;
            foreach (Route route in job.Routes.OrderBy(job.HoursEach))
            {
                double hours = job.HoursEach(route);
                double pieces = hours == 0 ? left : Math.Min(left, room[route.Machine.Index] / hours);
                room[route.Machine.Index] -= pieces * hours;
                left -= pieces;
            }

            if (left > 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>What an hour more on each machine would save, when as few hours as can be do not fit.</summary>
    private static double[]? Prices(Work[] work, double[] room, CancellationToken stop)
    {
        NativeSolvers.Locate();
        using Solver solver = Solver.CreateSolver("GLOP");
        Constraint[] loads = Array.ConvertAll(room, hours => solver.MakeConstraint(double.NegativeInfinity, hours));
        foreach (Constraint load in loads)
        {
            Variable over = solver.MakeNumVar(0, double.PositiveInfinity, "");
            load.SetCoefficient(over, -1);
            solver.Objective().SetCoefficient(over, 1);
        }

        foreach (Work job in work)
        {
            Constraint demand = solver.MakeConstraint(job.Pieces, job.Pieces);
            foreach (Route route in job.Routes)
            {
                Variable pieces = solver.MakeNumVar(0, double.PositiveInfinity, "");
                demand.SetCoefficient(pieces, 1);
                loads[route.Machine.Index].SetCoefficient(pieces, job.HoursEach(route));
            }
        }

        solver.Objective().SetMinimization();
        using CancellationTokenRegistration interrupt = stop.Register(() => solver.InterruptSolve());
        return !stop.IsCancellationRequested && solver.Solve() == Solver.ResultStatus.OPTIMAL
            ? Array.ConvertAll(loads, load => -load.DualValue() is > 1e-9 and var price ? Math.Min(1, price) : 0)
            : null;
    }

    private sealed record Work(Job Job, int Pieces, Route[] Routes)
    {
        /// <summary>A setup spread over the whole demand, which is the least that it can add to a piece.</summary>
        public double HoursEach(Route route) => route.HoursFor(Pieces) / Pieces;
    }
}
