using System.Globalization;
using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>
/// Carries a factory's data over to other sets of jobs, machines and periods. Members are matched by name. One that
/// keeps its place in its set stays the same object.
/// </summary>
internal sealed partial class Reshaping
{
    private readonly Factory old;
    private readonly Renumbering<Job> jobs;
    private readonly Renumbering<Machine> machines;
    private readonly Renumbering<Period> periods;

    /// <summary>Null keeps a set as it is.</summary>
    public Reshaping(
        Factory old,
        IEnumerable<string>? jobs = null,
        IEnumerable<string>? machines = null,
        IEnumerable<string>? periods = null
    )
    {
        this.old = old;
        this.jobs = new("job", old.Jobs, jobs, (name, i, like) => new Job(name, i) { Part = like?.Part });
        this.machines = new("machine", old.Machines, machines, (name, i, like) =>
            new Machine(name, i) { Group = like?.Group }
        );
        this.periods = new("period", old.Periods, periods, (name, i, like) =>
            new Period(name, i, like is null ? YearIn(name) : like.Year)
        );
        int[] kept = [.. Periods.Select(this.periods.OldOf).OfType<Period>().Select(period => period.Index)];
        if (!kept.SequenceEqual(kept.Order()))
        {
            throw new InputException("The periods are not in time order. Keep the order that the factory has.");
        }
    }

    public IReadOnlyList<Job> Jobs => jobs.Members;

    public IReadOnlyList<Machine> Machines => machines.Members;

    public IReadOnlyList<Period> Periods => periods.Members;

    public IEnumerable<Route> Routes => old.Routes.Select(Moved).OfType<Route>();

    /// <summary>A rule goes with its route, and with the period by which it is required.</summary>
    public IEnumerable<RouteRule> Rules =>
        from rule in old.RouteRules
        let job = jobs.NewOf(rule.Job)
        let machine = machines.NewOf(rule.Machine)
        let due = rule.RequiredBy is null ? null : FirstFrom(rule.RequiredBy)
        where job is not null && machine is not null && !(due?.Index >= Periods.Count)
        select rule with
        {
            Job = job,
            Machine = machine,
            RequiredBy = due,
        };

    public IEnumerable<(Machine, Period)> Removed =>
        from machine in Machines
        from period in Periods
        where machines.OldOf(machine) is { } known && old.Removed.Contains((known, Like(period)))
        select (machine, period);

    public int Demand(Job job, Period period) =>
        (jobs.OldOf(job), periods.OldOf(period)) is ({ } known, { } when) ? old.Demand(known, when) : 0;

    public double Capacity(Machine machine, Period period) =>
        machines.OldOf(machine) is { } known ? old.Capacity(known, Like(period)) : 0;

    /// <summary>A new machine has the most common threshold.</summary>
    public double Threshold(Machine machine) =>
        machines.OldOf(machine) is { } known
            ? old.Threshold(known)
            : old.Machines.CountBy(old.Threshold).MaxBy(entry => entry.Value).Key;

    /// <summary>Where the factory's periods have years, a new one has that in its name, as in "2028-Q1".</summary>
    private int? YearIn(string name) =>
        old.Periods[0].Year is not null && Year().Match(name) is { Success: true } found
            ? int.Parse(found.Value, CultureInfo.InvariantCulture)
            : null;

    [GeneratedRegex("(19|20|21)[0-9]{2}")]
    private static partial Regex Year();

    /// <summary>The old period that it is, or else the last one before it, or else the first.</summary>
    private Period Like(Period period) =>
        Periods.Take(period.Index + 1).Select(periods.OldOf).LastOrDefault(known => known is not null)
        ?? old.Periods[0];

    /// <summary>The first period that is not before an old date. It may lie beyond the horizon.</summary>
    private Period FirstFrom(Period date) =>
        Periods.FirstOrDefault(period => period.Name == date.Name || Like(period).Index >= date.Index)
        ?? new Period(date.Name, Periods.Count + Math.Max(0, date.Index - old.Periods.Count), date.Year);

    /// <summary>The last period that is not after an old date. It may lie outside the horizon.</summary>
    private Period LastUpTo(Period date) =>
        FirstFrom(date) is var next && next.Name == date.Name
            ? next
            : Periods.ElementAtOrDefault(next.Index - 1) ?? new Period(date.Name, -1);

    private Route? Moved(Route route)
    {
        if ((jobs.NewOf(route.Job), machines.NewOf(route.Machine)) is not ({ } job, { } machine))
        {
            return null;
        }

        Route moved = route with { Job = job, Machine = machine };
        bool isDated = route.ReadyFrom is not null || route.ValidTo is not null;
        return isDated && Periods != old.Periods
            ? moved.Within(
                route.ReadyFrom is { } first ? FirstFrom(first) : null,
                route.ValidTo is { } last ? LastUpTo(last) : null
            )
            : moved;
    }

    /// <summary>One set before and after.</summary>
    private sealed class Renumbering<T>
        where T : Member
    {
        private readonly Dictionary<string, T> before;
        private readonly Dictionary<string, T> after = [];

        public Renumbering(
            string kind,
            IReadOnlyList<T> old,
            IEnumerable<string>? names,
            Func<string, int, T?, T> create
        )
        {
            before = old.ToDictionary(member => member.Name);
            foreach ((int index, string name) in (names ?? old.Select(member => member.Name)).Index())
            {
                T? known = string.IsNullOrWhiteSpace(name)
                    ? throw new InputException($"A {kind} has no name. Give it one.")
                    : before.GetValueOrDefault(name);
                if (!after.TryAdd(name, known?.Index == index ? known : create(name, index, known)))
                {
                    throw new InputException($"The {kind} \"{name}\" is given twice. Keep one.");
                }
            }

            Members = names is null ? old : [.. after.Values.OrderBy(member => member.Index)];
            if (Members.Count == 0)
            {
                throw new InputException($"A factory needs at least one {kind}.");
            }
        }

        public IReadOnlyList<T> Members { get; }

        public T? OldOf(T member) => before.GetValueOrDefault(member.Name);

        public T? NewOf(T member) => after.GetValueOrDefault(member.Name);
    }
}
