namespace Trap.Engine;

/// <summary>The solutions against each other, as in the paper's Figures 2, 3 and 6.</summary>
internal static class TradeOffCharts
{
    public const string BoxName = "Where a safer plan was sought";

    private const int MostCharts = 6;
    private const int MostLabels = 40;

    /// <summary>The main chart, then one for each objective that it leaves out. None if nothing is traded.</summary>
    public static IReadOnlyList<Chart> Of(Findings findings)
    {
        if (findings.Solutions.Count == 0)
        {
            return [];
        }

        IReadOnlyList<ReportedObjective> axes = findings.Uncertainty?.Certain ?? findings.Objectives;
        IEnumerable<Chart> plain = axes.Skip(1).Select(up => Plain(findings, axes[0], up));
        return
        [
            .. (findings.Uncertainty is { } uncertainty ? plain.Prepend(Robust(findings, uncertainty)) : plain).Take(
                MostCharts
            ),
        ];
    }

    private static Chart Plain(Findings findings, ReportedObjective across, ReportedObjective up) =>
        new(
            $"{up.Label} against {across.Phrase}",
            across.AxisTitle,
            up.AxisTitle,
            [.. Bounds(findings, findings.Solutions, across, up), .. Markers(findings, across, up)]
        );

    private static Chart Robust(Findings findings, Uncertainty uncertainty)
    {
        (ReportedObjective across, ReportedObjective nominal, ReportedObjective worst) = (
            uncertainty.Certain[0],
            uncertainty.Nominal,
            uncertainty.Worst
        );
        ChartPoint At(Solution solution, ReportedObjective up) =>
            new(uncertainty.Against(up).Of(solution), up.Of(solution));
        string atWorst = uncertainty.WorstOfCertain is { } own ? $"{worst.Phrase} and {own.Phrase}" : worst.Phrase;

        ChartSeries[] guides =
        [
            new(
                null,
                Palette.Faint,
                ChartMark.Line,
                [.. findings.Solutions.Select(solution => new[] { At(solution, nominal), At(solution, worst) })]
            ),
            new(BoxName, Palette.Grey, ChartMark.Dotted, [.. Boxes(findings, uncertainty.NominalFront)]),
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
        string quantity = Quantity([nominal, worst]);
        return new Chart(
            $"{quantity} against {across.Phrase}",
            across.AxisTitle,
            ReportedObjective.Directed(quantity, nominal.Sign),
            [
                .. guides.Where(series => series.Paths.Count > 0),
                .. Bounds(findings, findings.Solutions, across, nominal),
                new($"Hollow: {atWorst}", Palette.Ink, ChartMark.Circle, [], Hollow: true),
                new($"Filled: {nominal.Phrase}", Palette.Ink, ChartMark.Circle, []),
                .. Markers(findings, across, nominal, worst),
            ]
        );
    }

    /// <summary>What the upright axis shows, where it holds these objectives.</summary>
    public static string Quantity(IReadOnlyList<ReportedObjective> ups) =>
        ups is not [var nominal, var worst] ? ups[0].Label
        : nominal.IsCost ? "Qualification cost"
        : $"{nominal.Label} and {worst.Phrase}";

    /// <summary>The box (9) of each of these nominal-efficient solutions.</summary>
    public static IEnumerable<ChartPoint[]> Boxes(Findings findings, IEnumerable<Solution> solutions)
    {
        if (
            findings is not { Result.Epsilon: [double width, .., double height], Uncertainty: { } uncertainty }
            || findings.HasSeveralUncertain
        )
        {
            return [];
        }

        (ReportedObjective across, ReportedObjective up) = (uncertainty.Certain[0], uncertainty.Nominal);
        return solutions.Select(solution =>
        {
            (double x, double y) = (across.Of(solution), up.Of(solution));
            (double farX, double farY) = (x + (across.Sign * width), y + (up.Sign * height));
            return new ChartPoint[] { new(x, y), new(farX, y), new(farX, farY), new(x, farY), new(x, y) };
        });
    }

    /// <summary>A cross at the bound of each of these solutions, unless the whole front has a guarantee.</summary>
    public static ChartSeries[] Bounds(
        Findings findings,
        IEnumerable<Solution> solutions,
        ReportedObjective across,
        ReportedObjective up
    )
    {
        ChartPoint[][] gaps =
        [
            .. from solution in solutions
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

    /// <summary>
    /// A series for each robustness class: filled for the first objective up, and hollow for a second.
    /// </summary>
    private static List<ChartSeries> Markers(
        Findings findings,
        ReportedObjective across,
        params ReportedObjective[] ups
    )
    {
        IReadOnlyList<Solution> solutions = findings.Solutions;
        ReportedObjective Against(ReportedObjective up) => up == ups[0] ? across : findings.Uncertainty!.Against(up);
        var labels = new PointLabels([
            .. from up in ups
            from solution in solutions
            select new ChartPoint(Against(up).Of(solution), up.Of(solution)),
        ]);
        List<ChartSeries> series = [];
        foreach (ReportedObjective up in ups)
        {
            bool hollow = up != ups[0];
            ChartPoint At(Solution solution)
            {
                string[] hint =
                [
                    solution.Id,
                    .. findings.Objectives.Select(objective => $"{objective.Label}: {objective.Show(solution)}"),
                ];
                var point = new ChartPoint(Against(up).Of(solution), up.Of(solution), solution.Id, hint);
                return
                    solutions.Count > MostLabels
                    || (hollow && (point.X, point.Y) == (across.Of(solution), ups[0].Of(solution)))
                    ? point
                    : labels.Add(point, solution.Id);
            }

            series.InsertRange(
                0,
                from solution in solutions
                group At(solution) by RobustnessClass.Of(findings, solution) into kind
                let style = MarkerStyle.Of(kind.Key)
                orderby style.Mark descending
                select new ChartSeries(
                    hollow ? null : kind.Key.Name,
                    style.Colour,
                    style.Mark,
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
