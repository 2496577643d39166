namespace Trap.Engine;

/// <summary>
/// The data of a tactical resource allocation problem. It never changes; the With methods give copies.
/// </summary>
public sealed class Factory
{
    internal const int DefaultTau = 3;
    internal const int DefaultGamma = 4;
    internal const double DefaultThreshold = 0.7;

    private int[,] demand;
    private double[,] capacity;
    private double[] thresholds;
    private ILookup<Job, Route> routesOf;

    /// <param name="jobs">In order of their index, as are machines and periods.</param>
    /// <param name="machines">The machines.</param>
    /// <param name="periods">The periods.</param>
    /// <param name="scenarios">"nominal" first.</param>
    /// <param name="routes">At most one for a job and a machine.</param>
    /// <param name="demand">Pieces by job and period.</param>
    /// <param name="capacity">Hours by machine and period.</param>
    /// <param name="thresholds">By machine.</param>
    internal Factory(
        IReadOnlyList<Job> jobs,
        IReadOnlyList<Machine> machines,
        IReadOnlyList<Period> periods,
        IReadOnlyList<string> scenarios,
        IReadOnlyList<Route> routes,
        int[,] demand,
        double[,] capacity,
        double[] thresholds
    )
    {
        (Jobs, Machines, Periods, Scenarios, Routes) = (jobs, machines, periods, scenarios, routes);
        (this.demand, this.capacity, this.thresholds) = (demand, capacity, thresholds);
        routesOf = routes.ToLookup(route => route.Job);
        Families = new RouteFamilies(routes);
    }

    /// <summary>The jobs.</summary>
    public IReadOnlyList<Job> Jobs { get; private set; }

    /// <summary>The machines.</summary>
    public IReadOnlyList<Machine> Machines { get; private set; }

    /// <summary>The periods, in time order.</summary>
    public IReadOnlyList<Period> Periods { get; private set; }

    /// <summary>The names of the cost scenarios: "nominal", "worst", and any further ones.</summary>
    public IReadOnlyList<string> Scenarios { get; }

    /// <summary>Every pair of a job and a machine that is able to do it.</summary>
    public IReadOnlyList<Route> Routes { get; private set; }

    /// <summary>τ: the most machines that one job may use in a period.</summary>
    public int Tau { get; private set; } = DefaultTau;

    /// <summary>γ: the most qualifications in a period.</summary>
    public int Gamma { get; private set; } = DefaultGamma;

    /// <summary>How the excess is measured.</summary>
    public Overload Overload { get; private set; }

    /// <summary>The routes that are qualified together.</summary>
    internal RouteFamilies Families { get; private set; }

    /// <summary>The tolerance that the input's settings ask for, unless the run's options give one.</summary>
    internal Tolerance? Tolerance { get; private set; }

    /// <summary>What the reader took each sheet and column for, and what it left unused, in a line or two.</summary>
    internal InputSummary InputSummary { get; private set; } = new(null, []);

    /// <summary>That summary as it stands now.</summary>
    internal IReadOnlyList<string> InputAccount => InputSummary.Lines;

    /// <summary>How it differs from its input, in the order in which the changes were made.</summary>
    internal IReadOnlyList<FactoryChange> Changes { get; private set; } = [];

    /// <summary>
    /// The routes that the changes require or forbid. Compiling any model of the factory imposes them.
    /// </summary>
    internal IReadOnlyList<RouteRule> RouteRules { get; private set; } = [];

    /// <summary>The machines that the changes take away, each with a period in which it is gone.</summary>
    internal IReadOnlySet<(Machine Machine, Period Period)> Removed { get; private set; } =
        new HashSet<(Machine, Period)>();

    /// <summary>The demands beside its own that every plan of the model fits, for the result to speak of.</summary>
    internal IReadOnlyList<DemandScenario> OtherDemands { get; private set; } = [];

    /// <summary>The routes of one job.</summary>
    public IEnumerable<Route> RoutesOf(Job job) => routesOf[job];

    /// <summary>The pieces to be made.</summary>
    public int Demand(Job job, Period period) => demand[PlaceOf(job, Jobs), PlaceOf(period, Periods)];

    /// <summary>The hours available.</summary>
    public double Capacity(Machine machine, Period period) =>
        capacity[PlaceOf(machine, Machines), PlaceOf(period, Periods)];

    /// <summary>ζ: the share of its capacity above which a machine counts as overloaded.</summary>
    public double Threshold(Machine machine) => thresholds[PlaceOf(machine, Machines)];

