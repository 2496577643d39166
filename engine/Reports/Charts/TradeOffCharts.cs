namespace Trap.Engine;

/// <summary>The solutions against each other, as in the paper's Figures 2, 3 and 6.</summary>
internal static class TradeOffCharts
{
    private const int MostCharts = 6;
    private const int MostLabels = 40;

    /// <summary>The main chart, then one for each objective that it leaves out. None where there is nothing to trade.</summary>
    public static IReadOnlyList<Chart> Of(Findings findings)
    {
        if (findings.Solutions.Count == 0)
        {
            return [];
        }

        IReadOnlyList<Yardstick> axes = findings.Uncertainty?.Certain ?? findings.Measures;
        IEnumerable<Chart> plain = axes.Skip(1).Select(up => Plain(findings, axes[0], up));
        return
        [
            .. (findings.Uncertainty is { } uncertainty ? plain.Prepend(Robust(findings, uncertainty)) : plain).Take(
                MostCharts
            ),
        ];
    }

    private static Chart Plain(Findings findings, Yardstick across, Yardstick up) =>
        new(
            $"{up.Label} against {across.Phrase}",
            across.AxisTitle,
            up.AxisTitle,
            [.. Bounds(findings, across, up), .. Markers(findings, across, up)]
        );

    private static Chart Robust(Findings findings, Uncertainty uncertainty)
    {
        (Yardstick across, Yardstick nominal, Yardstick worst) = (
            uncertainty.Certain[0],
            uncertainty.Nominal,
            uncertainty.Worst
        );
        ChartPoint At(Solution solution, Yardstick up) => new(across.Of(solution), up.Of(solution));

        ChartSeries[] guides =
        [
            new(
                null,
                Palette.Faint,
                ChartMark.Line,
                [.. findings.Solutions.Select(solution => new[] { At(solution, nominal), At(solution, worst) })]
            ),
            new(
                "Where a safer plan was sought",
                Palette.Grey,
                ChartMark.Dotted,
                [.. Neighbourhoods(findings, uncertainty)]
            ),
            new(
                "From a plan to its safer alternative",
                Palette.Purple,
                ChartMark.Line,
                [
                    .. from swap in findings.Result.Replacements
                    from up in new[] { nominal, worst }
                    select new[] { At(swap.Of, up), At(swap.By, up) },
                ]
            ),
        ];
        string quantity =
            findings.Run.Factory is not null && nominal.IsCost
                ? "Qualification cost"
                : $"{nominal.Label} and {worst.Phrase}";
        return new Chart(
            $"{quantity} against {across.Phrase}",
            across.AxisTitle,
            Yardstick.Directed(quantity, nominal.Sign),
            [
                .. guides.Where(series => series.Paths.Count > 0),
                .. Bounds(findings, across, nominal),
                new($"Hollow: {worst.Phrase}", Palette.Ink, ChartMark.Circle, [], Hollow: true),
                new($"Filled: {nominal.Phrase}", Palette.Ink, ChartMark.Circle, []),
                .. Markers(findings, across, nominal, worst),
            ]
        );
    }

    /// <summary>The box (9) of each nominal-efficient solution.</summary>
    private static IEnumerable<ChartPoint[]> Neighbourhoods(Findings findings, Uncertainty uncertainty) =>
        findings.Result.Epsilon is [double width, .., double height]
            ? uncertainty.NominalFront.Select(solution =>
            {
                (double x, double y) = (uncertainty.Certain[0].Of(solution), uncertainty.Nominal.Of(solution));
                (double farX, double farY) = (
                    x + (uncertainty.Certain[0].Sign * width),
                    y + (uncertainty.Nominal.Sign * height)
                );
                return new ChartPoint[] { new(x, y), new(farX, y), new(farX, farY), new(x, farY), new(x, y) };
            })
            : [];

    private static ChartSeries[] Bounds(Findings findings, Yardstick across, Yardstick up)
    {
        ChartPoint[][] gaps =
        [
            .. from solution in findings.Solutions
            where up.HasGap(solution) && double.IsFinite(up.Bound(solution))
            select new ChartPoint[]
            {
                new(across.Of(solution), up.Of(solution)),
                new(
                    across.Of(solution),
                    up.Bound(solution),
                    solution.Id,
                    Hint: [$"Bound for {solution.Id}", $"{up.Label}: {up.ShowBound(solution)}"]
                ),
            },
        ];
        return gaps.Length == 0 || Guarantee.Covers(findings.Result)
            ? []
            :
            [
                new(null, Palette.Ink, ChartMark.Dotted, gaps),
                new(
                    "Bound: the best that is not ruled out",
                    Palette.Ink,
                    ChartMark.Cross,
                    [
                        [.. gaps.Select(gap => gap[1])],
                    ]
                ),
            ];
    }

    /// <summary>A series for each merit: filled for the first measure up, and hollow for a second.</summary>
    private static List<ChartSeries> Markers(Findings findings, Yardstick across, params Yardstick[] ups)
    {
        IReadOnlyList<Solution> solutions = findings.Solutions;
        var labels = new PointLabels([
            .. from up in ups from solution in solutions select new ChartPoint(across.Of(solution), up.Of(solution)),
        ]);
        List<ChartSeries> series = [];
        foreach (Yardstick up in ups)
        {
            bool hollow = up != ups[0];
            ChartPoint At(Solution solution)
            {
                string[] hint =
                [
                    solution.Id,
                    .. findings.Measures.Select(measure => $"{measure.Label}: {measure.Show(solution)}"),
                ];
                var point = new ChartPoint(across.Of(solution), up.Of(solution), solution.Id, hint);
                return solutions.Count > MostLabels || (hollow && point.Y == ups[0].Of(solution))
                    ? point
                    : labels.Add(point, solution.Id);
            }

            series.InsertRange(
                0,
                from solution in solutions
                group At(solution) by Merit.Of(findings, solution) into kind
                orderby kind.Key.Mark descending
                select new ChartSeries(
                    hollow ? null : kind.Key.Name,
                    kind.Key.Colour,
                    kind.Key.Mark,
                    [
                        [.. kind],
                    ],
                    hollow
                )
            );
        }

        return series;
    }
}
