namespace Trap.Engine;

/// <summary>What a result promises, and the settings it rests on.</summary>
internal static class Provenance
{
    private const string AmongFound =
        $"Labels such as \"Efficient nominally\", safer alternatives and Δ_diff are taken {Guarantee.AmongFound}.";

    private const string OnlyWhereProven = "A label such as \"Efficient nominally\" is given only where it is proven.";

    private const string OnEvaluation =
        "Its qualifications are paid for in full. The room for more demand counts the machines' hours and tau, "
        + "and none of the rules that a variant adds.";

    private const string Levelled =
        "Work was then moved off overloaded machines where that changed no figure and broke no constraint. "
        + "The hours above threshold that remain are not proven to be the fewest.";

    private const string OnLowerDemands =
        "A demand that is nowhere above another was placed by taking pieces off that one's work, and checked against "
        + "the standard rules (2a) to (2e).";

    /// <summary>What is proven and what is not.</summary>
    public static IEnumerable<string> Guarantees(Findings findings)
    {
        if (findings.Solutions.Count == 0)
        {
            return [];
        }

        bool isLevelled = findings.Run is { Factory.Overload: Overload.Peak, IsInterim: false };
        return
        [
            $"Every {findings.Noun} here was checked against all constraints of the model.",
            .. isLevelled ? [Levelled] : Array.Empty<string>(),
            .. OnDemands(findings),
            .. findings.Run.Evaluation is null ? OnTheFront(findings) : [OnEvaluation],
        ];
    }

    public static IEnumerable<(string Name, string Value)> Settings(Findings findings)
    {
        (Run run, SolveResult result, SolveOptions options) = (findings.Run, findings.Result, findings.Result.Options);
        string? Number(double? value, string unit = "") => value is double known ? Numbers.Show(known) + unit : null;

        double seconds = Math.Round(result.Statistics.Phases.Sum(phase => phase.Seconds), 1);
        IEnumerable<(string Name, string? Value)> settings =
        [
            ("Input", run.InputName),
            .. (run.Factory?.InputAccount ?? []).Select(line => ("How the input was read", (string?)line)),
            ("Model", run.ModelName),
            .. run.Settings.Select(setting => ($"Model option {setting.Name}", (string?)setting.Value)),
            .. run.Factory is { } factory ? FactorySettings(factory) : [],
            ("A safer alternative may give up (epsilon)", Neighbourhood(findings)),
            ("Its least net gain (kappa)", Neighbourhood(findings) is null ? null : Number(options.Kappa)),
            ("Method", run.Evaluation is null ? Keyword.Of(options.Method) : null),
            ("Solver", Keyword.Of(options.Solver).ToUpperInvariant()),
            ("Path", result.Path),
            (
                "Tolerance asked for",
                options.Tolerance is { } asked ? $"{asked.FirstPart} and {Number(asked.Cost * 100, "%")}" : null
            ),
            ("Time limit", Number(options.TimeLimit, " s")),
            ("Time limit for each solve", Number(options.SolveTimeLimit, " s")),
            ("Gap at which a solve may stop", Number(options.Gap * 100, "%")),
            ("Stall limit", Number(options.StallLimit, " nodes")),
            ("Resolution", Number(options.Resolution)),
            (
                "Work",
                run.Evaluation is null
                    ? $"{Wording.Count(result.Statistics.Solves, "solve")} in {Number(seconds, " s")}"
                    : null
            ),
        ];
        return settings
            .Where(setting => !string.IsNullOrEmpty(setting.Value))
            .Select(setting => (setting.Name, setting.Value!));
    }

    private static IEnumerable<string> OnDemands(Findings findings)
    {
        if (findings.Run.Factory is not { } factory)
        {
            yield break;
        }

        if (!DemandSources.Of(factory, findings.Result.Model).All(source => source.HasVariables))
        {
            yield return findings.Plans.All(plan => plan.OtherDemands.Count == factory.OtherDemands.Count)
                ? OnLowerDemands
                : $"{OnLowerDemands} Where it failed that check, it is left out.";
        }
    }

    private static string? Neighbourhood(Findings findings) =>
        findings is { Uncertainty: { } uncertainty, Result.Epsilon: { } epsilon, HasSeveralUncertain: false }
            ? Wording.List(
                uncertainty
                    .Certain.Append(uncertainty.Nominal)
                    .Zip(epsilon, (objective, size) => $"{ReportedObjective.Brief(size)} in {objective.Phrase}")
            )
            : null;

    private static IEnumerable<string> OnTheFront(Findings findings)
    {
        (SolveResult result, string noun) = (findings.Result, findings.Noun);
        bool isPlain = !findings.HasSeveralUncertain;
        string[] limits = isPlain ? [] : [Narrative.OnSeveralUncertain];
        string onSets =
            !result.SetsAreAmongFound ? OnlyWhereProven
            : isPlain ? AmongFound
            : $"Labels such as \"Efficient nominally\" are taken {Guarantee.AmongFound}.";
        if (Guarantee.Sentence(findings.Run) is { } guarantee)
        {
            return [guarantee, onSets, .. limits];
        }

        string[] open = [.. result.Solutions.Where(solution => !solution.Proven).Select(solution => solution.Id)];
        string norSafer = isPlain ? ", nor any safer alternative" : "";
        bool isThreeStage = result.Options.Method == Method.ThreeStage && findings.Uncertainty is not null;
        return
        [
            open.Length == 0
                ? $"Each is proven efficient: no other {noun} is as good in every respect and better in one."
                : $"Not proven efficient: {string.Join(", ", open)}. Each is listed with its bound.",
            result.Status != Status.Complete ? $"The list may lack some {noun}s. {onSets}"
            : isThreeStage
                ? $"No {noun} that is efficient in some scenario is missing{norSafer}. "
                    + "Other compromises between the scenarios were not sought."
            : $"No efficient {noun} is missing.",
            $"Where several {noun}s have the same figures, one of them is shown.",
            .. limits,
        ];
    }

    private static (string, string?)[] FactorySettings(Factory factory)
    {
        string[] thresholds =
        [
            .. factory.Machines.Select(factory.Threshold).Order().Select(Wording.Percent).Distinct(),
        ];
        string Routes(Func<Route, bool> isListed) =>
            Phrases.List(
                [.. factory.Routes.Where(isListed).Select(route => $"{route.Job} on {Wording.Name(route.Machine)}")],
                5
            );
        return
        [
            (
                "Factory",
                $"{Wording.Count(factory.Jobs.Count, "job")}, {Wording.Count(factory.Machines.Count, "machine")}, "
                    + $"{Wording.Count(factory.Periods.Count, "period")}"
            ),
            (
                "Overload begins above (threshold)",
                thresholds is [string least, .., string most]
                    ? $"{least} to {most}, by machine"
                    : thresholds.FirstOrDefault()
            ),
            (
                "Overload is measured by",
                factory.Overload == Overload.Hours ? "the hours above threshold, on all machines" : null
            ),
            ("Qualifications under way", Routes(route => route.ReadyFrom is not null)),
            (
                "Qualifications that end within the horizon",
                Routes(route => route.ValidTo?.Index < factory.Periods.Count - 1)
            ),
            (
                "Setups",
                factory.Routes.Count(route => route.SetupHours > 0) is > 0 and int routes
                    ? $"On {Wording.Count(routes, "route")}, once in each period of use. All loads include them."
                    : null
            ),
            ("Most machines for a job in a period (tau)", Numbers.Show(factory.Tau)),
            ("Most qualifications in a period (gamma)", Numbers.Show(factory.Gamma)),
        ];
    }
}
