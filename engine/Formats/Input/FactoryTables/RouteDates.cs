using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>
/// The columns of the routings that say when a qualification is ready and when it ends. They can be read only once the
/// periods are known.
/// </summary>
internal sealed partial class RouteDates(Table table)
{
    private readonly int readyFrom = table.Find(KnownColumns.ReadyFrom);
    private readonly int validTo = table.Find(KnownColumns.ValidTo);
    private readonly Dictionary<Route, SheetRow> rows = new(ReferenceEqualityComparer.Instance);

    public bool IsUnderWay(SheetRow row) => TextIn(row, readyFrom).Length > 0;

    public bool Expires(SheetRow row) => TextIn(row, validTo).Length > 0;

    /// <summary>Remembers the row of a qualified route, for <see cref="Apply"/>.</summary>
    public void Note(Route route, SheetRow row)
    {
        if (route.Qualified && (IsUnderWay(row) || Expires(row)))
        {
            rows[route] = row;
        }
    }

    /// <summary>The routes with their dates. One that expired before the horizon is a candidate, or is gone.</summary>
    public List<Route> Apply(List<Route> routes, Horizon horizon)
    {
        if (rows.Count == 0)
        {
            return routes;
        }

        string[] texts = [.. rows.Values.SelectMany(row => new[] { TextIn(row, readyFrom), TextIn(row, validTo) })];
        string[] dates = [.. texts.Distinct().Where(Horizon.IsPeriod)];
        Horizon spelt = horizon.For(dates, table.Sheet.Place, table.Reading.Options.DateOrder);
        var timeline = new Timeline(spelt);
        Dictionary<string, Period?> found = texts.Distinct().ToDictionary(text => text, timeline.Find);
        Period? Read(SheetRow row, int column)
        {
            string text = TextIn(row, column);
            if (text.Length > 0 && found[text] is null)
            {
                table.Report(row, $"in {table.Meanings[column]}, {spelt.Fault(text)}");
            }

            return found[text];
        }

        List<Route> dated = new(routes.Count);
        int expired = 0;
        foreach (Route route in routes)
        {
            if (!rows.TryGetValue(route, out SheetRow row))
            {
                dated.Add(route);
                continue;
            }

            (Period? first, Period? last) = (Read(row, readyFrom), Read(row, validTo));
            if (first?.Index > last?.Index)
            {
                table.Report(row, $"valid_to {last} is before ready_from {first}. Change one of them.");
            }

            expired += last?.Index < 0 ? 1 : 0;
            if (route.Within(first, last) is { } kept)
            {
                dated.Add(kept);
            }
        }

        if (expired > 0)
        {
            table.Notes.Add($"{Phrases.Count(expired, "qualification")} ended before the first period.");
        }

        return dated;
    }

    private static string TextIn(SheetRow row, int column) =>
        CellText.Show(row[column]) is var text and not ("-" or "–" or "—") && !NoDate().IsMatch(text) ? text : "";

    // Planning systems write "no date" as a day in the year 9999 or the like, or as zeros.
    [GeneratedRegex(
        @"^(?:[3-9]999|4712|2999)[-./][0-9]|[0-9][-./](?:[3-9]999|4712|2999)\b|^99991231$|^0+[-./]0+[-./]0+$"
    )]
    private static partial Regex NoDate();
}
