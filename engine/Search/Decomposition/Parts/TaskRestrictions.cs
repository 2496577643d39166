namespace Trap.Engine;

/// <summary>An option with the largest share of its task that it may take.</summary>
internal readonly record struct Allotment(int Option, double Share);

/// <summary>
/// Holds tasks to some of their options for a while. That restricts a part's linear programme, so no bound may be taken
/// meanwhile.
/// </summary>
internal sealed class TaskRestrictions(WorkPart part, GubColumns columns)
{
    private readonly double[]?[] saved = new double[]?[part.Tasks.Length];

    /// <summary>Takes the place of any earlier restriction of the task. The shares add up to 1 at least.</summary>
    public void Impose(int task, Allotment[] allotments)
    {
        (int first, int end) = (part.TaskStarts[task], part.TaskStarts[task + 1]);
        saved[task] ??= columns.Upper[first..end];
        columns.Upper.AsSpan(first..end).Clear();
        foreach ((int option, double share) in allotments)
        {
            columns.SetUpper(option, share);
        }
    }

    public void Lift()
    {
        for (int task = 0; task < saved.Length; task++)
        {
            foreach ((int place, double upper) in saved[task]?.Index() ?? [])
            {
                columns.SetUpper(part.TaskStarts[task] + place, upper);
            }

            saved[task] = null;
        }
    }
}
