using System.Globalization;

namespace Trap.Engine;

/// <summary>An objective as a reader meets it: under a plain name, with no more decimals than tell the solutions apart.</summary>
internal sealed class Yardstick
{
    // A narrow space groups thousands, because a comma there is a decimal mark to many readers.
    private static readonly NumberFormatInfo Spaced = new() { NumberGroupSeparator = "\u202F" };

    private readonly int[] places;

    /// <param name="result">The result whose solutions it measures.</param>
    /// <param name="places">The objectives of which it is the worst; usually just one.</param>
    /// <param name="phrase">Its name within a sentence.</param>
    /// <param name="isOwnName">Whether the name is the user's, and so keeps its case.</param>
    public Yardstick(SolveResult result, int[] places, string phrase, bool isOwnName)
    {
        (this.places, Phrase, Sign) = (places, phrase, result.Model.Objectives[places[0]].Sign);
        Label = isOwnName ? phrase : Narrative.Capital(phrase);
        IsCost = !isOwnName && phrase.Contains("cost", StringComparison.Ordinal);
        Decimals = DecimalsFor([
            .. result.Solutions.Select(solution => Math.Round(Of(solution), 9)).Append(0).Distinct(),
        ]);
    }

    public string Phrase { get; }

    public string Label { get; }

    /// <summary>Whether it is one of a factory's qualification costs.</summary>
    public bool IsCost { get; }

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

    /// <summary>The best value not ruled out for a plan that is no worse in the rest; infinite where nothing is known.</summary>
    public double Bound(Solution solution) =>
        places is [int place] && place < solution.Bounds.Count
            ? solution.Bounds[place]
            : -Sign * double.PositiveInfinity;

    /// <summary>Whether the bound leaves room for a better value.</summary>
    public bool HasGap(Solution solution) => !solution.Proven && Sign * Bound(solution) < Loss(solution) - 1e-9;

    public string Show(double value) =>
        (Math.Round(value, Decimals) + 0.0).ToString($"{(Math.Abs(value) < 1e4 ? 'F' : 'N')}{Decimals}", Spaced);

    public string Show(Solution solution) => Show(Of(solution));

    /// <summary>The bound, rounded to the side on which it stays true.</summary>
    public string ShowBound(Solution solution)
    {
        double scale = Math.Pow(10, Decimals);
        return Show(Sign * Math.Floor((Sign * Bound(solution) * scale) + 1e-6) / scale);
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
