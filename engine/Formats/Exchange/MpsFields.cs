namespace Trap.Engine;

/// <summary>How a line of an MPS file falls into fields.</summary>
internal enum MpsLayout
{
    /// <summary>Blanks separate the fields.</summary>
    Free,

    /// <summary>Fields stand in set columns, so a name may hold spaces.</summary>
    Fixed,
}

/// <summary>Splits a line in either layout.</summary>
internal static class MpsFields
{
    private static readonly char[] Blanks = [' ', '\t'];

    // The punched card's fields: columns 2-3, 5-12, 15-22, 25-36, 40-47 and 50-61.
    private static readonly (int Start, int End)[] Card = [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)];

    public static string[] Words(string line) => line.Split(Blanks, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The fields of a fixed line that are not blank, or null where text strays outside them.</summary>
    public static string[]? CardFields(string line)
    {
        List<string> fields = [];
        int previous = 0;
        foreach ((int start, int end) in Card)
        {
            if (Columns(line, previous, start).Length > 0)
            {
                return null;
            }

            string field = Columns(line, start, end);
            if (field.StartsWith('$') && fields.Count >= 2)
            {
                return [.. fields, line[start..].Trim()];
            }

            if (field.Length > 0)
            {
                fields.Add(field);
            }

            previous = end;
        }

        // Columns 73 to 80 numbered the cards.
        return Columns(line, previous, 72).Length > 0 ? null : [.. fields];
    }

    /// <summary>Whether a fixed line leaves its first name blank, which repeats that of the line above.</summary>
    public static bool RepeatsName(string line) => Columns(line, 0, Card[1].End).Length == 0;

    private static string Columns(string line, int start, int end) =>
        start >= line.Length ? "" : line[start..Math.Min(end, line.Length)].Trim(' ');
}
