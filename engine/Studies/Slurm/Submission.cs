namespace Trap.Engine;

/// <summary>What a study has handed to Slurm, as slurm.json holds it. Whether a case is done is read from its folder, never from Slurm.</summary>
/// <param name="JobName">The name of all its arrays.</param>
/// <param name="Options">Those of the last submission that Slurm accepted.</param>
/// <param name="Tasks">For each case, its latest task, such as 4711_3.</param>
internal sealed record Submission(string JobName, SlurmOptions Options, Dictionary<string, string> Tasks)
{
    private const string FileName = "slurm.json";

    public static Submission Load(string folder) =>
        StoredJson.Read<Submission>(folder, FileName)
        ?? new Submission($"trap-{Grid.Slug(Path.GetFileName(folder))}", new SlurmOptions(), []);

    public void Submit(Manifest manifest, TrapProgram trap, SlurmOptions given, SlurmCluster cluster)
    {
        Submission next = this with { Options = given.Over(Options) };

        // Without an answer from squeue nothing is submitted, since it might be there already.
        StudyCase[] cases = WithQueue(manifest, Tasks.Count == 0 ? [] : cluster.Tasks(JobName));
        string[] open =
        [
            .. cases
                .Where(found => found.State is CaseState.Waiting or CaseState.Partial or CaseState.Failed)
                .Select(found => found.Name),
        ];
        foreach (string[] names in open.Length == 0 ? [] : open.Chunk(cluster.LargestArray()))
        {
            string job = cluster.Submit(new ArrayScript(manifest.Folder, trap, names), JobName, next.Options);
            foreach ((int index, string name) in names.Index())
            {
                next.Tasks[name] = $"{job}_{index}";
            }

            // Slurm may refuse the next array, as at a limit on queued jobs.
            StoredJson.Write(manifest.Folder, FileName, next);
        }
    }

    /// <summary>Each case as its folder and the queue show it. Slurm is asked only about a submitted case that is not done.</summary>
    public StudyResult Survey(Manifest manifest, SlurmCluster cluster)
    {
        StudyCase[] cases = manifest.Survey();
        bool IsInDoubt(StudyCase found) => !found.IsDone && Tasks.ContainsKey(found.Name);
        try
        {
            return new StudyResult(
                manifest.Folder,
                Array.Exists(cases, IsInDoubt) ? WithQueue(manifest, cluster.Tasks(JobName)) : cases
            );
        }
        catch (InputException error)
        {
            return new StudyResult(
                manifest.Folder,
                [
                    .. cases.Select(found =>
                        IsInDoubt(found)
                            ? found with
                            {
                                Message = $"{found.Message} It may still be with Slurm. {error.Message}".Trim(),
                            }
                            : found
                    ),
                ]
            );
        }
    }

    /// <summary>The folders are read after the queue, so that a task that ends in between is not taken for lost.</summary>
    private StudyCase[] WithQueue(Manifest manifest, Dictionary<string, string> queue) =>
        Array.ConvertAll(manifest.Survey(), found =>
        {
            if (found.IsDone || !Tasks.TryGetValue(found.Name, out string? task))
            {
                return found;
            }

            string? state = queue.GetValueOrDefault(task);
            if (state is not null && !SlurmCluster.HasEnded(state))
            {
                return found with
                {
                    State = state is "RUNNING" or "COMPLETING" ? CaseState.Running : CaseState.Queued,
                    Message = $"Slurm task {task}.",
                };
            }

            bool neverStarted = found is { State: CaseState.Waiting, Message: "" };
            return neverStarted || found.State == CaseState.Failed
                ? found with
                {
                    State = CaseState.Failed,
                    Message =
                        $"{found.Message} Slurm task {task} has ended{(state is null ? "" : $" as {state}")}; see slurm/{task}.log.".Trim(),
                }
                : found;
        });
}
