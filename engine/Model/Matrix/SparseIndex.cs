namespace Trap.Engine;

/// <summary>
/// A list of index tuples, in which a tuple or a slice is found at once.
/// Each axis numbers its own members, so ("a_b", "c") never meets ("a", "b_c").
/// </summary>
/// <param name="subject">How messages name it, such as "Variable x".</param>
/// <param name="arity">The number of axes, up to 4. Members beyond it are given as null.</param>
internal sealed class SparseIndex(string subject, int arity)
{
    private const int MostAxes = 4;

    private readonly Axis[] axes = [new(), new(), new(), new()];

    // For each choice of fixed axes, the tuples that agree on them.
    private readonly Grouping?[] groupings = new Grouping?[1 << MostAxes];

    // Each tuple's member numbers, one tuple after the other. An axis beyond the arity has 0.
    private int[] codes = new int[MostAxes];

    private string subject = subject;

    public int Count { get; private set; }

    private int AllAxes => (1 << arity) - 1;

    public void Add(object? first, object? second, object? third, object? fourth = null)
    {
        if (MaskOf(first, second, third, fourth) != AllAxes)
        {
            throw new InputException($"{subject} has an index that is null or None.");
        }

        int place = MostAxes * Count++;
        codes = place < codes.Length ? codes : Growth.Larger(codes);
        codes[place] = first is null ? 0 : axes[0].Add(first);
        codes[place + 1] = second is null ? 0 : axes[1].Add(second);
        codes[place + 2] = third is null ? 0 : axes[2].Add(third);
        codes[place + 3] = fourth is null ? 0 : axes[3].Add(fourth);
    }

    /// <summary>Ends the adding, and refuses a tuple that was given twice.</summary>
    public void Seal()
    {
        Grouping tuples = GroupingBy(AllAxes);
        for (int position = 0; position < Count && tuples.GroupCount < Count; position++)
        {
            if (tuples.GroupAt(position) != position)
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

    /// <summary>Whether another index has the same tuples in the same order.</summary>
    public bool HasSameTuples(SparseIndex other) =>
        codes.AsSpan(0, MostAxes * Count).SequenceEqual(other.codes.AsSpan(0, MostAxes * other.Count))
        && axes.Zip(other.axes).All(pair => pair.First.Members.SequenceEqual(pair.Second.Members));

    /// <summary>The members of an axis, by the numbers that <see cref="CodeAt"/> gives.</summary>
    public T[] MembersOf<T>(int axis) => axes[axis].MembersAs<T>();

    public int CodeAt(int position, int axis) => codes[(position * MostAxes) + axis];

    public object[] IndicesOf(int position)
    {
        var members = new object[arity];
        for (int axis = 0; axis < arity; axis++)
        {
            members[axis] = axes[axis].Members[CodeAt(position, axis)];
        }

        return members;
    }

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
            target[start + position] = numbers[CodeAt(position, axis)];
        }
    }

    /// <summary>The position of a tuple, or -1.</summary>
    public int TryFind(object? first, object? second, object? third, object? fourth = null) =>
        MaskOf(first, second, third, fourth) == AllAxes
            ? groupings[AllAxes]!.GroupOf(first, second, third, fourth)
            : -1;

    public int Find(object? first, object? second, object? third, object? fourth = null) =>
        TryFind(first, second, third, fourth) is >= 0 and int position
            ? position
            : throw Missing([first, second, third, fourth]);

    /// <summary>
    /// The positions of the tuples that match where a member is given, in their order. Null leaves an axis free.
    /// </summary>
    public ArraySegment<int> Slice(object? first, object? second, object? third, object? fourth = null)
    {
        int mask = MaskOf(first, second, third, fourth);
        Grouping grouping = groupings[mask] ?? GroupingBy(mask);
        return grouping.PositionsIn(grouping.GroupOf(first, second, third, fourth));
    }

    private static int MaskOf(object? first, object? second, object? third, object? fourth) =>
        (first is null ? 0 : 1) | (second is null ? 0 : 2) | (third is null ? 0 : 4) | (fourth is null ? 0 : 8);

    private Grouping GroupingBy(int mask)
    {
        lock (groupings)
        {
            return groupings[mask] ??= new Grouping(this, mask);
        }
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

    /// <summary>
    /// Numbers the distinct members on some axes as they are first met: in a plain table where they are dense enough,
    /// else in a dictionary.
    /// </summary>
    private sealed class Grouping
    {
        private readonly SparseIndex index;

        // A tuple's key is the sum of its member numbers times these. A free axis has 0.
        private readonly long[] strides = new long[MostAxes];
        private readonly int[]? table;
        private readonly Dictionary<long, int>? sparse;
        private readonly Groups? positions;

        public Grouping(SparseIndex index, int mask)
        {
            this.index = index;
            (long stride, double keys) = (1, 1);
            for (int axis = MostAxes - 1; axis >= 0; axis--)
            {
                if ((mask & (1 << axis)) != 0)
                {
                    int members = index.axes[axis].Members.Count;
                    (strides[axis], stride, keys) = (stride, stride * members, keys * members);
                }
            }

            table = keys <= (16.0 * index.Count) + 1000 ? new int[(int)keys] : null;
            sparse = table is null ? [] : null;

            // With every axis fixed, a tuple is its own group.
            int[]? groups = mask == index.AllAxes ? null : GC.AllocateUninitializedArray<int>(index.Count);
            for (int position = 0; position < index.Count; position++)
            {
                long key = KeyAt(position);
                int group = GroupOf(key);
                if (group < 0)
                {
                    group = GroupCount++;
                    table?[key] = GroupCount;
                    sparse?[key] = GroupCount;
                }

                groups?[position] = group;
            }

            positions = groups is null ? null : new Groups(GroupCount, groups);
        }

        public int GroupCount { get; }

        public int GroupAt(int position) => GroupOf(KeyAt(position));

        /// <summary>-1 where no tuple has these members.</summary>
        public int GroupOf(object? first, object? second, object? third, object? fourth)
        {
            Axis[] axes = index.axes;
            int a = first is null ? 0 : axes[0].CodeOf(first);
            int b = second is null ? 0 : axes[1].CodeOf(second);
            int c = third is null ? 0 : axes[2].CodeOf(third);
            int d = fourth is null ? 0 : axes[3].CodeOf(fourth);
            return (a | b | c | d) < 0 ? -1 : GroupOf(KeyOf(a, b, c, d));
        }

        public ArraySegment<int> PositionsIn(int group) =>
            group < 0 ? ArraySegment<int>.Empty : positions?.Segment(group) ?? new[] { group };

        private long KeyOf(int a, int b, int c, int d) =>
            (a * strides[0]) + (b * strides[1]) + (c * strides[2]) + (d * strides[3]);

        private long KeyAt(int position) =>
            KeyOf(
                index.CodeAt(position, 0),
                index.CodeAt(position, 1),
                index.CodeAt(position, 2),
                index.CodeAt(position, 3)
            );

        private int GroupOf(long key) => (table is not null ? table[key] : sparse!.GetValueOrDefault(key)) - 1;
    }
}
