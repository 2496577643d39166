namespace Trap.Engine;

/// <summary>Says in a result's notes why its model has no plan.</summary>
internal static class Explanation
{
    public const string MendOpening = "A plan exists";
    public const string StandardHasPlan =
        "The factory has a plan in the standard model, so the cause lies in what this model changes.";

    private const double MostSeconds = 20;

    // From this load on, most machines are hot, and a solver is slow to see what the data show at once.
    private const double Crowded = 0.7;

    /// <summary>
    /// The result for a crowded factory whose data prove that its standard model has no plan, or null.
    /// </summary>
    public static SolveResult? Refute(
        LinearModel model,
        Factory factory,
        FactoryModels models,
        SolveOptions options,
        RunContext context
    )
    {
        double[] hours =
        [
            .. factory.Jobs.Select(job => factory.RoutesOf(job).Select(route => route.Hours).DefaultIfEmpty().Min()),
        ];
        bool IsCrowded(Period period) =>
            factory.Jobs.Sum(job => hours[job.Index] * factory.Demand(job, period))
            > Crowded * factory.Machines.Sum(machine => factory.Capacity(machine, period));
        Deadline time = TimeFor(options, context).Share(0.25);
        return
            options.Reduction
            && factory.Periods.Any(IsCrowded)
            && new Obstacles(factory.WithoutForbiddenRoutes(), time).Sentences.Count > 0
            && HaveSameRows(model, models.Standard(factory))
            ? new SolveResult(model, OptionRules.Resolve(options, model))
            {
                Status = Status.Infeasible,
                Path = "No solve was needed.",
                Notes = [SolveResult.NoPlan],
            }
            : null;
    }

    /// <summary>Adds the explanation to an infeasible result, and leaves any other as it is.</summary>
    /// <param name="result">What the run found.</param>
    /// <param name="explain">Gives the sentences.</param>
    /// <param name="context">Its clock and its interrupt end the search with what it has established.</param>
    public static void AddTo(SolveResult result, Func<Deadline, List<string>> explain, RunContext context)
    {
        if (result.Status == Status.Infeasible)
        {
            result.Options.Progress?.Invoke("no plan exists; looking for the reason");
            Deadline time = TimeFor(result.Options, context);
            List<string> reason = time.IsSpent ? ["The run was stopped before the reason was found."] : explain(time);
            result.Notes = [.. result.Notes, .. reason];
        }
    }

    /// <summary>The time for one step of an explanation. It leaves some of a time limit to the next.</summary>
    public static Deadline TimeFor(SolveOptions options, RunContext context) =>
        new(Math.Min(MostSeconds, 0.6 * context.Clock.SecondsUntil(options.TimeLimit)), context.Interrupt);

    /// <summary>Explains any infeasible model by its rows.</summary>
    public static List<string> OfRows(LinearModel model, Deadline time) => OfRows(model, model.RowFamilies, time);

    /// <summary>The same, where only some families may be changed.</summary>
    public static List<string> OfRows(LinearModel model, IEnumerable<Family> changeable, Deadline time)
    {
        int crossed = Enumerable
            .Range(0, model.VariableCount)
            .FirstOrDefault(column => model.Lower[column] > model.Upper[column], -1);
        if (crossed >= 0)
        {
            string kind = model.IsInteger[crossed] ? "whole " : "";
            return [$"The bounds of variable {model.VariableName(crossed)} leave it no {kind}value."];
        }

        List<(string, bool)> mends = new LeastChange(model).Of(changeable, time.Share(0.7));
        if (mends.Count == 0)
        {
            return [new ConflictingRows(model, time).Describe()];
        }

        // Beside a mend, a conflict tells more only if it can be read whole, and such a one is soon found.
        var conflict = new ConflictingRows(model, time.Share(0.15));
        return conflict.IsShownWhole ? [.. Remedies(mends), conflict.Describe()] : [.. Remedies(mends)];
    }

