namespace Trap.Engine;

/// <summary>
/// The comment by which a model's file says that an objective is another one's value in a scenario, which neither MPS
/// nor LP can state: TRAP VARIATION name scenario objective.
/// </summary>
internal sealed class VariationNotes(ModelLines lines)
{
    private readonly Dictionary<string, (Variation Variation, int Line)> notes = [];

    /// <summary>The comments, without their mark, of a model whose objectives have these names in the file.</summary>
    public static IEnumerable<string> Of(LinearModel model, IReadOnlyList<string> names)
    {
        string InFile(string objective) => names[model.PlaceOfObjective(objective)];
        return from objective in model.Objectives
            let variation = objective.Variation
            where variation is not null
            let own = new[] { objective.Name, variation.Scenario, variation.Objective }
            select $"TRAP VARIATION {string.Join(' ', own.Select(InFile))}";
    }

    /// <summary>Takes note of a comment's words after its mark, if it is such a comment.</summary>
    public void Read(string[] words)
    {
        if (words is ["TRAP", "VARIATION", .. var names])
        {
            if (names is not [string name, string scenario, string objective])
            {
                throw lines.Fault(
                    "this comment needs three names: the objective's, a scenario and the one it stands for."
                );
            }

            notes[name] = (new Variation(Problems.Printable(scenario), Problems.Printable(objective)), lines.Number);
        }
    }

    /// <summary>Adds an objective that is no scenario, as a variation where a comment says so.</summary>
    public void Add(ModelBuilder builder, string name, Sense sense, IEnumerable<Term> terms, double constant)
    {
        if (!notes.Remove(name, out (Variation Variation, int Line) note))
        {
            builder.AddObjective(name, sense, terms, constant);
            return;
        }

        try
        {
            builder.AddVariation(note.Variation, sense, terms, constant);
        }
        catch (InputException error)
        {
            throw lines.Fault(note.Line, $"{error.Message} A variation must come after its scenario and objective.");
        }
    }

    /// <summary>Refuses a comment that no objective has taken.</summary>
    public void RequireAllUsed()
    {
        if (notes.Count > 0 && notes.First() is (string name, (_, int line)))
        {
            throw lines.Fault(line, $"\"{Problems.Printable(name)}\" is not an objective beside the scenarios.");
        }
    }
}
