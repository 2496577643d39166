namespace Trap.Engine;

/// <summary>
/// Some pieces of a job that go from one route to another, both by their number among the open routes.
/// </summary>
internal readonly record struct WorkMove(int From, int To, int Pieces);

/// <summary>
/// Lessens the hours above a level of excess in one period, by ejection chains. Work moves to machines that have room,
/// and where one has none, it first passes work of its own along. No move raises the period's peak or breaks τ.
/// </summary>
/// <param name="work">Changed in place.</param>
/// <param name="level">The excess up to which a machine has room; 0 is its threshold.</param>
/// <param name="permits">Sees each move once it is made, and has it undone by answering no.</param>
internal sealed class LoadShedding(PeriodWork work, double level, Func<WorkMove, bool>? permits = null)
{
    // Further rounds and longer chains gain next to nothing.
    private const int MostRounds = 6;
    private const int LongestChain = 5;

    // A peak that cannot fall by this share of a capacity is left as it is.
    private const double LeastStep = 0.002;

    // Where no machine has room, chains lead nowhere. They end once so many pairs of routes have been looked at.
    private const int MostWays = 40_000;

    // A brief search has one round, with so many of them.
    private const int FewWays = 4_000;

    // Where so many moves in a row are not permitted, as when each would change a cost, the rest are not tried.
    private const int MostRefusals = 300;

    private readonly OpenRoutes routes = work.Routes;
    private readonly HashSet<Machine> asked = [];
    private readonly List<Machine> chain = [];
    private int ways;
    private int refusals;

    /// <summary>Whether to settle for the moves that are soon found.</summary>
    public bool IsBrief { get; init; }

    private bool MayChain => ways < (IsBrief ? FewWays : MostWays);

    public void Run()
    {
        for (int round = 0; round < (IsBrief ? 1 : MostRounds); round++)
        {
            Machine[] over = [.. routes.Factory.Machines.Where(IsOver).OrderByDescending(work.Excess)];
            double before = over.Sum(HoursOver);
            foreach (Machine machine in over)
            {
                asked.Clear();
                Shed(machine, Limit(machine));
                MoveToFasterMachines(machine);
            }

            if (over.Sum(HoursOver) > before - PeriodWork.Dust)
            {
                return;
            }
        }
    }

    /// <summary>
    /// Lowers the excess in the factory's measure. It aims at ever lower peaks, in steps that grow while they succeed
    /// and shrink when they fail.
    /// </summary>
    public static void LowerPeak(PeriodWork work, Func<WorkMove, bool>? permits = null)
    {
        if (work.Routes.Factory.Overload == Overload.Hours)
        {
            new LoadShedding(work, 0, permits).Run();
            return;
        }

        for (double step = LeastStep; step >= LeastStep && work.Peak > PeriodWork.Dust; )
        {
            double aim = Math.Max(0, work.Peak - step);
            new LoadShedding(work, aim, permits).Run();
            step = work.Peak <= aim + PeriodWork.Dust ? 2 * step : step / 4;
        }
    }

    private double Limit(Machine machine) => work.HoursAt(machine, level);

    private double HoursOver(Machine machine) => Math.Max(0, work.Load(machine) - Limit(machine));

    private bool IsOver(Machine machine) => HoursOver(machine) > PeriodWork.Dust;

    private void Shed(Machine machine, double target)
    {
        asked.Add(machine);
        chain.Add(machine);
        Shed(machine, target, makesRoom: false);
        if (chain.Count < LongestChain && MayChain)
        {
            Shed(machine, target, makesRoom: true);
        }

        chain.RemoveAt(chain.Count - 1);
    }

    private void Shed(Machine machine, double target, bool makesRoom)
    {
        foreach ((int from, int to) in Ways(machine, target))
        {
            Machine taker = routes[to].Machine;
            if (chain.Contains(taker) || IsOver(taker))
            {
                continue;
            }

            int surplus = Surplus(from, target);
            if (makesRoom && MayChain && !asked.Contains(taker))
            {
                Shed(taker, Limit(taker) - work.HoursFor(to, surplus));
            }

            // A rule such as τ or a minimum lot may allow the whole lot to move, though not a part of it.
            int room = Room(to, Limit(taker));
            if (!TryMove(new WorkMove(from, to, Math.Min(surplus, room))) && surplus < work[from] && work[from] <= room)
            {
                TryMove(new WorkMove(from, to, work[from]));
            }
        }
    }

    /// <summary>
    /// A machine without room may still take work, up to the peak, if that adds less than it takes off.
    /// </summary>
    private void MoveToFasterMachines(Machine machine)
    {
        double peak = work.Peak;
        foreach ((int from, int to) in Ways(machine, Limit(machine)))
        {
            Machine taker = routes[to].Machine;
            double ceiling = Math.Min(work.HoursAt(taker, peak), routes.Factory.Capacity(taker, work.Period));
            int pieces = Math.Min(Surplus(from, Limit(machine)), Room(to, ceiling));
            double saved = Math.Min(HoursOver(machine), -work.HoursFor(from, -pieces));
            double added = Math.Max(0, work.Load(taker) + work.HoursFor(to, pieces) - Limit(taker)) - HoursOver(taker);
            if (saved > added + PeriodWork.Dust)
            {
                TryMove(new WorkMove(from, to, pieces));
            }
        }
    }

    /// <summary>
    /// Each route in use on the machine with each other one of its job, while the load is above the target.
    /// </summary>
    private IEnumerable<(int From, int To)> Ways(Machine machine, double target)
    {
        for (int i = 0; i < routes.On(machine).Length; i++)
        {
            int from = routes.On(machine)[i];
            Job job = routes[from].Job;
            for (int k = 0; k < routes.Of(job).Length && work[from] > 0; k++)
            {
                if (work.Load(machine) <= target + PeriodWork.Dust || refusals > MostRefusals)
                {
                    yield break;
                }

                int to = routes.Of(job)[k];
                if (to != from && routes.IsOpen(to, work.Period) && routes[from].HoursFor(1) > 0)
                {
                    ways++;
                    yield return (from, to);
                }
            }
        }
    }

    /// <summary>
    /// The pieces that must leave a route to bring its machine down to the target, or all that it has.
    /// </summary>
    private int Surplus(int route, double target)
    {
        double hours = work.Load(routes[route].Machine) - target - PeriodWork.Dust;
        return (int)Math.Min(work[route], Math.Ceiling(hours / routes[route].Hours));
    }

    /// <summary>The pieces that a route can take before its machine passes the limit.</summary>
    private int Room(int route, double limit)
    {
        double setup = work[route] > 0 ? 0 : routes[route].SetupHours;
        double hours = limit - work.Load(routes[route].Machine) - setup + PeriodWork.Dust;
        return hours <= 0 ? 0 : (int)Math.Min(int.MaxValue, hours / routes[route].Hours);
    }

    private bool TryMove(WorkMove move)
    {
        bool addsMachine = work[move.To] == 0 && move.Pieces < work[move.From];
        if (move.Pieces <= 0 || (addsMachine && work.MachinesInUse(routes[move.To].Job) >= routes.Factory.Tau))
        {
            return false;
        }

        work.Add(move.From, -move.Pieces);
        work.Add(move.To, move.Pieces);
        if (permits?.Invoke(move) ?? true)
        {
            refusals = 0;
            return true;
        }

        refusals++;
        work.Add(move.To, -move.Pieces);
        work.Add(move.From, move.Pieces);
        return false;
    }
}
