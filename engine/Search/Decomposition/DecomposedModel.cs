namespace Trap.Engine;

/// <summary>What the threads of one decomposition share. None of it changes.</summary>
internal sealed record DecomposedModel(WorkModel Model, ObjectiveSpace Space, Layout Layout, IMipSolver Mip)
{
    public PlanFinisher Finisher { get; } = new(Space, Layout);

    /// <summary>Null for a model that does not fall apart into decisions and work.</summary>
    public static DecomposedModel? Of(ObjectiveSpace space, Layout layout, IMipSolver mip) =>
        WorkModel.Of(layout.Model, layout.Costs) is { } model ? new DecomposedModel(model, space, layout, mip) : null;
}
