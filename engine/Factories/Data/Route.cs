namespace Trap.Engine;

/// <summary>A machine that is able to do a job.</summary>
/// <param name="Job">The job.</param>
/// <param name="Machine">The machine.</param>
/// <param name="Hours">The hours that one piece takes there.</param>
/// <param name="Qualified">Whether it needs no new qualification: it has one today, or one is under way.</param>
/// <param name="Costs">
/// Of qualifying it, in each of <see cref="Factory.Scenarios"/>. A qualified route has none, unless it can be qualified
/// again.
/// </param>
public sealed record Route(Job Job, Machine Machine, double Hours, bool Qualified, IReadOnlyList<double> Costs)
{
    /// <summary>The hours that the machine spends once in each period in which it works on the job.</summary>
    public double SetupHours { get; init; }

    /// <summary>The periods from doing its qualification to using the route.</summary>
    public int LeadTime { get; init; }

    /// <summary>When a qualification that is under way can be used. That may be after the last period.</summary>
    public Period? ReadyFrom { get; init; }

    /// <summary>The last period of today's qualification, if it ends. That may be after the last period.</summary>
    public Period? ValidTo { get; init; }

    /// <summary>The routes of one family on one machine are qualified together.</summary>
    public string? Family { get; init; }

    /// <summary>Whether a plan can qualify it: for the first time, or again since today's qualification ends.</summary>
    public bool IsCandidate => !Qualified || (ValidTo is not null && Costs.Count > 0);

    /// <summary>Whether today's qualification ends before a new one, which is under way, is ready.</summary>
    internal bool HasGap => ReadyFrom?.Index > ValidTo?.Index;

    /// <summary>
    /// Whether a given plan began its qualification before the horizon. The first period stands for that date, and the
    /// lead time is what remains of it.
    /// </summary>
    internal bool WasBegun { get; init; }

    /// <summary>Whether it can be used in a period with no new qualification.</summary>
    public bool IsQualifiedIn(Period period)
    {
        bool isReady = period.Index >= (ReadyFrom?.Index ?? 0);
        bool isValid = period.Index <= (ValidTo?.Index ?? int.MaxValue);
        return Qualified && (HasGap ? isValid || isReady : isReady && isValid);
    }

    /// <summary>Such as "Shaft on Mill: 9 h, costs 4 / 9".</summary>
    public override string ToString()
    {
        string?[] facts =
        [
            $"{Numbers.Show(Hours)} h",
            SetupHours > 0 ? $"setup {Numbers.Show(SetupHours)} h" : null,
            Qualified ? "qualified" : null,
            ReadyFrom is null ? null : $"from {ReadyFrom}",
            ValidTo is null ? null : $"until {ValidTo}",
            IsCandidate ? $"costs {string.Join(" / ", Costs.Select(Numbers.Show))}" : null,
            LeadTime > 0 ? $"lead time {LeadTime}" : null,
            Family is null ? null : $"family {Family}",
        ];
        return $"{Job} on {Machine}: {string.Join(", ", facts.OfType<string>())}";
    }

    /// <summary>A copy with another lead time.</summary>
    public Route WithLeadTime(int periods) => this with { LeadTime = periods };

    /// <summary>
    /// The route with a qualification that holds between two periods, either of which may lie outside the horizon. If
    /// that ended before the horizon, the route is unqualified, or null where it has no costs.
    /// </summary>
    internal Route? Within(Period? first, Period? last)
    {
        bool isRenewed = first?.Index > last?.Index;
        if (last?.Index < 0 && !isRenewed)
        {
            return Costs.Count > 0 ? this with { Qualified = false, ReadyFrom = null, ValidTo = null } : null;
        }

        return this with
        {
            Qualified = true,
            Costs = last is null || isRenewed ? [] : Costs,
            ReadyFrom = first?.Index > 0 ? first : null,
            ValidTo = last?.Index < 0 ? null : last,
        };
    }

    /// <summary>Whether it can be used in a period if the whole horizon is free to qualify it.</summary>
    internal bool CanBeUsedIn(Period period) => IsQualifiedIn(period) || (IsCandidate && LeadTime <= period.Index);

    /// <summary>The hours that so many pieces take in one period, with their setup.</summary>
    internal double HoursFor(int pieces) => pieces > 0 ? SetupHours + (Hours * pieces) : 0;
}
