using System.Runtime.CompilerServices;

namespace Trap.Engine;

/// <summary>The objectives of a model that has both a certain objective and several scenarios.</summary>
/// <param name="Certain">Those beside the scenarios, by their nominal values.</param>
/// <param name="Nominal">The first scenario.</param>
/// <param name="Worst">The worst of all scenarios for each solution; usually just the second of two.</param>
/// <param name="NominalFront">The solutions that are efficient in the nominal scenario.</param>
/// <param name="WorstFront">Those efficient in the worst case, where the result has areas.</param>
internal sealed record Uncertainty(
    IReadOnlyList<ReportedObjective> Certain,
    ReportedObjective Nominal,
    ReportedObjective Worst,
    IReadOnlyList<Solution> NominalFront,
    IReadOnlyList<Solution> WorstFront
)
{
    /// <summary>The first of the other objectives in the worst case, where that is uncertain too.</summary>
    public ReportedObjective? WorstOfCertain { get; init; }

    /// <summary>What a scenario's front trades it against.</summary>
    public ReportedObjective Against(ReportedObjective cost) =>
        cost == Worst && WorstOfCertain is { } own ? own : Certain[0];
}

/// <summary>A run, worked out once into the terms that the page, the workbook and the charts share.</summary>
internal sealed class Findings
{
    // Each needs a copy of the model's variables and rows.
    private const int MostLevelledAtOnce = 4;

    private static readonly ConditionalWeakTable<SolveResult, Findings> Latest = [];

    // Levelling this many allocations takes about half a second.
    private const int MostLevelledInHaste = 400_000;

    private readonly Lazy<PlanOutlook[]> plans;
    private readonly Lazy<double[]> mostHoursOver;
    private readonly Lazy<Baseline?> today;
    private readonly Lazy<Advice?> advice;

    public Findings(Run run)
    {
        Run = run;
        Latest.AddOrUpdate(run.Result, this);
        IReadOnlyList<Objective> declared = Result.Model.Objectives;
        List<ReportedObjective> objectives = [.. declared.Select((objective, place) => Name(objective.Name, place))];
        int[] scenarios = [.. Enumerable.Range(0, declared.Count).Where(place => declared[place].IsScenario)];
        var variations = new Variations(declared);
        int[] others = [.. Enumerable.Range(0, declared.Count).Except(scenarios).Except(variations.All)];
        ReportedObjective[] certain = Array.ConvertAll(others, place => objectives[place]);
        HasSeveralUncertain = variations.Matter;
        ScenarioNames = [.. scenarios.Select(place => declared[place].Name)];
        if (scenarios.Length >= 2 && certain.Length > 0)
        {
            Uncertainty = Compare(certain, objectives[scenarios[0]], objectives[scenarios[1]], scenarios);
            int[] versions = [.. scenarios.Select(scenario => variations.In(scenario, others[0])).Distinct()];
            Uncertainty = Uncertainty with { WorstOfCertain = WorstOf(versions, objectives) };
            ReportedObjective?[] derived = [Uncertainty.Worst, Uncertainty.WorstOfCertain];
            objectives = [.. objectives.Union(derived.OfType<ReportedObjective>())];
        }

        Objectives = objectives;
        if (certain.Length > 0 && objectives.Count > 1)
        {
            TradeOff = new TradeOff(certain[0], scenarios.Length > 0 ? objectives[scenarios[0]] : certain[1]);
        }

        plans = new(() => run.Factory is { } factory ? Outlooks(factory) : []);
        mostHoursOver = new(() =>
            [.. run.Factory!.Machines.Select(machine => Plans.Max(plan => plan.Loads[machine.Index].HoursOver))]
        );
        today = new(() => Baseline.Of(run, Plans));
        advice = new(() => run.Evaluation is null && Plans.Count > 0 ? new Advice(Plans, TradeOff) : null);
    }

    public Run Run { get; }

    /// <summary>Those that were last worked out for the run's result, so that the terminal repeats no work.</summary>
    public static Findings Of(Run run) => Latest.TryGetValue(run.Result, out Findings? known) ? known : new(run);

    public SolveResult Result => Run.Result;

    public IReadOnlyList<Solution> Solutions => Result.Solutions;

    /// <summary>
    /// Those of the model, and a last one for the worst case unless that is simply the second scenario.
    /// </summary>
    public IReadOnlyList<ReportedObjective> Objectives { get; }

    public IReadOnlyList<string> ScenarioNames { get; }

    public Uncertainty? Uncertainty { get; }

    /// <summary>Whether more than one objective is uncertain, so that there are no replacements and no areas.</summary>
    public bool HasSeveralUncertain { get; }

    /// <summary>The two objectives that a reader weighs first; null where the model has no such pair.</summary>
    public TradeOff? TradeOff { get; }

