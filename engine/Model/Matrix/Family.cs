using System.Globalization;

namespace Trap.Engine;

/// <summary>A run of variables or rows that share a name and differ in their indices.</summary>
/// <param name="Name">Such as "x" or "2a".</param>
/// <param name="Start">The number of the first member.</param>
/// <param name="Count">How many members follow from there.</param>
/// <param name="IndicesOf">The indices of the member at a position within the family.</param>
internal sealed record Family(string Name, int Start, int Count, Func<int, object[]> IndicesOf)
{
    public static Family Single(string name, int number) => new(name, number, 1, _ => []);

    /// <summary>The family that holds a number, among families in order of their start.</summary>
    public static Family Holding(IReadOnlyList<Family> families, int number)
    {
        int low = 0,
            high = families.Count - 1;
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = families[middle].Start <= number ? (middle, high) : (low, middle - 1);
        }

        return families[low];
    }

    /// <summary>The families of a model that keeps only these variables, in their order.</summary>
    public static Family[] Keeping(IReadOnlyList<Family> families, int[] columns)
    {
        int Before(int column) => Array.BinarySearch(columns, column) is var place && place < 0 ? ~place : place;
        Family Shrunk(Family family) =>
            new(family.Name, Before(family.Start), Before(family.Start + family.Count) - Before(family.Start), _ => []);
        return [.. families.Select(Shrunk)];
    }

    /// <summary>A name with its indices, such as "x[turn,M1,3]".</summary>
    public static string Label(string name, object[] indices)
    {
        IEnumerable<string?> members = indices.Select(index => Convert.ToString(index, CultureInfo.InvariantCulture));
        return indices.Length == 0 ? name : $"{name}[{string.Join(',', members)}]";
    }

    public string NameOf(int number) => Label(Name, IndicesOf(number - Start));
}
