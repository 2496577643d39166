namespace Trap.Engine;

/// <summary>The objectives of a model that has both a certain objective and several scenarios.</summary>
/// <param name="Certain">Those that are the same in every scenario.</param>
/// <param name="Nominal">The first scenario.</param>
/// <param name="Worst">The worst of all scenarios for each solution; usually just the second of two.</param>
/// <param name="NominalFront">The solutions proven efficient in the nominal scenario.</param>
/// <param name="WorstFront">Those efficient in the worst case, where the result has areas.</param>
internal sealed record Uncertainty(
    IReadOnlyList<Yardstick> Certain,
    Yardstick Nominal,
    Yardstick Worst,
    IReadOnlyList<Solution> NominalFront,
    IReadOnlyList<Solution> WorstFront
);

/// <summary>A run, worked out once into the terms that the page, the workbook and the charts share.</summary>
internal sealed class Findings
{
    private readonly double[] mostHoursOver;

    public Findings(Run run)
    {
        Run = run;
        IReadOnlyList<Objective> objectives = Result.Model.Objectives;
        List<Yardstick> measures = [.. objectives.Select((objective, place) => Name(objective.Name, place))];
        int[] scenarios = [.. Enumerable.Range(0, objectives.Count).Where(place => objectives[place].IsScenario)];
        ScenarioNames = [.. scenarios.Select(place => objectives[place].Name)];
        if (scenarios.Length >= 2 && scenarios.Length < objectives.Count)
        {
            Yardstick[] certain = [.. measures.Where((_, place) => !objectives[place].IsScenario)];
            Yardstick nominal = measures[scenarios[0]],
                worst = measures[scenarios[1]];
            IReadOnlyList<Solution> worstFront = Result.InSet($"efficient:{ScenarioNames[1]}");
            if (scenarios.Length > 2 || Solutions.Any(solution => worst.Loss(solution) < nominal.Loss(solution) - 1e-9))
            {
                measures.Add(
                    worst = new Yardstick(
                        Result,
                        scenarios,
                        nominal.IsCost ? "highest cost" : "worst case",
                        isOwnName: false
                    )
                );
                worstFront = Result.Areas is null ? [] : Undominated([.. certain, worst]);
            }

            Uncertainty = new Uncertainty(
                certain,
                nominal,
                worst,
                Result.InSet($"efficient:{ScenarioNames[0]}"),
                worstFront
            );
        }

        Measures = measures;
        Plans = run.Factory is { } factory ? Outlooks(factory, Result) : [];
        mostHoursOver = Plans is [PlanOutlook first, ..]
            ? [.. first.Loads.Select((_, machine) => Plans.Max(plan => plan.Loads[machine].HoursOver))]
            : [];
    }

    public Run Run { get; }

    public SolveResult Result => Run.Result;

    public IReadOnlyList<Solution> Solutions => Result.Solutions;

    /// <summary>One for each objective, and a last one for the worst case unless that is simply the second scenario.</summary>
    public IReadOnlyList<Yardstick> Measures { get; }

    public IReadOnlyList<string> ScenarioNames { get; }

    public Uncertainty? Uncertainty { get; }

    /// <summary>One for each solution of a factory; none for other models.</summary>
    public IReadOnlyList<PlanOutlook> Plans { get; }

    /// <summary>What the reader calls a solution.</summary>
    public string Noun => Run.Factory is null ? "solution" : "plan";

    /// <summary>
    /// The machines in use under a plan: those it overloads, then those that other plans overload, then the fullest.
    /// Peaks alone would rank machines by chance, since a solver fills many right up to their threshold.
    /// </summary>
    public IEnumerable<MachineLoad> Busiest(PlanOutlook outlook) =>
        from load in outlook.Loads
        where load.Peak > 0
        orderby load.Excess descending, mostHoursOver[load.Machine.Index] descending, load
            .Shares.Where(double.IsFinite)
            .Sum() descending
        select load;

    private static PlanOutlook[] Outlooks(Factory factory, SolveResult result)
    {
        var reader = new PlanReader(factory, result.Model);
        return [.. result.Solutions.Select(solution => new PlanOutlook(factory, solution, reader.Read(solution)))];
    }

    private Yardstick Name(string objective, int place)
    {
        string? phrase =
            Run.Factory is not { } factory ? null
            : objective == "excess" ? "overload"
            : factory.Scenarios.Contains(objective) ? Narrative.CostName(objective)
            : null;
        return new Yardstick(Result, [place], phrase ?? objective, isOwnName: phrase is null);
    }

    private Solution[] Undominated(Yardstick[] measures) =>
        [
            .. Solutions.Where(solution =>
                !Solutions.Any(other =>
                    measures.All(measure => measure.Loss(other) <= measure.Loss(solution))
                    && measures.Any(measure => measure.Loss(other) < measure.Loss(solution))
                )
            ),
        ];
}
