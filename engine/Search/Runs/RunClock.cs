using System.Diagnostics;

namespace Trap.Engine;

/// <summary>The time since a run began, which is what its time limit counts.</summary>
/// <param name="secondsBefore">What was spent before this clock was made, as on compiling a script.</param>
internal sealed class RunClock(double secondsBefore = 0)
{
    private readonly long start = Stopwatch.GetTimestamp();

    public double Seconds => secondsBefore + Stopwatch.GetElapsedTime(start).TotalSeconds;

    /// <summary>What is left of a time limit; infinite without one.</summary>
    public double SecondsUntil(double? limit) => limit - Seconds ?? double.PositiveInfinity;
}
