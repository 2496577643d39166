using System.IO.Enumeration;

namespace Trap.Engine;

/// <summary>Reads the cells of a table of changes that name jobs, machines and periods.</summary>
internal sealed class Selections
{
    private const string Range = "..";

    private readonly Factory factory;
    private readonly InputTable table;
    private readonly Horizon horizon;

    public Selections(Factory factory, InputTable table)
    {
        (this.factory, this.table) = (factory, table);
        horizon = TableFile.HorizonOf(table, factory, table.Rows.SelectMany(row => Ends(row.Shown("period"))));
    }

    public Selection<Job> Jobs(InputRow row) => Select(row, factory.Jobs, "job", ("part", job => job.Part));

    public Selection<Machine> Machines(InputRow row) =>
        Select(row, factory.Machines, "machine", ("group", machine => machine.Group));

    /// <summary>A range such as 3..6 or 3.. may reach beyond the horizon, but must not miss it.</summary>
    public Selection<Period> Periods(InputRow row)
    {
        string text = row.Shown("period");
        if (text.Length == 0)
        {
            return new(factory.Periods, null, "every period");
        }

        if (Ends(text) is not [var first, var last])
        {
            Period only = horizon.Find(text) ?? throw new InputException(horizon.Fault(text));
            return new([only], only.Name, $"period {only}") { IsNamed = true };
        }

        var timeline = new Timeline(horizon);
        int? Place(string end) =>
            end.Length == 0 ? null : (timeline.Find(end) ?? throw new InputException(horizon.Fault(end))).Index;
        (int from, int to) = (Place(first) ?? 0, Place(last) ?? int.MaxValue);
        Period[] periods = [.. factory.Periods.Where(period => period.Index >= from && period.Index <= to)];
        return periods switch
        {
            [] => throw new InputException(
                $"the range {Problems.Quote(text)} holds none of the periods, which run from {horizon.Range}. "
                    + "Write the earlier end first."
            ),
            [var only] => new(periods, text, $"period {only}"),
            _ => new(periods, text, $"periods {periods[0]} to {periods[^1]}"),
        };
    }

    private static string[] Ends(string text) =>
        text.Replace("…", Range, StringComparison.Ordinal).Split(Range, 2, StringSplitOptions.TrimEntries);

    // Only the star is special, so the other characters that the matcher knows are escaped.
    private static bool Matches(string pattern, string? name) =>
        name is not null
        && FileSystemName.MatchesSimpleExpression(
            pattern.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("?", @"\?", StringComparison.Ordinal),
            name
        );

    /// <summary>A member's own name goes before that of a part or a group, and that before a pattern.</summary>
    private Selection<T> Select<T>(
        InputRow row,
        IReadOnlyList<T> all,
        string kind,
        (string Kind, Func<T, string?> Of) set
    )
        where T : Member
    {
        if (row.IsEmpty(kind))
        {
            return new(all, null, $"every {kind}");
        }

        string text = row.Shown(kind);
        NameIndex<T> index = table.IndexOf(all);
        if (index.Find(text) is { } named)
        {
            return new([named], named.Name, $"{kind} {named}") { IsNamed = true };
        }

        T[] InSet(Func<string, string> form) =>
            [.. all.Where(member => set.Of(member) is { } name && form(name) == form(text))];
        if ((InSet(name => name) is [_, ..] exact ? exact : InSet(CellText.Unpadded)) is [T first, ..] members)
        {
            return new(members, text, $"every {kind} of {set.Kind} {set.Of(first)}");
        }

        bool isPattern = text.Contains('*');
        T[] like = [.. all.Where(member => isPattern && (Matches(text, member.Name) || Matches(text, set.Of(member))))];
        return like.Length > 0
            ? new(like, text, $"every {kind} like {text} ({like.Length} in all)")
            : throw new InputException(
                isPattern
                    ? $"no {kind} or {set.Kind} has a name like {Problems.Quote(text)}. A * stands for any text."
                    : $"the factory has no {kind} {Problems.Quote(text)}.{Hint(text, all, index)}"
            );
    }

    private static string Hint<T>(string text, IReadOnlyList<T> all, NameIndex<T> index)
        where T : Member =>
        all.Count(member => member.Name.StartsWith(text, StringComparison.OrdinalIgnoreCase)) > 1
            ? $" For all whose names start so, write {Problems.Quote(text + "*")}."
            : index.Suggest(text);
}
