namespace Trap.Engine;

/// <summary>How the solutions of a robustness class look in tables and charts. No colour reads as a verdict.</summary>
internal sealed record MarkerStyle(string Colour, ChartMark Mark)
{
    private static readonly Dictionary<RobustnessClass, MarkerStyle> Styles = new()
    {
        [RobustnessClass.Nominal] = new(Palette.Blue, ChartMark.Circle),
        [RobustnessClass.Efficient] = new(Palette.Blue, ChartMark.Circle),
        [RobustnessClass.Worst] = new(Palette.Vermilion, ChartMark.Square),
        [RobustnessClass.Elsewhere] = new(Palette.Vermilion, ChartMark.Square),
        [RobustnessClass.Highly] = new(Palette.Ink, ChartMark.Diamond),
        [RobustnessClass.Positive] = new(Palette.Purple, ChartMark.Triangle),
        [RobustnessClass.Unproven] = new(Palette.Grey, ChartMark.Square),
    };

    public static MarkerStyle Of(RobustnessClass kind) =>
        Styles.GetValueOrDefault(kind) ?? new(Palette.Grey, ChartMark.Circle);
}
