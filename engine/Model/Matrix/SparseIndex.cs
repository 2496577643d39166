namespace Trap.Engine;

/// <summary>
/// A list of index tuples, in which a tuple or a slice is found at once.
/// Each axis numbers its own members, so ("a_b", "c") never meets ("a", "b_c").
/// </summary>
/// <param name="subject">How messages name it, such as "Variable x".</param>
/// <param name="arity">The number of axes, up to 3.</param>
internal sealed class SparseIndex(string subject, int arity)
{
    private readonly Axis[] axes = [.. Enumerable.Range(0, arity).Select(_ => new Axis())];

    // Each tuple's member numbers, one tuple after the other.
    private readonly List<int> codes = [];

    // For each choice of fixed axes, the tuples that agree on them.
    private readonly Grouping?[] groupings = new Grouping?[1 << arity];

    private string subject = subject;

    public int Count { get; private set; }

    private int AllAxes => (1 << arity) - 1;

    /// <summary>Appends a tuple; members beyond the arity are ignored.</summary>
    public void Add(object? first, object? second, object? third)
    {
        for (int axis = 0; axis < axes.Length; axis++)
        {
            codes.Add(
                axes[axis]
                    .Add(
                        (
                            axis == 0 ? first
                            : axis == 1 ? second
                            : third
                        ) ?? throw new InputException($"{subject} has an index that is null or None.")
                    )
            );
        }

        Count++;
    }

    /// <summary>Ends the adding, and refuses a tuple that was given twice.</summary>
    public void Seal()
    {
        Grouping tuples = groupings[AllAxes] = new Grouping(this, AllAxes);
        for (int position = 0; position < Count && tuples.GroupCount < Count; position++)
        {
            if (tuples.GroupOf(KeyOf(position, AllAxes)) != position)
            {
                throw new InputException(
                    $"{subject} has the index {Family.Label("", IndicesOf(position))} twice. Give each once."
                );
            }
        }
    }

    /// <summary>The same sealed tuples under another name, at no cost.</summary>
    public SparseIndex As(string otherSubject)
    {
        var twin = (SparseIndex)MemberwiseClone();
        twin.subject = otherSubject;
        return twin;
    }

    public object MemberAt(int position, int axis) => axes[axis].Members[codes[(position * arity) + axis]];

    public object[] IndicesOf(int position) => [.. Enumerable.Range(0, arity).Select(axis => MemberAt(position, axis))];

    /// <summary>
    /// Writes, for each tuple, the number of its member on the first axis of a given type. Several indices can share
    /// one numbering.
    /// </summary>
    public void Number(Type kind, Axis numbering, int[] target, int start)
    {
        int axis = Array.FindIndex(axes, known =>
            known.Members.Count > 0 && known.Members.TrueForAll(kind.IsInstanceOfType)
        );
        int[] numbers = axis < 0 ? [] : [.. axes[axis].Members.Select(numbering.Add)];
        for (int position = 0; position < Count && axis >= 0; position++)
        {
            target[start + position] = numbers[codes[(position * arity) + axis]];
        }
    }

    /// <summary>The position of a tuple, or -1.</summary>
    public int TryFind(object? first, object? second, object? third) =>
        groupings[AllAxes]!.GroupOf(KeyOf(first, second, third, AllAxes));

    public int Find(object? first, object? second, object? third) =>
        TryFind(first, second, third) is >= 0 and int position ? position : throw Missing([first, second, third]);

    /// <summary>
    /// The positions of the tuples that match where a member is given, in their order. Null leaves an axis free.
    /// </summary>
    public int[] Slice(object? first, object? second, object? third)
    {
        int mask = (first is null ? 0 : 1) | (second is null ? 0 : 2) | (third is null ? 0 : 4);
        return (groupings[mask] ??= new Grouping(this, mask)).PositionsOf(KeyOf(first, second, third, mask));
    }

    private InputException Missing(object?[] given)
    {
        object[] indices = [.. given.Take(arity).Select(member => member ?? "null")];
        int axis = Enumerable.Range(0, arity).FirstOrDefault(axis => axes[axis].CodeOf(indices[axis]) < 0, -1);
        string cause = axis < 0 || arity == 1 ? "" : $" None of its indices has {indices[axis]} in place {axis + 1}.";
        string nearest =
            axis >= 0 && indices[axis] is string name
                ? Spelling.Suggest(name, axes[axis].Members.OfType<string>())
                : "";
        return new InputException(
            $"{subject} has no index {Family.Label("", indices)}.{cause}{nearest} "
                + "Loop over its Keys, test with Contains, or take a slice with All."
        );
    }

    /// <summary>One number for a tuple's members on the axes in a mask.</summary>
    private long KeyOf(int position, int mask)
    {
        long key = 0;
        for (int axis = 0; axis < axes.Length; axis++)
        {
            key = (mask & (1 << axis)) == 0 ? key : (key * axes[axis].Members.Count) + codes[(position * arity) + axis];
        }

        return key;
    }

    /// <summary>The same number from the members themselves; -1 where one is unknown.</summary>
    private long KeyOf(object? first, object? second, object? third, int mask)
    {
        long key = 0;
        for (int axis = 0; axis < axes.Length; axis++)
        {
            if ((mask & (1 << axis)) != 0)
            {
                if (
                    (
                        axis == 0 ? first
                        : axis == 1 ? second
                        : third
                    )
                        is not { } member
                    || axes[axis].CodeOf(member) is not (>= 0 and int code)
                )
                {
                    return -1;
                }

                key = (key * axes[axis].Members.Count) + code;
            }
        }

        return key;
    }

    /// <summary>
    /// Numbers the distinct keys as they are first met: in a plain table where they are dense enough, else in a
    /// dictionary.
    /// </summary>
    private sealed class Grouping
    {
        private readonly int[]? table;
        private readonly Dictionary<long, int>? sparse;
        private readonly Lazy<int[][]> positions;

        public Grouping(SparseIndex index, int mask)
        {
            double keys = index
                .axes.Where((_, axis) => (mask & (1 << axis)) != 0)
                .Aggregate(1.0, (product, axis) => product * axis.Members.Count);
            table = keys <= (16.0 * index.Count) + 1000 ? new int[(int)keys] : null;
            sparse = table is null ? [] : null;
            int[] groups = GC.AllocateUninitializedArray<int>(index.Count);
            for (int position = 0; position < groups.Length; position++)
            {
                long key = index.KeyOf(position, mask);
                groups[position] = GroupOf(key);
                if (groups[position] < 0)
                {
                    groups[position] = GroupCount++;
                    table?[key] = GroupCount;
                    sparse?[key] = GroupCount;
                }
            }

            positions = new(() =>
            {
                var sorted = new Groups(GroupCount, groups);
                return [.. Enumerable.Range(0, GroupCount).Select(group => sorted[group].ToArray())];
            });
        }

        public int GroupCount { get; }

        public int GroupOf(long key) =>
            (
                key < 0 ? 0
                : table is not null ? table[key]
                : sparse!.GetValueOrDefault(key)
            ) - 1;

        public int[] PositionsOf(long key) => GroupOf(key) is >= 0 and int group ? positions.Value[group] : [];
    }
}
