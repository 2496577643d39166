namespace Trap.Engine;

/// <summary>Finds the jobs that a row of demand is for: one job, or all the operations of a part.</summary>
/// <param name="jobs">The factory's jobs.</param>
/// <param name="parts">The parts that the routings name, if any.</param>
/// <param name="useParts">Called when a part is first looked up, for the account of the routings.</param>
internal sealed class JobIndex(IReadOnlyCollection<Job> jobs, IReadOnlyCollection<Part> parts, Action useParts)
{
    private readonly NameIndex<Job> jobsByName = new(jobs);
    private readonly NameIndex<Part> partsByName = new(parts);
    private readonly Dictionary<(string, string, bool), Job[]> found = [];
    private bool hasUsedParts;

    public int Count => jobs.Count;

    /// <summary>Whether a column headed "job" holds only the operation.</summary>
    public bool JobIsOperation { get; init; }

    /// <summary>The jobs, or none. The operation is empty where the row has none.</summary>
    public Job[] Find(string name, string operation, bool isPart)
    {
        if (!found.TryGetValue((name, operation, isPart), out Job[]? result))
        {
            found[(name, operation, isPart)] = result = Search(name, operation, isPart);
        }

        return result;
    }

    /// <summary>The part that a name stands for, or else the job; null where the routings have neither.</summary>
    public Member? PartOrJob(string name) => partsByName.Find(name) ?? (Member?)jobsByName.Find(name);

    /// <summary>Why <see cref="Find"/> gave none.</summary>
    public string Fault(string name, string operation, bool isPart) =>
        partsByName.Find(name) is not null
            ? $"part {Problems.Quote(name)} has no operation {Problems.Quote(operation)} in the routings."
            : $"{(isPart ? "part" : "job")} {Problems.Quote(name)} is not in the routings."
                + (isPart && parts.Count > 0 ? partsByName.Suggest(name) : jobsByName.Suggest(name));

    private static Job[] OfOperation(Part part, string operation)
    {
        Job[] Where(Func<string, string> form) =>
            [.. part.Operations.Where(entry => form(entry.Value) == form(operation)).Select(entry => entry.Key)];
        return Where(text => text) is [_, ..] exact ? exact
            : Where(CellText.Unpadded) is [_] alike ? alike
            : [];
    }

    private Job[] Search(string name, string operation, bool isPart)
    {
        Job? named = jobsByName.Find(name);
        Part? part = isPart || named is null ? partsByName.Find(name) : null;
        Job[] ofPart =
            part is null ? []
            : operation.Length == 0 ? [.. part.Operations.Keys]
            : OfOperation(part, operation);
        if (ofPart.Length > 0)
        {
            if (!hasUsedParts)
            {
                hasUsedParts = true;
                useParts();
            }

            return ofPart;
        }

        Job? composed = operation.Length > 0 ? jobsByName.Find($"{name}-{operation}") : null;
        return (composed ?? (part is null ? named : null)) is { } job ? [job] : [];
    }
}