    /// <summary>One for each solution of a factory; none for other models.</summary>
    public IReadOnlyList<PlanOutlook> Plans => plans.Value;

    /// <summary>Null for a model that is no factory.</summary>
    public Baseline? Today => today.Value;

    /// <summary>Null unless there are plans to choose from.</summary>
    public Advice? Advice => advice.Value;

    /// <summary>What the reader calls a solution.</summary>
    public string Noun => Run.Factory is null ? "solution" : "plan";

    /// <summary>
    /// The machines in use under a plan: those it overloads, then those that other plans overload, then the fullest.
    /// Peaks alone would rank machines by chance, since many are filled right up to their threshold.
    /// </summary>
    public IEnumerable<MachineLoad> Busiest(PlanOutlook outlook) =>
        outlook
            .Loads.Where(load => load.Peak > 0)
            .OrderByDescending(load => load.Severity)
            .ThenByDescending(load => mostHoursOver.Value[load.Machine.Index])
            .ThenByDescending(load => load.Shares.Where(double.IsFinite).Sum());

    private PlanOutlook[] Outlooks(Factory factory)
    {
        var reader = new PlanReader(factory, Result.Model);
        var read = new FactoryPlan[Solutions.Count];
        Parallel.For(0, read.Length, plan => read[plan] = reader.Read(Solutions[plan]));

        // Whoever has stopped a run is waiting for it to end, also where the stop comes only now.
        bool isStopped = Result.Status == Status.Partial;
        bool isLong = read.Sum(plan => (long)plan.Allocations.Count) > MostLevelledInHaste;
        Leveller? leveller =
            Run.IsInterim || (isStopped && isLong)
                ? null
                : new Leveller(factory, Result.Model, read) { IsBrief = isStopped };
        var demands = new DemandPlans(factory, Result.Model, leveller);
        FactoryPlan[] shown = [.. read];
        Parallel.For(0, read.Length, new ParallelOptions { MaxDegreeOfParallelism = MostLevelledAtOnce }, plan =>
        {
            if (leveller is not null && !(isLong && Run.Interrupt.IsCancellationRequested))
            {
                shown[plan] = leveller.Level(Solutions[plan], read[plan]);
            }
        });
        PlanOutlook OutlookOf(Solution solution, FactoryPlan plan) =>
            new(factory, solution, plan)
            {
                OtherDemands = [.. demands.Of(solution, plan).Select(own => new DemandOutlook(factory, own))],
            };

        return [.. Solutions.Zip(shown, OutlookOf)];
    }

    /// <summary>The worst of an objective's versions, of which the nominal one is first; null for one.</summary>
    private ReportedObjective? WorstOf(int[] versions, List<ReportedObjective> objectives)
    {
        ReportedObjective nominal = objectives[versions[0]];
        bool IsNeverBetter(ReportedObjective other) =>
            Solutions.All(solution => other.Loss(solution) >= nominal.Loss(solution) - ReportedObjective.Dust);
        return versions switch
        {
            [_] => null,
            [_, int only] when IsNeverBetter(objectives[only]) => objectives[only],
            _ => new ReportedObjective(Run, versions, $"{nominal.Phrase} at worst", isOwnName: false),
        };
    }

    private Uncertainty Compare(
        ReportedObjective[] certain,
        ReportedObjective nominal,
        ReportedObjective second,
        int[] scenarios
    )
    {
        IReadOnlyList<Solution> nominalFront = Result.InSet($"efficient:{ScenarioNames[0]}");
        bool isSecondTheWorst =
            scenarios.Length == 2
            && Solutions.All(solution => second.Loss(solution) >= nominal.Loss(solution) - ReportedObjective.Dust);
        if (isSecondTheWorst)
        {
            return new(certain, nominal, second, nominalFront, Result.InSet($"efficient:{ScenarioNames[1]}"));
        }

        var worst = new ReportedObjective(Run, scenarios, nominal.IsCost ? "highest cost" : "worst case", false);
        return new(certain, nominal, worst, nominalFront, Result.Areas is null ? [] : Undominated([.. certain, worst]));
    }

    private ReportedObjective Name(string objective, int place)
    {
        string? phrase =
            Run.Factory is not { } factory ? null
            : objective == PlanVariables.TotalExcess ? "overload"
            : objective == PlanVariables.WorstExcess ? "worst-case overload"
            : factory.Scenarios.Contains(objective) ? Wording.CostName(objective)
            : null;
        return new ReportedObjective(Run, [place], phrase ?? objective, isOwnName: phrase is null);
    }

    private Solution[] Undominated(ReportedObjective[] objectives) =>
        [
            .. Solutions.Where(solution =>
                !Solutions.Any(other =>
                    objectives.All(objective => objective.Loss(other) <= objective.Loss(solution))
                    && objectives.Any(objective => objective.Loss(other) < objective.Loss(solution))
                )
            ),
        ];
}
