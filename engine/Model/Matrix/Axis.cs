namespace Trap.Engine;

/// <summary>Numbers the members of one place in an index, in the order in which they are first met.</summary>
internal sealed class Axis
{
    private readonly Dictionary<object, int> codes = [];

    // Most lookups give the very object that was added. This table finds it by its hash code alone, without a call of
    // Equals.
    private (object? Member, int Code)[] recent = new (object?, int)[16];

    public List<object> Members { get; } = [];

    /// <summary>The member's number, or -1.</summary>
    public int CodeOf(object member)
    {
        (object? known, int code) = recent[member.GetHashCode() & (recent.Length - 1)];
        return ReferenceEquals(known, member) || codes.TryGetValue(member, out code) ? code : -1;
    }

    public int Add(object member)
    {
        if (CodeOf(member) is >= 0 and int known)
        {
            return known;
        }

        codes[member] = Members.Count;
        Members.Add(member);
        bool isFull = 2 * Members.Count > recent.Length;
        recent = isFull ? new (object?, int)[4 * recent.Length] : recent;
        for (int code = isFull ? 0 : Members.Count - 1; code < Members.Count; code++)
        {
            recent[Members[code].GetHashCode() & (recent.Length - 1)] = (Members[code], code);
        }

        return Members.Count - 1;
    }
}
