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
    private readonly bool mayExceed;

    // By row like (2c), how many more of its task's switches it holds than may be on.
    private readonly List<(int Task, double Off)> counts = [];

    public RowSurvey(LinearModel model, Structure structure, TaskColumns work)
    {
        (this.model, this.structure, this.work) = (model, structure, work);
        (Most, Lot, Gates) = ([.. model.Upper], new double[model.VariableCount], new RowSide[model.VariableCount]);
        MostInUse = [.. work.Demands.Select(_ => int.MaxValue)];
        mayExceed = work.Demands.Exists(demand => demand.MayExceed);
        Dictionary<int, Demand> demands = work.Demands.ToDictionary(demand => demand.Row);
        int places = (structure.Alternative.Max() + 1) * (structure.Period.Max() + 1);
        foreach (Family family in model.RowFamilies)
        {
            List<RowSide> shared = [];
            bool isRead = true;
            for (int row = family.Start; row < family.Start + family.Count; row++)
            {
                isRead &=
                    model.RowLower[row] > 0 && demands.TryGetValue(row, out Demand? demand)
                        ? demand.Amounts.Length == model.Rows.Indices(row).Length
                        : TryRead(row, shared);
            }

            bool isKept = shared.Count <= MostSharedRowsPerPlace * places;
            SharedRows.AddRange(isKept ? shared : []);
            Unread.UnionWith(isRead && isKept ? [] : [family.Name]);
        }

        // An amount that a count leaves out may be in use besides, unless some row, perhaps a later one, holds it at 0.
        foreach ((int task, double off) in counts)
        {
            int usable = work.Demands[task].Amounts.Count(own => work.Partner[own.Column] >= 0 || Most[own.Column] > 0);
            MostInUse[task] = (int)Math.Clamp(usable - off, 0, MostInUse[task]);
        }
    }

    /// <summary>The families with rows that were left out, whole or in part.</summary>
    public SortedSet<string> Unread { get; } = new(StringComparer.Ordinal);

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

    /// <summary>False where the row says more than is noted.</summary>
    private bool TryRead(int row, List<RowSide> shared)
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
            DecisionRows.AddRange(idleCount == 0 && !columns.IsEmpty ? [row] : []);
            return columns.IsEmpty
                ? model.RowLower[row] <= 0 && model.RowUpper[row] >= 0
                : idleCount == 0 || !GainsFromWork(row);
        }

        if (!isOneTask || !(isOneBlock || (isOneAmount && areBinary)))
        {
            shared.AddRange(RowSide.Of(model, row).Where(CanBeShared));
            return RowSide.Of(model, row).All(CanBeShared);
        }

        if (!isOneAmount || idleCount > 0)
        {
            return TryReadCount(row, task);
        }

        bool hasDecisions = workCount < columns.Length;
        return areBinary
            && TryReadOwn(new RowSide(row, 1, model.RowUpper[row]), amount, hasDecisions)
                & TryReadOwn(new RowSide(row, -1, -model.RowLower[row]), amount, hasDecisions);
    }

    /// <summary>Whether a row on idle work could ask for some of it.</summary>
    private bool GainsFromWork(int row) =>
        RowSide.Of(model, row).Any(side => side.Limit < 0 || Helpers(side).Any(IsDeclaredAmount));

    private bool IsDeclaredAmount(int column) => structure.Role[column] == Role.Amount;

    /// <summary>
    /// A switch can be on without work, so one that helps a row cannot be priced by its amount. And the parts give each
    /// task just its demand, so where it may have more, no work may help.
    /// </summary>
    private bool CanBeShared(RowSide side) =>
        !Helpers(side).Any(column => work.IsWork(column) && (mayExceed || !work.IsAmount[column]));

    /// <summary>The variables that make room in a row.</summary>
    private List<int> Helpers(RowSide side)
    {
        List<int> helpers = [];
        ReadOnlySpan<int> columns = model.Rows.Indices(side.Row);
        for (int i = 0; i < columns.Length; i++)
        {
            if (side.Sign * model.Rows.Values(side.Row)[i] < 0)
            {
                helpers.Add(columns[i]);
            }
        }

        return helpers;
    }

    private bool TryReadCount(int row, int task)
    {
        ReadOnlySpan<int> columns = model.Rows.Indices(row);
        if (model.Rows.Values(row).ContainsAnyExcept(1.0) || double.IsInfinity(model.RowUpper[row]))
        {
            return false;
        }

        int counted = 0;
        foreach (int column in columns)
        {
            if (!work.IsBinary(column) || work.IsAmount[column])
            {
                return false;
            }

            counted += work.TaskOf[column] == task ? 1 : 0;
        }

        counts.Add((task, counted - Rounding.Floor(model.RowUpper[row])));
        return model.RowLower[row] <= 1;
    }

    /// <summary>What a row on one amount says while that amount is in use, and its switch therefore on.</summary>
    private bool TryReadOwn(RowSide side, int amount, bool hasDecisions)
    {
        if (double.IsInfinity(side.Limit))
        {
            return true;
        }

        (double perPiece, double once) = CoefficientsOf(side, amount);
        double room = side.Limit - once;
        if (hasDecisions)
        {
            bool isGate = perPiece >= 0 && once >= 0 && (perPiece == 0 || IsWhole(side));
            bool isKept = isGate && IsStricter(side, Gates[amount]);
            Gates[amount] = isKept ? side : Gates[amount];
            return isKept;
        }

        if (perPiece > 0)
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

        // The row must hold while the amount is not in use, too.
        return side.Limit >= 0;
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
