using Trap.Engine;

namespace Trap.Benchmark;

/// <summary>
/// Changes to the model, on real factories. The checker knows the standard model alone, so these plans rest on Trap's
/// check of every row.
/// </summary>
/// <param name="bench">Runs the command under test.</param>
/// <param name="instances">The GKN instances to take.</param>
/// <param name="summary">Receives the findings.</param>
internal sealed class ChangeSuites(Bench bench, string[] instances, List<string> summary)
{
    private const string FurtherKinds =
        "overtime second-shift trial-runs subcontract jobs-per-machine machines-per-job close-machines changeover-cost "
        + "smooth-load least-load operators energy-cap peak hours-over count-too discount expiry learning tool-wear "
        + "one-site";

    // The twentieth, part-engineer, has no plan on GKN 6: too many new operations of one part are due at once.
    private const string UserKinds =
        "rolling-budget lead-time calibration-fee second-source trial-runs present-value keep-current "
        + "minimum-lot tool-magazine spread-risk shared-crew weekend-shifts subcontract build-ahead overhaul "
        + "steady-routing breakdown machine-hours overloaded-machines";

    public OrderedDictionary<string, Action> ByName =>
        new()
        {
            ["changes"] = () => Array.ForEach(instances, Changes),
            ["user-changes"] = () => EachKind("benchmark/user-changes.fsx", UserKinds, seconds: "60"),
            ["further-changes"] = () => EachKind("benchmark/further-changes.fsx", FurtherKinds, seconds: "30"),
            ["demands"] = Demands,
        };

    private Measurement Solve(string name, params string[] arguments)
    {
        Measurement run = bench.Solve(name, arguments, Bench.HasPlans);
        summary.Add($"{name}: {run.Outline}");
        return run;
    }

    private void Changes(string instance)
    {
        string[] run = [Bench.Gkn(instance), "--time-limit", "60", "--model"];
        string script = Bench.Shared("cases/variants/changes.fsx");
        Measurement Change(string kind, params string[] options) =>
            Solve($"GKN {instance}, {kind}", [.. run, script, "--set", $"kind={kind}", .. options]);

        // The first run compiles the script, which the others find in the cache.
        Change("none");
        double plain = Change("none").Seconds;
        foreach (string kind in (string[])["big-m", "shared-fixture", "few-overruns"])
        {
            double ratio = Change(kind).Seconds / plain;
            summary.Add($"GKN {instance}, {kind}: {ratio:F1} times none");
        }

        foreach (string kind in (string[])["hourly-cost", "count-splits", "high-demand-too"])
        {
            Change(kind, "--tolerance", "0.05,0.02");
        }

        Solve($"GKN {instance}, build-ahead", [.. run, "build-ahead", "--tolerance", "0.1,0.1"]);
    }

    private void EachKind(string script, string kinds, string seconds)
    {
        string[] run = [Bench.Gkn("6"), "--tolerance", "0.05,0.05", "--time-limit", seconds];
        foreach (string kind in kinds.Split(' '))
        {
            Solve($"GKN 6, {kind}", [.. run, "--model", script, "--set", $"kind={kind}"]);
        }
    }

    private void Demands()
    {
        foreach (string instance in instances)
        {
            (Measurement high, Measurement robust) = Pairing.InTurns(
                rounds: 3,
                () =>
                    Solve(
                        $"GKN {instance}, 115%",
                        Bench.Gkn(instance),
                        "--model",
                        "uncertain-demand",
                        "--set",
                        "high=1.15"
                    ),
                () => bench.Solve($"GKN {instance}, robust", [Bench.Gkn(instance)], bench.Checker(Bench.Gkn(instance)))
            );
            summary.Add($"GKN {instance}, 115%: {high.Seconds / robust.Seconds:F1} times robust");
            SolveUnderDemands($"GKN {instance}", Bench.Gkn(instance), count: 5);
        }

        SolveUnderDemands("job-shop", Bench.Shared("cases/shops/job-shop"), count: 3);
    }

    private void SolveUnderDemands(string name, string input, int count)
    {
        string folder = bench.Scratch(Guid.NewGuid().ToString());
        FactoryWriter.Write(ExampleDemands.AddTo(FactoryReader.Read(input), count, seed: 1), folder);
        string[] limits = ["--tolerance", "0.05,0.05", "--time-limit", "60"];
        Solve($"{name}, {count} demands", [folder, "--model", "uncertain-demand", .. limits]);
    }
}
