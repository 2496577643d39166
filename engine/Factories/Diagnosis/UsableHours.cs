namespace Trap.Engine;

/// <summary>The most work that (2d) lets a machine take.</summary>
internal sealed class UsableHours(Factory factory)
{
    // n is one value for all machines, and may take none of them past its capacity.
    private readonly double mostExcess = 1 - factory.Machines.Select(factory.Threshold).DefaultIfEmpty().Max();

    /// <summary>The share of its capacity: all of it, unless another machine has a higher threshold.</summary>
    public double Share(Machine machine) => Numbers.Tidy(factory.Threshold(machine) + mostExcess);

    public double Of(Machine machine, Period period) =>
        (factory.Threshold(machine) + mostExcess) * factory.Capacity(machine, period);

    /// <summary>The whole pieces that fit on an empty machine. Rounding errs upwards, so what is said not to fit does not.</summary>
    public long Pieces(Route route, Period period) =>
        route.Hours == 0
            ? int.MaxValue
            : (long)Math.Min(int.MaxValue, Math.Floor(Of(route.Machine, period) / route.Hours * (1 + 1e-12)));
}
