namespace Trap.Engine;

/// <summary>The items that no other dominates in two values, in order of rising cost.</summary>
/// <param name="valuesOf">An item's values, with a third that breaks ties.</param>
internal sealed class Staircase<T>(Func<T, (double Cost, double Excess, double TieBreak)> valuesOf)
    where T : class
{
    private readonly List<T> items = [];
    private readonly List<(double Cost, double Excess, double TieBreak)> values = [];

    public IReadOnlyList<T> Items => items;

    /// <summary>The item of the least excess among those that cost no more than this.</summary>
    public T? BestWithin(double cost) => PlaceWithin(cost) is >= 0 and int place ? items[place] : null;

    /// <summary>That item's excess; infinite where there is none.</summary>
    public double ExcessWithin(double cost) =>
        PlaceWithin(cost) is >= 0 and int place ? values[place].Excess : double.PositiveInfinity;

    /// <summary>False where an item that is there already is as good.</summary>
    public bool TryAdd(T item)
    {
        (double cost, double excess, double tieBreak) = valuesOf(item);
        int place = PlaceWithin(cost);
        if (place >= 0 && !IsLess(excess, values[place].Excess))
        {
            bool isTie = !IsLess(values[place].Excess, excess) && !IsLess(values[place].Cost, cost);
            if (!isTie || !IsLess(tieBreak, values[place].TieBreak))
            {
                return false;
            }
        }

        int first = place >= 0 && !IsLess(values[place].Cost, cost) ? place : place + 1;
        int end = place + 1;
        while (end < items.Count && !IsLess(values[end].Excess, excess))
        {
            end++;
        }

        items.RemoveRange(first, end - first);
        values.RemoveRange(first, end - first);
        items.Insert(first, item);
        values.Insert(first, (cost, excess, tieBreak));
        return true;
    }

    private static bool IsLess(double first, double second) =>
        first < second - (Rounding.OfSum * (1 + Math.Abs(second)));

    private int PlaceWithin(double cost) => values.FindLastIndex(own => !IsLess(cost, own.Cost));
}
