namespace Trap.Engine;

/// <summary>Union-find over the numbers from 0 up, with path halving.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] parents = [.. Enumerable.Range(0, count)];

    public int Find(int member)
    {
        while (parents[member] != member)
        {
            member = parents[member] = parents[parents[member]];
        }

        return member;
    }

    public void Join(int first, int second) => parents[Find(first)] = Find(second);
}
