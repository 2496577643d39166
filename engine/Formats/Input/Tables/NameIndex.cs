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
    private readonly Dictionary<string, T?> loose = [];
    private readonly Dictionary<string, T?> unpadded = [];
    private readonly Queue<T> unspelt = [];
    private int suggestions;

    public NameIndex(IEnumerable<T> members) => Add(members);

    public void Add(IEnumerable<T> members)
    {
        foreach (T member in members)
        {
            if (exact.TryAdd(member.Name, member))
            {
                unspelt.Enqueue(member);
            }
        }
    }

    public T? Find(string name)
    {
        if (exact.TryGetValue(name, out T? found) || exact.Count == 0)
        {
            return found;
        }

        // Most inputs spell every name exactly, so the other spellings are worked out only when one is needed.
        while (unspelt.TryDequeue(out T? member))
        {
            Note(loose, CellText.Loose(member.Name), member);
            Note(unpadded, CellText.Unpadded(member.Name), member);
        }

        return loose.GetValueOrDefault(CellText.Loose(name)) ?? unpadded.GetValueOrDefault(CellText.Unpadded(name));
    }

    public string Suggest(string name) => ++suggestions <= MostSuggestions ? Spelling.Suggest(name, exact.Keys) : "";

    // A spelling that two members share finds neither.
    private static void Note(Dictionary<string, T?> index, string spelling, T member) =>
        index[spelling] = index.ContainsKey(spelling) ? null : member;
}