    /// <summary>
    /// The most pieces that a route can take in a period: its demand, or as many whole pieces as fit.
    /// </summary>
    public int MostPieces(Route route, Period period)
    {
        double room = Capacity(route.Machine, period) - route.SetupHours;
        if (room < 0)
        {
            return 0;
        }

        // The margin makes ⌊13.2 / 4.4⌋ 3, as it is in decimals.
        double fit =
            route.Hours == 0
                ? int.MaxValue
                : Math.Floor((room + (1e-13 * Capacity(route.Machine, period))) / route.Hours);
        return (int)Math.Min(Demand(route.Job, period), fit);
    }

    /// <summary>The job of that name.</summary>
    public Job Job(string name) => Find(Jobs, "job", name);

    /// <summary>The machine of that name.</summary>
    public Machine Machine(string name) => Find(Machines, "machine", name);

    /// <summary>The period of that name.</summary>
    public Period Period(string name) => Find(Periods, "period", name);

    /// <summary>A copy with another τ.</summary>
    public Factory WithTau(int tau) => Copy(copy => copy.Tau = (int)Require(tau, "tau", int.MaxValue));

    /// <summary>A copy with another γ.</summary>
    public Factory WithGamma(int gamma) => Copy(copy => copy.Gamma = (int)Require(gamma, "gamma", int.MaxValue));

    /// <summary>A copy with another measure of the excess.</summary>
    public Factory WithOverload(Overload overload) => Copy(copy => copy.Overload = overload);

    /// <summary>A copy with other thresholds, each from 0 to 1.</summary>
    public Factory WithThreshold(Func<Machine, double> threshold) =>
        Copy(copy => copy.thresholds = [.. Machines.Select(k => Require(threshold(k), $"The threshold of {k}", 1))]);

    /// <summary>A copy with other demand.</summary>
    public Factory WithDemand(Func<Job, Period, int> pieces) =>
        Copy(copy =>
            copy.demand = Tabulate(Jobs, (j, t) =>
                (int)Require(pieces(j, t), $"The demand for {j} in period {t}", int.MaxValue)
            )
        );

    /// <summary>A copy with other capacities.</summary>
    public Factory WithCapacity(Func<Machine, Period, double> hours) =>
        Copy(copy =>
            copy.capacity = Tabulate(Machines, (k, t) => Require(hours(k, t), $"The capacity of {k} in period {t}"))
        );

    /// <summary>A copy with other routes between the same jobs and machines.</summary>
    public Factory WithRoutes(IEnumerable<Route> routes) =>
        Copy(copy =>
        {
            copy.Routes = [.. routes];
            copy.routesOf = copy.Routes.ToLookup(route => route.Job);
            HashSet<(Job, Machine)> seen = [];
            foreach (Route route in copy.Routes)
            {
                string place = $"The route of {route.Job} on {route.Machine}";
                if (!seen.Add((route.Job, route.Machine)))
                {
                    throw new InputException($"{place} is given twice. Keep one.");
                }

                if (route.IsCandidate && route.Costs.Count != Scenarios.Count)
                {
                    throw new InputException(
                        $"{place} needs a cost for each scenario: {string.Join(", ", Scenarios)}."
                    );
                }

                foreach (double value in route.Costs.Append(route.Hours).Append(route.SetupHours))
                {
                    Require(value, $"{place} has hours or a cost that");
                }

                Require(route.LeadTime, $"{place} has a lead time that");
            }

            copy.Families = new RouteFamilies(copy.Routes);
        });

    /// <summary>A copy with just these jobs. A new one has no routes and no demand.</summary>
    public Factory WithJobs(IEnumerable<string> names) => Reshaped(new Reshaping(this, jobs: names));

    /// <summary>A copy with just these machines. A new one has no routes and no hours.</summary>
    public Factory WithMachines(IEnumerable<string> names) => Reshaped(new Reshaping(this, machines: names));

    /// <summary>A copy with just these periods. A new one has no demand, and the hours of the one before it.</summary>
    public Factory WithPeriods(IEnumerable<string> names) => Reshaped(new Reshaping(this, periods: names));

    /// <summary>Its size.</summary>
    public override string ToString() =>
        $"Factory (jobs: {Jobs.Count}, machines: {Machines.Count}, periods: {Periods.Count}, routes: {Routes.Count})";

