namespace Trap.Engine;

/// <summary>The fronts as plain staircases. A plan's box, links and label appear only while it is chosen.</summary>
internal sealed class FrontChart
{
    private readonly Findings findings;
    private readonly ReportedObjective across;
    private readonly ReportedObjective[] costs;

    private FrontChart(Findings findings, TradeOff pair)
    {
        (this.findings, across) = (findings, pair.Overload);
        costs = findings.Uncertainty is { } uncertainty ? [pair.Cost, uncertainty.Worst] : [pair.Cost];
    }

    /// <summary>Null for a model without a factory or scenarios, whose plain chart serves.</summary>
    public static Chart? Of(Findings findings) =>
        findings is { Solutions.Count: > 0, TradeOff: { } pair }
        && (findings.Run.Factory is not null || findings.Uncertainty is not null)
            ? new FrontChart(findings, pair).Draw()
            : null;

    private Chart Draw()
    {
        string quantity = TradeOffCharts.Quantity(costs);
        return new Chart(
            $"{quantity} against {across.Phrase}",
            across.AxisTitle,
            ReportedObjective.Directed(quantity, costs[0].Sign),
            [.. Enumerable.Reverse(costs).SelectMany(Front)]
        )
        {
            Details = findings.Solutions.ToDictionary(solution => solution.Id, Details),
        };
    }

    private ReportedObjective Against(ReportedObjective up) => findings.Uncertainty?.Against(up) ?? across;

    private ChartPoint At(Solution solution, ReportedObjective up) => new(Against(up).Of(solution), up.Of(solution));

    /// <summary>
    /// An evaluation's front is only there for comparison, so its plans have no id and cannot be chosen.
    /// </summary>
    private ChartPoint Marked(Solution solution, ReportedObjective up)
    {
        string? id = findings.Solutions.Contains(solution) ? solution.Id : null;
        IEnumerable<string> figures = findings.Objectives.Select(other => $"{other.Label}: {other.Show(solution)}");
        return At(solution, up) with { Id = id, Hint = [id ?? "Another plan", .. figures] };
    }

    private ChartSeries[] Front(ReportedObjective up)
    {
        IReadOnlyList<Solution> plans = findings.Run.Evaluation is { } evaluation
            ? evaluation.Front?.Solutions ?? []
            : findings.Solutions;
        List<Solution> steps = new TradeOff(Against(up), up).Staircase(plans);
        List<ChartPoint> corners = [];
        foreach (Solution step in steps)
        {
            if (corners.Count > 0)
            {
                corners.Add(new ChartPoint(corners[^1].X, up.Of(step)));
            }

            corners.Add(At(step, up));
        }

        MarkerStyle style = MarkerStyle.Of(up == costs[0] ? RobustnessClass.Nominal : RobustnessClass.Worst);
        string axes = Against(up) == across ? up.Phrase : $"{up.Phrase} and {Against(up).Phrase}";
        return
        [
            new(null, style.Colour, ChartMark.Line, [corners]),
            new($"The front in {axes}", style.Colour, style.Mark, [steps.ConvertAll(step => Marked(step, up))]),
        ];
    }

    private IReadOnlyList<ChartSeries> Details(Solution solution)
    {
        Replacement[] swaps =
        [
            .. findings.Result.Replacements.Where(swap => swap.Of == solution || swap.By == solution),
        ];
        ChartPoint[][] links =
        [
            .. from swap in swaps from up in costs select new[] { At(swap.Of, up), At(swap.By, up) },
        ];
        ChartPoint[] partners =
        [
            .. from swap in swaps where swap.Of == solution from up in costs select Marked(swap.By, up),
        ];
        ChartPoint[] own = [.. costs.Select(up => Marked(solution, up))];
        own[0] = own[0] with { Label = findings.Run.Evaluation is null ? solution.Id : "The given plan" };
        bool hasBox = findings.Uncertainty?.NominalFront.Contains(solution) == true;
        ChartSeries[] series =
        [
            new(
                null,
                Palette.Faint,
                ChartMark.Line,
                [
                    [.. costs.Select(up => At(solution, up))],
                ]
            ),
            new(
                TradeOffCharts.BoxName,
                Palette.Grey,
                ChartMark.Dotted,
                [.. TradeOffCharts.Boxes(findings, hasBox ? [solution] : [])]
            ),
            new(null, Palette.Purple, ChartMark.Line, links),
            new(RobustnessClass.Positive.Name, Palette.Purple, ChartMark.Triangle, [partners]),
            .. TradeOffCharts.Bounds(findings, [solution], across, costs[0]),
            new($"The chosen {findings.Noun}", Palette.Ink, ChartMark.Diamond, [own]),
        ];
        return Array.FindAll(series, entry => entry.Paths.Any(path => path.Count > 0));
    }
}
