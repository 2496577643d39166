namespace Trap.Engine;

/// <summary>How a table of routings names its jobs: in a column of their own, or as a part and an operation.</summary>
internal sealed class RoutedJobs
{
    // Beside a job these may rank its machines, but beside a part they number its operations.
    private static readonly Column Sequence = new("operation", "sequence", "seq", "seq no", "sequence no");

    private readonly Table table;
    private readonly int job;
    private readonly int part;
    private readonly Dictionary<(string Lead, string Operation), Job?> jobs = [];
    private int lead;
    private int operation;
    private bool isComposed;

    private RoutedJobs(Table table)
    {
        this.table = table;
        job = table.Find(KnownColumns.Job);
        part = job == Table.Absent ? table.Peek(KnownColumns.Part) : table.PeekFirst(KnownColumns.Part);
        operation = table.PeekFirst(KnownColumns.Operation);
    }

    /// <summary>Whether the table has the columns to name a job.</summary>
    public bool IsPlaced => lead != Table.Absent;

    /// <summary>Whether a column headed "job" holds only the operation, here and so in the demand too.</summary>
    public bool JobIsOperation { get; private set; }

    /// <summary>The columns that name the job. The second may be absent.</summary>
    public int[] Columns => [lead, isComposed ? operation : Table.Absent];

    /// <summary>What a column "job" holds is judged from all tables, so that they name jobs alike.</summary>
    public static List<RoutedJobs> Of(List<Table> tables, Func<bool> isDemandByPart)
    {
        List<RoutedJobs> all = tables.ConvertAll(table => new RoutedJobs(table));
        List<RoutedJobs> withJob = all.FindAll(one => one.job != Table.Absent);
        bool hasOperations = Varies(withJob.SelectMany(one => one.Pairs(one.operation, one.job)));
        bool servesParts =
            Varies(withJob.Where(one => one.operation == Table.Absent).SelectMany(one => one.Pairs(one.part, one.job)))
            && isDemandByPart();
        all.ForEach(one => one.Place(hasOperations, servesParts));
        return all;
    }

    /// <summary>The job of a row. A fault is reported and gives null.</summary>
    public Job? Read(SheetRow row, JobList list)
    {
        string? first = table.Name(row, lead, isComposed ? "part" : "job");
        string? second = isComposed ? table.Name(row, operation, "operation") : "";
        if (first is null || second is null)
        {
            return null;
        }

        if (!jobs.TryGetValue((first, second), out Job? found))
        {
            found = jobs[(first, second)] = Add(row, first, second, list);
        }

        string[] owners = [isComposed ? first : "", part == lead ? "" : CellText.Show(row[part])];
        foreach (string owner in owners.Where(name => name.Length > 0 && found is not null))
        {
            list.AddTo(owner, found!, CellText.Show(row[operation]));
        }

        return found;
    }

    /// <summary>Notes that the column of parts beside the jobs is in use.</summary>
    public void UseParts() => table.Take(part == lead ? Table.Absent : part, "part");

    /// <summary>Whether a column differs between the rows of one job, as an operation would.</summary>
    public bool VariesWithinAJob(int column) => Varies(Pairs(column, lead, Columns[1]));

    /// <summary>Says how jobs were named, and warns of those that a slip of the keyboard may have split.</summary>
    public void Explain(List<Job> added)
    {
        if (isComposed && jobs.Values.FirstOrDefault() is { } example)
        {
            table.Notes.Add($"A part and an operation make a job, such as {Problems.Quote(example.Name)}.");
        }

        HashSet<Job?> isAdded = [.. added];
        var twins = jobs.Where(entry => isAdded.Contains(entry.Value))
            .GroupBy(
                entry => (CellText.Unpadded(entry.Key.Lead), CellText.Unpadded(entry.Key.Operation)),
                entry => entry.Value!
            )
            .Where(group => group.Count() > 1);
        foreach (Job[] pair in twins.Take(10).Select(group => group.ToArray()))
        {
            table.Reading.Warn(
                table.Sheet.Place,
                $"{Problems.Quote(pair[0].Name)} and {Problems.Quote(pair[1].Name)} were read as two jobs. "
                    + "If they are one, spell them alike."
            );
        }
    }

    private static bool Varies(IEnumerable<((object?, object?) Key, string Value)> pairs) =>
        pairs.Distinct().CountBy(pair => pair.Key).Any(count => count.Value > 1);

    private IEnumerable<((object?, object?), string)> Pairs(int column, int within, int alsoWithin = Table.Absent) =>
        from row in column == Table.Absent ? [] : table.Rows
        where row[column] is not null
        select ((row[within], row[alsoWithin]), CellText.Loose(CellText.Show(row[column])));

    private void Place(bool hasOperations, bool servesParts)
    {
        if (job == Table.Absent)
        {
            operation = operation == Table.Absent && part != Table.Absent ? table.PeekFirst(Sequence) : operation;
            (lead, operation) = part == Table.Absent ? (operation, Table.Absent) : (part, operation);
            isComposed = operation != Table.Absent;
        }
        else if (operation == Table.Absent && part != Table.Absent && servesParts)
        {
            // The same job for two parts, each with its own demand: the "job" is only the kind of work.
            (lead, operation, isComposed, JobIsOperation) = (part, job, true, true);
        }
        else
        {
            // Where each job has one operation, that only describes it.
            (lead, isComposed) = (job, hasOperations && operation != Table.Absent);
        }

        table.Take(lead, isComposed ? "part" : "job");
        table.Take(operation, "operation");
    }

    // A list of candidates may name a part without its operation, which would else be made twice.
    private Job? Add(SheetRow row, string first, string second, JobList list)
    {
        Job[] ofPart = lead == part && !isComposed ? list.OperationsOf(first) : [];
        if (ofPart.Length > 1)
        {
            table.Report(row, $"part {Problems.Quote(first)} has several operations. Name one in a column operation.");
            return null;
        }

        return ofPart.FirstOrDefault() ?? list.Add(first, second);
    }
}
