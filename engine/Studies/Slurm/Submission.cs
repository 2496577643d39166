namespace Trap.Engine;

/// <summary>
/// What a study has handed to Slurm, as slurm.json holds it. Whether a case is done is read from its folder, never
/// from Slurm.
/// </summary>
/// <param name="JobName">The name of all its arrays.</param>
/// <param name="Options">Those of the last submission that Slurm accepted.</param>
/// <param name="Tasks">For each case, its latest task, such as 4711_3.</param>
internal sealed record Submission(string JobName, SlurmOptions Options, Dictionary<string, string> Tasks)
{
    private const string FileName = "slurm.json";

    /// <summary>For each case, the cluster of its latest task, where sbatch named one.</summary>
    public Dictionary<string, string> Clusters { get; init; } = [];

    public static Submission Load(string folder) =>
        StoredJson.Read<Submission>(folder, FileName)
        ?? new Submission($"trap-{Grid.Slug(Path.GetFileName(folder))}", new SlurmOptions(), []);

    public void Submit(Manifest manifest, TrapProgram trap, SlurmOptions given, SlurmCluster cluster)
    {
        Submission next = this with { Options = given.Over(Options) };

        // Without an answer from squeue nothing is submitted, since it might be there already.
        StudyCase[] cases = WithQueue(manifest, cluster);
        string[] open =
        [
            .. cases
                .Where(found => found.State is CaseState.Waiting or CaseState.Partial or CaseState.Failed)
                .Select(found => found.Name),
        ];
        foreach (string[] names in open.Length == 0 ? [] : open.Chunk(cluster.LargestArray()))
        {
            var script = new ArrayScript(manifest.Folder, trap, names);
            (string job, string? clusterName) = cluster.Submit(script, JobName, next.Options);
            foreach ((int index, string name) in names.Index())
            {
                next.Tasks[name] = $"{job}_{index}";
                next.Clusters.Remove(name);
                if (clusterName is not null)
                {
                    next.Clusters[name] = clusterName;
                }
            }

            // Slurm may refuse the next array, as at a limit on queued jobs.
            StoredJson.Write(manifest.Folder, FileName, next);
        }
    }

    /// <summary>Each case as its folder and the queue show it.</summary>
    public StudyResult Survey(Manifest manifest, SlurmCluster cluster)
    {
        try
        {
            return new StudyResult(manifest.Folder, WithQueue(manifest, cluster));
        }
        catch (InputException error)
        {
            StudyCase Doubted(StudyCase found) =>
                found with
                {
                    Message = $"{found.Message} It may still be with Slurm. {error.Message}".Trim(),
                };

            StudyCase[] cases = Array.ConvertAll(manifest.Survey(), found => IsInDoubt(found) ? Doubted(found) : found);
            return new StudyResult(manifest.Folder, cases);
        }
    }

    private bool IsInDoubt(StudyCase found) => !found.IsDone && Tasks.ContainsKey(found.Name);

    /// <summary>Slurm is asked only about submitted cases that are not done, once for each of their clusters.</summary>
    private StudyCase[] WithQueue(Manifest manifest, SlurmCluster cluster)
    {
        StudyCase[] cases = manifest.Survey();
        Dictionary<string, string?> states = [];
        foreach (var sent in cases.Where(IsInDoubt).GroupBy(found => Clusters.GetValueOrDefault(found.Name)))
        {
            Dictionary<string, string> queue = cluster.Tasks(JobName, sent.Key);
            foreach (StudyCase found in sent)
            {
                states[found.Name] = queue.GetValueOrDefault(Tasks[found.Name]);
            }
        }

        // The folders are read again after the queue, so that a task that ends in between is not taken for lost.
        return states.Count == 0
            ? cases
            : Array.ConvertAll(manifest.Survey(), found =>
                IsInDoubt(found) ? WithTask(found, states.GetValueOrDefault(found.Name)) : found
            );
    }

    /// <summary>A case in the light of its task's state, which is null once Slurm has forgotten the task.</summary>
    private StudyCase WithTask(StudyCase found, string? state)
    {
        string task = Tasks[found.Name];
        string place = Clusters.TryGetValue(found.Name, out string? name) ? $" on cluster {name}" : "";
        if (state is not null && !SlurmCluster.HasEnded(state))
        {
            return found with
            {
                State = state is "RUNNING" or "COMPLETING" ? CaseState.Running : CaseState.Queued,
                Message = $"Slurm task {task}{place}.",
            };
        }

        bool neverStarted = found is { State: CaseState.Waiting, Message: "" };
        if (!neverStarted && found.State != CaseState.Failed)
        {
            return found;
        }

        string how = state is null ? "" : $" as {state}";
        return found with
        {
            State = CaseState.Failed,
            Message = $"{found.Message} Slurm task {task}{place} has ended{how}; see slurm/{task}.log.".Trim(),
        };
    }
}
