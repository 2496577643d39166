namespace Trap.Engine;

/// <summary>Says of an objective that it takes another one's place in a scenario, as "worst excess" does.</summary>
/// <param name="Scenario">The name of a scenario other than the nominal one.</param>
/// <param name="Objective">The name of the objective that it stands for there.</param>
internal sealed record Variation(string Scenario, string Objective)
{
    public string Name => $"{Scenario} {Objective}";

    /// <summary>The sense of the objective that it stands for. It refuses names that do not fit.</summary>
    public Sense SenseAmong(IReadOnlyList<Objective> objectives)
    {
        string[] scenarios = [.. objectives.Where(known => known.IsScenario).Select(known => known.Name)];
        Objective[] others = [.. objectives.Where(known => known is { IsScenario: false, Variation: null })];
        if (!scenarios.Contains(Scenario))
        {
            throw new InputException(
                $"The model has no scenario \"{Scenario}\".{Spelling.Suggest(Scenario, scenarios)}"
            );
        }

        if (Scenario == scenarios[0])
        {
            throw new InputException(
                $"\"{Scenario}\" is the nominal scenario, in which \"{Objective}\" has its own value. Name another."
            );
        }

        return Array.Find(others, known => known.Name == Objective)?.Sense
            ?? throw new InputException(
                $"The model has no objective \"{Objective}\" beside its scenarios."
                    + Spelling.Suggest(Objective, others.Select(known => known.Name))
            );
    }
}
