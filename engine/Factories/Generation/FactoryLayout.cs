namespace Trap.Engine;

/// <summary>
/// Draws the jobs, machines, demand and routes of a generated factory; costs come later.
/// It is feasible by construction: every ordinary job has a home machine with room for it, five troubled
/// machines hold only the jobs pinned to them, and one machine is kept free for what the worst cannot fit.
/// </summary>
internal sealed class FactoryLayout(double size, double meanLoad, SeededRandom random)
{
    private const int PeriodCount = 8;
    private const double Capacity = 1250;
    private const double HeaviestJob = 0.55;

    // Rounded from the published GKN instances.
    private static readonly Quantiles OperationsOfPart = new(
        (0, 1),
        (0.25, 4),
        (0.5, 5),
        (0.75, 7),
        (0.9, 10),
        (1, 20)
    );
    private static readonly Quantiles Pieces = new((0, 2), (0.25, 6), (0.5, 12), (0.75, 24), (0.9, 58), (1, 140));
    private static readonly Quantiles Hours = new(
        (0, 0.2),
        (0.1, 1.5),
        (0.25, 2.75),
        (0.5, 5.2),
        (0.75, 10),
        (0.9, 20),
        (1, 50)
    );
    private static readonly Quantiles CapableShare = new(
        (0, 0.05),
        (0.1, 0.17),
        (0.25, 0.45),
        (0.5, 0.85),
        (0.72, 1),
        (1, 1)
    );
    private static readonly Quantiles QualifiedShare = new(
        (0, 0),
        (0.16, 0),
        (0.3, 0.04),
        (0.5, 0.32),
        (0.75, 0.68),
        (1, 0.92)
    );

    // The load of each troubled machine by period. Each is the fullest in some period, so relieving it is a step on the
    // front. The first exceeds its capacity and must be relieved in every plan.
    private static readonly double[][] Troubles =
    [
        [0, 1.06, 0, 0, 0, 0, 0, 0],
        [0.6, 0.6, 0.6, 0.79, 0.62, 0.79, 0.6, 0.6],
        [0.92, 0.65, 0.55, 0.45, 0.3, 0.2, 0, 0],
        [0.2, 0.3, 0.4, 0.5, 0.55, 0.65, 0.86, 0.93],
        [0.4, 0.45, 0.88, 0.5, 0.9, 0.45, 0.4, 0.4],
    ];

    // Routes are jobs times machines, so each grows with the root of the size and the mean load stays.
    private readonly int jobCount = (int)Math.Round(510 * Math.Sqrt(size));
    private readonly int machineCount = (int)Math.Round(125 * Math.Sqrt(size));
    private readonly double fullestHome = Math.Clamp(meanLoad + 0.25, 0.65, 0.98);
    private readonly List<Operation> operations = [];
    private int parts;

    public Factory Build()
    {
        int[] order = random.Shuffled(Enumerable.Range(0, machineCount));
        int relief = order[Troubles.Length];
        for (int i = 0; i < Troubles.Length; i++)
        {
            AddTroubledPart(Troubles[i], order[i]);
        }

        int launch = random.Whole(3, 4);
        AddPart(7, Draw(t => t < launch ? 0 : 12), isNew: true);
        while (operations.Count < jobCount)
        {
            AddPart(
                Math.Min((int)Math.Round(OperationsOfPart.At(random.Next())), jobCount - operations.Count),
                OrdinaryDemand()
            );
        }

        List<Operation> ordinary = operations.FindAll(operation => !operation.IsPinned);
        ScaleToMeanLoad(ordinary);
        FindHomes(ordinary, order[(Troubles.Length + 1)..]);

        Job[] jobs = [.. operations.Select((operation, j) => new Job(operation.Name, j))];
        Machine[] machines = [.. Enumerable.Range(0, machineCount).Select(k => new Machine($"M{k + 1}", k))];
        Period[] periods = [.. Enumerable.Range(0, PeriodCount).Select(t => new Period($"{t + 1}", t))];
        RankByLoad(ordinary);
        Route[] routes = [.. jobs.SelectMany(job => RoutesOf(job, machines, order[..Troubles.Length], relief))];
        double[] thresholds = [.. machines.Select(_ => Factory.DefaultThreshold)];
        return new Factory(
            jobs,
            machines,
            periods,
            ["nominal", "worst"],
            routes,
            new int[jobs.Length, PeriodCount],
            new double[machineCount, PeriodCount],
            thresholds
        )
            .WithDemand((job, period) => operations[job.Index].Demand[period.Index])
            .WithCapacity((_, _) => Capacity);
    }

    private static double TwoDecimals(double hours) => Math.Max(1, Math.Floor(hours * 100)) / 100;

    private int[] Draw(Func<int, double> level, double noise = 0.15) =>
        [
            .. Enumerable
                .Range(0, PeriodCount)
                .Select(t => (int)Math.Round(level(t) * random.Between(1 - noise, 1 + noise))),
        ];

