namespace Trap.Engine;

/// <summary>
/// The options that change a factory. Each leaves a record, so that no what-if passes for the forecast.
/// </summary>
internal static class Overrides
{
    public static Factory Tau(Factory factory, int tau) =>
        tau == factory.Tau
            ? factory
            : Recorded(
                factory.WithTau(tau),
                "tau",
                tau,
                $"A job may use {Phrases.Count(tau, "machine")} in a period, instead of {factory.Tau}."
            );

    public static Factory Gamma(Factory factory, int gamma) =>
        gamma == factory.Gamma
            ? factory
            : Recorded(
                factory.WithGamma(gamma),
                "gamma",
                gamma,
                $"A period may have {Phrases.Count(gamma, "qualification")}, instead of {factory.Gamma}."
            );

    public static Factory Threshold(Factory factory, double threshold)
    {
        double[] own = [.. factory.Machines.Select(factory.Threshold).Distinct()];
        string before = own is [double common] ? Phrases.Percent(common) : "each machine's own";
        return Array.TrueForAll(own, known => known == threshold)
            ? factory
            : Recorded(
                factory.WithThreshold(_ => threshold),
                "threshold",
                threshold,
                $"The threshold is {Phrases.Percent(threshold)}, instead of {before}."
            );
    }

    public static Factory DemandFactor(Factory factory, double factor) =>
        factor == 1
            ? factory
            : Recorded(
                factory.WithDemand((job, period) => Factory.Scaled(factory.Demand(job, period), factor)),
                FactoryChange.DemandFactor,
                factor,
                $"All demand is multiplied by {Numbers.Show(factor)}."
            );

    /// <summary>The record of tables whose rows the reader has added.</summary>
    public static Factory Added(Factory factory, string name) =>
        factory.WithChanges([new FactoryChange("add", $"The rows of {name} are added to the input.")], []);

    private static Factory Recorded(Factory changed, string option, double value, string sentence) =>
        changed.WithChanges([new FactoryChange(option, sentence) { Value = value }], []);
}
