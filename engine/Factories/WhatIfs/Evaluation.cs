namespace Trap.Engine;

/// <summary>The qualifications that someone has decided on.</summary>
/// <param name="Name">The file that lists them, with the solution's id where one was chosen.</param>
/// <param name="Qualifications">Those that are still to be made, by period, job and machine.</param>
/// <param name="Notes">Sentences on the rows that were passed over.</param>
internal sealed record GivenPlan(string Name, IReadOnlyList<Qualification> Qualifications, IReadOnlyList<string> Notes);

/// <summary>A given plan, scored on a factory.</summary>
/// <param name="Plan">What was given.</param>
/// <param name="Result">The plan as the only solution, or why it does not fit.</param>
/// <param name="Front">The model's own plans, as far as they were found in time; null where it does not fit.</param>
/// <param name="Headroom">How far demand can grow; null where it does not fit.</param>
internal sealed record Evaluation(GivenPlan Plan, SolveResult Result, SolveResult? Front, Headroom? Headroom)
{
    // The front only serves as a comparison, so without a time limit it must not hold up the answer for long.
    private const double SecondsForTheFront = 10;

    public static Evaluation Of(
        GivenPlan plan,
        LinearModel model,
        Factory factory,
        SolveOptions options,
        RunContext context
    )
    {
        LinearModel fixedModel = RouteRules.Fix(model, plan.Qualifications);
        SolveResult result = PlanScore.Of(fixedModel, options, context);
        result.Notes = [.. plan.Notes, .. result.Notes];
        Explanation.AddTo(result, time => WhyNot(plan, fixedModel, factory, time), context);
        if (result.Solutions.Count == 0 || context.Interrupt.IsCancellationRequested)
        {
            return new Evaluation(plan, result, null, null);
        }

        Headroom headroom = Headroom.Of(factory, plan.Qualifications);
        return new Evaluation(plan, result, FrontOf(model, options, context), headroom);
    }

    private static List<string> WhyNot(GivenPlan plan, LinearModel fixedModel, Factory factory, Deadline time) =>
        Misfits.Of(factory, plan.Qualifications, time.Share(0.5)) is [_, ..] misfits
            ? misfits
            : Explanation.OfRows(fixedModel, changeable: [], time);

    private static SolveResult? FrontOf(LinearModel model, SolveOptions options, RunContext context)
    {
        double seconds = options.TimeLimit is null ? SecondsForTheFront : context.Clock.SecondsUntil(options.TimeLimit);
        if (seconds <= 0)
        {
            return null;
        }

        options.Progress?.Invoke("seeking the front, to compare the plan with");
        SolveOptions limited = options with { TimeLimit = seconds, JournalFolder = null, Progress = null };
        return Optimiser.Solve(model, limited, context.Interrupt);
    }
}
