using System.Runtime.CompilerServices;

namespace Trap.Engine;

/// <summary>Numbers the members of one place in an index, in the order in which they are first met.</summary>
internal sealed class Axis
{
    private readonly Dictionary<object, int> codes = [];

    // Most lookups give the very object that was added. This table finds it by its hash code alone, without a call of
    // Equals.
    private Entry[] recent = new Entry[16];

    private object? typedMembers;

    public List<object> Members { get; } = [];

    /// <summary>The members in an array of their own type. Ask for it only once all are added.</summary>
    public T[] MembersAs<T>() => (T[])(typedMembers is T[] ? typedMembers : typedMembers = Members.Cast<T>().ToArray());

    /// <summary>The member's number, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CodeOf(object member)
    {
        Entry entry = recent[member.GetHashCode() & (recent.Length - 1)];
        return ReferenceEquals(entry.Member, member) ? entry.Code : codes.GetValueOrDefault(member, -1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(object member) => CodeOf(member) is >= 0 and int known ? known : AddNew(member);

    private int AddNew(object member)
    {
        codes[member] = Members.Count;
        Members.Add(member);
        bool isFull = 2 * Members.Count > recent.Length;
        recent = isFull ? new Entry[4 * recent.Length] : recent;
        for (int code = isFull ? 0 : Members.Count - 1; code < Members.Count; code++)
        {
            recent[Members[code].GetHashCode() & (recent.Length - 1)] = new Entry(Members[code], code);
        }

        return Members.Count - 1;
    }

    private readonly record struct Entry(object? Member, int Code);
}
