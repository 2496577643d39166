namespace Trap.Engine;

/// <summary>How the objective "excess" measures the load above the thresholds.</summary>
public enum Overload
{
    /// <summary>(1a): the fullest machine's share of its capacity in each period, summed over the periods.</summary>
    Peak,

    /// <summary>The hours, summed over all machines and periods.</summary>
    Hours,
}