    /// <summary>
    /// Explains an infeasible model of a factory. What holds for the standard model need not hold for a variant, so
    /// it is told apart.
    /// </summary>
    public static List<string> OfFactory(LinearModel model, Factory factory, FactoryModels models, Deadline time)
    {
        LinearModel standard = models.Standard(factory);
        Factory whole = factory;
        factory = factory.WithoutForbiddenRoutes();
        var obstacles = new Obstacles(factory, time.Share(0.4));
        if (HaveSameRows(model, standard))
        {
            return InItsOwnTerms(factory, models, obstacles, time);
        }

        Verdict verdict = obstacles.Sentences.Count > 0 ? Verdict.HasNone : Feasibility.Of(standard, time.Share(0.25));
        if (verdict != Verdict.HasNone && OfOtherDemands(model, whole, models, time) is [_, ..] breaking)
        {
            return breaking;
        }

        List<string> context = verdict switch
        {
            Verdict.HasPlan => [StandardHasPlan],
            Verdict.HasNone =>
            [
                "The factory has no plan in the standard model either. In that model:",
                .. InItsOwnTerms(factory, models, obstacles, time.Share(0.5)).Select(sentence => $"  {sentence}"),
            ],
            _ => [],
        };
        IEnumerable<Family> own = verdict == Verdict.HasNone ? [] : LeastChange.OwnFamilies(model, standard);
        return [.. context, .. OfRows(model, own, time)];
    }

    /// <summary>None where the cause is not found among the factory's other demands.</summary>
    private static List<string> OfOtherDemands(LinearModel model, Factory factory, FactoryModels models, Deadline time)
    {
        static string Named(DemandScenario[] demands) =>
            (demands.Length == 1 ? "demand " : "demands ")
            + Phrases.List([.. demands.Select(own => $"\"{own.Name}\"")], 5);
        if (BreakingDemands.Alone(factory, models, time.Share(0.5)) is [DemandScenario first, .. var others])
        {
            Factory changed = factory.WithDemand(first.Demand).WithoutForbiddenRoutes();
            List<string> reason = InItsOwnTerms(changed, models, new Obstacles(changed, time.Share(0.4)), time);
            return
            [
                $"The {Named([first])} has no plan even by itself. In the standard model of that demand:",
                .. reason.Select(sentence => $"  {sentence}"),
                .. others.Length == 0 ? [] : new[] { $"There is no plan for the {Named(others)} either." },
            ];
        }

        return BreakingDemands.Together(model, factory, time.Share(0.7)) is [_, ..] together
            ?
            [
                $"The forecast has a plan, but no plan fits it together with the {Named(together)}. "
                    + $"They share their qualifications, under a limit of {factory.Gamma} on {Phrases.Gamma}.",
            ]
            : [];
    }

    private static List<string> InItsOwnTerms(Factory factory, FactoryModels models, Obstacles obstacles, Deadline time)
    {
        List<Mend> mends = new Mends(models, obstacles, time).Of(factory);
        IEnumerable<string> causes =
            obstacles.Sentences.Count > 0
                ? obstacles.Sentences
                :
                [
                    $"The demand does not fit the machines' hours in whole pieces, "
                        + $"with a limit of {factory.Tau} on {Phrases.Tau} and of {factory.Gamma} on {Phrases.Gamma}.",
                ];
        IEnumerable<string> remedies =
            mends.Count == 0
                ? ["The search ended without finding a change that gives a plan."]
                : Remedies(mends.Select(mend => (mend.Text, mend.IsLeast)));
        return [.. causes, .. remedies];
    }

    private static IEnumerable<string> Remedies(IEnumerable<(string Text, bool IsLeast)> mends) =>
        mends.Select(
            (mend, i) => $"{(i == 0 ? MendOpening : "Or else, a plan exists")} with {mend.Text}. {Proof(mend.IsLeast)}"
        );

    private static string Proof(bool isLeast) =>
        isLeast ? "That is the least that will do." : "That is not proven to be the least, and less may do.";

    private static bool HaveSameRows(LinearModel first, LinearModel second) =>
        first.RowLower.SequenceEqual(second.RowLower)
        && first.RowUpper.SequenceEqual(second.RowUpper)
        && first.Lower.SequenceEqual(second.Lower)
        && first.Upper.SequenceEqual(second.Upper)
        && first.IsInteger.SequenceEqual(second.IsInteger)
        && Enumerable
            .Range(0, first.RowCount)
            .All(row =>
                first.Rows.Indices(row).SequenceEqual(second.Rows.Indices(row))
                && first.Rows.Values(row).SequenceEqual(second.Rows.Values(row))
            );
}
