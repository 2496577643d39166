namespace Trap.Engine;

/// <summary>The numbers from 0 up, sorted into groups by a key. A key of -1 leaves a number out.</summary>
internal sealed class Groups
{
    private readonly int[] starts;
    private readonly int[] members;

    public Groups(int groupCount, ReadOnlySpan<int> keys)
    {
        starts = new int[groupCount + 1];
        foreach (int key in keys)
        {
            starts[key + 1] += key >= 0 ? 1 : 0;
        }

        for (int group = 0; group < groupCount; group++)
        {
            starts[group + 1] += starts[group];
        }

        members = new int[starts[^1]];
        int[] next = starts[..groupCount];
        for (int number = 0; number < keys.Length; number++)
        {
            if (keys[number] >= 0)
            {
                members[next[keys[number]]++] = number;
            }
        }
    }

    public ReadOnlySpan<int> this[int group] => members.AsSpan(starts[group], starts[group + 1] - starts[group]);

    /// <summary>The same in a form that can be stored.</summary>
    public ArraySegment<int> Segment(int group) => new(members, starts[group], starts[group + 1] - starts[group]);
}
