namespace Trap.Engine;

/// <summary>
/// Finds the job or machine that another table refers to. Case, and the zeros that pad a number, count only where they
/// tell two members apart.
/// </summary>
internal sealed class NameIndex<T>
    where T : Member
{
    // A suggestion compares with every name, and past the problems that are listed nobody reads it.
    private const int MostSuggestions = 100;

    private readonly Dictionary<string, T> exact = [];
    private readonly Lazy<ILookup<string, T>> loose;
    private readonly Lazy<ILookup<string, T>> unpadded;
    private int suggestions;

    public NameIndex(IEnumerable<T> members)
    {
        foreach (T member in members)
        {
            exact[member.Name] = member;
        }

        loose = new(() => exact.Values.ToLookup(member => CellText.Loose(member.Name)));
        unpadded = new(() => exact.Values.ToLookup(member => CellText.Unpadded(member.Name)));
    }

    public T? Find(string name) =>
        exact.GetValueOrDefault(name)
        ?? Only(loose.Value[CellText.Loose(name)])
        ?? Only(unpadded.Value[CellText.Unpadded(name)]);

    public string Suggest(string name) => ++suggestions <= MostSuggestions ? Spelling.Suggest(name, exact.Keys) : "";

    private static T? Only(IEnumerable<T> members) => members.Count() == 1 ? members.First() : null;
}
