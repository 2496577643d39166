namespace Trap.Engine;

/// <summary>
/// Reads an instance as GKN Aerospace's were published: a file of its own, and constant_data.csv for what all share.
/// </summary>
internal sealed class GknReader
{
    private const string ConstantName = "constant_data.csv";

    private readonly Problems problems = new();
    private readonly GknFile constant;
    private readonly GknFile instance;
    private readonly Dictionary<(int Part, int Operation), Job> jobs = [];
    private readonly Dictionary<int, Machine> machines = [];
    private readonly Dictionary<int, Period> periods = [];
    private readonly Dictionary<long, Draft> routes = [];

    private GknReader(string path, string text, Reading reading)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        string constantPath = Array.Find(
            [Path.Combine(folder, ConstantName), Path.Combine(folder, "..", ConstantName)],
            File.Exists
        ) ?? throw Problems.Refusal(path, $"a GKN instance needs {ConstantName} beside it or one folder up.");
        constant = new GknFile(
            ConstantName,
            TextDecoder.Decode(InputLimits.ReadFile(constantPath), ConstantName, reading),
            problems
        );
        instance = new GknFile(Path.GetFileName(path), text, problems);
    }

    public static bool IsInstance(string text) =>
        GknFile.Has(text, "Processing times") || GknFile.Has(text, "Qualification costs");

    public static bool IsConstantData(string text) => GknFile.Has(text, "FeasibleMachines");

    public static Factory Read(string path, string text, Reading reading) => new GknReader(path, text, reading).Read();

    private static long Key(Job job, Machine machine) => ((long)job.Index * InputLimits.Routes * 4) + machine.Index;

    private Factory Read()
    {
        var capable = constant.Section("FeasibleMachines", "a part, an operation and its machines", 2, null);
        var qualified = constant.Section("QualifiedMachines", "a part, an operation and its machines", 2, null);
        var capacities = constant.Section("Capacity", "a machine, a period and hours", 2, 3);
        var times = instance.Section("Processing times", "a part, an operation, a machine and hours", 3, 4);
        var demands = instance.Section("Demand", "a part, a period and a quantity", 3, 3);
        var costs = instance.Section("Qualification costs", "a part, an operation, a machine and a cost", 3, 4);
        if (problems.Count == 0 && (capable.Count == 0 || capacities.Count == 0))
        {
            problems.Add(ConstantName, "it lists no job or no capacity.");
        }

        // A row that was dropped above would be reported again below, as missing.
        problems.ThrowIfAny();
        NameMachinesAndPeriods(capacities);
        InputLimits.RequireModel(
            instance.Name,
            capable.Sum(row => row.Values.Length - 2),
            capable.Count,
            machines.Count,
            periods.Count
        );
        double[,] capacity = ReadCapacity(capacities);
        ReadCapable(capable);
        ReadQualified(qualified);
        ReadTimes(times);
        ReadCosts(costs);
        int[,] demand = ReadDemand(demands);
        List<Route> finished = FinishRoutes();
        problems.ThrowIfAny();
        double[] thresholds = new double[machines.Count];
        Array.Fill(thresholds, Factory.DefaultThreshold);
        return new Factory(
            [.. jobs.Values],
            [.. machines.Values],
            [.. periods.Values],
            ["nominal", "worst"],
            finished,
            demand,
            capacity,
            thresholds
        );
    }

    private void NameMachinesAndPeriods(List<GknRow> capacities)
    {
        foreach (int number in new SortedSet<int>(capacities.ConvertAll(row => row[0])))
        {
            machines[number] = new Machine(Numbers.Show(number), machines.Count);
        }

        foreach (int number in new SortedSet<int>(capacities.ConvertAll(row => row[1])))
        {
            periods[number] = new Period(Numbers.Show(number), periods.Count);
        }
    }

    private double[,] ReadCapacity(List<GknRow> rows)
    {
        double[,] capacity = new double[machines.Count, periods.Count];
        foreach ((int number, double[] hours) in ByPeriod(constant, rows, "#Capacity", "machine"))
        {
            for (int t = 0; t < hours.Length; t++)
            {
                capacity[machines[number].Index, t] = hours[t];
            }
        }

        return capacity;
    }

    private int[,] ReadDemand(List<GknRow> rows)
    {
        var byPart = ByPeriod(instance, rows, "#Demand", "part");
        int[,] demand = new int[jobs.Count, periods.Count];
        HashSet<int> parts = [];
        foreach (((int part, _), Job job) in jobs)
        {
            if (parts.Add(part) && !byPart.ContainsKey(part))
            {
                problems.Add(instance.Name, $"#Demand has no row for part {part}.");
            }

            double[] pieces = byPart.GetValueOrDefault(part, []);
            for (int t = 0; t < pieces.Length; t++)
            {
                demand[job.Index, t] = (int)pieces[t];
            }
        }

        foreach (GknRow row in rows.FindAll(row => row[2] > 0 && !parts.Contains(row[0])))
        {
            problems.Add(instance.Place(row), $"part {row[0]} has demand but no operation in {ConstantName}.");
        }

        return demand;
    }

    /// <summary>Gathers rows of an owner, a period and a value, of which there must be one for every period.</summary>
    private Dictionary<int, double[]> ByPeriod(GknFile file, List<GknRow> rows, string section, string owner)
    {
        Dictionary<int, double[]> found = [];
        foreach (GknRow row in rows)
        {
            if (!found.TryGetValue(row[0], out double[]? values))
            {
                InputLimits.RequireModel(file.Name, 0, found.Count, 0, periods.Count);
                Array.Fill(found[row[0]] = values = new double[periods.Count], double.NaN);
            }

            if (!periods.TryGetValue(row[1], out Period? period))
            {
                problems.Add(file.Place(row), $"period {row[1]} has no capacity in {ConstantName}.");
            }
            else if (double.IsNaN(values[period.Index]))
            {
                values[period.Index] = row.Values[2];
            }
            else
            {
                problems.Add(file.Place(row), $"{owner} {row[0]} has a second row for period {period}. Keep one.");
            }
        }

        foreach ((int number, double[] values) in found)
        {
            foreach (Period period in periods.Values.Where(period => double.IsNaN(values[period.Index])))
            {
                problems.Add(file.Name, $"{section} has no row for {owner} {number} in period {period}.");
            }
        }

        return found;
    }

    private void ReadCapable(List<GknRow> rows)
    {
        foreach (GknRow row in rows)
        {
            var job = new Job($"part{row[0]}-op{row[1]}", jobs.Count);
            if (!jobs.TryAdd((row[0], row[1]), job))
            {
                problems.Add(constant.Place(row), $"{job} is listed twice. Keep one row.");
                continue;
            }

            Array.Sort(row.Values, 2, row.Values.Length - 2);
            for (int column = 2; column < row.Values.Length; column++)
            {
                if (machines.TryGetValue(row[column], out Machine? machine))
                {
                    routes.TryAdd(Key(job, machine), new Draft(job, machine));
                }
                else
                {
                    problems.Add(constant.Place(row), $"machine {row[column]} has no row in #Capacity.");
                }
            }
        }
    }

    private void ReadQualified(List<GknRow> rows)
    {
        foreach (GknRow row in rows)
        {
            for (int column = 2; column < row.Values.Length; column++)
            {
                Find(constant, row, column)?.Qualified = true;
            }
        }
    }

    private void ReadTimes(List<GknRow> rows)
    {
        foreach (GknRow row in rows)
        {
            Draft? route = Find(instance, row, 2);
            if (route?.Hours is not null)
            {
                problems.Add(instance.Place(row), $"{route} has a second processing time. Keep one.");
            }

            route?.Hours = row.Values[3];
        }
    }

    private void ReadCosts(List<GknRow> rows)
    {
        foreach (GknRow row in rows)
        {
            if (Find(instance, row, 2) is not { } route)
            {
                continue;
            }

            if (route.Qualified || ++route.CostRows > 2)
            {
                problems.Add(
                    instance.Place(row),
                    $"{route} {(route.Qualified ? "is qualified already" : "has two costs already")}. Remove this cost."
                );
            }

            double cost = row.Values[3];
            route.Costs = route.Costs is [var nominal, var worst]
                ? [Math.Min(nominal, cost), Math.Max(worst, cost)]
                : [cost, cost];
        }
    }

    private List<Route> FinishRoutes()
    {
        List<Route> finished = new(routes.Count);
        foreach (Draft route in routes.Values)
        {
            if (route.Hours is null || (!route.Qualified && route.CostRows == 0))
            {
                problems.Add(
                    instance.Name,
                    $"{route} has no {(route.Hours is null ? "processing time" : "qualification cost")}. "
                        + "Is the file whole?"
                );
            }

            finished.Add(new Route(route.Job, route.Machine, route.Hours ?? 0, route.Qualified, route.Costs));
        }

        return finished;
    }

    private Draft? Find(GknFile file, GknRow row, int machineColumn)
    {
        if (
            jobs.TryGetValue((row[0], row[1]), out Job? job)
            && machines.TryGetValue(row[machineColumn], out Machine? machine)
            && routes.TryGetValue(Key(job, machine), out Draft? route)
        )
        {
            return route;
        }

        problems.Add(
            file.Place(row),
            $"#FeasibleMachines does not list machine {row[machineColumn]} for part{row[0]}-op{row[1]}."
        );
        return null;
    }

    private sealed class Draft(Job job, Machine machine)
    {
        public Job Job => job;

        public Machine Machine => machine;

        public bool Qualified { get; set; }

        public double? Hours { get; set; }

        public double[] Costs { get; set; } = [];

        public int CostRows { get; set; }

        public override string ToString() => $"{job} on machine {machine}";
    }
}
