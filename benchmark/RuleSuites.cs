using System.Globalization;

namespace Trap.Benchmark;

/// <summary>
/// Rules on the work that no bound can use, other questions than the whole front, and many like machines. The checker
/// knows the standard model alone, so the plans of other models rest on Trap's check of every row.
/// </summary>
/// <param name="bench">Runs the command under test.</param>
/// <param name="summary">Receives the findings.</param>
internal sealed class RuleSuites(Bench bench, List<string> summary)
{
    private const string WorkRules =
        "ramp service magazine max-share operators peak-power coolant overhaul mates balance test-piece decline "
        + "inspection recency cooldown split-budget overflow hour-bank rework lease";

    private const string MoreWorkRules =
        "shared-fixture campaign lead-machine tool-sets run-in carbon substitute spares congestion booked-days "
        + "even-split rotation mix top-three reference one-way lend-hours fast-feed overrun-buffer quota";

    // The nominal costs of three plans for job-shop, and the excess that each is known to allow under each rule.
    private static readonly double[] KnownCosts = [48_100, 36_650, 29_150];

    private static readonly (string Kind, double[] Excesses)[] Kinds =
    [
        ("none", [0.111, 0.462, 0.970]),
        ("flipped", [0.111, 0.462, 0.970]),
        ("backlog", [0.111, 0.462, 0.970]),
        ("yield", [0.149, 0.535, 1.073]),
        ("pallets", [0.115, 0.467, 0.992]),
        ("same-machines", [0.253, 0.603, 1.027]),
        ("cvar", [0.111, 0.462, 0.970]),
        ("one-objective", []),
    ];

    public OrderedDictionary<string, Action> ByName =>
        new()
        {
            ["rules"] = RulesOnJobShop,
            ["rules-gkn"] = RulesOnGkn,
            ["work-rules"] = () => EachRule("benchmark/work-rules.fsx", WorkRules),
            ["more-work-rules"] = () => EachRule("benchmark/more-work-rules.fsx", MoreWorkRules),
            ["like-machines"] = LikeMachines,
            ["one-plan"] = () => Array.ForEach(BusySuites.Shops, OnePlan),
        };

    private static string Shop(string name) => Bench.Shared($"cases/shops/{name}");

    private Measurement Solve(string name, string input, string kind, string seconds, string? script = null)
    {
        string[] model = ["--model", script ?? Bench.Shared("cases/variants/cliffs.fsx"), "--set", $"kind={kind}"];
        string[] limits = ["--tolerance", "0.05,0.05", "--time-limit", seconds];
        Measurement run = bench.Solve($"{name}, {kind}", [input, .. model, .. limits], Bench.HasPlans);
        summary.Add($"{name}, {kind}: {run.Outline}");
        return run;
    }

    private void Compare(string name, Measurement run, double[][] known, double excess, double cost)
    {
        bool IsNear(double[] plan, double[] point) => plan[0] <= point[0] + excess && plan[1] <= (1 + cost) * point[1];
        int met = known.Count(point => run.Points.Any(plan => IsNear(plan, point)));
        summary.Add($"{name}: a plan is within {excess} and {cost:P0} of {met} of the {known.Length} known ones");
    }

    private void RulesOnJobShop()
    {
        foreach ((string kind, double[] excesses) in Kinds)
        {
            Measurement run = Solve("job-shop", Shop("job-shop"), kind, "30");
            double[][] known = [.. excesses.Zip(KnownCosts, (excess, cost) => (double[])[excess, cost])];
            if (known.Length > 0)
            {
                Compare($"job-shop, {kind}", run, known, excess: 0.05, cost: 0.05);
            }
        }
    }

    /// <summary>With whole pallets the instance has no plan.</summary>
    private void RulesOnGkn()
    {
        foreach ((string kind, _) in Kinds.Where(rule => rule.Kind != "pallets"))
        {
            Solve("GKN 6", Bench.Gkn("6"), kind, "60");
        }
    }

    private void EachRule(string script, string kinds)
    {
        foreach (string kind in kinds.Split(' '))
        {
            Solve("job-shop", Shop("job-shop"), kind, "30", script);
        }
    }

    private void LikeMachines()
    {
        string input = Shop("work-centres");
        Measurement run = bench.Solve("work-centres", [input, "--time-limit", "30"], bench.Checker(input));
        summary.Add($"work-centres: {run.Outline}");
        Compare("work-centres", run, Bench.ReadPoints($"{input}.known"), excess: 0.01, cost: 0.03);
    }

    /// <summary>The calmest plan is asked for with the time that the whole front took.</summary>
    private void OnePlan(string name)
    {
        string[] front = [Shop(name), "--tolerance", "0.05,0.05", "--time-limit", "60"];
        Measurement whole = bench.Solve(name, front, bench.Checker(Shop(name)));
        string seconds = whole.Seconds.ToString("F1", CultureInfo.InvariantCulture);
        string[] end = [Shop(name), "--lexicographic", "excess,nominal", "--time-limit", seconds];
        Measurement one = bench.Solve($"{name}, lexicographic", end, Bench.HasPlans);
        string Calmest(Measurement run) =>
            run.Points.MinBy(point => (point[0], point[1])) is { } best ? $"({best[0]:F3}, {best[1]:F0})" : "none";
        summary.Add($"{name} in {seconds} s: asked for alone {Calmest(one)}, from the front {Calmest(whole)}");
    }
}
