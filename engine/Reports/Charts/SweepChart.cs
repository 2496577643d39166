namespace Trap.Engine;

/// <summary>The fronts of several results in two objectives, as staircases in one chart.</summary>
internal static class SweepChart
{
    // Their numbers share no factor, so twenty fronts all look different.
    private static readonly string[] Colours =
    [
        Palette.Blue,
        Palette.Vermilion,
        Palette.Ink,
        Palette.Purple,
        Palette.Grey,
    ];
    private static readonly ChartMark[] Marks =
    [
        ChartMark.Circle,
        ChartMark.Square,
        ChartMark.Diamond,
        ChartMark.Triangle,
    ];

    /// <summary>Writes an SVG file. It replaces only a chart that Trap drew.</summary>
    public static void Save(string path, string across, string up, IEnumerable<(string Name, SolveResult Result)> runs)
    {
        ChartSeries[] series =
        [
            .. runs.SelectMany((run, place) => Front(run.Name, Steps(run.Result, across, up), place)).Reverse(),
        ];
        var chart = new Chart($"{up} against {across}", across, up, series);
        string full = Path.GetFullPath(path);
        OutputFile file = SvgChart.File(Path.GetFileName(full));
        OutputFolder.Prepare(Path.GetDirectoryName(full)!, [file]);
        OutputFolder.Replace(Path.GetDirectoryName(full)!, [(file, stream => SvgChart.Write(chart, stream))]);
    }

    /// <summary>The plans that no other beats in both objectives, best in the first one first.</summary>
    private static List<ChartPoint> Steps(SolveResult result, string across, string up)
    {
        double SignOf(string name) => result.Model.Objectives[result.Model.PlaceOfObjective(name)].Sign;
        (double xSign, double ySign) = (SignOf(across), SignOf(up));
        IEnumerable<ChartPoint> points = result
            .Solutions.Select(solution => new ChartPoint(solution.Value(across), solution.Value(up)))
            .OrderBy(point => (xSign * point.X, ySign * point.Y));
        List<ChartPoint> steps = [];
        foreach (ChartPoint point in points)
        {
            if (steps.Count == 0 || ySign * point.Y < ySign * steps[^1].Y)
            {
                steps.Add(point);
            }
        }

        return steps;
    }

    private static ChartSeries[] Front(string name, List<ChartPoint> steps, int place)
    {
        ChartPoint[] corners =
        [
            .. steps.Take(1),
            .. steps.Zip(steps.Skip(1)).SelectMany(pair => new[] { new(pair.Second.X, pair.First.Y), pair.Second }),
        ];
        string colour = Colours[place % Colours.Length];
        return [new(name, colour, Marks[place % Marks.Length], [steps]), new(null, colour, ChartMark.Line, [corners])];
    }
}
