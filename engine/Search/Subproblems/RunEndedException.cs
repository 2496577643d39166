namespace Trap.Engine;

/// <summary>Ends a run early. What is known by then is its result.</summary>
internal sealed class RunEndedException(Status status, string reason) : Exception(reason)
{
    public Status Status => status;
}

/// <summary>Ends a trial of the fast path, which has met a master that is not small and easy.</summary>
internal sealed class TrialFailedException : Exception;
