namespace Trap.Engine;

/// <summary>
/// Questions about a model's front that need only a part of it. Each scenario counts as one objective.
/// </summary>
public static class Front
{
    /// <summary>
    /// The plan that is best in the named objectives, each before the next. The others break ties, in the model's
    /// order.
    /// </summary>
    public static Selection Lexicographic(
        LinearModel model,
        IReadOnlyList<string> order,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) => Select(model, FrontPart.Lexicographic(model, order), options, cancellation);

    /// <summary>The efficient plans that are best in some sum of the objectives with positive weights.</summary>
    public static Selection Supported(
        LinearModel model,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) => Select(model, FrontPart.Supported(model), options, cancellation);

    /// <summary>
    /// So many efficient plans, spread over the front from end to end, or all of them where there are fewer.
    /// </summary>
    public static Selection Spread(
        LinearModel model,
        int count,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) => Select(model, FrontPart.Spread(model, count), options, cancellation);

    /// <summary>The best value of each objective by itself.</summary>
    public static FrontCorner Ideal(
        LinearModel model,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) => Corner(model, Select(model, FrontPart.Ideal(), options, cancellation), Sense.Minimise);

    /// <summary>
    /// The worst value of each objective over the efficient plans. With three objectives or more it takes the whole
    /// front.
    /// </summary>
    public static FrontCorner Nadir(
        LinearModel model,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) => Corner(model, Select(model, FrontPart.Nadir(model), options, cancellation), Sense.Maximise);

    /// <summary>The least values of the objectives that have the given sense, and the greatest of the others.</summary>
    private static FrontCorner Corner(LinearModel model, Selection plans, Sense leastOf)
    {
        double Extreme(Objective objective, int i) =>
            objective.Sense == leastOf
                ? plans.Solutions.Min(plan => plan.Values[i])
                : plans.Solutions.Max(plan => plan.Values[i]);
        return new FrontCorner(plans.Solutions.Count == 0 ? [] : [.. model.Objectives.Select(Extreme)], plans);
    }

    private static Selection Select(
        LinearModel model,
        FrontPart part,
        SolveOptions? options,
        CancellationToken cancellation
    )
    {
        options ??= new SolveOptions();
        OptionRules.Check(options);
        using var context = RunContext.Start(options, cancellation);
        return new Selection(part.Solve(model, options, context), part.Meaning);
    }
}
