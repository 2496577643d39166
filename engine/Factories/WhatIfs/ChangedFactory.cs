namespace Trap.Engine;

/// <summary>Applies changes to a factory in order. One that makes no sense is refused, without its place.</summary>
internal sealed class ChangedFactory(Factory input)
{
    private readonly Dictionary<(Machine, Period), double> capacities = [];
    private readonly Dictionary<(Job, Period), int> demands = [];
    private readonly Dictionary<Route, double> hours = [];
    private readonly Dictionary<Route, double[]> costs = [];
    private readonly OrderedDictionary<(Job, Machine), RouteRule> rules = new(
        input.RouteRules.Select(rule => KeyValuePair.Create((rule.Job, rule.Machine), rule))
    );
    private readonly HashSet<Route> withdrawn = [];
    private readonly HashSet<Route> kept = [];
    private readonly List<FactoryChange> changes = [];

    public Factory ToFactory() =>
        input
            .WithCapacity(
                (machine, period) => capacities.GetValueOrDefault((machine, period), input.Capacity(machine, period))
            )
            .WithRemoved(capacities.Where(entry => entry.Value == 0).Select(entry => entry.Key))
            .WithDemand((job, period) => demands.GetValueOrDefault((job, period), input.Demand(job, period)))
            .WithRoutes(
                input.Routes.Where(route => !withdrawn.Contains(route) && !LeavesItsFamily(route)).Select(Changed)
            )
            .WithChanges(changes, [.. rules.Values.Except(input.RouteRules)]);

    public void Require(ChangeRow row)
    {
        Refuse(row.Value is not null, "require takes no value. Empty that cell.");
        Period last = row.Periods.Members[^1];
        foreach (Route route in CandidatesOf(row))
        {
            Refuse(IsForbidden(route) || withdrawn.Contains(route), Contradiction(route));
            Refuse(!route.CanBeUsedIn(last), TooLate(route, last));
            if (route.IsQualifiedIn(last))
            {
                kept.Add(route);
            }
            else if (!(RuleOn(route)?.RequiredBy?.Index < last.Index))
            {
                rules[(route.Job, route.Machine)] = new(route.Job, route.Machine, last) { LeadTime = route.LeadTime };
            }
        }

        Record("require", row, $"{row.RoutesInWords("Every new")} must be qualified by period {last}.");
    }

    public void Forbid(ChangeRow row)
    {
        Refuse(row.Value is not null, "forbid takes no value. Empty that cell.");
        Refuse(!row.Periods.IsEmpty, "forbid holds in every period. Empty the period's cell.");
        Route[] routes = CandidatesOf(row);
        foreach (Route route in routes)
        {
            Refuse(RuleOn(route) is { RequiredBy: not null } || kept.Contains(route), Contradiction(route));
            if (route.Qualified && row.NamesOneRoute)
            {
                withdrawn.Add(route);
            }
            else
            {
                rules[(route.Job, route.Machine)] = new RouteRule(route.Job, route.Machine, null);
            }
        }

        string verdict =
            !row.NamesOneRoute ? "is ever qualified"
            : routes[0].Qualified ? "loses the qualification that it has today"
            : "is never qualified";
        Record("forbid", row, $"{row.RoutesInWords("No new")} {verdict}.");
    }

    public void SetCapacity(ChangeRow row)
    {
        Refuse(!row.Jobs.IsEmpty, "capacity belongs to a machine. Empty the job's cell.");
        NewValue value = ValueOf(row, "hours");
        foreach (Machine machine in row.Machines.Members)
        {
            foreach (Period period in row.Periods.Members)
            {
                double before = input.Capacity(machine, period);
                capacities[(machine, period)] = Apply(value, before, () =>
                    $"the hours of {machine} in period {period}"
                );
            }
        }

        string subject = char.ToUpperInvariant(row.Machines.Phrase[0]) + row.Machines.Phrase[1..];
        string amount = value is { IsShare: true, IsStep: false }
            ? $"{Phrases.Percent(value.Number)} of its hours"
            : value.InWords(Phrases.Hours);
        Record("capacity", row, $"{subject} has {amount} in {row.Periods.Phrase}.");
    }

    public void SetDemand(ChangeRow row)
    {
        Refuse(!row.Machines.IsEmpty, "demand belongs to a job. Empty the machine's cell.");
        NewValue value = ValueOf(row, "pieces");
        Refuse(
            !value.IsShare && !(double.IsInteger(value.Number) && value.Number <= int.MaxValue),
            $"{Numbers.Show(value.Number)} is not a whole number of pieces. "
                + "For a share of the demand, write it like 120%."
        );
        foreach (Job job in row.Jobs.Members)
        {
            foreach (Period period in row.Periods.Members)
            {
                int before = input.Demand(job, period);
                demands[(job, period)] = value.IsShare
                    ? Factory.Scaled(before, value.Factor)
                    : (int)Apply(value, before, () => $"the demand for {job} in period {period}");
            }
        }

        string pieces = value.InWords(count => Phrases.Count((long)count, "piece"));
        Record("demand", row, $"The demand for {row.Jobs.Phrase} is {pieces} in {row.Periods.Phrase}.");
    }

