namespace Trap.Engine;

/// <summary>The two areas behind Δ_diff (Definition 9), as in the paper's Figure 4.</summary>
internal static class AreaCharts
{
    /// <summary>The nominal area and the worst-case area, or nothing where the result has none.</summary>
    public static IReadOnlyList<Chart> Of(Findings findings)
    {
        if (
            findings.Result.Areas is null
            || findings.Uncertainty is not { NominalFront.Count: > 0, WorstFront.Count: > 0 } uncertainty
        )
        {
            return [];
        }

        Front nominal = new(RobustnessClass.Nominal, uncertainty.NominalFront),
            worst = new(RobustnessClass.Worst, uncertainty.WorstFront);
        Chart[] charts =
        [
            Between(
                "In the nominal case: what caution gives up",
                uncertainty.Certain[0],
                uncertainty.Nominal,
                nominal,
                worst
            ),
            Between(
                "In the worst case: what optimism gives up",
                uncertainty.Certain[0],
                uncertainty.Worst,
                worst,
                nominal
            ),
        ];

        // Only on one scale can the eye compare the areas.
        double span = charts.Max(chart => Heights(chart).Max() - Heights(chart).Min());
        return span == 0
            ? charts
            :
            [
                .. charts.Select(chart =>
                    chart with
                    {
                        YRange = [Heights(chart).Min() - (0.06 * span), Heights(chart).Min() + (1.06 * span)],
                    }
                ),
            ];
    }

    private static IEnumerable<double> Heights(Chart chart) =>
        chart.Series.SelectMany(series => series.Paths).SelectMany(path => path, (_, point) => point.Y);

    private static Chart Between(string title, ReportedObjective across, ReportedObjective up, Front own, Front other)
    {
        // Worked out with both axes turned to "less is better".
        Solution[] both = [.. own.Solutions, .. other.Solutions];
        double[] steps = [.. both.Select(across.Loss).Distinct().Order()];
        double ceiling = both.Max(up.Loss);
        ChartPoint At(double x, double y) => new(across.Sign * x, up.Sign * y);

        ChartPoint[] Staircase(Front front) =>
            [
                .. steps
                    .Index()
                    .SelectMany(step =>
                    {
                        double level = front
                            .Solutions.Where(solution => across.Loss(solution) <= step.Item)
                            .Select(up.Loss)
                            .Append(ceiling)
                            .Min();
                        return new[]
                        {
                            At(step.Item, level),
                            At(steps[Math.Min(step.Index + 1, steps.Length - 1)], level),
                        };
                    }),
            ];

        ChartSeries Markers(Front front) =>
            new(
                front.Kind.Name,
                front.Style.Colour,
                front.Style.Mark,
                [
                    [
                        .. front.Solutions.Select(solution => new ChartPoint(
                            across.Of(solution),
                            up.Of(solution),
                            solution.Id,
                            Hint: [solution.Id, $"{up.Label}: {up.Show(solution)}"]
                        )),
                    ],
                ]
            );

        (ChartPoint[] best, ChartPoint[] lesser) = (Staircase(own), Staircase(other));
        return new Chart(
            title,
            across.AxisTitle,
            up.AxisTitle,
            [
                new(
                    "Given up",
                    other.Style.Colour,
                    ChartMark.Area,
                    [
                        [.. best, .. Enumerable.Reverse(lesser)],
                    ]
                ),
                new(null, other.Style.Colour, ChartMark.Dotted, [lesser]),
                new(null, own.Style.Colour, ChartMark.Line, [best]),
                Markers(other),
                Markers(own),
            ]
        );
    }

    private sealed record Front(RobustnessClass Kind, IReadOnlyList<Solution> Solutions)
    {
        public MarkerStyle Style => MarkerStyle.Of(Kind);
    }
}
