namespace Trap.Engine;

/// <summary>The models of a factory that a diagnosis needs. The DSL declares them.</summary>
/// <param name="Standard">(2a)-(2j).</param>
/// <param name="WithExtraHours">
/// The same where capacity can be added, with the added hours as the one objective.
/// </param>
/// <param name="WithShortfall">The same where work can be left undone, with its hours as the one objective.</param>
internal sealed record FactoryModels(
    Func<Factory, LinearModel> Standard,
    Func<Factory, LinearModel> WithExtraHours,
    Func<Factory, LinearModel> WithShortfall
);

/// <summary>A changed factory for which a plan was found.</summary>
/// <param name="Factory">The factory with the change.</param>
/// <param name="IsLeast">Whether it is proven that no smaller change of this kind has a plan.</param>
/// <param name="Text">The change, as it follows "A plan exists with".</param>
internal sealed record Mend(Factory Factory, bool IsLeast, string Text);

/// <summary>Seeks the smallest changes to γ, τ and the capacities that give an infeasible factory a plan.</summary>
internal sealed class Mends(FactoryModels models, Obstacles obstacles, Deadline time)
{
    /// <summary>Alternatives: any one of them is enough.</summary>
    public List<Mend> Of(Factory factory)
    {
        if (obstacles.Unroutable.Length == 0 && obstacles.Untimely.Count == 0)
        {
            return OfRouted(factory);
        }

        Factory rest = factory.WithDemand(
            (job, period) =>
                obstacles.Unroutable.Contains(job) || obstacles.Untimely.Contains((job, period))
                    ? 0
                    : factory.Demand(job, period)
        );
        Job[] jobs = [.. obstacles.Unroutable, .. obstacles.Untimely.Select(due => due.Job).Distinct()];
        string when = obstacles.Untimely.Count > 0 ? " while no machine may do the work" : "";
        string removal = $"no demand for {Phrases.Named("job", jobs)}{when}";
        return Try(rest, time.Share(0.3)) switch
        {
            Verdict.HasPlan => [new Mend(rest, IsLeast: false, removal)],
            Verdict.HasNone => OfRouted(rest)
                .ConvertAll(mend => mend with { IsLeast = false, Text = $"{removal}, and {mend.Text}" }),
            _ => [],
        };
    }

    private static Factory AllQualified(Factory factory) =>
        factory.WithRoutes(factory.Routes.Select(route => route.IsCandidate ? route.Within(null, null)! : route));

    private static string Raised(string limit, string option, int value) =>
        $"the limit on {limit} raised to {value} (--{option} {value})";

    private List<Mend> OfRouted(Factory factory)
    {
        List<Mend> mends = obstacles.LacksHours ? [] : OfLimits(factory, time.Share(0.8));

        // No number of hours makes up for a limit that keeps a job off every machine.
        Factory open = factory
            .WithGamma(Math.Max(factory.Gamma, obstacles.GammaForNewJobs))
            .WithTau(Math.Max(factory.Tau, 1));
        string first =
            (open.Gamma > factory.Gamma ? $"{Raised(Phrases.Gamma, "gamma", open.Gamma)}, and " : "")
            + (open.Tau > factory.Tau ? $"{Raised(Phrases.Tau, "tau", open.Tau)}, and " : "");
        if (
            (mends.Count == 0 || first.Length == 0)
            && new ExtraHours(open, models).Find(obstacles.ShortOfHours, time.Share(mends.Count == 0 ? 1 : 0.2))
                is { } hours
        )
        {
            mends.Add(hours with { IsLeast = hours.IsLeast && first.Length == 0, Text = first + hours.Text });
        }

        return mends;
    }

    private List<Mend> OfLimits(Factory factory, Deadline share)
    {
        Mend? gamma =
            obstacles.LeastTau > factory.Tau ? null : RaiseGamma(factory, factory.Gamma + 1, share.Share(0.85));
        Mend? tau =
            obstacles.LeastGamma > factory.Gamma ? null : RaiseTau(factory, share.Share(gamma is null ? 0.6 : 0.3));
        if (
            gamma is null
            && tau is null
            && RaiseTau(AllQualified(factory), share.Share(0.5)) is { } first
            && RaiseGamma(factory.WithTau(first.Factory.Tau), factory.Gamma, share) is { } second
        )
        {
            string text = Raised(Phrases.Tau, "tau", first.Factory.Tau);
            return
            [
                new Mend(
                    second.Factory,
                    IsLeast: false,
                    second.Factory.Gamma > factory.Gamma ? $"{text}, and {second.Text}" : text
                ),
            ];
        }

        return [.. new[] { gamma, tau }.OfType<Mend>()];
    }

    private Mend? RaiseGamma(Factory factory, int from, Deadline share) =>
        Least(
            factory.WithGamma,
            Math.Max(from, obstacles.LeastGamma),
            factory.Routes.Count(route => route.IsCandidate),
            AllQualified(factory),
            share
        )
            is var (value, isLeast)
            ? new Mend(factory.WithGamma(value), isLeast, Raised(Phrases.Gamma, "gamma", value))
            : null;

    private Mend? RaiseTau(Factory factory, Deadline share)
    {
        int most = factory.Jobs.Select(job => factory.RoutesOf(job).Count()).DefaultIfEmpty().Max();
        return
            factory.Tau < most
            && Least(factory.WithTau, Math.Max(factory.Tau + 1, obstacles.LeastTau), most, factory.WithTau(most), share)
                is var (value, isLeast)
            ? new Mend(factory.WithTau(value), isLeast, Raised(Phrases.Tau, "tau", value))
            : null;
    }

    /// <summary>The lowest value at which a plan is found, in growing steps and then by bisection.</summary>
    /// <param name="with">The factory with a value of the limit.</param>
    /// <param name="from">Every lower value is known to have no plan.</param>
    /// <param name="most">Beyond this the limit binds nothing.</param>
    /// <param name="unlimited">The factory without the limit, which tells early that no value will do.</param>
    /// <param name="share">What the search may take.</param>
    private (int Value, bool IsLeast)? Least(
        Func<int, Factory> with,
        int from,
        int most,
        Factory unlimited,
        Deadline share
    )
    {
        (int refuted, int failed) = (from - 1, from - 1);
        int? found = null;
        while (failed < (found - 1 ?? most) && !share.IsSpent)
        {
            int value = found is { } enough
                ? (failed + enough) / 2
                : Math.Min(most, Math.Max(failed + 1, failed + (2 * (failed - from))));
            Verdict verdict = Try(with(value), share.Share(0.75));
            if (verdict == Verdict.HasPlan)
            {
                found = value;
                continue;
            }

            (refuted, failed) = (verdict == Verdict.HasNone ? value : refuted, value);
            if (value == from && value < most && Try(unlimited, share.Share(0.5)) == Verdict.HasNone)
            {
                return null;
            }
        }

        return found is { } least ? (least, refuted == least - 1) : null;
    }

    private Verdict Try(Factory factory, Deadline share) =>
        share.IsSpent ? Verdict.Unknown : Feasibility.Of(models.Standard(factory), share);
}
