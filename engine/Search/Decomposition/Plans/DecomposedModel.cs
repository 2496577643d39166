namespace Trap.Engine;

/// <summary>What the threads of one decomposition share. None of it changes.</summary>
internal sealed record DecomposedModel(
    WorkModel Model,
    ObjectiveSpace Space,
    Layout Layout,
    PlanFinisher Finisher,
    IMipSolver Mip
);
