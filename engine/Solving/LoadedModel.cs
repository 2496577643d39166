namespace Trap.Engine;

/// <summary>A compiled model with what it was made from.</summary>
/// <param name="Model">What is solved.</param>
/// <param name="Factory">The factory as the model saw it; null for other models.</param>
/// <param name="Standard">The standard model of any factory, against which a lack of plans is explained.</param>
internal sealed record LoadedModel(LinearModel Model, Factory? Factory, FactoryModels? Standard)
{
    /// <summary>The variant's own options, with their values as text.</summary>
    public IReadOnlyList<(string Name, string Value)> Settings { get; set; } = [];

    /// <summary>How the factory that the model was built from differs from the input.</summary>
    public IReadOnlyList<FactoryChange> Changes { get; set; } = Factory?.Changes ?? [];

    /// <summary>Qualifications to evaluate, in place of a search for the best ones.</summary>
    public GivenPlan? Plan { get; set; }

    /// <summary>The seconds that reading and building took.</summary>
    public IReadOnlyList<(string Phase, double Seconds)> Phases { get; set; } = [];
}
