namespace Trap.Engine;

/// <summary>A distribution given by some of its quantiles, with straight lines between them.</summary>
internal sealed class Quantiles(params (double Share, double Value)[] points)
{
    /// <summary>The value below which that share lies.</summary>
    public double At(double share)
    {
        int upper = Math.Max(1, Array.FindIndex(points, point => point.Share >= share));
        var (low, high) = (points[upper - 1], points[upper]);
        return low.Value + ((high.Value - low.Value) * (share - low.Share) / (high.Share - low.Share));
    }
}
