namespace Trap.Engine;

/// <summary>An assignment with its values in the <see cref="ObjectiveSpace"/>.</summary>
/// <param name="Values">Minimised and without constants.</param>
/// <param name="Assignment">By the whole model's variable numbers.</param>
/// <param name="IsPlan">Whether it was checked against every row. If not, it is a draft, which may break rows.</param>
internal sealed record Point(double[] Values, Assignment Assignment, bool IsPlan);
