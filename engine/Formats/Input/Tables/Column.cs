using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>A column that a table may have, with the other names that people give it.</summary>
internal sealed partial class Column(string name, params string[] aliases)
{
    private readonly string[] keys = [.. aliases.Prepend(name).Select(CellText.Key)];

    public string Name => name;

    /// <summary>Whether a header would do where none has the name or an alias.</summary>
    public Func<string, bool> Fallback { get; init; } = _ => false;

    /// <summary>Whether a header means something else in spite of its name, as "Hours (setup)" does.</summary>
    public Func<string, bool> Excludes { get; init; } = _ => false;

    /// <summary>Whether it holds numbers, so that a column of words is no fallback for it.</summary>
    public bool IsNumeric { get; init; }

    /// <summary>A test for any of these headers, in any case and spacing and with any remark.</summary>
    public static Func<string, bool> AnyOf(params string[] headers)
    {
        HashSet<string> known = [.. headers.Select(CellText.Key)];
        return header => known.Contains(CellText.Key(Bare(header)));
    }

    /// <summary>A header without its remarks in brackets, as in "Hours (per piece)".</summary>
    public static string Bare(string header) =>
        header.AsSpan().ContainsAny("([（") ? Remarks().Replace(CellText.Narrow(header), "").Trim() : header;

    /// <summary>The remarks in brackets at a header's end, or nothing.</summary>
    public static string Remark(string header) => Remarks().Match(CellText.Narrow(header)).Value.Trim();

    /// <summary>
    /// The places of the headers that fit. The name goes before an alias, and that before a fallback.
    /// </summary>
    public int[] FindIn(IEnumerable<(int Place, string Header)> headers, Func<int, bool> holdsNumbers)
    {
        (int Place, string Header)[] open = [.. headers.Where(entry => !Excludes(entry.Header))];
        int[] Where(Func<string, bool> fits) => [.. open.Where(entry => fits(entry.Header)).Select(e => e.Place)];
        return Where(header => CellText.Key(header) == keys[0]) is [_, ..] exact ? exact
            : Where(header => CellText.Key(Bare(header)) == keys[0]) is [_, ..] remarked ? remarked
            : Where(IsNamedBy) is [_, ..] aliased ? aliased
            : Array.FindAll(Where(Fallback), place => !IsNumeric || holdsNumbers(place));
    }

    /// <summary>Whether a header is the name or an alias.</summary>
    public bool IsNamedBy(string header) => keys.Contains(CellText.Key(Bare(header)));

    /// <summary>Whether a header could be this column.</summary>
    public bool Fits(string header) => (IsNamedBy(header) || Fallback(header)) && !Excludes(header);

    /// <summary>Whether a header looks like a slip of this column's name.</summary>
    public bool Resembles(string header) => Fastenshtein.Levenshtein.Distance(keys[0], CellText.Key(Bare(header))) <= 2;

    [GeneratedRegex(@"(?:[(\[][^()\[\]]*[)\]]\s*){1,3}$")]
    private static partial Regex Remarks();
}
