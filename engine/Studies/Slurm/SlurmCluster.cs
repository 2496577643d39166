using System.Globalization;
using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>All that a study asks of Slurm: scontrol, sbatch and squeue. Not sacct, which many clusters lack.</summary>
/// <param name="outputOf">Runs a command and gives what it printed.</param>
internal sealed partial class SlurmCluster(Func<IReadOnlyList<string>, string> outputOf)
{
    // The script names every case of its array, and Slurm takes 4 MB of script by default.
    private const int MostTasksInScript = 10_000;

    public static SlurmCluster Installed { get; } = new(command => ChildProcess.OutputOf(command, start =>
            {
                // A user's standing filters would hide tasks that are alive, and they would be submitted twice.
                foreach (
                    string name in start
                        .Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal))
                        .ToList()
                )
                {
                    start.Environment.Remove(name);
                }
            }));

    /// <summary>Whether a task in this state of squeue's will never run again.</summary>
    public static bool HasEnded(string state) =>
        state
            is "COMPLETED"
                or "FAILED"
                or "CANCELLED"
                or "TIMEOUT"
                or "OUT_OF_MEMORY"
                or "NODE_FAIL"
                or "BOOT_FAIL"
                or "DEADLINE"
                or "PREEMPTED";

    /// <summary>The most tasks in one array. Indices start at 0, so MaxArraySize is their number; max_array_tasks may allow fewer.</summary>
    public int LargestArray()
    {
        int largest = ArrayLimit()
            .Matches(outputOf(["scontrol", "show", "config"]))
            .Select(limit => int.Parse(limit.Groups[1].Value, CultureInfo.InvariantCulture))
            .Append(MostTasksInScript)
            .Min();
        return largest > 0
            ? largest
            : throw new InputException("This cluster allows no job arrays. Use trap study run within one job instead.");
    }

    /// <summary>Submits a script as an array, and gives its job's number.</summary>
    public string Submit(ArrayScript script, string jobName, SlurmOptions options)
    {
        string throttle = options.Jobs is { } jobs ? $"%{jobs}" : "";
        string answer = outputOf([
            "sbatch",
            "--parsable",
            $"--job-name={jobName}",
            $"--array=0-{script.Cases.Count - 1}{throttle}",
            $"--output={script.OutputPattern}",
            .. options.Arguments(),
            script.Save(),
        ]);
        return JobNumber().Match(answer) is { Success: true } match
            ? match.Groups[1].Value
            : throw new InputException($"sbatch gave no job number, but: {answer.Trim()}");
    }

    /// <summary>The state of each task that Slurm still knows, by ids such as 4711_3. Asking by name does not fail for a job that it has forgotten.</summary>
    public Dictionary<string, string> Tasks(string jobName)
    {
        Dictionary<string, string> states = [];
        foreach (
            string line in outputOf([
                    "squeue",
                    "--noheader",
                    "--all",
                    "--array",
                    "--states=all",
                    $"--name={jobName}",
                    "--format=%F_%K %T",
                ])
                .Split('\n')
        )
        {
            if (line.Trim().Split(' ') is [string task, string state])
            {
                states[task] = state;
            }
        }

        return states;
    }

    [GeneratedRegex(@"\b(?:MaxArraySize|max_array_tasks)\s*=\s*([0-9]{1,9})\b")]
    private static partial Regex ArrayLimit();

    // A site's wrapper may print more, and the cluster's name may follow.
    [GeneratedRegex(@"^([0-9]+)(;\S*)?\s*$", RegexOptions.Multiline)]
    private static partial Regex JobNumber();
}
