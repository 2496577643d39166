namespace Trap.Engine;

/// <summary>
/// The objectives of one front: the certain ones as they are in a scenario, and then that scenario's cost. A model
/// without scenarios has one view, of all its objectives.
/// </summary>
internal sealed class View(int[] axes)
{
    public int[] Axes => axes;

    /// <summary>Whether some values are no worse than others on any axis.</summary>
    public bool IsAsGood(double[] values, double[] than)
    {
        foreach (int axis in axes)
        {
            if (values[axis] > than[axis])
            {
                return false;
            }
        }

        return true;
    }
}
