namespace Trap.Engine;

/// <summary>
/// Which objective stands for another in each scenario. A variation that is the very same expression as its objective
/// makes nothing uncertain, and so stands for none.
/// </summary>
internal sealed class Variations
{
    private readonly Dictionary<(int Scenario, int Objective), int> standIns = [];

    public Variations(IReadOnlyList<Objective> objectives)
    {
        List<string> names = [.. objectives.Select(objective => objective.Name)];
        List<int> all = [];
        foreach ((int place, Objective own) in objectives.Index())
        {
            if (own.Variation is not { } variation)
            {
                continue;
            }

            // A model that was cut down to some of its objectives may lack the two that a variation names.
            (int scenario, int objective) = (names.IndexOf(variation.Scenario), names.IndexOf(variation.Objective));
            if (scenario >= 0 && objective >= 0)
            {
                all.Add(place);
                if (!AreAlike(own, objectives[objective]))
                {
                    standIns[(scenario, objective)] = place;
                }
            }
        }

        All = [.. all];
    }

    public static Variations None { get; } = new([]);

    public int[] All { get; }

    /// <summary>Whether more than one objective is uncertain. The paper's net gain and Δ_diff need just one.</summary>
    public bool Matter => standIns.Count > 0;

    /// <summary>The objective that has another's value in a scenario; mostly that one itself.</summary>
    public int In(int scenario, int objective) => standIns.GetValueOrDefault((scenario, objective), objective);

    private static bool AreAlike(Objective first, Objective second) =>
        first.Constant == second.Constant
        && first.Columns.SequenceEqual(second.Columns)
        && first.Coefficients.SequenceEqual(second.Coefficients);
}
