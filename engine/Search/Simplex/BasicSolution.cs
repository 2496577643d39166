using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Trap.Engine;

/// <summary>The columns' values under a basis. The rows' activities and the objective follow each move.</summary>
internal sealed class BasicSolution(ILpMatrix matrix, GubColumns columns, GubBasis basis)
{
    /// <summary>How far a row or a bound may be broken. Callers scale both to about 1.</summary>
    public const double Feasibility = 1e-9;

    // A tight row that is off by less than this is left as it is.
    private const double NoResidual = 1e-14;

    private readonly List<double> corrections = [];
    private double[] activities = [];

    /// <summary>By column. The keys count as basic.</summary>
    public bool[] IsBasic { get; } = new bool[columns.Count];

    public double Objective { get; private set; }

    public ReadOnlySpan<double> Activities => activities;

    public void MarkBasics()
    {
        foreach (int column in columns.Awake)
        {
            IsBasic[column] = false;
        }

        foreach (int column in (ReadOnlySpan<int>)basis.Keys)
        {
            IsBasic[column] = true;
            columns.Wake(column);
        }

        foreach (int column in basis.Columns)
        {
            IsBasic[column] = true;
            columns.Wake(column);
        }

        columns.Sleep(IsBasic);
    }

    /// <summary>Gives each key the rest of its set, and sums the rows and the objective.</summary>
    public void SumUp()
    {
        double[] values = columns.Values;
        foreach (int key in basis.Keys)
        {
            values[key] = 1;
        }

        foreach (int column in columns.Awake)
        {
            if (!IsBasic[column] && values[column] != 0 && columns.SetOf[column] >= 0)
            {
                values[basis.Keys[columns.SetOf[column]]] -= values[column];
            }
        }

        activities = activities.Length == matrix.Limits.Length ? activities : new double[matrix.Limits.Length];
        Array.Clear(activities);
        Objective = 0;
        foreach (int column in columns.Awake)
        {
            if (values[column] != 0)
            {
                matrix.AddColumn(column, values[column], activities);
                Objective += columns.Costs[column] * values[column];
            }
        }
    }

    public void SatisfyTightRows()
    {
        CollectionsMarshal.SetCount(corrections, basis.Size);
        Span<double> changes = CollectionsMarshal.AsSpan(corrections);
        changes.Clear();
        ReadOnlySpan<double> limits = matrix.Limits;
        for (int place = 0; place < basis.Size; place++)
        {
            int row = basis.TightRows[place];
            if (Math.Abs(limits[row] - activities[row]) > NoResidual)
            {
                basis.Inverse.AddPlace(place, limits[row] - activities[row], changes);
            }
        }

        for (int line = 0; line < basis.Size; line++)
        {
            MoveAgainstKey(basis.Columns[line], changes[line]);
        }
    }

    /// <summary>Fills a set whose only basic column is its key, the cheapest members first.</summary>
    public void Refill(int set, double[] reducedCosts)
    {
        (int first, int end) = (columns.SetStarts[set], columns.SetStarts[set + 1]);
        for (int column = first; column < end; column++)
        {
            Move(column, -columns.Values[column]);
        }

        for (double left = 1; left > 0; )
        {
            int best = -1;
            for (int column = first; column < end; column++)
            {
                bool hasRoom = columns.Upper[column] > 0 && columns.Values[column] == 0;
                best = hasRoom && (best < 0 || reducedCosts[column] < reducedCosts[best]) ? column : best;
            }

            double taken = left <= columns.Upper[best] + Feasibility ? left : columns.Upper[best];
            SetKey(set, best);
            Move(best, taken);
            left -= taken;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsAtUpper(int column) => columns.Values[column] > columns.Lower[column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Excess(int column)
    {
        double value = columns.Values[column];
        return value > columns.Upper[column] ? value - columns.Upper[column]
            : value < columns.Lower[column] ? value - columns.Lower[column]
            : 0;
    }

    public void SetKey(int set, int column)
    {
        IsBasic[basis.Keys[set]] = false;
        IsBasic[basis.Keys[set] = column] = true;
    }

    public void MoveTo(int column, double bound)
    {
        MoveAgainstKey(column, bound - columns.Values[column]);
        columns.Values[column] = bound;
    }

    private void MoveAgainstKey(int column, double change)
    {
        Move(column, change);
        if (columns.SetOf[column] is >= 0 and int set)
        {
            Move(basis.Keys[set], -change);
        }
    }

    private void Move(int column, double change)
    {
        if (change != 0)
        {
            columns.Values[column] += change;
            Objective += columns.Costs[column] * change;
            matrix.AddColumn(column, change, activities);
        }
    }
}
