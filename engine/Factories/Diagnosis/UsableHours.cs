namespace Trap.Engine;

/// <summary>The most work that (2d) lets a machine take.</summary>
internal sealed class UsableHours(Factory factory)
{
    // Rounding errs upwards by this share, so that what is said not to fit does not.
    private const double Margin = 1e-12;

    /// <summary>n is one value for all machines, and may take none of them past its capacity.</summary>
    public double MostExcess { get; } = 1 - factory.Machines.Select(factory.Threshold).DefaultIfEmpty().Max();

    /// <summary>The share of its capacity: all of it, unless another machine has a higher threshold.</summary>
    public double Share(Machine machine) => Numbers.Tidy(factory.Threshold(machine) + MostExcess);

    public double Of(Machine machine, Period period) =>
        (factory.Threshold(machine) + MostExcess) * factory.Capacity(machine, period);

    /// <summary>The whole pieces that fit on an empty machine, after their setup.</summary>
    public long Pieces(Route route, Period period)
    {
        double room = (Of(route.Machine, period) * (1 + Margin)) - route.SetupHours;
        return room < 0 ? 0
            : route.Hours == 0 ? int.MaxValue
            : (long)Math.Min(int.MaxValue, Math.Floor(room / route.Hours));
    }
}
