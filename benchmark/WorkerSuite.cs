namespace Trap.Benchmark;

/// <summary>What each worker earns: the same run with all of them, and then without each one that took part.</summary>
/// <param name="bench">Runs the command under test.</param>
/// <param name="summary">Receives the findings.</param>
internal sealed class WorkerSuite(Bench bench, List<string> summary)
{
    // A worker with less than this share of a run's work has taken no part in it.
    private const double LeastShare = 0.02;

    public void Run()
    {
        string[] Changed(string script, string kind) =>
            ["--model", Bench.Shared($"cases/variants/{script}"), "--set", $"kind={kind}"];
        string jobShop = Bench.Shared("cases/shops/job-shop");
        Compare("job-shop", [jobShop, "--tolerance", "0.03"]);
        Compare("work-centres", [Bench.Shared("cases/shops/work-centres"), "--tolerance", "0.05,0.05"]);
        Compare("job-shop, pallets", [jobShop, .. Changed("cliffs.fsx", "pallets"), "--tolerance", "0.1,0.1"]);
        Compare("GKN 6 at 0.4", [Bench.Gkn("6"), "--threshold", "0.4", "--tolerance", "0.05,0.05"]);
        foreach (string kind in (string[])["count-splits", "hourly-cost"])
        {
            Compare($"GKN 6, {kind}", [Bench.Gkn("6"), .. Changed("changes.fsx", kind), "--tolerance", "0.05,0.02"]);
        }
    }

    private void Compare(string name, string[] arguments)
    {
        (string Name, double Work)[] workers = Solve(name, arguments, without: null).Workers;
        double least = LeastShare * workers.Sum(worker => worker.Work);
        foreach ((string worker, _) in workers.Where(worker => worker.Work >= least))
        {
            Solve($"{name}, without {worker}", arguments, worker);
        }
    }

    private Measurement Solve(string name, string[] arguments, string? without)
    {
        Environment.SetEnvironmentVariable("TRAP_WORKERS", without is null ? null : $"-{without}");
        Measurement run = bench.Solve(name, [.. arguments, "--time-limit", "45"], _ => "ok: it has a result");
        Environment.SetEnvironmentVariable("TRAP_WORKERS", null);
        summary.Add($"{name}: {run.Outline}");
        return run;
    }
}
