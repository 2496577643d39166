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

    /// <summary>The part of the front to find; null for all that the method finds.</summary>
    public FrontPart? Part { get; set; }

    /// <summary>The limits on objectives that the model holds as rows.</summary>
    public IReadOnlyList<ObjectiveLimit> Limits { get; private init; } = [];

    /// <summary>The seconds that reading and building took.</summary>
    public IReadOnlyList<(string Phase, double Seconds)> Phases { get; set; } = [];

    /// <summary>What a result must say of the question that it answers.</summary>
    public IEnumerable<string> Notes =>
        Limits.Select(limit => limit.Sentence(Model)).Append(Part?.Meaning).OfType<string>();

    public LoadedModel Within(IReadOnlyList<ObjectiveLimit> limits) =>
        this with
        {
            Model = ObjectiveLimit.Impose(Model, limits),
            Limits = limits,
        };
}
