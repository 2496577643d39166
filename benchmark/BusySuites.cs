using Trap.Engine;

namespace Trap.Benchmark;

/// <summary>Factories whose exact front is far away: how soon they have plans, and what is proven.</summary>
/// <param name="bench">Runs the command under test.</param>
/// <param name="release">The command of an earlier release.</param>
/// <param name="summary">Receives the findings.</param>
internal sealed class BusySuites(Bench bench, string? release, List<string> summary)
{
    // A plan is near a point of a front with split pieces if it is within these of its cost, and of its excess a
    // period.
    private const double NearCost = 0.02;
    private const double NearExcess = 0.003;

    public static readonly string[] Shops = ["small-shop", "job-shop", "weekly", "busy-shop", "fab"];

    public OrderedDictionary<string, Action> ByName =>
        new()
        {
            ["first-plans"] = FirstPlans,
            ["tolerances"] = Tolerances,
            ["busy-exact"] = Exact,
            ["tight"] = Tight,
        };

    private static Case Shop(string name) => new(name, Bench.Shared($"cases/shops/{name}"), []);

    private static Case Gkn(string instance, string? threshold = null) =>
        new(
            threshold is null ? $"GKN {instance}" : $"GKN {instance} at {threshold}",
            Bench.Gkn(instance),
            threshold is null ? [] : ["--threshold", threshold]
        );

    /// <summary>The checker knows no demand factor, so the changed factory is written out.</summary>
    private Case Scaled(Case plain, decimal factor)
    {
        Factory factory = FactoryReader.Read(plain.Input);
        int Pieces(Job job, Period period) =>
            (int)Math.Round(factor * factory.Demand(job, period), MidpointRounding.AwayFromZero);
        string folder = bench.Scratch(Guid.NewGuid().ToString());
        FactoryWriter.Write(factory.WithDemand(Pieces), folder);
        return plain with { Name = $"{plain.Name}, demand ×{factor}", Input = folder };
    }

    private Case Sample() =>
        Scaled(new Case("the sample at 0.6", "scripts/examples/sample-factory", ["--threshold", "0.6"]), 1.2m);

    private Measurement Solve(Case own, params string[] options)
    {
        string name = string.Join(' ', [own.Name, .. options]);
        Measurement run = bench.Solve(
            name,
            [own.Input, .. own.Options, .. options],
            bench.Checker(own.Input, own.Options)
        );
        summary.Add($"{name}: {run.Outline}");
        return run;
    }

    private void FirstPlans()
    {
        foreach (Case own in Shops.Select(Shop).Append(Gkn("6", "0.3")))
        {
            Solve(own, "--time-limit", "5");
            Measurement run = Solve(own, "--time-limit", "15");
            if (File.Exists($"{own.Input}.split-front"))
            {
                CompareWithSplitFront(own, run);
            }
        }
    }

    private void CompareWithSplitFront(Case own, Measurement run)
    {
        int periods = FactoryReader.Read(own.Input).Periods.Count;
        double[][] front = Bench.ReadPoints($"{own.Input}.split-front");
        bool IsNear(double[] plan, double[] point) =>
            plan[0] <= point[0] + (NearExcess * periods) && plan[1] <= (1 + NearCost) * point[1];
        int met = front.Count(point => run.Points.Any(plan => IsNear(plan, point)));
        summary.Add($"{own.Name}: a plan is near {met} of the {front.Length} points with split pieces");
    }

    private void Tolerances()
    {
        (Case Case, string Tolerance)[] rows =
        [
            (Shop("small-shop"), "0.01"),
            (Sample(), "0.01"),
            (Shop("job-shop"), "0.03"),
            (Shop("weekly"), "0.15"),
            (Shop("busy-shop"), "0.05,0.05"),
            (Shop("fab"), "0.05,0.05"),
            (Gkn("6", "0.3"), "0.05,0.05"),
        ];
        foreach ((Case own, string tolerance) in rows)
        {
            string[] limits = ["--tolerance", tolerance, "--time-limit", "60"];
            Measurement run = Solve(own, limits);
            if (release is not null && run.Status != "partial")
            {
                Measurement old = bench.Solve(
                    $"{own.Name}, the release",
                    [own.Input, .. own.Options, .. limits],
                    Bench.HasPlans,
                    by: release
                );
                summary.Add($"{own.Name}: {old.Seconds / run.Seconds:F2} times as fast as the release");
            }
        }
    }

    private void Exact()
    {
        Solve(Shop("small-shop"), "--time-limit", "60");
        Solve(Sample(), "--time-limit", "60");
    }

    private void Tight()
    {
        foreach (Case own in (Case[])[Scaled(Gkn("6"), 1.5m), Gkn("6", "0.4")])
        {
            Measurement run = Solve(own);
            if (release is not null)
            {
                string HasSameFront(Measurement other) => Pairing.HasFront(other, Pairing.LinesOf(run), "the same");
                Measurement old = bench.Solve(
                    $"{own.Name}, the release",
                    [own.Input, .. own.Options],
                    HasSameFront,
                    by: release
                );
                summary.Add($"{own.Name}: {old.Seconds / run.Seconds:F1} times as fast as the release");
            }
        }
    }

    /// <summary>An input, with the options that the command and the checker both need.</summary>
    private sealed record Case(string Name, string Input, string[] Options);
}
