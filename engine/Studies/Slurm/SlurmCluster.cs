using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>All that a study asks of Slurm: scontrol, sbatch and squeue. Not sacct, which many clusters lack.</summary>
/// <param name="outputOf">Runs a command and gives what it printed.</param>
internal sealed partial class SlurmCluster(Func<IReadOnlyList<string>, string> outputOf)
{
    // The script names every case of its array, and Slurm takes 4 MB of script by default.
    private const int MostTasksInScript = 10_000;

    public static SlurmCluster Installed { get; } = new(command => ChildProcess.OutputOf(command, DropQueueFilters));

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

    /// <summary>
    /// The most tasks in one array. Indices start at 0, so MaxArraySize is their number; max_array_tasks may allow
    /// fewer.
    /// </summary>
    public int LargestArray()
    {
        int largest = ArrayLimit()
            .Matches(outputOf(["scontrol", "show", "config"]))
            .Select(limit => int.Parse(limit.Groups[1].Value, CultureInfo.InvariantCulture))
            .Append(MostTasksInScript)
            .Min();
        return largest > 0
            ? largest
            : throw new InputException(
                "This cluster allows no job arrays. Use dotnet trap study run within one job instead."
            );
    }

    /// <summary>Submits a script as an array. Gives its job's number, and its cluster if sbatch names one.</summary>
    public (string Job, string? Cluster) Submit(ArrayScript script, string jobName, SlurmOptions options)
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
        Match accepted = AcceptedJob().Match(answer);
        if (!accepted.Success)
        {
            throw new InputException($"sbatch gave no job number, but: {answer.Trim()}");
        }

        Group cluster = accepted.Groups["cluster"];
        return (accepted.Groups["job"].Value, cluster.Success ? cluster.Value : null);
    }

    /// <summary>
    /// The state of each task that a cluster still knows, by ids such as 4711_3. Null is the default cluster.
    /// Asking by name does not fail for a job that Slurm has forgotten.
    /// </summary>
    public Dictionary<string, string> Tasks(string jobName, string? cluster)
    {
        string[] where = cluster is null ? [] : [$"--clusters={cluster}"];
        string answer = outputOf([
            "squeue",
            .. where,
            "--noheader",
            "--all",
            "--array",
            "--states=all",
            $"--name={jobName}",
            "--format=%F_%K %T",
        ]);
        Dictionary<string, string> states = [];
        foreach (Match line in QueuedTask().Matches(answer))
        {
            states[line.Groups["task"].Value] = line.Groups["state"].Value;
        }

        return states;
    }

    /// <summary>A user's standing filters would hide tasks that are alive, and they would be submitted twice.</summary>
    private static void DropQueueFilters(ProcessStartInfo start)
    {
        string[] filters =
        [
            .. start.Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal)),
        ];
        foreach (string name in filters)
        {
            start.Environment.Remove(name);
        }
    }

    [GeneratedRegex(@"\b(?:MaxArraySize|max_array_tasks)\s*=\s*([0-9]{1,9})\b")]
    private static partial Regex ArrayLimit();

    // A site's wrapper may print more, and the cluster's name may follow.
    [GeneratedRegex(@"^(?<job>[0-9]+)(;(?<cluster>\S+)?)?\s*$", RegexOptions.Multiline)]
    private static partial Regex AcceptedJob();

    // Asked about a named cluster, squeue also prints a line such as "CLUSTER: north".
    [GeneratedRegex(@"^\s*(?<task>[0-9]+_[0-9]+) (?<state>\S+)\s*$", RegexOptions.Multiline)]
    private static partial Regex QueuedTask();
}
