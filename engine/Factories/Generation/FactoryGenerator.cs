namespace Trap.Engine;

/// <summary>Makes factories by the paper's recipe (§5.1, §5.2).</summary>
public static class FactoryGenerator
{
    private const double HoursSpread = 0.25;
    private const double Deviation = 0.1;
    private const double SkewShape = 4;
    private const int MostSurcharge = 10;
    private const double CalmLoad = 0.3;
    private const double BusyLoad = 0.7;

    /// <summary>A new factory. Only the seed, shape, size and load decide its jobs, machines and demand.</summary>
    public static Factory Generate(GeneratorOptions options)
    {
        if (options.Size is not (>= 0.01 and <= 40))
        {
            throw new InputException($"The size is {Numbers.Show(options.Size)}. It must be from 0.01 to 40.");
        }

        if (options.Load is { } load and not (>= 0.1 and <= 0.8))
        {
            throw new InputException($"The load is {Numbers.Show(load)}. It must be from 0.1 to 0.8.");
        }

        var random = new SeededRandom(options.Seed, 0);
        Factory layout =
            options.Shape == FactoryShape.Aerospace
                ? new FactoryLayout(options.Size, options.Load ?? CalmLoad, random).Build()
                : new ShopLayout(ShopShape.Of(options.Shape), options.Size, random).Build(options.Load ?? BusyLoad);
        return Redraw(layout, options);
    }

    /// <summary>
    /// The same factory with new hours and new nominal and worst costs on each route that needs qualification.
    /// </summary>
    public static Factory Redraw(Factory like, GeneratorOptions options)
    {
        if (options.MaxCost is < 2 or > 1000)
        {
            throw new InputException(
                $"The highest cost level is {options.MaxCost}. It must be from 2 to 1000; the paper uses 20 and 50."
            );
        }

        int[] levels =
        [
            .. Enumerable
                .Range(1, options.MaxCost)
                .SelectMany(level => Enumerable.Repeat(level, Frequency(options.Costs, level, options.MaxCost))),
        ];
        double shape = options.Skew switch
        {
            Skew.Positive => SkewShape,
            Skew.Negative => -SkewShape,
            _ => 0,
        };
        double[] usual = [.. like.Jobs.Select(job => UsualHours([.. like.RoutesOf(job)]))];
        var random = new SeededRandom(options.Seed, 1);

        Route Draw(Route route)
        {
            double hours =
                usual[route.Job.Index]
                * (1 + Math.Clamp(Deviation * random.SkewNormal(shape), -HoursSpread, HoursSpread));
            int nominal = levels[random.Whole(0, levels.Length - 1)];
            return route with
            {
                Hours = hours == 0 ? 0 : Math.Max(1, Math.Round(hours * 1000)) / 1000,
                Costs = [nominal, nominal + random.Whole(0, MostSurcharge)],
            };
        }

        Route[] routes = [.. like.Routes.Select(route => route.Qualified ? route : Draw(route))];
        var (demand, capacity) = (
            new int[like.Jobs.Count, like.Periods.Count],
            new double[like.Machines.Count, like.Periods.Count]
        );
        return new Factory(
            like.Jobs,
            like.Machines,
            like.Periods,
            ["nominal", "worst"],
            routes,
            demand,
            capacity,
            [.. like.Machines.Select(like.Threshold)]
        )
            .WithDemand(like.Demand)
            .WithCapacity(like.Capacity)
            .WithTau(like.Tau)
            .WithGamma(like.Gamma);
    }

    /// <summary>π_h of §5.1.</summary>
    private static int Frequency(CostDistribution costs, int level, int top)
    {
        int fromTop = top - level + 1;
        return costs switch
        {
            CostDistribution.Uniform => 1,
            CostDistribution.Right => level,
            CostDistribution.Left => fromTop,
            CostDistribution.Symmetric => Math.Min(level, fromTop),
            CostDistribution.Bimodal => Math.Min(
                Math.Min(level, fromTop),
                Math.Max(level - (top / 2), ((top + 1) / 2) - level + 1)
            ),
            _ => throw new InputException($"There is no cost distribution {costs}."),
        };
    }

    /// <summary>The median over the qualified machines, or over all for a new job.</summary>
    private static double UsualHours(Route[] routes)
    {
        bool isNew = !routes.Any(route => route.Qualified);
        double[] hours = [.. routes.Where(route => isNew || route.Qualified).Select(route => route.Hours).Order()];
        return hours.Length == 0 ? 0 : hours[(hours.Length - 1) / 2];
    }
}
