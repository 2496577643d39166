namespace Trap.Engine;

/// <summary>Carries what a plan has begun into a factory's data.</summary>
internal static class NextRound
{
    /// <summary>
    /// The factory from a later period on. What was begun before that is qualified, or under way.
    /// </summary>
    /// <param name="factory">The factory of the last round, or a newer one.</param>
    /// <param name="first">The period at which the round starts.</param>
    /// <param name="begun">The qualifications that were begun earlier, perhaps before the factory's horizon.</param>
    /// <param name="nameOf">Names the period with an index, which may lie beyond the horizon.</param>
    public static Factory Of(Factory factory, Period first, IEnumerable<Qualification> begun, Func<int, string> nameOf)
    {
        Period[] kept = [.. factory.Periods.Skip(first.Index)];
        Period[] periods = [.. kept.Select((period, t) => new Period(period.Name, t, period.Year))];
        Period? Shifted(int? index, string? name = null) =>
            (index - first.Index) is not int t
                ? null
                : periods.ElementAtOrDefault(t) ?? new Period(t < 0 ? "" : name ?? nameOf(t + first.Index), t);
        Dictionary<Route, int> ready = begun
            .SelectMany(due => due.Covered(factory))
            .ToDictionary(due => due.Route, due => due.Ready);

        Route? Carried(Route route)
        {
            Period? from = Shifted(route.ReadyFrom?.Index, route.ReadyFrom?.Name);
            Period? to = Shifted(route.ValidTo?.Index, route.ValidTo?.Name);
            if (!ready.TryGetValue(route, out int renewed))
            {
                return route.Qualified ? route.Within(from, to) : route;
            }

            // Where a renewal is ready by the time that today's qualification ends, the two are one.
            bool leavesGap = renewed > route.ValidTo?.Index + 1;
            return !route.Qualified ? route.Within(Shifted(renewed), null)
                : leavesGap && !(from?.Index > 0) ? route.Within(Shifted(renewed), to)
                : leavesGap ? route.Within(Shifted(renewed), null)
                : route.Within(Shifted(Math.Min(renewed, route.ReadyFrom?.Index ?? 0)), null);
        }

        return factory.WithPeriods(
            periods,
            period => kept[period.Index],
            factory.Routes.Select(Carried).OfType<Route>()
        );
    }

    /// <summary>
    /// The factory on which to score a plan with dates before the horizon. Those qualifications are made in the first
    /// period, with what remains of their lead times.
    /// </summary>
    public static Factory WithBegun(Factory factory, IEnumerable<Qualification> begun)
    {
        Dictionary<Route, int> ready = begun
            .SelectMany(due => due.Covered(factory))
            .ToDictionary(due => due.Route, due => Math.Max(0, due.Ready));
        Route Begun(Route route) =>
            ready.TryGetValue(route, out int left) ? route with { LeadTime = left, WasBegun = true } : route;
        return ready.Count == 0 ? factory : factory.WithRoutes(factory.Routes.Select(Begun));
    }
}
