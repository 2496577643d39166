namespace Trap.Engine;

/// <summary>Where a variable belongs. Each index is any value with equality, or null where it has none.</summary>
/// <param name="Block">What needs work done, such as a job.</param>
/// <param name="Alternative">What can do it, such as a machine.</param>
/// <param name="Period">When.</param>
public readonly record struct BlockIndex(object? Block, object? Alternative, object? Period);

/// <summary>Opens the fast path and the decomposition to a model that a <see cref="ModelBuilder"/> builds.</summary>
public sealed class BlockDeclaration
{
    private readonly ModelBuilder builder;
    private readonly Dictionary<string, (int Start, BlockIndex[] Indices)> families = [];
    private readonly List<(string Amounts, string Switches)> sets = [];

    internal BlockDeclaration(ModelBuilder builder) => this.builder = builder;

    /// <summary>Adds variables of one kind, such as all qualifications, and returns their numbers by index.</summary>
    public IReadOnlyDictionary<BlockIndex, int> AddVariables(
        string name,
        IEnumerable<BlockIndex> indices,
        double lower = 0,
        double upper = double.PositiveInfinity,
        bool isInteger = false
    )
    {
        BlockIndex[] all = [.. indices];
        if (families.ContainsKey(name))
        {
            throw new InputException($"Two kinds of variables are named \"{name}\". Rename one.");
        }

        if (all.CountBy(index => index).FirstOrDefault(entry => entry.Value > 1) is { Value: > 1 } repeated)
        {
            string label = Family.Label(name, MembersOf(repeated.Key));
            throw new InputException($"Variable {label} is given twice. Give each index once.");
        }

        int start = builder.AddVariables(name, all.Length, place => MembersOf(all[place]), lower, upper, isInteger);
        families[name] = (start, all);
        return all.Index().ToDictionary(entry => entry.Item, entry => start + entry.Index);
    }

    /// <summary>
    /// Says that the amounts share each block's work in a period among alternatives, which the switches turn on.
    /// Call it again for a further set of amounts over the same decisions.
    /// </summary>
    public void AddWork(string amounts, string switches)
    {
        RequireWork(amounts);
        RequireWork(switches);
        if (amounts == switches)
        {
            throw new InputException($"\"{amounts}\" cannot be both the amounts and the switches. Declare two kinds.");
        }

        sets.Add((amounts, switches));
    }

    /// <summary>Null where no work was declared.</summary>
    internal Structure? ToStructure(int variableCount)
    {
        if (sets.Count == 0)
        {
            return null;
        }

        int[] Along(Func<BlockIndex, object?> memberOf)
        {
            var axis = new Axis();
            int[] numbers = [.. Enumerable.Repeat(-1, variableCount)];
            foreach ((int start, BlockIndex[] indices) in families.Values)
            {
                for (int place = 0; place < indices.Length; place++)
                {
                    numbers[start + place] = memberOf(indices[place]) is { } member ? axis.Add(member) : -1;
                }
            }

            return numbers;
        }

        Range RangeOf(string name) => families[name].Start..(families[name].Start + families[name].Indices.Length);
        return Structure.Of(
            Along(index => index.Block),
            Along(index => index.Alternative),
            Along(index => index.Period),
            [.. sets.Select(set => (RangeOf(set.Amounts), RangeOf(set.Switches)))]
        );
    }

    private static object[] MembersOf(BlockIndex index) =>
        [.. new[] { index.Block, index.Alternative, index.Period }.OfType<object>()];

    private void RequireWork(string name)
    {
        if (!families.TryGetValue(name, out (int Start, BlockIndex[] Indices) family))
        {
            throw new InputException(
                $"Blocks.AddVariables has added no variables \"{name}\".{Spelling.Suggest(name, families.Keys)}"
            );
        }

        if (Array.Exists(family.Indices, index => MembersOf(index).Length < 3))
        {
            throw new InputException($"Variables \"{name}\" are work. Give each a block, an alternative and a period.");
        }
    }
}
