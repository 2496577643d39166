namespace Trap.Engine;

/// <summary>Ends a run early. What is known by then is its result.</summary>
internal sealed class RunEndedException(Status status, string reason) : Exception(reason)
{
    public Status Status => status;
}
