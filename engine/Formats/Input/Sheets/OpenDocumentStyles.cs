using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Trap.Engine;

/// <summary>An OpenDocument spreadsheet's number formats, in Excel's notation as far as zeros and units go.</summary>
internal sealed partial class OpenDocumentStyles
{
    public const string Prefix = "urn:oasis:names:tc:opendocument:xmlns:";

    // Styles inherit through a few levels. A longer chain is a circle.
    private const int MostAncestors = 20;

    private static readonly XNamespace Styles = Prefix + "style:1.0";
    private static readonly XNamespace Formats = Prefix + "datastyle:1.0";

    private readonly Dictionary<string, (string Own, Section[] Sections)> formats = [];
    private readonly Dictionary<string, (string? Format, string? Parent)> styles = [];

    /// <summary>The elements to add. A format with a section for texts is a text style.</summary>
    public static XName[] Kinds { get; } = [Styles + "style", Formats + "number-style", Formats + "text-style"];

    public void Add(XElement style)
    {
        string? Of(string attribute) => (string?)style.Attribute(Styles + attribute);
        if (style.Name.LocalName == "style")
        {
            styles[Of("name") ?? ""] = (Of("data-style-name"), Of("parent-style-name"));
            return;
        }

        XElement? number = style.Element(Formats + "number");
        int digits = Math.Clamp((int?)number?.Attribute(Formats + "min-integer-digits") ?? 1, 1, 40);
        string scale = number?.Attribute(Formats + "display-factor") is null ? "" : ",";
        string unit = string.Concat(style.Elements(Formats + "text").Select(text => text.Value)).Replace('"', ' ');
        string own = new string('0', digits) + scale + (unit.Length > 0 ? $"\"{unit}\"" : "");
        formats[Of("name") ?? ""] = (own, [.. style.Elements(Styles + "map").Select(SectionOf).OfType<Section>()]);
    }

    /// <summary>The format in which a cell of that style shows the number.</summary>
    public string? FormatOf(string? style, double number)
    {
        (string? name, string? parent) = (null, style);
        for (int step = 0; name is null && parent is not null && step < MostAncestors; step++)
        {
            (name, parent) = styles.GetValueOrDefault(parent);
        }

        (string? own, Section[]? sections) = formats.GetValueOrDefault(name ?? "");
        return sections?.FirstOrDefault(section => section.Holds(number)) is { } chosen
            ? formats.GetValueOrDefault(chosen.Format).Own
            : own;
    }

    private static Section? SectionOf(XElement map) =>
        Condition().Match((string?)map.Attribute(Styles + "condition") ?? "") is { Success: true } condition
            ? new Section(
                condition.Groups[1].Value,
                double.Parse(condition.Groups[2].Value, CultureInfo.InvariantCulture),
                (string?)map.Attribute(Styles + "apply-style-name") ?? ""
            )
            : null;

    [GeneratedRegex(@"^\s*value\(\)\s*([<>!=]{1,2})\s*(-?[0-9]+\.?[0-9]*(?:[eE][-+]?[0-9]+)?)\s*$")]
    private static partial Regex Condition();

    /// <summary>A format for some numbers only, such as the positive ones.</summary>
    private sealed record Section(string Relation, double Side, string Format)
    {
        public bool Holds(double number) =>
            Relation == "!=" ? number != Side
            : number < Side ? Relation.Contains('<')
            : number > Side ? Relation.Contains('>')
            : Relation.Contains('=');
    }
}
