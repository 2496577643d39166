namespace Trap.Engine;

/// <summary>Seeks the fewest added hours of capacity that give a factory a plan.</summary>
internal sealed class ExtraHours(Factory factory, FactoryModels models)
{
    private const int MostPlaces = 6;

    // Hours are named to two decimals, and a solver's rounding must not add a hundredth.
    private const double Dust = 1e-8;

    private readonly UsableHours usable = new(factory);

    /// <summary>Starts with the machines and periods that the causes name, and then lets every machine grow.</summary>
    public Mend? Find(IReadOnlySet<(Machine, Period)> named, Deadline time)
    {
        if (time.IsSpent)
        {
            return null;
        }

        LinearModel model = models.WithExtraHours(factory);
        Place[]? atTheCause = named.Count == 0 ? null : PlacesIn(Solve(OnlyAt(named, model), time.Share(0.5)));
        SolveResult anywhere = Solve(model, time);
        Place[]? best = new[] { atTheCause, PlacesIn(anywhere) }.OfType<Place[]>().MinBy(Total);
        return best is null or [] ? null : Describe(best, isLeast: anywhere.Status == Status.Complete);
    }

    private static double Total(Place[] places) => places.Sum(place => place.Hours);

    private static LinearModel OnlyAt(IReadOnlySet<(Machine, Period)> named, LinearModel model)
    {
        double[] upper = [.. model.Upper];
        foreach (int column in model.Objectives[0].Columns)
        {
            Family family = Family.Holding(model.VariableFamilies, column);
            bool isNamed = family.IndicesOf(column - family.Start) is [Machine k, Period t] && named.Contains((k, t));
            upper[column] = isNamed ? upper[column] : 0;
        }

        return Restriction.WithBounds(model, model.Lower, upper);
    }

    private static SolveResult Solve(LinearModel model, Deadline time)
    {
        // With a limit for each solve, the fast path keeps the imperfect plans that it meets on the way.
        var options = new SolveOptions
        {
            Method = Method.AllEfficient,
            SolveTimeLimit = Math.Max(0.01, time.SecondsLeft / 6),
        };
        return time.Spend(stop => Optimiser.Solve(model, options, stop));
    }

    /// <summary>Where the result's plan needs more hours, the most first; null where it has no plan.</summary>
    private Place[]? PlacesIn(SolveResult result)
    {
        if (result.Solutions is not [Solution solution, ..])
        {
            return null;
        }

        // A plan that is not proven may overfill machines whose work could go elsewhere.
        FactoryPlan plan = FactoryPlan.Of(factory, solution);
        PeriodWork[] periods = PeriodWork.Of(OpenRoutes.For(usable.Factory, plan), plan);
        foreach (PeriodWork work in solution.Proven ? [] : periods)
        {
            new LoadShedding(work, usable.MostExcess).Run();
        }

        return
        [
            .. from work in periods
            from machine in factory.Machines
            let hours = Lacking(work, machine)
            where hours > 0
            orderby hours descending
            select new Place(machine, work, hours),
        ];
    }

    private double Lacking(PeriodWork work, Machine machine)
    {
        double needed = work.Load(machine) > PeriodWork.Dust ? work.Load(machine) / usable.Share(machine) : 0;
        return Math.Ceiling((100 * (needed - factory.Capacity(machine, work.Period))) - Dust) / 100;
    }

    private Mend Describe(Place[] places, bool isLeast)
    {
        string total = $"{Phrases.Hours(Total(places))} more capacity";
        string text = places is [Place only]
            ? $"{total} {only.Where}, for {Phrases.Named("job", only.Jobs)}"
            : $"{total}: {Phrases.List(Array.ConvertAll(places, place => place.HoursAndWhere), MostPlaces)}";
        Dictionary<(Machine, Period), double> extra = places.ToDictionary(
            place => (place.Machine, place.Work.Period),
            place => place.Hours
        );
        Factory mended = factory.WithCapacity(
            (machine, period) => factory.Capacity(machine, period) + extra.GetValueOrDefault((machine, period))
        );
        return new Mend(mended, isLeast, text);
    }

    private sealed record Place(Machine Machine, PeriodWork Work, double Hours)
    {
        public string Where => $"on machine {Machine} in period {Work.Period}";

        public string HoursAndWhere => $"{Numbers.Show(Hours)} {Where}";

        public IEnumerable<Job> Jobs =>
            Work.Allocations.Where(work => work.Route.Machine == Machine).Select(work => work.Route.Job);
    }
}