    private int[] OrdinaryDemand()
    {
        double level = Pieces.At(random.Next());
        int turn = random.Whole(2, PeriodCount - 2);

        // The kinds take turns, so that the share of jobs in demand varies little between seeds.
        return (parts % 10) switch
        {
            0 or 3 or 7 => new int[PeriodCount],
            1 or 5 => Draw(_ => random.Next() < 0.4 ? random.Whole(1, 4) : 0),
            8 => Draw(t => t < turn ? level : level / 3),
            _ => Draw(_ => level),
        };
    }

    private void AddPart(int count, int[] demand, bool isNew = false)
    {
        parts++;
        for (int step = 1; step <= count; step++)
        {
            operations.Add(new Operation($"part{parts}-op{step}", demand, isNew) { Hours = Hours.At(random.Next()) });
        }
    }

    private void AddTroubledPart(double[] loads, int machine)
    {
        double pieceLoad = 1 / random.Between(50, 110);
        AddPart(random.Whole(3, 5), Draw(t => loads[t] / pieceLoad, noise: 0.03));
        double split = random.Between(0.5, 0.6);
        double[] shares = loads.Max() > 1 ? [1] : [split, 1 - split];
        for (int i = 0; i < shares.Length; i++)
        {
            Operation pinned = operations[^(i + 1)];
            (pinned.Hours, pinned.Home, pinned.IsPinned) = (
                TwoDecimals(shares[i] * pieceLoad * Capacity),
                machine,
                true
            );
        }
    }

    // Capping the heaviest jobs takes load away, so the scaling is repeated until it settles.
    private void ScaleToMeanLoad(List<Operation> ordinary)
    {
        for (int round = 0; round < 8; round++)
        {
            double factor =
                meanLoad
                * Capacity
                * machineCount
                * PeriodCount
                / operations.Sum(operation => operation.Hours * operation.Demand.Sum());
            ordinary.ForEach(operation =>
                operation.Hours = Math.Min(
                    Math.Min(90, operation.Hours * factor),
                    HeaviestJob * Capacity / Math.Max(1, operation.Demand.Max())
                )
            );
        }
    }

    private void FindHomes(List<Operation> ordinary, int[] homes)
    {
        double[][] booked = [.. Enumerable.Range(0, machineCount).Select(_ => new double[PeriodCount])];
        foreach (Operation operation in ordinary.OrderByDescending(operation => operation.PeakHours))
        {
            double HoursThatFit(int machine) =>
                Enumerable
                    .Range(0, PeriodCount)
                    .Min(t =>
                        operation.Demand[t] == 0
                            ? operation.Hours
                            : Math.Min(
                                operation.Hours,
                                ((fullestHome * Capacity) - booked[machine][t]) / operation.Demand[t]
                            )
                    );

            operation.Home = random.Shuffled(homes).MaxBy(HoursThatFit);
            operation.Hours = TwoDecimals(HoursThatFit(operation.Home));
            for (int t = 0; t < PeriodCount; t++)
            {
                booked[operation.Home][t] += operation.Hours * operation.Demand[t];
            }
        }
    }

    // As in the real data, heavy jobs mostly have many qualified machines, and the jobs with one are mostly light.
    private void RankByLoad(List<Operation> ordinary)
    {
        Operation[] ranked =
        [
            .. ordinary.OrderBy(operation => (operation.PeakHours / Capacity) + (0.15 * random.Next())),
        ];
        for (int i = 0; i < ranked.Length; i++)
        {
            ranked[i].Rank = (i + 0.5) / ranked.Length;
        }
    }

    private IEnumerable<Route> RoutesOf(Job job, Machine[] machines, int[] troubled, int relief)
    {
        Operation operation = operations[job.Index];
        int[] sure = operation.IsPinned ? [operation.Home, relief] : [operation.Home];
        double share = operation.IsPinned
            ? random.Between(0.2, 0.6)
            : CapableShare.At(random.Between(0.25 * operation.Rank, 0.85 + (0.15 * operation.Rank)));
        int capable = Math.Max(4, (int)Math.Round(share * machineCount));
        int qualified = operation.IsNew
            ? 0
            : Math.Max(1, (int)Math.Ceiling(QualifiedShare.At(operation.Rank) * capable));

        // Nobody would qualify a machine that is overloaded already.
        int[] barred = operation.IsPinned || operation.IsNew ? [.. sure, .. troubled] : sure;
        return sure.Concat(random.Shuffled(Enumerable.Range(0, machineCount).Except(barred)))
            .Take(capable)
            .Select((machine, place) => new Route(job, machines[machine], operation.Hours, place < qualified, []))
            .OrderBy(route => route.Machine.Index);
    }

    private sealed record Operation(string Name, int[] Demand, bool IsNew)
    {
        public double Hours { get; set; }

        public int Home { get; set; }

        /// <summary>Whether its home is a troubled machine, and the only one qualified.</summary>
        public bool IsPinned { get; set; }

        /// <summary>From 0 for the lightest job to 1 for the heaviest, roughly.</summary>
        public double Rank { get; set; }

        public double PeakHours => Hours * Demand.Max();
    }
}
