namespace Trap.Engine;

/// <summary>A result with what it was computed from: all that the result folder and the report tell.</summary>
/// <param name="Result">What was found.</param>
/// <param name="Factory">The factory as the model saw it; null for other models.</param>
/// <param name="InputName">The input's file or folder name, without its path.</param>
/// <param name="ModelName">The variant's name.</param>
/// <param name="Settings">The variant's own options, with their values as text.</param>
internal sealed record Run(
    SolveResult Result,
    Factory? Factory,
    string InputName,
    string ModelName,
    IReadOnlyList<(string Name, string Value)> Settings
)
{
    /// <summary>How the factory that was solved differs from the input.</summary>
    public IReadOnlyList<FactoryChange> Changes { get; init; } = Factory?.Changes ?? [];

    /// <summary>Set where the run scored a given plan instead of seeking plans.</summary>
    public Evaluation? Evaluation { get; init; }

    /// <summary>What a factory that has no plan must leave undone, where that was found.</summary>
    public Shortfall? Shortfall { get; init; }

    /// <summary>Whether the search goes on. Such a result is written often, so its loads are not levelled.</summary>
    public bool IsInterim { get; init; }

    /// <summary>Cuts short what only improves its files.</summary>
    public CancellationToken Interrupt { get; init; }

    /// <summary>The key of its journal, by which a later run knows a result of its own model.</summary>
    public string? JournalKey { get; init; }

    /// <summary>Where its files were written, if anywhere.</summary>
    public string? Folder { get; init; }
}
