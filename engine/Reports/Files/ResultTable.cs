using System.Globalization;

namespace Trap.Engine;

/// <summary>A result as plain text for the terminal.</summary>
internal static class ResultTable
{
    private static readonly (string Set, string Meaning)[] SetMeanings =
    [
        ("efficient:nominal", "efficient nominally, that is, unbeaten if all goes as expected"),
        ("efficient:worst", "efficient at worst"),
        ("flimsily", "efficient in at least one scenario"),
        ("highly", "efficient either way"),
        ("positive", "a safer alternative to one that is efficient nominally"),
        ("lightly", "efficient at worst among the neighbours of one that is efficient nominally"),
        ("representative", "the one among those neighbours that does best at worst"),
    ];

    public static void Write(Run run, TextWriter writer)
    {
        foreach (string line in Lines(run))
        {
            writer.WriteLine(line);
        }
    }

    /// <summary>The text with every character that could steer a terminal spelled out, such as \u001B.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => Steers(letter) ? $"\\u{(int)letter:X4}" : letter.ToString()));

    private static bool Steers(char letter) =>
        char.IsControl(letter)
        || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or >= '\uFFFE';

    private static IEnumerable<string> Lines(Run run)
    {
        SolveResult result = run.Result;
        IEnumerable<string>[] paragraphs =
        [
            result.Solutions.Count > 0 ? Table(result) : [],
            result.Solutions.Count > 0 ? Legend(run) : [],
            result.Replacements.Select(swap =>
                $"{swap.By.Id} replaces {swap.Of.Id}, with a net gain of {Figure(swap.Gain)}."
            ),
            TodaysLoads.Lines(run),
            run.Changes.Select(change => $"What-if: {change.Sentence}"),
            Conclusion(run).SelectMany(note => note.Split(["\r\n", "\n"], StringSplitOptions.RemoveEmptyEntries)),
        ];
        return paragraphs.Where(lines => lines.Any()).SelectMany(lines => lines.Select(Printable).Prepend("")).Skip(1);
    }

    /// <summary>The columns and the sets in the report's words.</summary>
    private static IEnumerable<string> Legend(Run run)
    {
        if (run.Factory is { } factory)
        {
            string[] names = [.. run.Result.Model.Objectives.Select(objective => objective.Name)];
            if (names.Contains(PlanVariables.TotalExcess))
            {
                yield return factory.Overload == Overload.Hours
                    ? "excess: the overload, which is the hours above threshold, summed over all machines and periods"
                    : "excess: the overload, which is the fullest machine's load above its threshold, "
                        + "summed over the periods";
            }

            if (names.Contains(PlanVariables.WorstExcess))
            {
                yield return "worst excess: the overload under whichever demand is hardest for the plan";
            }

            if (names.Intersect(factory.Scenarios).ToArray() is [_, ..] costs)
            {
                string meanings = Wording.List(costs.Select(Wording.CostName));
                string subject = Purchases.AreCounted(run.Result.Model) ? "plan" : "qualifications";
                yield return $"{string.Join(", ", costs)}: the {meanings} of the {subject}";
            }
        }

        string[] sets = [.. run.Result.Solutions.SelectMany(solution => solution.Sets).Distinct()];
        foreach ((string set, string meaning) in SetMeanings.Where(entry => sets.Contains(entry.Set)))
        {
            yield return $"{set}: {meaning}";
        }
    }

    private static List<string> Conclusion(Run run)
    {
        SolveResult result = run.Result;
        List<string> lines = [];
        if (result.Areas is { } areas)
        {
            lines.Add($"Δ_diff = {(Math.Round(areas.DeltaDiff, 4) + 0.0).ToString(CultureInfo.InvariantCulture)}");
        }

        bool hasSeveralUncertain = new Variations(result.Model.Objectives).Matter;
        if (hasSeveralUncertain && result.Solutions.Count > 0 && run.Evaluation is null)
        {
            lines.Add(Narrative.OnSeveralUncertain);
        }

        if (result.SetsAreAmongFound && result.Solutions.Count > 0)
        {
            string subject = hasSeveralUncertain ? "The sets" : "The sets, the replacements and Δ_diff";
            lines.Add($"{subject} are taken {Guarantee.AmongFound}.");
        }

        lines.AddRange(run.Evaluation is { } evaluation ? Scores(Findings.Of(run), evaluation) : [Verdict(run)]);
        lines.AddRange([result.Path, .. Narrative.Notes(Findings.Of(run))]);
        lines.AddRange(run.Shortfall is { } shortfall ? ShortfallWords.Of(run, shortfall) : []);
        return run.Folder is null
            ? lines
            : [.. lines, $"The report is in {Path.Combine(run.Folder, ResultFolder.ReportName)}"];
    }