    /// <summary>A demand times a factor in whole pieces, with a half rounded up as it is in decimals.</summary>
    internal static int Scaled(int pieces, double factor) =>
        (int)Math.Min(int.MaxValue, Math.Round((decimal)factor * pieces, MidpointRounding.AwayFromZero));

    internal Route? RouteOf(Job job, Machine machine) =>
        RoutesOf(job).FirstOrDefault(route => route.Machine == machine);

    internal Factory WithChanges(IEnumerable<FactoryChange> changes, IEnumerable<RouteRule> rules) =>
        Copy(copy => (copy.Changes, copy.RouteRules) = ([.. Changes, .. changes], [.. RouteRules, .. rules]));

    /// <summary>A copy with other periods, each like one of these, and with routes that are dated in them.</summary>
    internal Factory WithPeriods(IReadOnlyList<Period> periods, Func<Period, Period> like, IEnumerable<Route> routes) =>
        Copy(copy => copy.Periods = periods)
            .WithDemand((job, period) => Demand(job, like(period)))
            .WithCapacity((machine, period) => Capacity(machine, like(period)))
            .WithOtherDemands(
                OtherDemands.Select(other => new DemandScenario(other.Name, (job, period) =>
                    other.Demand(job, like(period))
                ))
            )
            .WithRoutes(routes);

    internal Factory WithRemoved(IEnumerable<(Machine, Period)> places) =>
        Copy(copy => copy.Removed = Removed.Union(places).ToHashSet());

    /// <summary>A copy that lacks the forbidden routes, and so has the same plans.</summary>
    internal Factory WithoutForbiddenRoutes()
    {
        HashSet<(Job, Machine)> forbidden =
        [
            .. RouteRules.Where(rule => rule.RequiredBy is null).Select(rule => (rule.Job, rule.Machine)),
        ];
        return forbidden.Count == 0
            ? this
            : WithRoutes(Routes.Where(route => route.Qualified || !forbidden.Contains((route.Job, route.Machine))));
    }

    internal Factory WithOtherDemands(IEnumerable<DemandScenario> demands) =>
        Copy(copy => copy.OtherDemands = [.. demands]);

    internal Factory WithTolerance(Tolerance? tolerance) => Copy(copy => copy.Tolerance = tolerance);

    internal Factory WithInputSummary(InputSummary summary) => Copy(copy => copy.InputSummary = summary);

    private static T Find<T>(IReadOnlyList<T> members, string kind, string name)
        where T : Member =>
        members.FirstOrDefault(member => member.Name == name)
        ?? throw new InputException(
            $"The factory has no {kind} \"{name}\".{Spelling.Suggest(name, members.Select(member => member.Name))}"
        );

    /// <summary>A copy with other sets numbers its members anew, so an old one would read another's data.</summary>
    private static int PlaceOf(Member member, IReadOnlyList<Member> members) =>
        member.Index >= 0 && member.Index < members.Count && members[member.Index].Name == member.Name
            ? member.Index
            : throw new InputException($"\"{member}\" belongs to another factory. Look it up by name in this one.");

    private static double Require(double value, string subject, double most = double.MaxValue) =>
        value >= 0 && value <= most
            ? value
            : throw new InputException(
                $"{subject} is {Numbers.Show(value)}. It must be {(most == 1 ? "from 0 to 1" : "0 or more")}."
            );

    private TValue[,] Tabulate<TMember, TValue>(IReadOnlyList<TMember> members, Func<TMember, Period, TValue> value)
        where TMember : Member
    {
        var table = new TValue[members.Count, Periods.Count];
        foreach (TMember member in members)
        {
            foreach (Period period in Periods)
            {
                table[member.Index, period.Index] = value(member, period);
            }
        }

        return table;
    }

    private Factory Reshaped(Reshaping shape) =>
        Copy(copy =>
            {
                (copy.Jobs, copy.Machines, copy.Periods) = (shape.Jobs, shape.Machines, shape.Periods);
                (copy.RouteRules, copy.Removed, copy.OtherDemands) = ([.. shape.Rules], shape.Removed.ToHashSet(), []);
            })
            .WithDemand(shape.Demand)
            .WithCapacity(shape.Capacity)
            .WithThreshold(shape.Threshold)
            .WithRoutes(shape.Routes);

    private Factory Copy(Action<Factory> change)
    {
        var copy = (Factory)MemberwiseClone();
        change(copy);
        return copy;
    }
}
