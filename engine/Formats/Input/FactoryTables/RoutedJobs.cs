namespace Trap.Engine;

/// <summary>A part, with the jobs that its operations are.</summary>
internal sealed class Part(string name, int index) : Member(name, index)
{
    /// <summary>Each job once, with its operation as written; that is empty where the routings name none.</summary>
    public Dictionary<Job, string> Operations { get; } = [];
}

/// <summary>The jobs that the routings name: in a column of their own, or as a part and an operation.</summary>
internal sealed class RoutedJobs
{
    // Beside a job these may rank its machines, but beside a part they number its operations.
    private static readonly Column Sequence = new("operation", "sequence", "seq", "seq no", "sequence no");

    private readonly Table table;
    private readonly int lead;
    private readonly int operation;
    private readonly int part;
    private readonly bool isComposed;
    private readonly Dictionary<(string Lead, string Operation), Job> jobs = [];
    private readonly HashSet<string> names = [];
    private readonly Dictionary<string, Part> parts = [];

    public RoutedJobs(Table table, Func<bool> isDemandByPart)
    {
        this.table = table;
        int job = table.Find(KnownColumns.Job);
        part = job == Table.Absent ? table.Peek(KnownColumns.Part) : table.PeekFirst(KnownColumns.Part);
        operation = table.PeekFirst(KnownColumns.Operation);
        if (job == Table.Absent)
        {
            operation = operation == Table.Absent && part != Table.Absent ? table.PeekFirst(Sequence) : operation;
            (lead, operation) = part == Table.Absent ? (operation, Table.Absent) : (part, operation);
            isComposed = operation != Table.Absent;
        }
        else if (operation == Table.Absent && Varies(part, job) && isDemandByPart())
        {
            // The same job for two parts, each with its own demand: the "job" is only the kind of work.
            (lead, operation, isComposed, JobIsOperation) = (part, job, true, true);
        }
        else
        {
            // Where each job has one operation, that only describes it.
            (lead, isComposed) = (job, Varies(operation, job));
        }

        table.Take(lead, isComposed ? "part" : "job");
        table.Take(operation, "operation");
    }

    /// <summary>Whether the table has the columns to name a job.</summary>
    public bool IsPlaced => lead != Table.Absent;

    /// <summary>Whether a column headed "job" holds only the operation, here and so in the demand too.</summary>
    public bool JobIsOperation { get; }

    public IReadOnlyCollection<Job> All => jobs.Values;

    public bool IsEmptyIn(SheetRow row) => row[lead] is null;

    /// <summary>The job of a row. A fault is reported and gives null.</summary>
    public Job? Read(SheetRow row)
    {
        string? first = table.Name(row, lead, isComposed ? "part" : "job");
        string? second = isComposed ? table.Name(row, operation, "operation") : "";
        if (first is null || second is null)
        {
            return null;
        }

        if (!jobs.TryGetValue((first, second), out Job? job))
        {
            job = jobs[(first, second)] = new Job(FreeName(isComposed ? $"{first}-{second}" : first), jobs.Count);
        }

        AddTo(isComposed ? first : "", job, row);
        AddTo(part == lead ? "" : CellText.Show(row[part]), job, row);
        return job;
    }

    /// <summary>The way to find the jobs from another table, once all rows are read.</summary>
    public JobIndex Index() =>
        new(All, parts.Values, () => table.Take(part == lead ? Table.Absent : part, "part"))
        {
            JobIsOperation = JobIsOperation,
        };

    /// <summary>Whether a column differs between the rows of one job, as an operation would.</summary>
    public bool VariesWithinAJob(int column) => Varies(column, lead, isComposed ? operation : Table.Absent);

    /// <summary>Says how jobs were named, and warns of those that a slip of the keyboard may have split.</summary>
    public void Explain()
    {
        if (isComposed && jobs.Count > 0)
        {
            table.Notes.Add($"A part and an operation make a job, such as {Problems.Quote(All.First().Name)}.");
        }

        var twins = All.GroupBy(job => CellText.Unpadded(job.Name)).Where(group => group.Count() > 1);
        foreach (Job[] pair in twins.Take(10).Select(group => group.ToArray()))
        {
            table.Reading.Warn(
                table.Sheet.Place,
                $"{Problems.Quote(pair[0].Name)} and {Problems.Quote(pair[1].Name)} were read as two jobs. "
                    + "If they are one, spell them alike."
            );
        }
    }

    private bool Varies(int column, int within, int alsoWithin = Table.Absent) =>
        column != Table.Absent
        && table
            .Rows.Where(row => row[column] is not null)
            .GroupBy(row => (row[within], row[alsoWithin]), row => CellText.Loose(CellText.Show(row[column])))
            .Any(values => values.Distinct().Skip(1).Any());

    // The part "A-1" with the operation 2 must not meet the part "A" with the operation "1-2".
    private string FreeName(string name)
    {
        string free = name;
        for (int count = 2; !names.Add(free); count++)
        {
            free = $"{name} ({count})";
        }

        return free;
    }

    private void AddTo(string name, Job job, SheetRow row)
    {
        if (name.Length > 0)
        {
            Part owner = parts.GetValueOrDefault(name) ?? (parts[name] = new Part(name, parts.Count));
            job.Part ??= name;
            owner.Operations.TryAdd(job, CellText.Show(row[operation]));
        }
    }
}
