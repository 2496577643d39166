using System.Globalization;

namespace Trap.Engine;

/// <summary>A result as plain text for the terminal.</summary>
internal static class ResultTable
{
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
        List<string> lines = [];
        if (result.Solutions.Count > 0)
        {
            lines.AddRange([.. Table(result), ""]);
        }

        if (result.Replacements.Count > 0)
        {
            lines.AddRange([
                .. result.Replacements.Select(swap =>
                    $"{swap.By.Id} replaces {swap.Of.Id}, with a net gain of {Figure(swap.Gain)}."
                ),
                "",
            ]);
        }

        if (result.Areas is { } areas)
        {
            lines.Add($"Δ_diff = {(Math.Round(areas.DeltaDiff, 4) + 0.0).ToString(CultureInfo.InvariantCulture)}");
        }

        if (result.SetsAreAmongFound && result.Solutions.Count > 0)
        {
            lines.Add($"The sets, the replacements and Δ_diff are taken {Guarantee.AmongFound}.");
        }

        // The verdict says as much as that note.
        IEnumerable<string> notes = result.Notes.Where(note => note != SolveResult.NoPlan).Prepend(result.Path);
        return
        [
            .. lines,
            Printable($"{Verdict(result)} {Guarantee.Sentence(run)}".TrimEnd()),
            .. notes
                .SelectMany(note => note.Split(["\r\n", "\n"], StringSplitOptions.RemoveEmptyEntries))
                .Select(Printable),
        ];
    }

    private static string Verdict(SolveResult result)
    {
        int count = result.Solutions.Count;
        string solutions = count == 1 ? "1 solution" : $"{count} solutions";
        return result.Status switch
        {
            Status.Complete => $"Complete: {solutions}, proven efficient.",
            Status.WithinTolerance => $"Within tolerance: {solutions}.",
            Status.Partial when Guarantee.Covers(result) => $"Partial: {solutions}.",
            Status.Partial when count == 0 => "Partial: no solution was found before the run stopped.",
            Status.Partial =>
                $"Partial: {solutions}, {result.Solutions.Count(solution => solution.Proven)} proven efficient. Others may be missing.",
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
        : solution.Bounds.Any(double.IsFinite)
            ? $"bound ({string.Join(", ", solution.Bounds.Select(bound => double.IsFinite(bound) ? Figure(bound) : "none"))})"
        : "no bound yet";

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

    /// <summary>Six decimals tell apart any two values that count as different; very small values keep all of theirs.</summary>
    private static string Figure(double value) => Numbers.Show(Math.Abs(value) < 1e-4 ? value : Math.Round(value, 6));
}
