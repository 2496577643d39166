namespace Trap.Engine;

/// <summary>Ends a run early. What is known by then is its result.</summary>
internal sealed class RunEndedException(Status status, string reason) : Exception(reason)
{
    public Status Status => status;
}

/// <summary>Why an exact method cannot go on.</summary>
internal enum Setback
{
    /// <summary>Its trial has used up its work.</summary>
    OutOfWork,

    /// <summary>Its trial has met a master that is not small and easy.</summary>
    HardMaster,

    /// <summary>The front has infinitely many points.</summary>
    Continuum,
}

/// <summary>
/// Unwinds an exact method, which knows only its questions. Whoever ran the method turns this into an outcome.
/// </summary>
internal sealed class SetbackException(Setback setback) : Exception
{
    public Setback Setback => setback;
}
