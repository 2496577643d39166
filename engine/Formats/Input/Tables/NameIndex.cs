namespace Trap.Engine;

/// <summary>Finds the job or machine that another table refers to. As in a spreadsheet's look-up, case counts only where it must.</summary>
internal sealed class NameIndex<T>
    where T : Member
{
    // A suggestion compares with every name, and past the problems that are listed nobody reads it.
    private const int MostSuggestions = 100;

    private readonly Dictionary<string, T> exact = [];
    private readonly Dictionary<string, T?> loose = [];
    private int suggestions;

    public NameIndex(IEnumerable<T> members)
    {
        foreach (T member in members)
        {
            exact[member.Name] = member;
            string key = CellText.Loose(member.Name);
            loose[key] = loose.ContainsKey(key) ? null : member;
        }
    }

    public T? Find(string name) =>
        exact.TryGetValue(name, out T? member) ? member : loose.GetValueOrDefault(CellText.Loose(name));

    public string Suggest(string name) => ++suggestions <= MostSuggestions ? Spelling.Suggest(name, exact.Keys) : "";
}
