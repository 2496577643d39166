namespace Trap.Engine;

/// <summary>One side of a row, read as sign × the row ≤ <paramref name="Limit"/>.</summary>
internal readonly record struct RowSide(int Row, int Sign, double Limit)
{
    public static IEnumerable<RowSide> Of(LinearModel model, int row)
    {
        if (double.IsFinite(model.RowUpper[row]))
        {
            yield return new RowSide(row, 1, model.RowUpper[row]);
        }

        if (double.IsFinite(model.RowLower[row]))
        {
            yield return new RowSide(row, -1, -model.RowLower[row]);
        }
    }
}

/// <summary>
/// Reads what each row means for the decomposition. All that it notes is implied by the row. A row that it cannot
/// read is left out, which keeps every bound true, and is met again when a plan is checked.
/// </summary>
internal sealed class RowSurvey
{
    // A family of rows on the work of several tasks is kept if it is at most this many times as large as (2d).
    private const int MostSharedRowsPerPlace = 4;

    private readonly LinearModel model;
    private readonly Structure structure;
    private readonly TaskColumns work;

    public RowSurvey(LinearModel model, Structure structure, TaskColumns work)
    {
        (this.model, this.structure, this.work) = (model, structure, work);
        (Most, Lot, Gates) = ([.. model.Upper], new double[model.VariableCount], new RowSide[model.VariableCount]);
        MostInUse = [.. work.DemandRows.Select(_ => int.MaxValue)];
        int places = (structure.Alternative.Max() + 1) * (structure.Period.Max() + 1);
        foreach (Family family in model.RowFamilies)
        {
            List<RowSide> shared = [];
            for (int row = family.Start; row < family.Start + family.Count; row++)
            {
                Read(row, shared);
            }

            SharedRows.AddRange(shared.Count <= MostSharedRowsPerPlace * places ? shared : []);
        }
    }

    /// <summary>The rows without work, such as (2f).</summary>
    public List<int> DecisionRows { get; } = [];

    /// <summary>The rows that tasks compete for, such as (2d).</summary>
    public List<RowSide> SharedRows { get; } = [];

    /// <summary>By amount, the most that it can be.</summary>
    public double[] Most { get; }

    /// <summary>By amount, the least that it can be unless it is 0.</summary>
    public double[] Lot { get; }

    /// <summary>By amount, the row like (2e) by which decisions open it. Its sign is 0 where there is none.</summary>
    public RowSide[] Gates { get; }

    /// <summary>By task, the most amounts that can be in use, as (2c) says.</summary>
    public int[] MostInUse { get; }

    /// <summary>Whether a gate's amount is 0 just as long as all its decisions are.</summary>
    public bool IsWhole(RowSide gate)
    {
        ReadOnlySpan<int> columns = model.Rows.Indices(gate.Row);
        for (int i = 0; i < columns.Length; i++)
        {
            if (!work.IsWork(columns[i]) && gate.Sign * model.Rows.Values(gate.Row)[i] > 0)
            {
                return false;
            }
        }

        return gate.Limit == 0;
    }

    /// <summary>A side's coefficients on an amount and on its switch.</summary>
    public (double PerPiece, double Once) CoefficientsOf(RowSide side, int amount)
    {
        double Of(int column) =>
            model.Rows.Indices(side.Row).IndexOf(column) is >= 0 and int place
                ? side.Sign * model.Rows.Values(side.Row)[place]
                : 0;
        return (Of(amount), Of(work.Partner[amount]));
    }

