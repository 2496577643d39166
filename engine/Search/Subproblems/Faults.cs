namespace Trap.Engine;

/// <summary>A bug in one way of solving ends that way with a note. The plans that were checked are still plans.</summary>
internal static class Faults
{
    // The tests set this, so that no fault can hide behind the other workers.
    private static readonly bool AreFatal = Environment.GetEnvironmentVariable("TRAP_STRICT") == "1";

    /// <summary>Whether the run can go on without whatever threw this.</summary>
    public static bool CanSurvive(Exception error) =>
        !AreFatal
        && error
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