    private static IEnumerable<string> Scores(Findings findings, Evaluation evaluation) =>
        [
            Appraisal.Verdict(findings, evaluation).Sentence,
            .. findings.Solutions.Count > 0 ? Appraisal.OnDistance(findings, evaluation) : [],
            .. Appraisal.OnGrowth(evaluation),
        ];

    private static string Verdict(Run run)
    {
        SolveResult result = run.Result;
        string solutions = Wording.Count(result.Solutions.Count, "solution");
        int proven = result.Solutions.Count(solution => solution.Proven);
        return result.Status switch
        {
            Status.Complete => $"Complete: {solutions}, proven efficient.",
            Status.Selected => $"Selected: {solutions}, proven efficient.",
            Status.WithinTolerance => $"Within tolerance: {solutions}. {Guarantee.Sentence(run)}",
            Status.Partial when Guarantee.Covers(result) => $"Partial: {solutions}. {Guarantee.Sentence(run)}",
            Status.Partial when result.Solutions.Count == 0 => "Partial: no solution was found before the run stopped.",
            Status.Partial => $"Partial: {solutions}, {proven} proven efficient. Others may be missing.",
            Status.Infeasible => "Infeasible: no solution meets every constraint.",
            _ => "Unbounded: an objective improves without end.",
        };
    }

    private static IEnumerable<string> Table(SolveResult result)
    {
        IReadOnlyList<Solution> solutions = result.Solutions;
        List<string[]> columns = [Words("id", solutions.Select(solution => solution.Id))];
        foreach ((int i, Objective objective) in result.Model.Objectives.Index())
        {
            string header = objective.Sense == Sense.Maximise ? $"{objective.Name} (max)" : objective.Name;
            columns.Add(Figures(header, [.. solutions.Select(solution => solution.Values[i])]));
        }

        if (!Guarantee.Covers(result) && solutions.Any(solution => !solution.Proven))
        {
            columns.Add(Words("proof", solutions.Select(Proof)));
        }

        if (solutions.Any(solution => solution.Sets.Count > 0))
        {
            columns.Add(Words("sets", solutions.Select(solution => string.Join(' ', solution.Sets))));
        }

        return Enumerable
            .Range(0, solutions.Count + 1)
            .Select(row => string.Join("  ", columns.Select(column => column[row])).TrimEnd());
    }

    private static string Proof(Solution solution) =>
        solution.Proven ? "proven"
        : solution.Bounds.Any(double.IsFinite) ? $"bound ({string.Join(", ", solution.Bounds.Select(Bound))})"
        : "no bound yet";

    private static string Bound(double bound) => double.IsFinite(bound) ? Figure(bound) : "none";

    private static string[] Words(string header, IEnumerable<string> cells) =>
        Pad([header, .. cells], (cell, width) => cell.PadRight(width));

    /// <summary>A column with one number of decimals, so that the points line up.</summary>
    private static string[] Figures(string header, double[] values)
    {
        int decimals = values.Max(value => Figure(value).Split('.') is [_, string fraction] ? fraction.Length : 0);
        return Pad(
            [
                header,
                .. values.Select(value => Numbers.Tidy(value).ToString($"F{decimals}", CultureInfo.InvariantCulture)),
            ],
            (cell, width) => cell.PadLeft(width)
        );
    }

    private static string[] Pad(string[] cells, Func<string, int, string> pad)
    {
        string[] printable = [.. cells.Select(Printable)];
        int width = printable.Max(cell => cell.Length);
        return [.. printable.Select(cell => pad(cell, width))];
    }

    /// <summary>Six decimals tell apart any two values that count as different. Tiny values keep all theirs.</summary>
    public static string Figure(double value) => Numbers.Show(Math.Abs(value) < 1e-4 ? value : Math.Round(value, 6));
}
