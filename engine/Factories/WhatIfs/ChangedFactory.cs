namespace Trap.Engine;

/// <summary>The cells of one row of a table of changes. Null stands for an empty cell.</summary>
internal sealed record ChangeRow(Job? Job, Machine? Machine, Period? Period, double? Value, bool IsShare);

/// <summary>Applies changes to a factory in order. One that makes no sense is refused, without its place.</summary>
internal sealed class ChangedFactory(Factory input)
{
    private readonly Dictionary<(Machine, Period), double> capacities = [];
    private readonly Dictionary<(Job, Period), int> demands = [];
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
            .WithDemand((job, period) => demands.GetValueOrDefault((job, period), input.Demand(job, period)))
            .WithRoutes(input.Routes.Where(route => !withdrawn.Contains(route)))
            .WithChanges(changes, [.. rules.Values.Except(input.RouteRules)]);

    public void Require(ChangeRow row)
    {
        Refuse(row.Value is not null, "require takes no value. Empty that cell.");
        Period last = row.Period ?? input.Periods[^1];
        foreach (Route route in RoutesOf(row))
        {
            RouteRule? earlier = rules.GetValueOrDefault((route.Job, route.Machine));
            Refuse(earlier is { RequiredBy: null } || withdrawn.Contains(route), Contradiction(route));
            if (route.Qualified)
            {
                kept.Add(route);
            }
            else if (!(earlier?.RequiredBy?.Index < last.Index))
            {
                rules[(route.Job, route.Machine)] = new RouteRule(route.Job, route.Machine, last);
            }
        }

        Record("require", row, $"{RoutesInWords(row, "Every")} must be qualified by period {last}.");
    }

    public void Forbid(ChangeRow row)
    {
        Refuse(row.Value is not null, "forbid takes no value. Empty that cell.");
        Refuse(row.Period is not null, "forbid holds in every period. Empty the period's cell.");
        Route[] routes = RoutesOf(row);
        foreach (Route route in routes)
        {
            bool isRequired = rules.GetValueOrDefault((route.Job, route.Machine)) is { RequiredBy: not null };
            Refuse(isRequired || kept.Contains(route), Contradiction(route));
            if (route.Qualified)
            {
                withdrawn.Add(route);
            }
            else
            {
                rules[(route.Job, route.Machine)] = new RouteRule(route.Job, route.Machine, null);
            }
        }

        string verdict =
            routes is [{ Qualified: true }] ? "loses the qualification that it has today"
            : NamesOneRoute(row) ? "is never qualified"
            : "is ever qualified";
        Record("forbid", row, $"{RoutesInWords(row, "No")} {verdict}.");
    }

    public void SetCapacity(ChangeRow row)
    {
        Refuse(row.Job is not null, "capacity belongs to a machine. Empty the job's cell.");
        double value = ValueOf(row, "hours");
        foreach (Machine machine in Among(row.Machine, input.Machines))
        {
            foreach (Period period in Among(row.Period, input.Periods))
            {
                capacities[(machine, period)] = row.IsShare
                    ? Numbers.Tidy(value * input.Capacity(machine, period))
                    : value;
            }
        }

        string subject = row.Machine is null ? "Every machine" : $"Machine {row.Machine}";
        string hours = row.IsShare ? $"{Phrases.Percent(value)} of its hours" : Phrases.Hours(value);
        Record("capacity", row, $"{subject} has {hours} in {PeriodsInWords(row)}.");
    }

    public void SetDemand(ChangeRow row)
    {
        Refuse(row.Machine is not null, "demand belongs to a job. Empty the machine's cell.");
        double value = ValueOf(row, "pieces");
        Refuse(
            !row.IsShare && !(double.IsInteger(value) && value <= int.MaxValue),
            $"{Numbers.Show(value)} is not a whole number of pieces. For a share of the demand, write it like 120%."
        );
        foreach (Job job in Among(row.Job, input.Jobs))
        {
            foreach (Period period in Among(row.Period, input.Periods))
            {
                demands[(job, period)] = row.IsShare ? Factory.Scaled(input.Demand(job, period), value) : (int)value;
            }
        }

        string subject = row.Job is null ? "every job" : $"job {row.Job}";
        string pieces = row.IsShare ? $"{Phrases.Percent(value)} of the input's" : Phrases.Count((long)value, "piece");
        Record("demand", row, $"The demand for {subject} is {pieces} in {PeriodsInWords(row)}.");
    }

    private static void Refuse(bool isFaulty, string fault)
    {
        if (isFaulty)
        {
            throw new InputException(fault);
        }
    }

    private static double ValueOf(ChangeRow row, string unit)
    {
        Refuse(row.Value is null, $"the value is empty. Give the {unit}, or a share such as 120%.");
        Refuse(row.Value < 0, "the value is negative. For a fifth less, write 80%.");
        return row.Value!.Value;
    }

    private static IReadOnlyList<T> Among<T>(T? one, IReadOnlyList<T> all)
        where T : Member => one is null ? all : [one];

    private static bool NamesOneRoute(ChangeRow row) => row is { Job: not null, Machine: not null };

    private static string Contradiction(Route route) =>
        $"job {route.Job} on machine {route.Machine} is both required and forbidden. Remove one of the two rows.";

    private static string PeriodsInWords(ChangeRow row) => row.Period is null ? "every period" : $"period {row.Period}";

    private static string RoutesInWords(ChangeRow row, string quantifier) =>
        NamesOneRoute(row) ? $"Job {row.Job} on machine {row.Machine}"
        : row.Job is not null ? $"{quantifier} new route of job {row.Job}"
        : row.Machine is not null ? $"{quantifier} new route on machine {row.Machine}"
        : $"{quantifier} new route";

    /// <summary>
    /// An empty job or machine reaches only routes that need qualifying, and leaves today's as they are.
    /// </summary>
    private Route[] RoutesOf(ChangeRow row)
    {
        Route[] routes =
        [
            .. (row.Job is null ? input.Routes : input.RoutesOf(row.Job)).Where(route =>
                (row.Machine is null || route.Machine == row.Machine) && (NamesOneRoute(row) || !route.Qualified)
            ),
        ];
        Refuse(
            routes.Length == 0 && NamesOneRoute(row),
            $"the routings have no row for job {row.Job} on machine {row.Machine}. Add one, or name another route."
        );
        return routes;
    }

    private void Record(string kind, ChangeRow row, string sentence) =>
        changes.Add(
            new FactoryChange(kind, sentence)
            {
                Job = row.Job,
                Machine = row.Machine,
                Period = row.Period,
                Value = row.Value,
                IsShare = row.IsShare,
            }
        );
}
