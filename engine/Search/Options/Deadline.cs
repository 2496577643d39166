using System.Diagnostics;

namespace Trap.Engine;

/// <summary>The time that a step may take, unless the user interrupts first.</summary>
internal sealed class Deadline(double seconds, CancellationToken interrupt)
{
    private readonly long start = Stopwatch.GetTimestamp();

    public double SecondsLeft =>
        interrupt.IsCancellationRequested ? 0 : Math.Max(0, seconds - Stopwatch.GetElapsedTime(start).TotalSeconds);

    public bool IsSpent => SecondsLeft <= 0;

    /// <summary>A part of what is left, so that one hard question does not starve the next.</summary>
    public Deadline Share(double share) => new(share * SecondsLeft, interrupt);

    /// <summary>Runs work with a token that is cancelled when the time is up or the user interrupts.</summary>
    public T Spend<T>(Func<CancellationToken, T> work)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        stop.CancelAfter(TimeSpan.FromSeconds(SecondsLeft));
        return work(stop.Token);
    }
}
