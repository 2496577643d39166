namespace Trap.Engine;

/// <summary>
/// The objectives of a model as the algorithms see them: all minimised, without constants, each with its step.
/// </summary>
internal sealed class ObjectiveSpace
{
    private readonly IReadOnlyList<Objective> objectives;
    private readonly double? resolution;

    /// <param name="model">The whole model.</param>
    /// <param name="resolution">
    /// The user's, or 0 from a method that takes only some points and so ends on any front.
    /// </param>
    public ObjectiveSpace(LinearModel model, double? resolution)
    {
        (Model, objectives) = (model, model.Objectives);
        this.resolution = resolution;
        Count = objectives.Count;
        int[] all = [.. Enumerable.Range(0, Count)];
        Forms = DefinedVariables.Eliminate(model);
        Continuous = [.. all.Where(i => Array.Exists(Forms[i].Columns, column => !model.IsInteger[column]))];
        Scenarios = [.. all.Where(i => objectives[i].IsScenario)];
        Variations = new Variations(objectives);
        Certain = [.. all.Except(Scenarios).Except(Variations.All)];
        View ViewOf(int scenario) => new([.. Certain.Select(own => Variations.In(scenario, own)), scenario]);
        Views = Scenarios.Length == 0 ? [new View(all)] : Array.ConvertAll(Scenarios, ViewOf);
        Criteria =
        [
            .. all.Select(i => new Criterion(
                [.. all.Select(other => other == i ? 1.0 : 0)],
                StepOf(i),
                Criterion.ScaleOf(objectives[i].Coefficients)
            )),
        ];
        Least = [.. objectives.Select(objective => Extreme(objective, model.Lower, model.Upper))];
        Most = [.. objectives.Select(objective => Extreme(objective, model.Upper, model.Lower))];
    }

    public LinearModel Model { get; }

    public int Count { get; }

    /// <summary>Each objective by itself.</summary>
    public Criterion[] Criteria { get; }

    /// <summary>
    /// Each objective in integer variables alone where equalities allow that, and else as it was declared.
    /// </summary>
    public Objective[] Forms { get; }

    /// <summary>The objectives that hold a continuous variable which the integer ones do not fix.</summary>
    public int[] Continuous { get; }

    /// <summary>
    /// The objectives beside the scenarios. One with <see cref="Variations"/> is here by its nominal value.
    /// </summary>
    public int[] Certain { get; }

    public Variations Variations { get; }

    /// <summary>The nominal one first.</summary>
    public int[] Scenarios { get; }

    /// <summary>The fronts that a tolerance speaks of.</summary>
    public View[] Views { get; }

    /// <summary>The range that the variables' bounds alone leave each objective.</summary>
    public double[] Least { get; }

    public double[] Most { get; }

    /// <summary>Whether the methods step over values that count as different.</summary>
    public bool IsCoarse =>
        Array.Exists(Criteria, criterion => !criterion.IsDiscrete && resolution > criterion.Grain(0));

    /// <summary>
    /// The objective to minimise first where a method has the choice. Starting from the cheap end keeps the master
    /// small.
    /// </summary>
    public int Lead => Scenarios.Length > 0 ? Scenarios[0] : 0;

    /// <summary>Whether the method ends even on a front that is a continuum.</summary>
    public bool EndsOnAnyFront => resolution == 0 || IsCoarse;

    public Region Everything => new(this, [.. Criteria.Select(_ => double.PositiveInfinity)], []);

    public Criterion this[int objective] => Criteria[objective];

    /// <summary>The objective that a scenario is traded against on its front, such as "worst excess".</summary>
    public int CertainIn(int scenario) => Variations.In(scenario, Certain[0]);

    public Criterion Sum(params int[] members) =>
        Weighted([.. Enumerable.Range(0, Count).Select(i => members.Contains(i) ? 1.0 : 0)]);

    public Criterion Weighted(double[] weights) => Criterion.Combining(Criteria, weights);

    /// <summary>The limit with which a method moves on from a value: one step, or the user's resolution.</summary>
    public double Next(int objective, double value) =>
        Criteria[objective].IsDiscrete
            ? Criteria[objective].Below(value)
            : Math.Min(Criteria[objective].Below(value), value - (resolution ?? 0));

    /// <summary>The region of the values that are no worse than a point's, in the given objectives or in all.</summary>
    public Region UpTo(Point point, IEnumerable<int>? among = null) =>
        (among ?? Enumerable.Range(0, Count)).Aggregate(Everything, (region, i) =>
            region.With(i, Criteria[i].AtMost(point.Values[i]))
        );

    /// <summary>The values of an assignment to a model with these objectives, or to a master of it.</summary>
    public double[] Evaluate(LinearModel model, ReadOnlySpan<double> dense)
    {
        var values = new double[Count];
        for (int i = 0; i < Count; i++)
        {
            Objective objective = model.Objectives[i];
            double sum = 0;
            for (int term = 0; term < objective.Columns.Length; term++)
            {
                sum += objective.Coefficients[term] * dense[objective.Columns[term]];
            }

            double step = Criteria[i].Step;
            values[i] = objective.Sign * (step > 0 ? Math.Round(sum / step) * step : sum);
        }

        return values;
    }

    /// <summary>A value in the objective's own sense, with its constant.</summary>
    public double Reported(int objective, double value) =>
        Numbers.Tidy((objectives[objective].Sign * value) + objectives[objective].Constant);

    public string Describe(double[] values) =>
        string.Join(", ", values.Select((value, i) => $"{objectives[i].Name} {Numbers.Show(Reported(i, value))}"));

    public string NameOf(int objective) => objectives[objective].Name;

    private double StepOf(int objective)
    {
        (Objective declared, Objective form) = (objectives[objective], Forms[objective]);
        if (Continuous.Contains(objective))
        {
            return 0;
        }

        // A defined variable's value comes from the solver, which does not resolve the finest steps.
        return form == declared ? Lattice.StepOf(declared.Coefficients)
            : Lattice.StepOf([.. form.Coefficients, form.Constant]) is var step
            && step >= Criterion.Tolerance * Criterion.ScaleOf(declared.Coefficients)
                ? step
            : 0;
    }

    private static double Extreme(Objective objective, double[] wherePositive, double[] whereNegative)
    {
        double sum = 0;
        for (int term = 0; term < objective.Columns.Length; term++)
        {
            double coefficient = objective.Sign * objective.Coefficients[term];
            sum += coefficient * (coefficient > 0 ? wherePositive : whereNegative)[objective.Columns[term]];
        }

        return sum;
    }
}
