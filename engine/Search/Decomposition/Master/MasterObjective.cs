namespace Trap.Engine;

/// <summary>A criterion as a cost for each decision, scaled so that the largest is 1.</summary>
internal sealed class MasterObjective
{
    // Most decisions cost nothing or the same. A cost this small keeps the simplex method from stalling on their ties.
    private const double LargestPerturbation = 1e-9;

    private readonly WorkModel model;
    private readonly double perturbation;

    public MasterObjective(WorkModel model, Criterion criterion)
    {
        (this.model, Criterion) = (model, criterion);
        Costs = new double[model.Decisions.Count];
        foreach ((double weight, double[] costs) in criterion.Weights.Zip(model.Decisions.Costs))
        {
            Vectors.AddMultiple(Costs, weight, costs);
        }

        Scale = Costs.Select(Math.Abs).DefaultIfEmpty().Max() is > 0 and var largest ? largest : 1;
        for (int decision = 0; decision < Costs.Length; decision++)
        {
            Costs[decision] /= Scale;
        }

        perturbation = Math.Min(LargestPerturbation, 1e-3 * criterion.Grain(0) / Scale);
    }

    public Criterion Criterion { get; }

    public double[] Costs { get; }

    /// <summary>What 1 of these costs is in the criterion's own units.</summary>
    public double Scale { get; }

    /// <summary>Among equals it prefers fewer decisions, and earlier ones.</summary>
    public double PerturbationOf(int decision)
    {
        if (!model.Decisions.Model.IsInteger[decision] || double.IsInfinity(model.Decisions.Model.Upper[decision]))
        {
            return 0;
        }

        int[] timings = model.Timings.SetOf[decision] is >= 0 and int set ? model.Timings.Sets[set] : [decision];
        double lateness = (Array.IndexOf(timings, decision) + (0.3 * Jitter.Of(decision))) / timings.Length;
        return perturbation * (1 + lateness);
    }

    /// <summary>The row that keeps the criterion at or below a limit.</summary>
    public LinearRow AtMost(double limit)
    {
        (int[] decisions, double[] costs) = Assignment.FromDense(Costs);
        return new LinearRow(decisions, costs, limit / Scale);
    }
}
