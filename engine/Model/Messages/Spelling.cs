using Fastenshtein;

namespace Trap.Engine;

/// <summary>Suggestions for a name that is not known.</summary>
internal static class Spelling
{
    /// <summary>The known name that is fewest edits away, or null where none is known.</summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        var distance = new Levenshtein(name.ToUpperInvariant());
        return known.MinBy(candidate => distance.DistanceFrom(candidate.ToUpperInvariant()));
    }

    /// <summary>A sentence to append to a message, with a leading space; empty where no name is known.</summary>
    public static string Suggest(string name, IEnumerable<string> known) =>
        Nearest(name, known) is { } nearest ? $" The nearest is \"{nearest}\"." : "";
}
