namespace Trap.Engine;

/// <summary>Some decisions in a row of places, with the gates that they stand in.</summary>
internal sealed class DecisionSubset
{
    private readonly WorkModel model;
    private readonly Dictionary<int, int> places = [];
    private List<(int Option, int Place, double Entry)>[]? gateTerms;

    /// <param name="model">The model.</param>
    /// <param name="decisions">By place. A place with -1 stands for no decision.</param>
    public DecisionSubset(WorkModel model, int[] decisions)
    {
        (this.model, Decisions) = (model, decisions);
        for (int place = 0; place < decisions.Length; place++)
        {
            places[decisions[place]] = place;
        }
    }

    public int[] Decisions { get; }

    /// <summary>-1 for a decision that is not in it.</summary>
    public int PlaceOf(int decision) => places.GetValueOrDefault(decision, -1);

    /// <summary>The terms of a part's gates on these decisions.</summary>
    public List<(int Option, int Place, double Entry)> GateTermsIn(WorkPart part) =>
        (gateTerms ??= FindGateTerms())[part.Number];

    private List<(int Option, int Place, double Entry)>[] FindGateTerms()
    {
        List<(int, int, double)>[] terms = [.. model.Parts.Select(_ => new List<(int, int, double)>())];
        Gates gates = model.Gates;
        for (int place = 0; place < Decisions.Length; place++)
        {
            ReadOnlySpan<int> options = Decisions[place] < 0 ? [] : gates.ByDecision.Indices(Decisions[place]);
            for (int i = 0; i < options.Length; i++)
            {
                WorkPart part = model.Parts[gates.PartOf[options[i]]];
                terms[part.Number]
                    .Add((options[i] - part.FirstOption, place, gates.ByDecision.Values(Decisions[place])[i]));
            }
        }

        return terms;
    }
}
