namespace Trap.Engine;

/// <summary>
/// A bug in one way of solving ends that way with a note. The plans that were checked are still plans.
/// </summary>
internal static class Faults
{
    /// <summary>Whether this is a bug, and not one of the ways in which a run or a trial ends.</summary>
    public static bool IsFault(Exception error) =>
        error
            is not (
                OperationCanceledException
                or RunEndedException
                or SetbackException
                or InputException
                or OutOfMemoryException
            );

    public static string Describe(string worker, Exception error) =>
        $"The worker \"{worker}\" ended at a fault in Trap ({error.GetType().Name} in {error.TargetSite?.Name}), "
        + "and the run went on without it. Every listed plan was checked. Please report this with the input.";
}
