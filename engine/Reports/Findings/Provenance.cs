namespace Trap.Engine;

/// <summary>What a result promises, and the settings it rests on.</summary>
internal static class Provenance
{
    private const string AmongFound =
        $"Labels such as \"Best nominally\", safer alternatives and Δ_diff are taken {Guarantee.AmongFound}.";

    private const string OnlyWhereProven = "A label such as \"Best nominally\" is given only where it is proven.";

    /// <summary>What is proven and what is not.</summary>
    public static IEnumerable<string> Guarantees(Findings findings)
    {
        if (findings.Solutions.Count == 0)
        {
            yield break;
        }

        string noun = findings.Noun;
        string[] open = [.. findings.Solutions.Where(solution => !solution.Proven).Select(solution => solution.Id)];
        yield return $"Every {noun} here was checked against all constraints of the model.";
        if (Guarantee.Sentence(findings.Run) is { } guarantee)
        {
            yield return guarantee;
            yield return findings.Result.SetsAreAmongFound ? AmongFound : OnlyWhereProven;
            yield break;
        }

        yield return open.Length == 0
            ? $"Each is proven efficient: no other {noun} is as good in every respect and better in one."
            : $"Not proven efficient: {string.Join(", ", open)}. Each is listed with its bound.";
        yield return findings.Result.Status != Status.Complete
            ? $"The list may lack some {noun}s. {(findings.Result.SetsAreAmongFound ? AmongFound : OnlyWhereProven)}"
        : findings.Result.Options.Method == Method.ThreeStage && findings.Uncertainty is not null
            ? $"No {noun} that is best in some scenario is missing, nor any safer alternative. Other compromises between the scenarios were not sought."
        : $"No efficient {noun} is missing.";
        yield return $"Where several {noun}s have the same figures, one of them is shown.";
    }

    public static IEnumerable<(string Name, string Value)> Settings(Findings findings)
    {
        (Run run, SolveResult result, SolveOptions options) = (findings.Run, findings.Result, findings.Result.Options);
        string? Number(double? value, string unit = "") => value is double known ? Numbers.Show(known) + unit : null;

        IEnumerable<(string Name, string? Value)> settings =
        [
            ("Input", run.InputName),
            ("Model", run.ModelName),
            .. run.Settings.Select(setting => ($"Model option {setting.Name}", (string?)setting.Value)),
            .. run.Factory is { } factory ? FactorySettings(factory) : [],
            (
                "A safer alternative may give up (epsilon)",
                findings.Uncertainty is { } uncertainty && result.Epsilon is { } epsilon
                    ? string.Join(
                        ", ",
                        uncertainty
                            .Certain.Append(uncertainty.Nominal)
                            .Zip(epsilon, (measure, size) => $"{Yardstick.Brief(size)} in {measure.Phrase}")
                    )
                    : null
            ),
            ("Its least net gain (kappa)", findings.Uncertainty is null ? null : Number(options.Kappa)),
            ("Method", ResultJson.Keyword(options.Method)),
            ("Solver", ResultJson.Keyword(options.Solver).ToUpperInvariant()),
            ("Path", result.Path),
            (
                "Tolerance asked for",
                options.Tolerance is { } asked ? $"{Number(asked.Excess)} and {Number(asked.Cost * 100, "%")}" : null
            ),
            ("Time limit", Number(options.TimeLimit, " s")),
            ("Time limit for each solve", Number(options.SolveTimeLimit, " s")),
            ("Gap at which a solve may stop", Number(options.Gap * 100, "%")),
            ("Stall limit", Number(options.StallLimit, " nodes")),
            ("Resolution", Number(options.Resolution)),
            (
                "Work",
                $"{Narrative.Count(result.Statistics.Solves, "solve")} in {Numbers.Show(Math.Round(result.Statistics.Phases.Sum(phase => phase.Seconds), 1))} s"
            ),
        ];
        return settings
            .Where(setting => !string.IsNullOrEmpty(setting.Value))
            .Select(setting => (setting.Name, setting.Value!));
    }

    private static (string, string?)[] FactorySettings(Factory factory)
    {
        string[] thresholds =
        [
            .. factory.Machines.Select(factory.Threshold).Order().Select(Narrative.Percent).Distinct(),
        ];
        return
        [
            (
                "Factory",
                $"{Narrative.Count(factory.Jobs.Count, "job")}, {Narrative.Count(factory.Machines.Count, "machine")}, {Narrative.Count(factory.Periods.Count, "period")}"
            ),
            (
                "Overload begins above (threshold)",
                thresholds is [string least, .., string most]
                    ? $"{least} to {most}, by machine"
                    : thresholds.FirstOrDefault()
            ),
            ("Most machines for a job in a period (tau)", Numbers.Show(factory.Tau)),
            ("Most qualifications in a period (gamma)", Numbers.Show(factory.Gamma)),
        ];
    }
}
