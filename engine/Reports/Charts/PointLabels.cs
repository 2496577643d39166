namespace Trap.Engine;

/// <summary>Finds room for labels beside a chart's points: on the left, else on the right, else nowhere.</summary>
internal sealed class PointLabels(IReadOnlyList<ChartPoint> points)
{
    // A label takes about these shares of a chart's width and height.
    private readonly double width = 0.05 * Span(points.Select(point => point.X));
    private readonly double height = 0.028 * Span(points.Select(point => point.Y));
    private readonly List<ChartPoint> centres = [];

    public ChartPoint Add(ChartPoint point, string label)
    {
        foreach (bool onRight in (bool[])[false, true])
        {
            var centre = new ChartPoint(point.X + ((onRight ? 0.6 : -0.6) * width), point.Y);
            bool Covers(ChartPoint other, double reach) =>
                Math.Abs(other.X - centre.X) < reach * width && Math.Abs(other.Y - centre.Y) < reach * height;
            if (!centres.Exists(other => Covers(other, 1)) && !points.Any(other => Covers(other, 0.5)))
            {
                centres.Add(centre);
                return point with { Label = label, LabelOnRight = onRight };
            }
        }

        return point;
    }

    private static double Span(IEnumerable<double> values) =>
        values.Max() - values.Min() is > 0 and double span ? span : 1;
}
