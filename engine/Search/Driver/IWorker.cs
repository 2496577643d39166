namespace Trap.Engine;

/// <summary>
/// One way to find plans or proofs. A worker serves one view of the model, keeps what it has learnt from zone to zone,
/// and shares nothing with other threads.
/// </summary>
internal interface IWorker
{
    /// <summary>All that it has spent. See <see cref="WorkMeter"/>.</summary>
    long Work { get; }

    /// <summary>The zone of the lowest rank is attended first. By default that is the widest.</summary>
    double RankOf(Zone zone, Knowledge facts) => -zone.Gap;

    /// <summary>
    /// Spends about so much work on a zone, and adds the plans and proofs that it finds to the facts.
    /// </summary>
    WorkOutcome Attend(Zone zone, long work, Knowledge facts);
}

/// <summary>What a worker is for.</summary>
internal enum Duty
{
    /// <summary>It finds first plans over the whole range, and has the first batch to itself.</summary>
    Cover,

    /// <summary>It finds better plans, and no proofs.</summary>
    Improve,

    /// <summary>It proves zones empty, or finds a plan in them.</summary>
    Prove,
}

/// <summary>A worker as the scheduler knows it.</summary>
/// <param name="Name">Results count its work under this name.</param>
/// <param name="Duty">What it is for.</param>
/// <param name="Share">Its first share of the work, up to 1; 0 where it does not suit the model.</param>
/// <param name="Create">Makes one for a view.</param>
internal sealed record WorkerKind(string Name, Duty Duty, double Share, Func<View, IWorker> Create)
{
    /// <summary>
    /// How many may work at once, over all views and whatever the number of threads. One that learns from its own
    /// zones should not be spread thin.
    /// </summary>
    public int Lanes { get; init; } = 2;
}
