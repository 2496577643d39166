using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Trap.Engine;

namespace Trap.Benchmark;

/// <summary>Runs the command, one process at a time, and checks each result. Start it in the checkout.</summary>
internal sealed class Bench : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("trap-benchmark-");
    private readonly Lazy<string> program;

    public Bench(string? program) => this.program = new(() => program ?? Publish());

    public int WrongResults { get; private set; }

    /// <summary>The command under test.</summary>
    public string Program => program.Value;

    /// <summary>The result folder of every run.</summary>
    public string Out => Scratch("out");

    public static string Python => OperatingSystem.IsWindows() ? "python" : "python3";

    public static string Shared(string relative) => Path.GetFullPath(Path.Combine("..", "shared", relative));

    /// <summary>The file of a GKN instance.</summary>
    public static string Gkn(string instance) => Shared($"data/gkn/Instances/{instance}.csv");

    public static string HasPlans(Measurement run) => run.Solutions.Length > 0 ? "ok: it has plans" : "wrong: no plan";

    /// <summary>A file with one point on each line.</summary>
    public static double[][] ReadPoints(string path) =>
        [
            .. File.ReadLines(path)
                .Select(line =>
                    Array.ConvertAll(line.Split(' '), part => double.Parse(part, CultureInfo.InvariantCulture))
                ),
        ];

    public string Scratch(string name) => Path.Combine(scratch.FullName, name);

    /// <summary>Measures one solve and prints its row.</summary>
    /// <param name="name">The row's name.</param>
    /// <param name="arguments">The input and options.</param>
    /// <param name="check">Gives a text that starts with "ok" where the result is right.</param>
    /// <param name="cap">The seconds after which the process is killed.</param>
    /// <param name="killedAfter">The seconds after which an earlier run into the same folder is killed, if any.</param>
    /// <param name="by">Another trap command to run, such as an earlier release.</param>
    public Measurement Solve(
        string name,
        string[] arguments,
        Func<Measurement, string> check,
        double cap = 600,
        double? killedAfter = null,
        string? by = null
    )
    {
        // A journal left by the last case would let this one resume.
        if (Directory.Exists(Out))
        {
            Directory.Delete(Out, recursive: true);
        }

        string[] command = ["solve", .. arguments, "--out", Out];
        if (killedAfter is { } life)
        {
            Run(by ?? Program, command, life);
        }

        (double seconds, double megabytes, _, int exitCode) = Run(by ?? Program, command, cap);

        // A crash may leave a sound interim result behind.
        bool wasKilled = seconds >= cap;
        bool hasCrashed = !wasKilled && exitCode is not (ExitCode.Complete or ExitCode.Stopped);
        return Record(name, seconds, megabytes, hasCrashed ? _ => $"wrong: exit code {exitCode}" : check, wasKilled);
    }

    /// <summary>Checks the result that a run has left, and prints its row.</summary>
    public Measurement Record(
        string name,
        double seconds,
        double megabytes,
        Func<Measurement, string> check,
        bool wasKilled = false
    )
    {
        string path = Path.Combine(Out, "result.json");
        var measured = new Measurement(
            seconds,
            megabytes,
            File.Exists(path) ? JsonElement.Parse(File.ReadAllText(path)) : null
        );
        string verdict =
            measured.Result is not null ? check(measured)
            : wasKilled ? "ok: nothing to check"
            : "wrong: no result";
        WrongResults += verdict.StartsWith("ok", StringComparison.Ordinal) ? 0 : 1;
        Console.WriteLine(measured.Row(name, verdict));
        return measured;
    }

    /// <summary>The verdict of the independent checker on the last result.</summary>
    public Func<Measurement, string> Checker(string input, params string[] options) =>
        _ => Run(Python, [Shared("tools/check_result.py"), input, Out, .. options], 600).Output.Trim();

    public void Dispose() => scratch.Delete(recursive: true);

    /// <summary>Runs any program to its end, or kills it after so many seconds.</summary>
    public static (double Seconds, double Megabytes, string Output, int ExitCode) Run(
        string file,
        string[] arguments,
        double cap
    )
    {
        var clock = Stopwatch.StartNew();
        using Process child = Process.Start(
            new ProcessStartInfo(file, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        Task<string> output = child.StandardOutput.ReadToEndAsync(),
            errors = child.StandardError.ReadToEndAsync();
        long peak = 0;
        while (!child.WaitForExit(50))
        {
            try
            {
                child.Refresh();
                peak = Math.Max(peak, child.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It ended since the wait.
            }

            if (clock.Elapsed.TotalSeconds > cap)
            {
                child.Kill();
            }
        }

        double seconds = clock.Elapsed.TotalSeconds;
        return (seconds, peak / 1e6, output.Result.Length > 0 ? output.Result : errors.Result, child.ExitCode);
    }

    private string Publish()
    {
        string log = Run(
            "dotnet",
            ["publish", "cli", "-c", "Release", "-o", Scratch("trap"), "--disable-build-servers"],
            900
        ).Output;
        string path = Path.Combine(Scratch("trap"), OperatingSystem.IsWindows() ? "trap.exe" : "trap");
        return File.Exists(path) ? path : throw new InvalidOperationException(log);
    }
}
