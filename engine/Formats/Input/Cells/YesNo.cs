namespace Trap.Engine;

/// <summary>The ways in which one column says yes and no.</summary>
internal sealed class YesNo
{
    private static readonly string[] Yes =
    [
        "yes",
        "y",
        "true",
        "t",
        "1",
        "1.0",
        "1,0",
        "on",
        "qualified",
        "ja",
        "j",
        "oui",
        "si",
        "sí",
        "sì",
        "sim",
        "tak",
        "kyllä",
        "wahr",
        "sant",
        "vrai",
        "waar",
        "verdadero",
        "vero",
    ];
    private static readonly string[] No =
    [
        "no",
        "n",
        "false",
        "f",
        "0",
        "0.0",
        "0,0",
        "off",
        "not qualified",
        "unqualified",
        "nein",
        "nej",
        "nei",
        "nee",
        "non",
        "não",
        "nie",
        "ei",
        "falsch",
        "falskt",
        "faux",
        "onwaar",
        "falso",
        "-",
        "✗",
        "✘",
        "☐",
        "❌",
    ];
    private static readonly string[] Ticks = ["✓", "✔", "✔\uFE0F", "☑", "✅"];

    private readonly Dictionary<string, bool> answers;

    public YesNo(IEnumerable<object?> column)
    {
        HashSet<string> spellings = [.. column.Select(CellText.Show)];
        HashSet<string> used = new(spellings, StringComparer.OrdinalIgnoreCase);
        Dictionary<string, bool> meanings = new(StringComparer.OrdinalIgnoreCase);
        Array.ForEach([.. Yes, .. Ticks], word => meanings[word] = true);
        Array.ForEach(No, word => meanings[word] = false);

        // Beside another word for yes, a cross may well mean no.
        if (!used.Overlaps(Yes) && !used.Overlaps(Ticks))
        {
            meanings["x"] = true;
        }

        // Only in a column of marks is an empty cell an answer.
        if (!used.Overlaps(Yes) && !used.Overlaps(No) && used.Overlaps([.. Ticks, "x"]))
        {
            meanings[""] = false;
        }

        answers = spellings
            .Where(meanings.ContainsKey)
            .ToDictionary(spelling => spelling, spelling => meanings[spelling]);
    }

    public bool? Read(object? cell) => answers.TryGetValue(CellText.Show(cell), out bool meaning) ? meaning : null;
}
