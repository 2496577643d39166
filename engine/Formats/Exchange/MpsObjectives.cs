namespace Trap.Engine;

/// <summary>
/// What an MPS file says of its objectives: in OBJSENSE, in OBJNAME, and in comments for what MPS cannot say.
/// </summary>
internal sealed class MpsObjectives(ModelLines lines, MpsRows rows)
{
    /// <summary>
    /// Starts a comment that names an objective whose row is written negated, to run in the file's sense.
    /// </summary>
    public const string NegatedNote = "* TRAP NEGATED";

    /// <summary>Starts a comment that names an objective which is a scenario.</summary>
    public const string ScenarioNote = "* TRAP SCENARIO";

    // Each name with the line that gives it.
    private readonly Dictionary<string, int> negated = [];
    private readonly Dictionary<string, int> scenarios = [];
    private readonly Dictionary<string, int> chosen = [];
    private readonly VariationNotes variations = new(lines);
    private Sense? declared;
    private Sense remarked = Sense.Minimise;

    public void ReadSense(string word) =>
        declared = word.ToUpperInvariant() switch
        {
            "MIN" or "MINIMIZE" or "MINIMISE" => Sense.Minimise,
            "MAX" or "MAXIMIZE" or "MAXIMISE" => Sense.Maximise,
            _ => throw lines.Fault($"\"{word}\" is not a sense. Use MIN or MAX, once for all objectives."),
        };

    public void ReadOnlyName(string name) => chosen[name] = lines.Number;

    public void ReadComment(string[] words)
    {
        // PuLP states the sense in this comment alone.
        remarked = words is ["*SENSE:Maximize"] ? Sense.Maximise : remarked;
        variations.Read(words is ["*", .. var rest] ? rest : []);
        Dictionary<string, int>? noted = string.Join(' ', words.Take(3)) switch
        {
            NegatedNote => negated,
            ScenarioNote => scenarios,
            _ => null,
        };

        // A comment may hold control characters, which must not reach the terminal in a message.
        noted?.TryAdd(
            string.Concat(string.Join(' ', words.Skip(3)).Where(letter => !char.IsControl(letter))),
            lines.Number
        );
    }

    public void AddTo(ModelBuilder builder, SparseMatrix matrix)
    {
        RequireKnownNames();
        Sense? scenarioSense = null;
        foreach (MpsRow row in rows.Objectives.Where(row => chosen.Count == 0 || chosen.ContainsKey(row.Name)))
        {
            bool isNegated = negated.ContainsKey(row.Name);
            Sense sense =
                ((declared ?? remarked) == Sense.Maximise) ^ isNegated ^ row.IsOpposed
                    ? Sense.Maximise
                    : Sense.Minimise;
            double factor = isNegated ? -1 : 1;

            // A constant stands on the right-hand side, so with the opposite sign.
            double constant = (-factor * (row.RightHandSide ?? 0)) + 0.0;
            if (!scenarios.TryGetValue(row.Name, out int line))
            {
                variations.Add(builder, row.Name, sense, row.Terms(matrix, factor), constant);
            }
            else if ((scenarioSense ??= sense) == sense)
            {
                builder.AddScenario(row.Name, sense, row.Terms(matrix, factor), constant);
            }
            else
            {
                throw lines.Fault(
                    line,
                    $"scenario \"{row.Name}\" differs in sense from the other scenarios. Minimise all or maximise all."
                );
            }
        }

        // OBJNAME picks some objectives, and may leave out those that a comment names.
        if (chosen.Count == 0)
        {
            variations.RequireAllUsed();
        }
    }

    private void RequireKnownNames()
    {
        string[] known = [.. rows.Objectives.Select(row => row.Name)];
        if (known.Length == 0)
        {
            throw lines.Fault("the model has no objective. Declare each in ROWS with type N.");
        }

        foreach ((string name, int line) in negated.Concat(scenarios).Concat(chosen))
        {
            if (!known.Contains(name))
            {
                throw lines.Fault(
                    line,
                    $"\"{name}\" is not an objective of type N in ROWS.{Spelling.Suggest(name, known)}"
                );
            }
        }
    }
}
