using System.Text.Json;

namespace Trap.Engine;

/// <summary>How a series is drawn: a marker at each point, or a stroke along each path.</summary>
internal enum ChartMark
{
    Circle,
    Square,
    Diamond,
    Triangle,
    Cross,
    Line,
    Dotted,
    Area,
}

/// <param name="X">Across.</param>
/// <param name="Y">Up.</param>
/// <param name="Id">The solution that a click on the point chooses.</param>
/// <param name="Hint">Lines shown while the pointer rests on it.</param>
internal sealed record ChartPoint(double X, double Y, string? Id = null, IReadOnlyList<string>? Hint = null)
{
    /// <summary>Written beside the point.</summary>
    public string? Label { get; init; }

    public bool LabelOnRight { get; init; }
}

/// <param name="Name">Its entry in the legend; null for none.</param>
/// <param name="Colour">As #RRGGBB; see <see cref="Palette"/>.</param>
/// <param name="Mark">Its shape.</param>
/// <param name="Paths">Runs of points. A line breaks between them, and each bounds an area of its own.</param>
/// <param name="Hollow">Whether its markers are outlines.</param>
internal sealed record ChartSeries(
    string? Name,
    string Colour,
    ChartMark Mark,
    IReadOnlyList<IReadOnlyList<ChartPoint>> Paths,
    bool Hollow = false
);

/// <summary>A chart, described once for both the page and <see cref="SvgChart"/>. Later series lie on top.</summary>
internal sealed record Chart(string Title, string XTitle, string YTitle, IReadOnlyList<ChartSeries> Series)
{
    /// <summary>The ends of the upright axis, where they must not simply follow the points.</summary>
    public IReadOnlyList<double>? YRange { get; init; }

    /// <summary>By a solution's id, what the page adds while that solution is chosen.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<ChartSeries>> Details { get; init; } =
        new Dictionary<string, IReadOnlyList<ChartSeries>>();

    /// <summary>Writes the fields of the object that drawChart in Page/charts.js takes.</summary>
    public void WriteFields(Utf8JsonWriter json)
    {
        json.WriteString("title", Title);
        json.WriteString("xTitle", XTitle);
        json.WriteString("yTitle", YTitle);
        json.WriteFigures("yRange", YRange);
        WriteSeries(json, Series);
        json.WriteObjects("details", Details, detail =>
        {
            json.WriteString("id", detail.Key);
            WriteSeries(json, detail.Value);
        });
    }

    private static void WriteSeries(Utf8JsonWriter json, IReadOnlyList<ChartSeries> all) =>
        json.WriteObjects("series", all, series =>
        {
            json.WriteString("name", series.Name);
            json.WriteString("colour", series.Colour);
            json.WriteString("mark", Keyword.Of(series.Mark));
            json.WriteBoolean("hollow", series.Hollow);
            json.WriteObjects("paths", series.Paths, path =>
                json.WriteObjects("points", path, point => WritePoint(json, point))
            );
        });

    private static void WritePoint(Utf8JsonWriter json, ChartPoint point)
    {
        json.WriteFigure("x", point.X);
        json.WriteFigure("y", point.Y);
        json.WriteString("id", point.Id);
        json.WriteString("label", point.Label);
        json.WriteBoolean("labelOnRight", point.LabelOnRight);
        json.WriteTexts("hint", point.Hint ?? []);
    }
}

/// <summary>Okabe and Ito's colours, which colour-blind readers can tell apart. Each goes with a shape.</summary>
internal static class Palette
{
    public const string Blue = "#0072B2";
    public const string Vermilion = "#D55E00";
    public const string Purple = "#CC79A7";
    public const string Grey = "#7A838C";
    public const string Faint = "#C9CFD6";
    public const string Ink = "#1D2730";
}
