namespace Trap.Engine;

/// <summary>Where a plan would have to lie to beat the known ones by more than a tolerance.</summary>
/// <param name="Front">The known plans of its view.</param>
/// <param name="Corner">The corner of theirs that it lies under.</param>
/// <param name="Scale">The unit tolerance.</param>
/// <param name="Level">The multiple of the unit by which it lies under the corner.</param>
/// <param name="Target">The multiple that the driver is working towards.</param>
/// <param name="Gap">About the multiple that is proven at this corner.</param>
internal sealed record Zone(Zones Front, double[] Corner, ToleranceScale Scale, double Level, double Target, double Gap)
{
    // A zone is taken this much larger than it must be, so that a plan which is a hair better does not reopen it.
    private const double Spare = 0.99;

    public Region Region { get; init; } = Scale.ZoneOf(Corner, Scale.Times(Spare * Level));

    public View View => Front.View;

    /// <summary>By objective, what the unit tolerance amounts to here.</summary>
    public double[] Sizes => [.. Corner.Select((value, objective) => Scale.SizeAt(objective, value))];

    /// <summary>
    /// The zone's limit on an objective, were the corner at this value and the zone so many units under it.
    /// </summary>
    public double LimitBelow(int objective, double value, double multiple) =>
        Scale.LimitBelow(objective, value, Spare * multiple * Scale.Unit[objective]);

    /// <summary>Whether a plan is within so many units of some values, or better.</summary>
    public bool Answers(Point plan, double[] values, double multiple) =>
        Scale.Depth(View, plan.Values, values) >= -multiple;
}
