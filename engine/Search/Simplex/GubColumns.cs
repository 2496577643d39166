using System.Runtime.InteropServices;

namespace Trap.Engine;

/// <summary>
/// The columns of a linear programme with their bounds and current values. The sets come first, each a run of columns
/// from 0 up that add up to 1. A member whose upper bound is 0 is asleep, and costs the simplex method no time.
/// </summary>
internal sealed class GubColumns
{
    private readonly List<int> awake = [];
    private readonly bool[] isAwake;

    /// <param name="setStarts">Where each set begins, and where the last one ends.</param>
    /// <param name="count">The number of all columns.</param>
    public GubColumns(int[] setStarts, int count)
    {
        SetStarts = setStarts;
        (Lower, Upper, Costs, Values) = (new double[count], new double[count], new double[count], new double[count]);
        isAwake = new bool[count];
        SetOf = new int[count];
        Array.Fill(SetOf, -1);
        for (int set = 0; set < SetCount; set++)
        {
            SetOf.AsSpan(setStarts[set]..setStarts[set + 1]).Fill(set);
        }

        for (int column = setStarts[^1]; column < count; column++)
        {
            Wake(column);
        }
    }

    /// <summary>Whether a column outside the sets falls asleep too. Every lower bound must then be 0.</summary>
    public bool AllMaySleep { get; init; }

    public int Count => SetOf.Length;

    public int SetCount => SetStarts.Length - 1;

    public int[] SetStarts { get; }

    /// <summary>-1 for a column outside the sets.</summary>
    public int[] SetOf { get; }

    public double[] Lower { get; }

    /// <summary>Finite. Change it by <see cref="SetUpper"/>.</summary>
    public double[] Upper { get; }

    public double[] Costs { get; }

    public double[] Values { get; }

    /// <summary>After a solve, every column that is basic or can be other than 0.</summary>
    public ReadOnlySpan<int> Awake => CollectionsMarshal.AsSpan(awake);

    public void SetUpper(int column, double upper)
    {
        Upper[column] = upper;
        if (upper > 0)
        {
            Wake(column);
        }
    }

    public void Wake(int column)
    {
        if (!isAwake[column])
        {
            isAwake[column] = true;
            awake.Add(column);
        }
    }

    /// <summary>Puts to sleep the members that must be 0 and are not basic.</summary>
    public void Sleep(bool[] isBasic)
    {
        Span<int> columns = CollectionsMarshal.AsSpan(awake);
        int kept = 0;
        foreach (int column in columns)
        {
            if (Upper[column] > 0 || isBasic[column] || (SetOf[column] < 0 && !AllMaySleep))
            {
                columns[kept++] = column;
            }
            else
            {
                (isAwake[column], Values[column]) = (false, 0);
            }
        }

        CollectionsMarshal.SetCount(awake, kept);
    }
}