    public void SetCost(ChangeRow row)
    {
        Refuse(!row.Periods.IsEmpty, "a cost holds in every period. Empty the period's cell.");
        NewValue value = ValueOf(row, "cost");
        foreach (Route route in CandidatesOf(row))
        {
            Refuse(
                !route.IsCandidate,
                $"{InWords(route)} needs no qualification, so it has no cost. Name another route."
            );
            costs[route] = [.. route.Costs.Select(cost => Apply(value, cost, () => $"the cost of {InWords(route)}"))];
        }

        Record("cost", row, $"{row.RoutesInWords("Every new")} has a cost of {value.InWords(Numbers.Show)}.");
    }

    public void SetHours(ChangeRow row)
    {
        Refuse(
            !row.Periods.IsEmpty,
            "a piece's hours hold in every period. Empty the period's cell, or write capacity."
        );
        NewValue value = ValueOf(row, "hours");
        foreach (Route route in RoutesOf(row))
        {
            hours[route] = Apply(value, route.Hours, () => $"the hours of {InWords(route)}");
        }

        Record("hours", row, $"{row.RoutesInWords("Every")} has a time for a piece of {value.InWords(Phrases.Hours)}.");
    }

    private static void Refuse(bool isFaulty, string fault)
    {
        if (isFaulty)
        {
            throw new InputException(fault);
        }
    }

    private static NewValue ValueOf(ChangeRow row, string unit) =>
        row.Value switch
        {
            null => throw new InputException(
                $"the value is empty. Give the {unit}, a share such as 120%, or a step such as -10%."
            ),
            { IsShare: true, Factor: < 0 } => throw new InputException(
                "the step takes away more than all, and so leaves a negative value. For none, write 0."
            ),
            var value => value,
        };

    private static double Apply(NewValue value, double before, Func<string> subject) =>
        value.From(before) is >= 0 and var after
            ? after
            : throw new InputException(
                $"the step makes {subject()} negative, since the input has {Numbers.Show(before)}. Take a smaller one."
            );

    private static string InWords(Route route) => $"job {route.Job} on machine {route.Machine}";

    private static string Contradiction(Route route) =>
        $"{InWords(route)} is both required and forbidden. Remove one of the two rows.";

    private static string TooLate(Route route, Period last) =>
        $"{InWords(route)} cannot be qualified by period {last}, since "
        + (
            route.ReadyFrom?.Index > last.Index ? $"it is under way until period {route.ReadyFrom}"
            : route.IsCandidate ? $"its lead time is {Phrases.Count(route.LeadTime, "period")}"
            : $"its qualification ends after period {route.ValidTo} and has no costs"
        )
        + ". Name another period.";

    private RouteRule? RuleOn(Route route) => rules.GetValueOrDefault((route.Job, route.Machine));

    private bool IsForbidden(Route route) => RuleOn(route) is { RequiredBy: null };

    /// <summary>The rest of a family can still be qualified without its forbidden routes, at its own cost.</summary>
    private bool LeavesItsFamily(Route route) =>
        !route.Qualified
        && IsForbidden(route)
        && !input.Families.With(route).All(member => !member.Qualified && IsForbidden(member));

    private Route Changed(Route route) =>
        route with
        {
            Hours = hours.GetValueOrDefault(route, route.Hours),
            Costs = route.Qualified && IsForbidden(route) ? [] : costs.GetValueOrDefault(route) ?? route.Costs,
        };

    /// <summary>Unless a row names one route, it reaches only candidates, and leaves today's as they are.</summary>
    private Route[] CandidatesOf(ChangeRow row) =>
        Array.FindAll(RoutesOf(row), route => row.NamesOneRoute || route.IsCandidate);

    private Route[] RoutesOf(ChangeRow row)
    {
        HashSet<Job> jobs = [.. row.Jobs.Members];
        HashSet<Machine> machines = [.. row.Machines.Members];
        IEnumerable<Route> among = row.Jobs.Members is [Job only] ? input.RoutesOf(only) : input.Routes;
        Route[] routes = [.. among.Where(route => jobs.Contains(route.Job) && machines.Contains(route.Machine))];
        Refuse(
            routes.Length == 0 && !row.Jobs.IsEmpty && !row.Machines.IsEmpty,
            $"the routings have no row for {row.Jobs.Phrase} on {row.Machines.Phrase}. Add one, or name another route."
        );
        return routes;
    }

    private void Record(string kind, ChangeRow row, string sentence) =>
        changes.Add(
            new FactoryChange(kind, sentence)
            {
                Job = row.Jobs.Text,
                Machine = row.Machines.Text,
                Period = row.Periods.Text,
                Value = row.Value?.Number,
                IsShare = row.Value is { IsShare: true },
                IsStep = row.Value is { IsStep: true },
            }
        );
}
