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
        using CancellationTokenSource stop = Start();
        return work(stop.Token);
    }

    /// <summary>The source of such a token.</summary>
    public CancellationTokenSource Start()
    {
        var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        double left = SecondsLeft;
        if (left <= 0)
        {
            // A timer needs a free thread, and on a busy machine a small run could end before it fires.
            stop.Cancel();
        }
        else if (left < int.MaxValue / 1000)
        {
            stop.CancelAfter(TimeSpan.FromSeconds(left));
        }

        return stop;
    }
}
