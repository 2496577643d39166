using System.Diagnostics;

namespace Trap.Benchmark;

/// <summary>A running trap solve --watch, which is past its first result.</summary>
internal sealed class WatchProcess : IDisposable
{
    private readonly Process child;
    private readonly string folder;

    public WatchProcess(Bench bench, string[] arguments)
    {
        folder = bench.Scratch("watch-out");
        child = Process.Start(
            new ProcessStartInfo(bench.Program, ["solve", .. arguments, "--out", folder, "--watch"])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        _ = child.StandardOutput.ReadToEndAsync();
        AwaitResult();
    }

    /// <summary>Its peak resident memory so far.</summary>
    public double Megabytes
    {
        get
        {
            child.Refresh();
            return child.PeakWorkingSet64 / 1e6;
        }
    }

    /// <summary>The seconds from a save until the watch has written its result and waits again.</summary>
    public double Time(Action save)
    {
        var clock = Stopwatch.StartNew();
        save();
        AwaitResult();
        return clock.Elapsed.TotalSeconds;
    }

    public void CopyResultTo(string target)
    {
        foreach (string name in (string[])["result.json", "qualifications.csv", "allocations.csv"])
        {
            File.Copy(Path.Combine(folder, name), Path.Combine(target, name), overwrite: true);
        }
    }

    public void Dispose()
    {
        child.Kill();
        child.WaitForExit();
        child.Dispose();
    }

    private void AwaitResult()
    {
        string? line;
        do
        {
            line = child.StandardError.ReadLine();
            if (line is null || line.StartsWith("trap:", StringComparison.Ordinal))
            {
                throw new InvalidOperationException($"The watch has failed. {line}");
            }
        } while (!line.StartsWith("Watching", StringComparison.Ordinal));
    }
}
