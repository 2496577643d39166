namespace Trap.Engine;

/// <summary>A part, with the jobs that its operations are.</summary>
internal sealed class Part(string name, int index) : Member(name, index)
{
    /// <summary>Each job once, with its operation as written; that is empty where the routings name none.</summary>
    public Dictionary<Job, string> Operations { get; } = [];
}

/// <summary>
/// The jobs and parts that the tables of routings name. A later table may spell them in another case or padding, but
/// within one table two spellings are two jobs.
/// </summary>
internal sealed class JobList
{
    private readonly List<Job> jobs = [];
    private readonly HashSet<string> names = [];
    private readonly OrderedDictionary<string, Part> parts = [];
    private readonly NameIndex<Job> earlierJobs = new([]);
    private readonly NameIndex<Part> earlierParts = new([]);
    private (int Jobs, int Parts) closed;

    public IReadOnlyList<Job> All => jobs;

    public IReadOnlyCollection<Part> Parts => parts.Values;

    /// <summary>The job that an earlier table has named so, or else a new one. The operation may be empty.</summary>
    public Job Add(string lead, string operation)
    {
        // The part "A-1" with the operation 2 must not meet the part "A" with the operation "1-2".
        string name = operation.Length > 0 ? $"{lead}-{operation}" : lead;
        if (
            earlierJobs.Find(name) is { } known
            && (operation.Length == 0 || known.Part is null || earlierParts.Find(lead)?.Name == known.Part)
        )
        {
            return known;
        }

        string free = name;
        for (int count = 2; !names.Add(free); count++)
        {
            free = $"{name} ({count})";
        }

        jobs.Add(new Job(free, jobs.Count));
        return jobs[^1];
    }

    /// <summary>The jobs of a part that an earlier table has named, or none.</summary>
    public Job[] OperationsOf(string part) => [.. earlierParts.Find(part)?.Operations.Keys.AsEnumerable() ?? []];

    public void AddTo(string part, Job job, string operation)
    {
        Part owner = parts.GetValueOrDefault(part)
            ?? earlierParts.Find(part)
            ?? (parts[part] = new Part(part, parts.Count));
        job.Part ??= owner.Name;
        owner.Operations.TryAdd(job, operation);
    }

    /// <summary>Gives the jobs that the table was the first to name.</summary>
    public List<Job> CloseTable()
    {
        List<Job> added = jobs[closed.Jobs..];
        earlierJobs.Add(added);
        earlierParts.Add(parts.Values.Skip(closed.Parts));
        closed = (jobs.Count, parts.Count);
        return added;
    }
}