    private void Read(int row, List<RowSide> shared)
    {
        ReadOnlySpan<int> columns = model.Rows.Indices(row);
        (int task, int amount, int workCount, int idleCount) = (-1, -1, 0, 0);
        (bool isOneTask, bool isOneAmount, bool isOneBlock, bool areBinary) = (true, true, true, true);
        foreach (int column in columns)
        {
            isOneBlock &= structure.Block[column] == structure.Block[columns[0]];
            if (work.TaskOf[column] < 0)
            {
                idleCount += work.IsWork(column) ? 1 : 0;
                areBinary &= work.IsBinary(column);
                continue;
            }

            int own = work.IsAmount[column] ? column : work.Partner[column];
            isOneTask &= workCount == 0 || work.TaskOf[column] == task;
            isOneAmount &= workCount == 0 || own == amount;
            (task, amount, workCount) = (work.TaskOf[column], own, workCount + 1);
        }

        if (workCount == 0)
        {
            DecisionRows.AddRange(idleCount == 0 ? [row] : []);
        }
        else if (!isOneTask || !(isOneBlock || (isOneAmount && areBinary)))
        {
            shared.AddRange(RowSide.Of(model, row).Where(HasNoHelpfulSwitch));
        }
        else if (!isOneAmount || idleCount > 0)
        {
            ReadCount(row, task);
        }
        else if (row != work.DemandRows[task] && areBinary)
        {
            ReadOwn(new RowSide(row, 1, model.RowUpper[row]), amount, hasDecisions: workCount < columns.Length);
            ReadOwn(new RowSide(row, -1, -model.RowLower[row]), amount, hasDecisions: workCount < columns.Length);
        }
    }

    /// <summary>A switch can be on without work, so one that helps a row cannot be priced by its amount.</summary>
    private bool HasNoHelpfulSwitch(RowSide side)
    {
        ReadOnlySpan<int> columns = model.Rows.Indices(side.Row);
        for (int i = 0; i < columns.Length; i++)
        {
            if (side.Sign * model.Rows.Values(side.Row)[i] < 0 && work.IsWork(columns[i]) && !work.IsAmount[columns[i]])
            {
                return false;
            }
        }

        return true;
    }

    private void ReadCount(int row, int task)
    {
        ReadOnlySpan<int> columns = model.Rows.Indices(row);
        if (model.Rows.Values(row).ContainsAnyExcept(1.0) || double.IsInfinity(model.RowUpper[row]))
        {
            return;
        }

        int counted = 0;
        foreach (int column in columns)
        {
            if (!work.IsBinary(column) || work.IsAmount[column])
            {
                return;
            }

            counted += work.TaskOf[column] == task ? 1 : 0;
        }

        int usable = 0;
        foreach (int amount in model.Rows.Indices(work.DemandRows[task]))
        {
            usable += work.Partner[amount] >= 0 || Most[amount] > 0 ? 1 : 0;
        }

        // An amount that the row does not count may be in use besides.
        double most = Rounding.Floor(model.RowUpper[row]) + usable - counted;
        MostInUse[task] = (int)Math.Clamp(most, 0, MostInUse[task]);
    }

    /// <summary>What a row on one amount says while that amount is in use, and its switch therefore on.</summary>
    private void ReadOwn(RowSide side, int amount, bool hasDecisions)
    {
        if (double.IsInfinity(side.Limit))
        {
            return;
        }

        (double perPiece, double once) = CoefficientsOf(side, amount);
        double room = side.Limit - once;
        if (hasDecisions)
        {
            bool isGate = perPiece >= 0 && once >= 0 && (perPiece == 0 || IsWhole(side));
            Gates[amount] = isGate && IsStricter(side, Gates[amount]) ? side : Gates[amount];
        }
        else if (perPiece > 0)
        {
            double most = room / perPiece;
            Most[amount] = Math.Min(Most[amount], model.IsInteger[amount] ? Rounding.Floor(most) : most);
        }
        else if (perPiece < 0)
        {
            double least = room / perPiece;
            Lot[amount] = Math.Max(Lot[amount], model.IsInteger[amount] ? Rounding.Ceiling(least) : least);
        }
        else if (room < -Rounding.OfCount)
        {
            Most[amount] = 0;
        }
    }

    /// <summary>Only one gate is kept. A later one takes its place where fewer of the same decisions open it.</summary>
    private bool IsStricter(RowSide gate, RowSide kept)
    {
        foreach (int column in kept.Sign == 0 ? [] : model.Rows.Indices(gate.Row))
        {
            if (!work.IsWork(column) && !model.Rows.Indices(kept.Row).Contains(column))
            {
                return false;
            }
        }

        return true;
    }
}
