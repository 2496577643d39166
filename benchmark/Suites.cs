using Trap.Engine;

namespace Trap.Benchmark;

/// <summary>What is measured. Each baseline runs beside what it is compared with.</summary>
internal sealed class Suites(Bench bench, string[] instances)
{
    // A baseline is given up once it has lost by this much.
    private const double WholeModelCap = 100;
    private const double TextbookCap = 6;

    // Options that change the front. At the published threshold no efficient plan qualifies one machine twice, so
    // spreading is timed at a lower one.
    private static readonly (string Instance, string Variant, string? Setting, string? Threshold)[] VariantCases =
    [
        ("2", "deterministic", null, null),
        ("2", "yearly-budget", "budget=14", null),
        ("2", "spread-qualifications", "most=1", "0.6"),
        ("2", "minimum-lot", "lot=40", null),
        ("2", "dual-sourcing", "jobs=part2524-op1,part2524-op2", null),
        ("2", "lead-time", "periods=1", null),
        ("6", "deterministic", null, null),
        ("6", "yearly-budget", "budget=36", null),
        ("6", "spread-qualifications", "most=1", "0.6"),
        ("6", "minimum-lot", "lot=20", null),
        ("6", "minimum-lot", "lot=40", null),
        ("6", "dual-sourcing", "jobs=part2524-op1,part2524-op2", null),
        ("6", "lead-time", "periods=1", null),
    ];

    private readonly Dictionary<string, Measurement> threeStage = [];

    public List<string> Summary { get; } = [];

    public OrderedDictionary<string, Action> ByName =>
        new()
        {
            ["gkn"] = Gkn,
            ["complete-methods"] = CompleteMethods,
            ["variants"] = Variants,
            ["tight-0.6"] = () => Tight("0.6"),
            ["tight-0.5"] = () => Tight("0.5"),
            ["generated"] = () => PaperStudy("generated", FactoryGenerator.Generate(new GeneratorOptions())),
            ["redrawn"] = () => PaperStudy("redrawn", FactoryReader.Read(Bench.Gkn("6"))),
            ["resume"] = Resume,
            ["scale"] = Scale,
            ["knapsack"] = Knapsack,
            ["whole-model"] = WholeModel,
        };

    private static string Spread(IEnumerable<double> values) =>
        values.Order().ToArray() is var sorted
            ? $"median {(sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2:F1}, most {sorted[^1]:F1}"
            : "";

    /// <summary>Short runs vary most, so they count by the middle one of three.</summary>
    private static Measurement Middle(Func<Measurement> run) =>
        ((Measurement[])[run(), run(), run()]).OrderBy(own => own.Seconds).ElementAt(1);

    private Measurement Solve(string instance, string method, double? killedAfter = null) =>
        Middle(() =>
            bench.Solve(
                $"GKN {instance}, {method}{(killedAfter is null ? "" : ", resumed")}",
                [Bench.Gkn(instance), "--method", method],
                bench.Checker(
                    Bench.Gkn(instance),
                    [
                        "--front",
                        Bench.Shared($"data/gkn/fronts/{instance}.txt"),
                        .. method == "three-stage" ? [] : (string[])["--all-efficient"],
                    ]
                ),
                killedAfter: killedAfter
            )
        );

    private Measurement ThreeStage(string instance) =>
        threeStage.TryGetValue(instance, out Measurement? known)
            ? known
            : threeStage[instance] = Solve(instance, "three-stage");

    private void Gkn()
    {
        Measurement[] runs = [.. instances.Select(ThreeStage)];
        Summary.Add(
            $"three-stage: seconds {Spread(runs.Select(run => run.Seconds))}; "
                + $"start-up {Spread(runs.Select(run => run.StartUp))}; "
                + $"at most {runs.Max(run => run.Megabytes):F0} MB"
        );
    }

    private void CompleteMethods()
    {
        foreach (string method in (string[])["all-efficient", "quadrant-shrinking"])
        {
            double[] seconds = [.. instances.Select(instance => Solve(instance, method).Seconds)];
            IEnumerable<double> ratios = seconds.Zip(instances, (own, instance) => own / ThreeStage(instance).Seconds);
            Summary.Add($"{method}: seconds {Spread(seconds)}; times three-stage {Spread(ratios)}");
        }
    }

    private void Resume()
    {
        Measurement whole = Solve("6", "all-efficient");
        Summarise("GKN 6", whole, Solve("6", "all-efficient", killedAfter: 0.7 * whole.Seconds));

        string[] tight = [Bench.Gkn("6"), "--method", "all-efficient", "--threshold", "0.6"];
        Func<Measurement, string> check = bench.Checker(Bench.Gkn("6"), "--threshold", "0.6");
        whole = bench.Solve("GKN 6 at 0.6, all-efficient", tight, check);
        string CheckSame(Measurement run) =>
            run.Points.SelectMany(point => point).SequenceEqual(whole.Points.SelectMany(point => point))
                ? check(run)
                : "wrong: another front";
        Summarise(
            "GKN 6 at 0.6",
            whole,
            bench.Solve("GKN 6 at 0.6, all-efficient, resumed", tight, CheckSame, killedAfter: 0.7 * whole.Seconds)
        );

        void Summarise(string name, Measurement unbroken, Measurement resumed) =>
            Summary.Add(
                $"{name}, all-efficient: {unbroken.Seconds:F1} s whole; after a kill at 70%, "
                    + $"{resumed.Seconds:F1} s or {resumed.Seconds / unbroken.Seconds:F2} of that"
            );
    }

