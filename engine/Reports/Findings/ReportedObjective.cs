using System.Globalization;

namespace Trap.Engine;

/// <summary>An objective under a plain name, with no more decimals than tell the solutions apart.</summary>
internal sealed class ReportedObjective
{
    /// <summary>Values that differ by less are the same, since results are tidied more finely than this.</summary>
    public const double Dust = 1e-9;

    private readonly int[] places;

    /// <param name="run">The run whose solutions it shows.</param>
    /// <param name="places">The objectives of which it is the worst; usually just one.</param>
    /// <param name="phrase">Its name within a sentence.</param>
    /// <param name="isOwnName">Whether the name is the user's, and so keeps its case.</param>
    public ReportedObjective(Run run, int[] places, string phrase, bool isOwnName)
    {
        (this.places, Phrase, Sign) = (places, phrase, run.Result.Model.Objectives[places[0]].Sign);
        Label = isOwnName ? phrase : Wording.Capital(phrase);
        IsCost = !isOwnName && phrase.Contains("cost", StringComparison.Ordinal);
        IEnumerable<Solution> shown = run.Result.Solutions.Concat(run.Evaluation?.Front?.Solutions ?? []);
        Decimals = DecimalsFor([.. shown.Select(solution => Math.Round(Of(solution), 9)).Append(0).Distinct()]);
        IsInHours =
            !isOwnName
            && run.Factory?.Overload == Overload.Hours
            && phrase.Contains("overload", StringComparison.Ordinal);
        if (IsInHours)
        {
            // Among thousands of hours, plans that differ by minutes need not be told apart.
            Decimals = Math.Min(Decimals, shown.Any(solution => Of(solution) >= 1000) ? 0 : 2);
        }
    }

    public string Phrase { get; }

    public string Label { get; }

    /// <summary>Whether it is one of a factory's qualification costs.</summary>
    public bool IsCost { get; }

    /// <summary>Whether it is a factory's overload, measured in hours.</summary>
    public bool IsInHours { get; }

    /// <summary>1 where less is better, else -1.</summary>
    public double Sign { get; }

    public int Decimals { get; }

    public string AxisTitle => Directed(Label, Sign);

    public static string Directed(string label, double sign) => $"{label} ({(sign > 0 ? "less" : "more")} is better)";

    /// <summary>A number with at most three decimals, or three digits where it is small.</summary>
    public static string Brief(double value) =>
        Numbers.Show(
            Math.Abs(value) >= 0.1
                ? Math.Round(value, 3)
                : double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
        );

    public double Of(Solution solution) => Sign * Loss(solution);

    /// <summary>The value turned so that less is better.</summary>
    public double Loss(Solution solution) => places.Max(place => Sign * solution.Values[place]);

    /// <summary>The best value not ruled out for a plan that is no worse in the rest; infinite if unknown.</summary>
    public double Bound(Solution solution) =>
        places is [int place] && place < solution.Bounds.Count
            ? solution.Bounds[place]
            : -Sign * double.PositiveInfinity;

    /// <summary>Whether the bound leaves room for a better value.</summary>
    public bool HasGap(Solution solution) => !solution.Proven && Sign * Bound(solution) < Loss(solution) - Dust;

    public string Show(double value) => Wording.Figure(value, Decimals);

    /// <summary>A difference, which must not be shown as none.</summary>
    public string ShowChange(double change) => Math.Round(change, Decimals) == 0 ? Brief(change) : Show(change);

    public string Show(Solution solution) => Show(Of(solution));

    /// <summary>The bound, rounded to the side on which it stays true.</summary>
    public string ShowBound(Solution solution) => Show(Floor(Bound(solution), Decimals, Sign));

    /// <summary>The bound and the value, rounded apart and with the decimals that show their gap.</summary>
    public string ShowRange(Solution solution)
    {
        double gap = Math.Abs(Of(solution) - Bound(solution));
        int decimals = (int)Math.Clamp(Math.Ceiling(-Math.Log10(gap)) + 1, Decimals, 9);
        return $"{Wording.Figure(Floor(Bound(solution), decimals, Sign), decimals)} and "
            + Wording.Figure(Floor(Of(solution), decimals, -Sign), decimals);
    }

    /// <summary>Rounds down, or up where the sign is -1.</summary>
    private static double Floor(double value, int decimals, double sign)
    {
        double scale = Math.Pow(10, decimals);
        return sign * Math.Floor((sign * value * scale) + 1e-6) / scale;
    }

    private static int DecimalsFor(double[] values)
    {
        bool IsExact(int decimals) => values.All(value => Math.Round(value, decimals) == value);
        bool TellsApart(int decimals) =>
            values.DistinctBy(value => Math.Round(value, decimals) + 0.0).Count() == values.Length;

        return Enumerable
            .Range(0, 9)
            .FirstOrDefault(decimals => IsExact(decimals) || (decimals >= 2 && TellsApart(decimals)), 9);
    }
}
