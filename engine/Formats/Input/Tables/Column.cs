using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>A column that a table may have, with the other names that people give it.</summary>
internal sealed partial class Column(string name, params string[] aliases)
{
    private readonly string[] keys = [.. aliases.Prepend(name).Select(CellText.Key)];

    public string Name => name;

    /// <summary>A header without its remark in brackets, as in "Hours (per piece)".</summary>
    public static string Bare(string header) =>
        header.AsSpan().ContainsAny("([（") ? Remark().Replace(CellText.Narrow(header), "").Trim() : header;

    /// <summary>Whether a header's remark says that its numbers are in another unit, such as minutes or thousands.</summary>
    public static bool IsRescaled(string header) => OtherUnit().IsMatch(Remark().Match(CellText.Narrow(header)).Value);

    /// <summary>How many of the columns a row names.</summary>
    public static int CountIn(IReadOnlyList<Column> columns, IEnumerable<object?> cells)
    {
        HashSet<string> found = [.. cells.OfType<string>().Select(header => CellText.Key(Bare(header)))];
        return columns.Count(column => found.Overlaps(column.keys));
    }

    /// <summary>The places of the headers that fit. The column's own name goes before any alias.</summary>
    public int[] FindIn(string[] headers)
    {
        int[] Where(Func<string, bool> fits) => [.. Enumerable.Range(0, headers.Length).Where(i => fits(headers[i]))];
        return Array.Find(
            [
                Where(header => CellText.Key(header) == keys[0]),
                Where(header => CellText.Key(Bare(header)) == keys[0]),
                Where(header => keys.Contains(CellText.Key(Bare(header)))),
            ],
            found => found.Length > 0
        ) ?? [];
    }

    /// <summary>Whether a header looks like a slip of this column's name.</summary>
    public bool Resembles(string header) => Fastenshtein.Levenshtein.Distance(keys[0], CellText.Key(Bare(header))) <= 2;

    [GeneratedRegex(@"[(\[][^()\[\]]*[)\]]\s*$")]
    private static partial Regex Remark();

    [GeneratedRegex(
        @"\b(min|mins|minutes?|s|secs?|seconds?|d|days?|shifts?|k|kh|kpcs|thousands?|hundreds?|millions?|dozens?)\b|00",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex OtherUnit();
}