    private void Variants()
    {
        foreach (
            (string instance, string variant, string? setting, string? threshold) in VariantCases.Where(entry =>
                instances.Contains(entry.Instance)
            )
        )
        {
            string[] change = threshold is null ? [] : ["--threshold", threshold];
            string[] model = setting is null ? ["--model", variant] : ["--model", variant, "--set", setting];
            Func<Measurement, string> check = bench.Checker(Bench.Gkn(instance), change);
            Measurement robust = threshold is null
                ? ThreeStage(instance)
                : bench.Solve($"GKN {instance} at {threshold}", [Bench.Gkn(instance), .. change], check, cap: 120);

            // The checker knows two scenarios only.
            string IsNominalFront(Measurement run) =>
                run.Points.All(point => robust.Points.Any(known => known.Take(2).SequenceEqual(point)))
                    ? "ok: the nominal front"
                    : "wrong: another front";

            string name = $"GKN {instance}, {string.Join(' ', [.. model[1..], .. change])}";
            Measurement run = bench.Solve(
                name,
                [Bench.Gkn(instance), .. model, .. change],
                variant == "deterministic" ? IsNominalFront : check,
                cap: 120
            );
            bool isSame = run.Points.SelectMany(point => point).SequenceEqual(robust.Points.SelectMany(point => point));
            Summary.Add(
                $"{name}: {run.Status}, {run.Seconds / robust.Seconds:F1} times robust, "
                    + $"{(isSame ? "the same" : "another")} front"
            );
        }
    }

    private void Tight(string threshold)
    {
        foreach (string instance in instances)
        {
            string[] option = ["--threshold", threshold];
            Measurement run = bench.Solve(
                $"GKN {instance} at {threshold}",
                [Bench.Gkn(instance), .. option, "--time-limit", "60"],
                bench.Checker(Bench.Gkn(instance), option)
            );
            Summary.Add($"GKN {instance} at {threshold}: {run.Status} in {run.Seconds:F0} s, within {run.Within}");
        }
    }

    private Measurement SolveGenerated(string name, Factory factory, double cap)
    {
        string folder = bench.Scratch(name);
        FactoryWriter.Write(factory, folder);
        return bench.Solve(name, [folder], bench.Checker(folder), cap);
    }

    private void PaperStudy(string name, Factory like)
    {
        GeneratorOptions[] study =
        [
            .. from most in (int[])[20, 50]
            from skew in Enum.GetValues<Skew>()
            from costs in Enum.GetValues<CostDistribution>()
            select new GeneratorOptions
            {
                Costs = costs,
                Skew = skew,
                MaxCost = most,
            },
        ];
        Measurement[] runs =
        [
            .. study.Select(
                (options, i) =>
                    SolveGenerated(
                        $"{name} {options.Costs} {options.Skew} {options.MaxCost}",
                        FactoryGenerator.Redraw(like, options with { Seed = i + 1 }),
                        cap: 120
                    )
            ),
        ];
        Summary.Add(
            $"{name}: {runs.Count(run => run.Status == "complete")} of {runs.Length} complete; "
                + $"seconds {Spread(runs.Select(run => run.Seconds))}"
        );
    }

    private void Scale()
    {
        Measurement small = SolveGenerated("size 1", FactoryGenerator.Generate(new GeneratorOptions()), cap: 120);
        Measurement large = SolveGenerated(
            "size 10",
            FactoryGenerator.Generate(new GeneratorOptions { Size = 10 }),
            cap: 30 * small.Seconds
        );
        Summary.Add(
            $"ten times the routes: {large.Status}, {large.Seconds / small.Seconds:F1} times the time, "
                + $"{large.Megabytes / small.Megabytes:F1} times the memory"
        );
    }

    private void Knapsack()
    {
        string path = Bench.Shared("data/mop/MOKP_p-2_n-200_1.mop");
        string[] front = File.ReadAllLines(Path.ChangeExtension(path, "front"));
        Measurement run = bench.Solve(Path.GetFileName(path), [path], own =>
            own.Points.Select(point => string.Join(' ', point)).Order().SequenceEqual(front.Order())
                ? "ok: the known front"
                : "wrong: another front"
        );
        (int points, double seconds, bool isComplete) = TextbookLoop.Run(MopFile.Read(path), TextbookCap * run.Seconds);
        Summary.Add(
            $"textbook loop: {points} of {front.Length} points in {seconds:F0} s, "
                + $"{(isComplete ? "" : "over ")}{seconds / run.Seconds:F1} times as long"
        );
    }

    private void WholeModel()
    {
        foreach (string instance in instances)
        {
            double fast = ThreeStage(instance).Seconds;
            Measurement run = bench.Solve(
                $"GKN {instance}, --no-reduction",
                [Bench.Gkn(instance), "--no-reduction"],
                bench.Checker(Bench.Gkn(instance)),
                WholeModelCap * fast
            );
            Summary.Add($"GKN {instance}, --no-reduction: {run.Status} after {run.Seconds / fast:F0} times as long");
        }
    }
}
