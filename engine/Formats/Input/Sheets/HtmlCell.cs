using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using AngleSharp.Html.Parser.Tokens;

namespace Trap.Engine;

/// <summary>The value of a cell in an HTML table, from the text and the tags within it.</summary>
internal sealed partial class HtmlCell(HtmlTagToken start, bool isFromExcel)
{
    // The most that HTML allows.
    private const int MostColumns = 1_000;
    private const int MostRows = 65_534;

    // Excel's numbers for the days from 1954 to 2118.
    private const double FirstDay = 20_000;
    private const double LastDay = 80_000;

    private readonly List<(string Name, bool IsHidden)> open = [];
    private readonly StringBuilder shown = new();
    private readonly StringBuilder whole = new();
    private bool endsInDigit;
    private string? tagAfterText;
    private (int Place, string Tag)? seam;

    public int Depth => open.Count;

    public int ColumnSpan => Span("colspan", MostColumns);

    public int RowSpan => Span("rowspan", MostRows);

    private bool IsHidden => open is [.., (_, IsHidden: true)];

    /// <summary>The fault and its mend, where a text is digits that a tag parts; else null.</summary>
    public static string? FaultIn(string text) =>
        PartedDigits().IsMatch(text) ? "has a footnote or other marked-up digits beside it. Take them out." : null;

    public void AddText(string text)
    {
        whole.Append(text);
        if (IsHidden)
        {
            return;
        }

        if (text.AsSpan().Trim() is [char first, ..] trimmed)
        {
            if (endsInDigit && char.IsDigit(first) && tagAfterText is not null)
            {
                seam ??= (shown.Length, tagAfterText);
            }

            (endsInDigit, tagAfterText) = (char.IsDigit(trimmed[^1]), null);
        }

        shown.Append(text);
    }

    public void Open(HtmlTagToken tag)
    {
        Pass(tag.Name, $"<{tag.Name}>");

        // These have no end tag, or need none.
        bool staysOpen = tag.Name is not ("br" or "hr" or "img" or "input" or "wbr" or "p" or "li" or "option");
        if (staysOpen && !tag.IsSelfClosing)
        {
            bool hides = tag.Attributes.Any(attribute =>
                attribute.Name == "hidden" || (attribute.Name == "style" && HidingStyle().IsMatch(attribute.Value))
            );
            open.Add((tag.Name, IsHidden || hides));
        }
    }

    public void Close(string name)
    {
        if (open.FindLastIndex(element => element.Name == name) is >= 0 and int place)
        {
            open.RemoveRange(place, open.Count - place);
        }

        Pass(name, $"</{name}>");
    }

    public void CloseAll() => open.Clear();

    public object? Value()
    {
        string? text = CellText.Clean(shown.ToString());
        if (text is not null && StoredValue(text) is { } stored)
        {
            return stored;
        }

        // Digits on both sides of a tag, as of a footnote's, are not one number. The tag stays, for a refusal to show.
        if (seam is (int place, string tag) && NumberText.IsNumber(text))
        {
            return CellText.Clean(shown.Insert(place, tag).ToString());
        }

        // Excel hides the part of a text that does not fit its column. Others hide such things as a key to sort by.
        return isFromExcel && !NumberText.IsNumber(text) ? CellText.Clean(whole.ToString()) : text;
    }

    private void Pass(string name, string tag)
    {
        tagAfterText ??= tag;
        if (name is "br" or "p" or "div" or "li")
        {
            AddText(" ");
        }
    }

    /// <summary>Excel and LibreOffice save a number in full beside the rounded one that they show.</summary>
    private object? StoredValue(string text)
    {
        string saved = start.GetAttribute("x:num") is { Length: > 0 } excel ? excel : start.GetAttribute("sdval");
        if (!double.TryParse(saved, NumberStyles.Float, CultureInfo.InvariantCulture, out double stored))
        {
            return null;
        }

        if (ClockText.IsClock(text))
        {
            return Math.Abs(stored) < FirstDay ? TimeSpan.FromDays(stored) : null;
        }

        NumberText number = NumberText.Of(text);
        bool Shows(double value) =>
            Math.Abs(value - number.WithPoint ?? double.NaN) <= 0.5
            || Math.Abs(value - number.WithComma ?? double.NaN) <= 0.5;

        bool isTooWide = !text.AsSpan().ContainsAnyExcept('#');
        bool isPaddedName = text is ['0', >= '0' and <= '9', ..] && double.IsInteger(stored);
        bool isDate = stored is >= FirstDay and <= LastDay && !Shows(stored) && !Shows(stored / 1000);
        if (!isTooWide && (!NumberText.IsNumber(text) || isPaddedName || isDate))
        {
            return null;
        }

        // A unit such as "k" beside a number that is scaled for display tells of the display alone.
        string? format =
            number.Unit == "%" ? "0%"
            : Shows(stored) ? $"0\"{number.Unit}\""
            : null;
        return Quantity.InFormat(stored, format);
    }

    private int Span(string attribute, int most) =>
        int.TryParse(start.GetAttribute(attribute), CultureInfo.InvariantCulture, out int span)
            ? Math.Clamp(span, 1, most)
            : 1;

    [GeneratedRegex(@"[0-9] ?</?\w+>[0-9]")]
    private static partial Regex PartedDigits();

    [GeneratedRegex(@"display\s*:\s*none|visibility\s*:\s*(hidden|collapse)", RegexOptions.IgnoreCase)]
    private static partial Regex HidingStyle();
}
