namespace Trap.Engine;

/// <summary>
/// Empty regions, plans and warm starts as the content of a journal's records, and those that were read back.
/// </summary>
internal sealed class Facts(ObjectiveSpace space)
{
    private const byte EarlyEmptyRegion = 1;
    private const byte Plan = 2;
    private const byte WarmStartRecord = 3;
    private const byte EmptyRegion = 4;

    private PlanState? state;

    public List<Region> EmptyRegions { get; } = [];

    /// <summary>Those that the first release proved, whose solver settings could go wrong on large numbers.</summary>
    public List<Region> EarlyEmptyRegions { get; } = [];

    public List<Point> Plans { get; } = [];

    public List<WarmStart> WarmStarts { get; } = [];

    public static byte[] Encode(WarmStart start) => Record(WarmStartRecord, writer =>
        {
            foreach (int[] numbers in (int[][])[start.Rows, start.Subblocks, start.Blocks])
            {
                writer.Write7BitEncodedInt(numbers.Length);
                for (int i = 0; i < numbers.Length; i++)
                {
                    writer.Write7BitEncodedInt(numbers[i] - (i == 0 ? 0 : numbers[i - 1]));
                }
            }
        });

    public static byte[] Encode(Region region) => Record(EmptyRegion, writer =>
        {
            Array.ForEach(region.Upper, writer.Write);
            writer.Write7BitEncodedInt(region.Sums.Count);
            foreach ((Criterion sum, double most) in region.Sums)
            {
                Array.ForEach([.. sum.Weights, sum.Step, sum.Unit, most], writer.Write);
            }
        });

    /// <summary>
    /// Each nonzero is its distance from the one before, then its value: as a count where it is one, else 0 and a
    /// double.
    /// </summary>
    public static byte[] Encode(Assignment plan) => Record(Plan, writer =>
        {
            writer.Write7BitEncodedInt(plan.Columns.Length);
            for (int i = 0; i < plan.Columns.Length; i++)
            {
                double value = plan.Values[i];
                int count = value is >= 1 and <= int.MaxValue && double.IsInteger(value) ? (int)value : 0;
                writer.Write7BitEncodedInt(plan.Columns[i] - (i == 0 ? 0 : plan.Columns[i - 1]));
                writer.Write7BitEncodedInt(count);
                if (count == 0)
                {
                    writer.Write(value);
                }
            }
        });

    /// <summary>
    /// Adds a record's fact. False where it makes no sense, or is a plan that the model does not admit.
    /// </summary>
    public bool TryAdd(byte[] record)
    {
        using var reader = new BinaryReader(new MemoryStream(record));
        try
        {
            return reader.ReadByte() switch
            {
                EarlyEmptyRegion => TryAddRegion(reader, EarlyEmptyRegions),
                EmptyRegion => TryAddRegion(reader, EmptyRegions),
                Plan => TryAddPlan(reader),
                WarmStartRecord => ReadWarmStart(reader),
                _ => false,
            };
        }
        catch (Exception error) when (error is EndOfStreamException or FormatException)
        {
            return false;
        }
    }

    private static byte[] Record(byte kind, Action<BinaryWriter> write)
    {
        var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        writer.Write(kind);
        write(writer);
        return content.ToArray();
    }

    private bool ReadWarmStart(BinaryReader reader)
    {
        int[] Ascending()
        {
            List<int> numbers = [];
            for (int left = reader.Read7BitEncodedInt(), number = 0; left > 0; left--)
            {
                numbers.Add(number += reader.Read7BitEncodedInt());
            }

            return [.. numbers];
        }

        WarmStarts.Add(new WarmStart(Ascending(), Ascending(), Ascending()));
        return true;
    }

    private bool TryAddRegion(BinaryReader reader, List<Region> regions)
    {
        double[] OneForEachObjective() => Array.ConvertAll(space.Criteria, _ => reader.ReadDouble());

        double[] upper = OneForEachObjective();
        List<Limit> sums = [];
        for (int left = reader.Read7BitEncodedInt(); left > 0; left--)
        {
            sums.Add(
                new Limit(
                    new Criterion(OneForEachObjective(), step: reader.ReadDouble(), scale: reader.ReadDouble()),
                    reader.ReadDouble()
                )
            );
        }

        regions.Add(new Region(space, upper, [.. sums]));
        return true;
    }

    private bool TryAddPlan(BinaryReader reader)
    {
        state ??= new PlanState(space.Model);
        state.Clear();
        for (int left = reader.Read7BitEncodedInt(), column = 0; left > 0; left--)
        {
            column += reader.Read7BitEncodedInt();
            if (column < 0 || column >= space.Model.VariableCount)
            {
                return false;
            }

            state.Set(column, reader.Read7BitEncodedInt() is > 0 and int count ? count : reader.ReadDouble());
        }

        if (!state.IsInDomain() || state.BrokenRows().Count > 0)
        {
            return false;
        }

        Plans.Add(new Point(space.Evaluate(space.Model, state.Values), state.ToAssignment(), IsPlan: true));
        return true;
    }
}
