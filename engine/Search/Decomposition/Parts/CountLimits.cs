namespace Trap.Engine;

/// <summary>
/// Holds the tasks that decisions have opened options for to their number of options in use, like (2c). Otherwise a
/// fourth machine would seem to help a job that may use three. It closes the options with the least room, which
/// restricts the part's linear programme, so no bound may be taken meanwhile.
/// </summary>
internal sealed class CountLimits(WorkPart part, GubColumns columns, RowRoom room)
{
    private const int MostRemembered = 10_000;

    private readonly List<(int Option, double Upper)> closed = [];

    // By task, a hash of the options that the decisions have opened for it.
    private readonly Dictionary<int, ulong> opened = [];

    // What each task has kept of such options. Choosing anew would make like decisions differ by chance.
    private readonly Dictionary<(int Task, ulong Opened), int[]> kept = [];

    public bool IsImposed => closed.Count > 0;

    /// <summary>Repeats the earlier choices of the tasks that have the same options again.</summary>
    /// <param name="touched">The options whose gates the decisions have changed.</param>
    public void Recall(List<int> touched)
    {
        opened.Clear();
        foreach (int option in touched)
        {
            int task = part.Options[option].Task;
            bool hasChoice = part.TaskStarts[task + 1] - part.TaskStarts[task] > part.Tasks[task].MostInUse;
            if (hasChoice && columns.Upper[option] > 0)
            {
                opened[task] = opened.GetValueOrDefault(task) + Jitter.Hash((ulong)option);
            }
        }

        foreach ((int task, ulong hash) in opened)
        {
            if (kept.TryGetValue((task, hash), out int[]? options))
            {
                KeepOnly(task, options);
            }
        }
    }

    /// <summary>False where the last solution keeps every limit.</summary>
    public bool TryImpose()
    {
        List<int> scattered = [.. opened.Keys.Where(IsScattered)];
        scattered.ForEach(KeepRoomiest);
        return scattered.Count > 0;
    }

    /// <summary>Opens again what it has closed.</summary>
    public void Lift()
    {
        closed.ForEach(entry => columns.SetUpper(entry.Option, entry.Upper));
        closed.Clear();
    }

    private bool IsScattered(int task)
    {
        int inUse = 0;
        for (int option = part.TaskStarts[task]; option < part.TaskStarts[task + 1]; option++)
        {
            inUse += columns.Values[option] > DualSimplex.Feasibility && !part.Options[option].IsUnserved ? 1 : 0;
        }

        return inUse > part.Tasks[task].MostInUse;
    }

    private IEnumerable<int> OpenOptionsOf(int task) => part.OptionsOf(task).Where(option => columns.Upper[option] > 0);

    private void KeepRoomiest(int task)
    {
        double ShareAtMost(int option) => (RowRoom.FixedShare * columns.Values[option]) + room.ShareFor(option);
        int[] roomiest = [.. OpenOptionsOf(task).OrderByDescending(ShareAtMost).Take(part.Tasks[task].MostInUse)];
        if (kept.Count == MostRemembered)
        {
            kept.Clear();
        }

        kept[(task, opened[task])] = roomiest;
        KeepOnly(task, roomiest);
    }

    private void KeepOnly(int task, int[] options)
    {
        foreach (int option in OpenOptionsOf(task).Where(option => !options.Contains(option)))
        {
            closed.Add((option, columns.Upper[option]));
            columns.SetUpper(option, 0);
        }
    }
}
