namespace Trap.Engine;

/// <summary>The proportions of a kind of busy factory at size 1.</summary>
/// <param name="Jobs">The number of jobs.</param>
/// <param name="Machines">The number of machines.</param>
/// <param name="Periods">The number of periods.</param>
/// <param name="GroupSize">The machines that can do the same kind of work.</param>
/// <param name="OutsideShare">How often a job can also go to the next group.</param>
/// <param name="IdleShare">How often a job has no demand in a period.</param>
internal sealed record ShopShape(
    int Jobs,
    int Machines,
    int Periods,
    int GroupSize,
    double OutsideShare,
    double IdleShare
)
{
    public static ShopShape Of(FactoryShape shape) =>
        shape switch
        {
            FactoryShape.JobShop => new ShopShape(100, 20, 8, GroupSize: 5, OutsideShare: 0.3, IdleShare: 0.1),
            FactoryShape.Cells => new ShopShape(90, 18, 12, GroupSize: 3, OutsideShare: 0, IdleShare: 0),
            FactoryShape.HighMix => new ShopShape(400, 16, 6, GroupSize: 8, OutsideShare: 0.1, IdleShare: 0.4),
            _ => throw new InputException($"There is no factory shape {shape}."),
        };
}

/// <summary>
/// Draws the jobs, machines, demand and routes of a busy factory; costs come later. It is feasible by construction,
/// since every job's home machine has room for it in every period.
/// </summary>
internal sealed class ShopLayout
{
    private const double Capacity = 1000;
    private const double FullestHome = 0.98;

    // A machine's mean load differs from the factory's by up to this share, and a job's demand from its level.
    private const double Unevenness = 0.4;
    private const double Noise = 0.2;

    // A job's demand grows or shrinks by up to this share from the first period to the last.
    private const double Trend = 0.6;

    private const double SecondHomeShare = 0.15;
    private const int MostCandidates = 4;

    // Cutting the peaks takes load away, so the scaling is repeated until it settles.
    private const int ScalingRounds = 12;

    private readonly ShopShape shape;
    private readonly SeededRandom random;
    private readonly Machine[] machines;
    private readonly Job[] jobs;
    private readonly double[] hours;
    private readonly int[,] demand;

    public ShopLayout(ShopShape shape, double size, SeededRandom random)
    {
        (this.shape, this.random) = (shape, random);
        int machineCount = Math.Max(2, (int)Math.Round(shape.Machines * Math.Sqrt(size)));
        int jobCount = Math.Max(machineCount, (int)Math.Round(shape.Jobs * Math.Sqrt(size)));
        machines = [.. Enumerable.Range(0, machineCount).Select(k => new Machine($"M{k + 1}", k))];
        jobs = [.. Enumerable.Range(0, jobCount).Select(j => new Job($"job{j + 1}", j))];
        (hours, demand) = (new double[jobCount], new int[jobCount, shape.Periods]);
    }

    private IEnumerable<int> Periods => Enumerable.Range(0, shape.Periods);

    public Factory Build(double load)
    {
        Array.ForEach(jobs, DrawWork);
        double[] weights = Array.ConvertAll(machines, _ => random.Between(1 - Unevenness, 1 + Unevenness));
        double factor = load / weights.Average();
        for (int round = 0; round < ScalingRounds; round++)
        {
            Array.ForEach(machines, machine => Fill(machine, Math.Min(FullestHome, factor * weights[machine.Index])));
            factor *= load / machines.Average(MeanLoadOf);
        }

        return new Factory(
            jobs,
            machines,
            [.. Periods.Select(t => new Period($"{t + 1}", t))],
            ["nominal", "worst"],
            [.. jobs.SelectMany(RoutesOf)],
            demand,
            new double[machines.Length, shape.Periods],
            [.. machines.Select(_ => Factory.DefaultThreshold)]
        ).WithCapacity((_, _) => Capacity);
    }

    private int HomeOf(Job job) => job.Index % machines.Length;

    private IEnumerable<int> JobsAt(Machine machine) =>
        jobs.Where(job => HomeOf(job) == machine.Index).Select(job => job.Index);

    private double LoadOf(Machine machine, int period) =>
        JobsAt(machine).Sum(j => hours[j] * demand[j, period]) / Capacity;

    private double MeanLoadOf(Machine machine) => Periods.Average(t => LoadOf(machine, t));

    private void DrawWork(Job job)
    {
        (double level, double trend) = (random.Between(10, 80), random.Between(-Trend, Trend));
        hours[job.Index] = random.Between(0.5, 4);
        foreach (int t in Periods)
        {
            double season = 1 + (trend * (((double)t / (shape.Periods - 1)) - 0.5));
            double pieces = level * season * random.Between(1 - Noise, 1 + Noise);
            bool isIdle = random.Next() < shape.IdleShare && t > 0;
            demand[job.Index, t] = isIdle ? 0 : (int)Math.Round(pieces);
        }
    }

    /// <summary>
    /// Scales the hours of a machine's jobs to a mean load, and cuts their demand where it is then too much.
    /// </summary>
    private void Fill(Machine machine, double meanLoad)
    {
        double factor = meanLoad / MeanLoadOf(machine);
        foreach (int j in JobsAt(machine))
        {
            hours[j] = Math.Max(1, Math.Round(hours[j] * factor * 100)) / 100;
        }

        foreach (int t in Periods)
        {
            double share = Math.Min(1, FullestHome / LoadOf(machine, t));
            foreach (int j in JobsAt(machine))
            {
                demand[j, t] = (int)Math.Floor(demand[j, t] * share);
            }
        }
    }

    private IEnumerable<Route> RoutesOf(Job job)
    {
        int first = HomeOf(job) / shape.GroupSize * shape.GroupSize;
        int reach = random.Next() < shape.OutsideShare ? 2 * shape.GroupSize : shape.GroupSize;
        IEnumerable<int> others = Enumerable.Range(first, reach).Select(k => k % machines.Length).Except([HomeOf(job)]);
        int qualified = random.Next() < SecondHomeShare ? 2 : 1;
        return random
            .Shuffled(others)
            .Take(random.Whole(2, MostCandidates))
            .Prepend(HomeOf(job))
            .Select((k, place) => new Route(job, machines[k], hours[job.Index], place < qualified, []))
            .OrderBy(route => route.Machine.Index);
    }
}
