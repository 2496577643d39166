using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>An optional column of dates or periods, which may lie before or after the horizon.</summary>
internal sealed partial class DateColumn(Table table, Column kind)
{
    private readonly int column = table.Find(kind);
    private readonly Dictionary<string, Period?> found = [];
    private Horizon? spelt;

    public bool IsFilled(SheetRow row) => TextIn(row).Length > 0;

    /// <summary>Places each date among the periods. Until then, every cell reads as empty.</summary>
    public void PlaceIn(Horizon horizon)
    {
        string[] texts =
        [
            .. table.Rows.DistinctBy(row => row[column]).Select(TextIn).Where(text => text.Length > 0).Distinct(),
        ];
        if (texts.Length == 0)
        {
            return;
        }

        Horizon own = horizon.For(
            [.. texts.Where(Horizon.IsPeriod)],
            table.Sheet.Place,
            table.Reading.Options.DateOrder
        );
        bool isOfAnExport = table.Header(column) != kind.Name && !table.IsMapped(column);
        bool areDays = own.InCalendar(texts, null).Count(entry => entry.Label.Kind == PeriodKind.Date) == texts.Length;
        var timeline = new Timeline(own);
        if (isOfAnExport && areDays && texts.All(text => timeline.Find(text) is null))
        {
            table.Warn(
                table.HeaderRow,
                $"the dates under {table.Label(column)} were not used, since the periods {horizon.Range} do not "
                    + "tell which days they cover. Write the periods with their years."
            );
            return;
        }

        spelt = own;
        Array.ForEach(texts, text => found[text] = timeline.Find(text));
    }

    /// <summary>The period in which the row's date lies. An empty cell gives null, as does a fault.</summary>
    public Period? Read(SheetRow row)
    {
        string text = spelt is null ? "" : TextIn(row);
        if (text.Length > 0 && found[text] is null)
        {
            table.Report(row, $"in {kind.Name}, {spelt!.Fault(text)}");
        }

        return found.GetValueOrDefault(text);
    }

    private string TextIn(SheetRow row) =>
        CellText.Show(row[column]) is var text and not ("" or "-" or "–" or "—") && !IsNoDate(row[column], text)
            ? text
            : "";

    private static bool IsNoDate(object? cell, string text) =>
        cell is DateTime { Year: < 1901 } || NoDate().IsMatch(text);

    // Planning systems write "no date" as a day in the year 9999 or the like, in the year 1, or as zeros.
    private const string NoYear = "(?:2[2-9][0-9]{2}|[3-9][0-9]{3}|0001|1753|1899)";

    [GeneratedRegex("^" + NoYear + "[-./][0-9]|[0-9][-./]" + NoYear + @"\b|^9999[0-9]{4}$|^0+[-./]0+[-./]0+$|^0{8}$")]
    private static partial Regex NoDate();
}
