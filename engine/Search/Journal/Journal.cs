namespace Trap.Engine;

/// <summary>
/// Keeps every fact that a run proves, so that a repeat goes on from there. docs/resuming.md describes the file.
/// </summary>
internal sealed class Journal(JournalFile file, Task<byte[]> key, RunRecord record) : IFactLog, IDisposable
{
    public const string FileName = "journal.trap";

    private readonly Lock gate = new();
    private bool hasWarned;
    private bool isResumed;
    private CancellationToken stopping;

    // Another run's records stay, as its result does, until this one has a plan. Its own wait here so long.
    private List<byte[]>? waiting;

    /// <summary>The key of this run.</summary>
    public string Key => Convert.ToHexStringLower(key.Result);

    /// <summary>The key that the file had when the run began.</summary>
    public string? EarlierKey { get; private set; }

    /// <summary>Whether the run has taken over all that the file held, and added a plan or a proof.</summary>
    public bool HasGrown { get; private set; }

    private LinearModel? Model { get; init; }

    /// <summary>Opens the journal of a locked folder, and starts on the key while the search is prepared.</summary>
    public static Journal Open(FolderLock folder, LinearModel model, SolveOptions options, RunRecord record)
    {
        string path = Path.Combine(folder.Folder, FileName);
        try
        {
            var file = new JournalFile(
                new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0),
                path
            );
            folder.Journal = new Journal(file, Task.Run(() => RunKey.Of(model, options)), record) { Model = model };
            return folder.Journal;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"Cannot open \"{path}\": {error.Message.TrimEnd('.')}. Make room, or choose another folder."
            );
        }
    }

    /// <summary>
    /// Hands over what earlier runs of the same model proved, and from then on keeps what this one proves.
    /// </summary>
    /// <param name="space">The model's objectives.</param>
    /// <param name="knowledge">Receives the plans and proofs.</param>
    /// <param name="trustsEarlyProofs">Says from the plans whether the first release's proofs hold.</param>
    /// <param name="stop">Ends the reading.</param>
    /// <returns>How far their relaxations had grown.</returns>
    public List<WarmStart> Resume(
        ObjectiveSpace space,
        Knowledge knowledge,
        Predicate<IReadOnlyList<Point>> trustsEarlyProofs,
        CancellationToken stop
    )
    {
        (record.Log, stopping) = (this, stop);
        EarlierKey = file.Read() is { } first ? Convert.ToHexStringLower(first) : null;
        if (EarlierKey is null)
        {
            StartAfresh("");
        }
        else if (EarlierKey != Key)
        {
            StartAfresh(": the journal was of another model or method");
        }
        else if (record.Time("resume", () => Replay(space, stop)) is not { } facts)
        {
            StartAfresh(": the journal held a record that the model does not bear out");
        }
        else
        {
            if (facts.EarlyEmptyRegions.Count == 0 || trustsEarlyProofs(facts.Plans))
            {
                facts.EarlyEmptyRegions.ForEach(knowledge.AddEmpty);
            }
            else
            {
                record.Report("an earlier release's proofs are made again, since this model's numbers are large");
            }

            facts.EmptyRegions.ForEach(knowledge.AddEmpty);
            facts.Plans.ForEach(knowledge.AddPlan);
            return facts.WarmStarts;
        }

        return [];
    }

    /// <summary>Whether a key is that of this run's model under one of these options.</summary>
    public bool IsOfModel(string otherKey, IEnumerable<SolveOptions> options) =>
        Model is { } model && options.Any(other => Convert.ToHexStringLower(RunKey.Of(model, other)) == otherKey);

    public void AddEmpty(Region region) => AddFact(Facts.Encode(region));

    public void AddPlan(Point plan)
    {
        TakeOverFile();
        AddFact(Facts.Encode(plan.Assignment));
    }

    public void AddWarmStart(WarmStart start) => Append(Facts.Encode(start));

    public void Dispose()
    {
        if (!stopping.IsCancellationRequested)
        {
            TakeOverFile();
        }

        file.Dispose();
    }

    private void TakeOverFile()
    {
        lock (gate)
        {
            if (waiting is { } records)
            {
                waiting = null;
                file.Clear();
                records.ForEach(Append);
            }
        }
    }

    private void StartAfresh(string reason)
    {
        waiting = [];
        if (EarlierKey is null)
        {
            TakeOverFile();
        }

        record.Report($"starting afresh{reason}");
    }

    /// <summary>Null where a fact is false, for then none can be trusted.</summary>
    private Facts? Replay(ObjectiveSpace space, CancellationToken stop)
    {
        var facts = new Facts(space);
        while (file.Read() is { } content)
        {
            if (!facts.TryAdd(content))
            {
                return null;
            }

            if (stop.IsCancellationRequested)
            {
                // The records that were not read stay for the next run, so nothing may be written over them.
                record.Log = null;
                return facts;
            }
        }

        string damage = file.HasRest ? "; its end was damaged and is worked out again" : "";
        file.DropRest();
        isResumed = true;
        int proofs = facts.EmptyRegions.Count + facts.EarlyEmptyRegions.Count;
        record.Report($"resuming from the journal (plans: {facts.Plans.Count}, proofs: {proofs}){damage}");
        return facts;
    }

    private void AddFact(byte[] content)
    {
        HasGrown = isResumed;
        Append(content);
    }

    /// <summary>Each fact is true by itself, so one that finds no room can be left out while the run goes on.</summary>
    private void Append(byte[] content)
    {
        lock (gate)
        {
            if (waiting is not null)
            {
                waiting.Add(content);
                return;
            }

            try
            {
                if (file.IsEmpty)
                {
                    file.Append(key.Result);
                }

                file.Append(content);
            }
            catch (Exception error)
                when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
            {
                // The last of these is how .NET reports a file that has reached the system's limit on its size.
                if (!hasWarned)
                {
                    record.Report(
                        $"cannot write to the journal: {error.Message.TrimEnd('.')}. "
                            + "The run goes on; make room for its result."
                    );
                }

                hasWarned = true;
            }
        }
    }
}
