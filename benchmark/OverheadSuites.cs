using Trap.Engine;

namespace Trap.Benchmark;

/// <summary>What a calm factory costs from start to files written, in each way of running it.</summary>
/// <param name="bench">Runs the command under test.</param>
/// <param name="instances">The GKN instances to take.</param>
/// <param name="release">The command of an earlier release.</param>
/// <param name="tool">The command under test, as an installed tool.</param>
/// <param name="summary">Receives the ratios.</param>
internal sealed class OverheadSuites(
    Bench bench,
    string[] instances,
    string? release,
    string? tool,
    List<string> summary
)
{
    private const int Rounds = 3;
    private const int Weeks = 52;

    public OrderedDictionary<string, Action> ByName =>
        new()
        {
            ["release"] = AgainstRelease,
            ["script"] = CachedScript,
            ["watch"] = Watch,
            ["tool"] = InstalledTool,
            ["weeks"] = Weekly,
        };

    private string Instance => instances[^1];

    private Measurement Solve(string instance, string how, string? by = null, params string[] options) =>
        bench.Solve(
            $"GKN {instance}, {how}",
            [Bench.Gkn(instance), .. options],
            bench.Checker(Bench.Gkn(instance), "--front", Bench.Shared($"data/gkn/fronts/{instance}.txt")),
            by: by
        );

    private bool Lacks(string? program, string option, string suite)
    {
        if (program is null)
        {
            summary.Add($"{suite}: skipped, since no {option} was given");
        }

        return program is null;
    }

    private string Starter()
    {
        string script = bench.Scratch($"variant-{Guid.NewGuid():N}.fsx");
        Bench.Run(bench.Program, ["new", script], cap: 60);
        return script;
    }

    private void AgainstRelease()
    {
        if (Lacks(release, "--release", "release"))
        {
            return;
        }

        (Measurement Own, Measurement Old)[] pairs = Array.ConvertAll(instances, instance =>
            Pairing.InTurns(Rounds, () => Solve(instance, "this build"), () => Solve(instance, "the release", release))
        );
        summary.Add(
            $"GKN: {Pairing.Median(pairs.Select(pair => pair.Old.Seconds / pair.Own.Seconds)):F2} times as fast as the "
                + $"release at the median, in {Pairing.Median(pairs.Select(pair => pair.Own.Seconds)):F2} s; at most "
                + $"{pairs.Max(pair => pair.Own.Megabytes):F0} MB against {pairs.Max(pair => pair.Old.Megabytes):F0}"
        );
    }

    private void CachedScript()
    {
        string[] model = ["--model", Starter()];
        Measurement first = Solve(Instance, "a new script", null, model);
        (Measurement script, Measurement robust) = Pairing.InTurns(
            Rounds,
            () => Solve(Instance, "the script again", null, model),
            () => Solve(Instance, "robust")
        );
        summary.Add(
            $"an unchanged script: {script.Seconds - robust.Seconds:F2} s more than robust, or "
                + $"{script.Seconds / robust.Seconds:F2} times as long; "
                + $"a new one {first.Seconds / robust.Seconds:F2} times"
        );
    }

    private void InstalledTool()
    {
        if (!Lacks(tool, "--tool", "tool"))
        {
            (Measurement installed, Measurement published) = Pairing.InTurns(
                Rounds,
                () => Solve(Instance, "the tool", tool),
                () => Solve(Instance, "published")
            );
            summary.Add($"the tool: {installed.Seconds / published.Seconds:F2} times as long as the published folder");
        }
    }

    /// <summary>Each save is a new model: the demand grows by 2%, or the script sets another gamma.</summary>
    private void Watch()
    {
        Factory factory = FactoryReader.Read(Bench.Gkn(Instance));
        (string folder, string draft, string script) = (bench.Scratch("watched"), bench.Scratch("draft"), Starter());
        string starter = File.ReadAllText(script);
        FactoryWriter.Write(factory, folder);
        List<double> onInput = [],
            onScript = [];
        double RatioToCold(WatchProcess watch, string saved, Action save, string[] options)
        {
            Func<Measurement, string> check = bench.Checker(folder, options);
            double seconds = watch.Time(save);
            Measurement cold = bench.Solve($"GKN {Instance}, a cold run after it", [folder, .. options], check);
            watch.CopyResultTo(bench.Out);
            string CheckSame(Measurement run) =>
                Pairing.HasFront(run, Pairing.LinesOf(cold), "the cold run's") is ['w', ..] wrong ? wrong : check(run);
            bench.Record($"GKN {Instance}, watch, {saved} saved", seconds, watch.Megabytes, CheckSame);
            return seconds / cold.Seconds;
        }

        using var watch = new WatchProcess(bench, [folder, "--model", script]);
        for (int round = 1; round <= Rounds; round++)
        {
            FactoryWriter.Write(Overrides.DemandFactor(factory, 1 + (0.02 * round)), $"{draft}{round}");
            string demand = Path.Combine($"{draft}{round}", "demand.csv");
            void Save() => File.Move(demand, Path.Combine(folder, "demand.csv"), overwrite: true);
            onInput.Add(RatioToCold(watch, "the input", Save, []));
        }

        for (int round = 1; round <= Rounds; round++)
        {
            string gamma = $"{factory.Gamma + Rounds + 1 - round}";
            string edited = starter.Replace("= input.Factory", $"= input.Factory.WithGamma {gamma}");
            onScript.Add(RatioToCold(watch, "the script", () => File.WriteAllText(script, edited), ["--gamma", gamma]));
        }

        summary.Add(
            $"watch: a saved input takes {Pairing.Median(onInput):F2} of a cold run of robust, and a saved script "
                + $"{Pairing.Median(onScript):F2}"
        );
    }

    /// <summary>Each period of the instance is repeated with its demand and hours, to make 52.</summary>
    private void Weekly()
    {
        if (Lacks(release, "--release", "weeks"))
        {
            return;
        }

        Factory given = FactoryReader.Read(Bench.Gkn("6"));
        var demand = new int[given.Jobs.Count, Weeks];
        var hours = new double[given.Machines.Count, Weeks];
        for (int week = 0; week < Weeks; week++)
        {
            Period period = given.Periods[week * given.Periods.Count / Weeks];
            foreach (Job job in given.Jobs)
            {
                demand[job.Index, week] = given.Demand(job, period);
            }

            foreach (Machine machine in given.Machines)
            {
                hours[machine.Index, week] = given.Capacity(machine, period);
            }
        }

        Period[] weeks = [.. Enumerable.Range(0, Weeks).Select(week => new Period($"{week + 1}", week))];
        double[] thresholds = [.. given.Machines.Select(given.Threshold)];
        string folder = bench.Scratch("weeks");
        FactoryWriter.Write(
            new Factory(given.Jobs, given.Machines, weeks, given.Scenarios, given.Routes, demand, hours, thresholds),
            folder
        );

        // At the first threshold the front is easy, which leaves what the model's size costs.
        CompareWeeks(folder, threshold: "0.9");
        CompareWeeks(folder, threshold: "0.7", "--time-limit", "45");
    }

    private void CompareWeeks(string folder, string threshold, params string[] limit)
    {
        string name = $"GKN 6 over 52 weeks at {threshold}";
        string[] arguments = [folder, "--threshold", threshold, .. limit];
        Func<Measurement, string> check = bench.Checker(folder, "--threshold", threshold);
        Measurement own = bench.Solve($"{name}, this build", arguments, check);
        Measurement old = bench.Solve($"{name}, the release", arguments, check, by: release);
        string whole =
            own.Status == "complete" && old.Status == "complete"
                ? $"{old.Seconds / own.Seconds:F2} times as fast as the release"
                : $"{own.Status} where the release is {old.Status}";
        summary.Add(
            $"{name}: {whole}; {old.StartUp / own.StartUp:F2} times as fast to the first solve, "
                + $"in {own.Megabytes / old.Megabytes:F2} of its memory"
        );
    }
}
