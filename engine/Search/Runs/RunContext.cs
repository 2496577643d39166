namespace Trap.Engine;

/// <summary>What a search borrows from whoever started the run.</summary>
/// <param name="Clock">The run's clock.</param>
/// <param name="Folder">The locked folder that holds the journal; null for a run without one.</param>
/// <param name="Interrupt">Ends the run with what it has found.</param>
internal sealed record RunContext(RunClock Clock, FolderLock? Folder, CancellationToken Interrupt) : IDisposable
{
    /// <summary>Puts a stand-in around the solver, as tests do.</summary>
    public Func<IMipSolver, IMipSolver> WrapSolver { get; init; } = solver => solver;

    /// <summary>Picks the workers for tests and measurements. See <see cref="Roster.Choice"/>.</summary>
    public string? Workers { get; init; } = Environment.GetEnvironmentVariable("TRAP_WORKERS");

    /// <summary>Whether a fault in one worker ends the run. The tests set this, so that none can hide.</summary>
    public bool IsStrict { get; init; } = Environment.GetEnvironmentVariable("TRAP_STRICT") == "1";

    /// <summary>The bytes of memory at which the run stops with what it has: half of the machine's.</summary>
    public long MostMemory { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;

    /// <summary>Is told of each fact of a run without a journal, as tests are.</summary>
    public IFactLog? Witness { get; init; }

    /// <summary>Receives a usable result whenever a long run has a better one.</summary>
    public Action<SolveResult>? OnInterimResult { get; init; }

    /// <summary>What an earlier run on a like model has left to start from.</summary>
    public Carryover? Carryover { get; init; }

    /// <summary>Starts a clock now, and locks the journal's folder where the options name one.</summary>
    public static RunContext Start(SolveOptions options, CancellationToken interrupt) =>
        new(new RunClock(), options.JournalFolder is { } folder ? FolderLock.Take(folder) : null, interrupt);

    public void Dispose() => Folder?.Dispose();
}
