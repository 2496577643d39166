namespace Trap.Engine;

/// <summary>The most work that (2d) lets a machine take.</summary>
internal sealed class UsableHours(Factory factory)
{
    // Rounding errs upwards by this share, so that what is said not to fit does not.
    private const double Margin = 1e-12;

    /// <summary>
    /// A factory in which a machine's work fits just if its excess is at most <see cref="MostExcess"/>. In hours each
    /// machine may be filled, as if it had no threshold.
    /// </summary>
    public Factory Factory { get; } = factory.Overload == Overload.Hours ? factory.WithThreshold(_ => 1) : factory;

    /// <summary>n is one value for all machines, and may take none of them past its capacity.</summary>
    public double MostExcess { get; } =
        factory.Overload == Overload.Hours ? 0 : 1 - factory.Machines.Select(factory.Threshold).DefaultIfEmpty().Max();

    /// <summary>The share of its capacity: all of it, unless the peak of a higher threshold comes first.</summary>
    public double Share(Machine machine) => Numbers.Tidy(Factory.Threshold(machine) + MostExcess);

    public double Of(Machine machine, Period period) =>
        (Factory.Threshold(machine) + MostExcess) * Factory.Capacity(machine, period);

    /// <summary>The whole pieces that fit on an empty machine, after their setup.</summary>
    public long Pieces(Route route, Period period)
    {
        double room = (Of(route.Machine, period) * (1 + Margin)) - route.SetupHours;
        return room < 0 ? 0
            : route.Hours == 0 ? int.MaxValue
            : (long)Math.Min(int.MaxValue, Math.Floor(room / route.Hours));
    }
}
