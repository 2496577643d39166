using System.Globalization;
using System.Text;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Trap.Engine;

/// <summary>Draws a chart as an SVG file, for papers and slides.</summary>
internal static class SvgChart
{
    private const int Width = 760;
    private const int Height = 540;
    private const string Signature = "<!-- Drawn by Trap -->";

    public static OutputFile File(string name) => OutputFile.Marked(name, Signature);

    public static void Write(Chart chart, Stream stream)
    {
        var plot = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            Background = OxyColors.White,
            DefaultFont = "Arial",
            DefaultFontSize = 13,
            TextColor = OxyColor.Parse(Palette.Ink),
            PlotAreaBorderColor = OxyColor.Parse(Palette.Faint),
            Axes =
            {
                Axis(AxisPosition.Bottom, chart.XTitle, null),
                Axis(AxisPosition.Left, chart.YTitle, chart.YRange),
            },
            Legends =
            {
                new Legend
                {
                    LegendPlacement = LegendPlacement.Outside,
                    LegendPosition = LegendPosition.TopLeft,
                    LegendOrientation = LegendOrientation.Horizontal,
                    LegendItemOrder = LegendItemOrder.Reverse,
                    LegendLineSpacing = 6,
                },
            },
        };
        foreach (ChartSeries series in chart.Series)
        {
            Draw(plot, series);
        }

        // OxyPlot writes no view box, which lets the picture scale.
        // It can measure text only in a font that is named alone.
        string svg = SvgExporter.ExportToString(
            plot,
            Width,
            Height,
            isDocument: false,
            new PixelMeasurer(),
            useVerticalTextAlignmentWorkaround: true
        );
        string body = svg[(svg.IndexOf("<svg", StringComparison.Ordinal) + "<svg".Length)..];
        body = body.Replace(
            "font-family=\"Arial\"",
            "font-family=\"Arial, Helvetica, sans-serif\"",
            StringComparison.Ordinal
        );
        stream.Write(
            Encoding.UTF8.GetBytes(
                $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{Signature}\n"
                    + $"<svg viewBox=\"0 0 {Width} {Height}\"{body}\n"
            )
        );
    }

    private static LinearAxis Axis(AxisPosition position, string title, IReadOnlyList<double>? range) =>
        new()
        {
            Minimum = range?[0] ?? double.NaN,
            Maximum = range?[1] ?? double.NaN,
            Position = position,
            Title = Literal(title),
            AxisTitleDistance = 14,
            MinimumPadding = 0.07,
            MaximumPadding = 0.07,
            MinorTickSize = 0,
            TicklineColor = OxyColor.Parse(Palette.Faint),
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.FromRgb(0xEC, 0xEF, 0xF2),
            StringFormat = "0.#########",
        };

    private static void Draw(PlotModel plot, ChartSeries series)
    {
        OxyColor colour = OxyColor.Parse(series.Colour);
        string? title = series.Name is null ? null : Literal(series.Name);
        IEnumerable<DataPoint> Points(IEnumerable<ChartPoint> path) =>
            path.Select(point => new DataPoint(point.X, point.Y));

        if (series.Mark == ChartMark.Area)
        {
            OxyColor fill = OxyColor.FromAColor(70, colour);
            plot.Series.Add(
                new LineSeries
                {
                    Title = title,
                    Color = fill,
                    StrokeThickness = 10,
                }
            );
            foreach (IReadOnlyList<ChartPoint> path in series.Paths)
            {
                var area = new PolygonAnnotation
                {
                    Fill = fill,
                    StrokeThickness = 0,
                    Layer = AnnotationLayer.BelowSeries,
                };
                area.Points.AddRange(Points(path));
                plot.Annotations.Add(area);
            }

            return;
        }

        var line = new LineSeries
        {
            Title = title,
            Color = series.Mark is ChartMark.Line or ChartMark.Dotted ? colour : OxyColors.Transparent,
            StrokeThickness = 1.5,
            Dashes = series.Mark == ChartMark.Dotted ? [2, 3] : null,
            MarkerType = Marker(series.Mark),
            MarkerSize = 4.5,
            MarkerStroke = colour,
            MarkerStrokeThickness = 1.5,
            MarkerFill = series.Hollow ? OxyColors.White : colour,
        };
        line.Points.AddRange(series.Paths.SelectMany(path => Points(path).Append(DataPoint.Undefined)));
        plot.Series.Add(line);
        foreach (ChartPoint point in series.Paths.SelectMany(path => path).Where(point => point.Label is not null))
        {
            plot.Annotations.Add(
                new TextAnnotation
                {
                    Text = Literal(point.Label!),
                    FontSize = 11,
                    TextPosition = new DataPoint(point.X, point.Y),
                    Offset = new ScreenVector(point.LabelOnRight ? 8 : -8, 0),
                    TextHorizontalAlignment = point.LabelOnRight ? HorizontalAlignment.Left : HorizontalAlignment.Right,
                    TextVerticalAlignment = VerticalAlignment.Middle,
                    Padding = default,
                    StrokeThickness = 0,
                }
            );
        }
    }

    private static MarkerType Marker(ChartMark mark) =>
        mark switch
        {
            ChartMark.Circle => MarkerType.Circle,
            ChartMark.Square => MarkerType.Square,
            ChartMark.Diamond => MarkerType.Diamond,
            ChartMark.Triangle => MarkerType.Triangle,
            ChartMark.Cross => MarkerType.Cross,
            _ => MarkerType.None,
        };

    /// <summary>
    /// OxyPlot would set ^{a} and _{a} as indices, unless an invisible joiner comes before the brace.
    /// </summary>
    private static string Literal(string text) =>
        Problems.Printable(text).Replace("{", "\u2060{", StringComparison.Ordinal);

    /// <summary>OxyPlot's own measurer answers in points, so on a canvas of pixels its legends overlap.</summary>
    private sealed class PixelMeasurer() : PdfRenderContext(Width, Height, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            OxySize size = base.MeasureText(text, fontFamily, fontSize, fontWeight);
            return new OxySize(size.Width * 96 / 72, size.Height * 1.1);
        }
    }
}
