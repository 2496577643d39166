namespace Trap.Benchmark;

/// <summary>Two things measured in turns, so that a machine's changing speed weighs on both alike.</summary>
internal static class Pairing
{
    /// <summary>The run of middle time among each one's rounds.</summary>
    public static (T Own, T Other) InTurns<T>(int rounds, Func<T> own, Func<T> other, Func<T, double> seconds)
    {
        (T Own, T Other)[] pairs = [.. Enumerable.Range(0, rounds).Select(_ => (own(), other()))];
        T Middle(IEnumerable<T> runs) => runs.OrderBy(seconds).ElementAt(rounds / 2);
        return (Middle(pairs.Select(pair => pair.Own)), Middle(pairs.Select(pair => pair.Other)));
    }

    public static (Measurement Own, Measurement Other) InTurns(
        int rounds,
        Func<Measurement> own,
        Func<Measurement> other
    ) => InTurns(rounds, own, other, run => run.Seconds);

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    /// <summary>Whether a run is complete and has just these points, each as a line of its values.</summary>
    public static string HasFront(Measurement run, IEnumerable<string> front, string whose) =>
        run.Status == "complete" && LinesOf(run).Order().SequenceEqual(front.Order())
            ? $"ok: {whose} front"
            : $"wrong: not {whose} front";

    /// <summary>To six decimals, which tell apart any two values that count as different.</summary>
    public static IEnumerable<string> LinesOf(Measurement run) =>
        run.Points.Select(point => string.Join(' ', point.Select(value => Math.Round(value, 6) + 0.0)));
}
