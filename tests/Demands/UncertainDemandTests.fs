module internal Trap.Tests.UncertainDemandTests

open System.Threading
open Expecto
open Trap.Cli
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Expectations

let private epsilon = [ 0.2501m; 3.01m ]

let private asPoints (points: decimal list list) =
    points |> List.map (BruteForce.toFloats >> rounded) |> List.sort

/// Each seed's factory with its compiled model and its efficient points.
let private cases =
    lazy
        [
            for seed in Decomposed.seeds (if TinyModels.isThorough then 60 else 8) do
                let factory = DemandTruth.create seed
                let declared = DemandTruth.modelOf factory
                let loaded = StandardModels.load declared (Compiler.compile declared)
                $"seed %d{seed}", loaded, DemandTruth.efficientPoints factory
        ]

let private expectTruth (truth: decimal list list) (result: SolveResult) context =
    Expect.equal result.Status (if truth.IsEmpty then Status.Infeasible else Status.Complete) context
    let listsAll = result.Options.Method = Method.AllEfficient

    for KeyValue(name, members) in DemandTruth.sets epsilon truth do
        if listsAll || not (List.contains name [ "lightly"; "representative" ]) then
            Expect.equal (pointsOf (result.InSet name)) (asPoints members) $"%s{context}: %s{name}"

    if listsAll then
        Expect.equal (pointsOf result.Solutions) (asPoints truth) $"%s{context}: all efficient points"

/// Every demand's work obeys the rules, and the solution's values are those of that work.
let private expectValidWork (loaded: LoadedModel) (result: SolveResult) context =
    let factory = loaded.Factory

    for outlook in Findings(Run(result, factory, "", "", [])).Plans do
        let excessOf (demanded: Factory) (plan: FactoryPlan) =
            // A qualification may serve another demand alone.
            let inUse (due: Qualification) =
                plan.Allocations |> Seq.exists (fun work -> work.Route = due.Route)

            let used =
                FactoryPlan(plan.Qualifications |> Seq.filter inUse |> Array.ofSeq, plan.Allocations)

            match BruteForce.planValues demanded used with
            | Ok values -> values.Head
            | Error fault -> failtest $"%s{context}, %s{outlook.Solution.Id}: %s{fault}"

        let others =
            [
                for demand, own in Seq.zip factory.OtherDemands outlook.OtherDemands ->
                    excessOf (DemandTruth.under factory demand) own.Plan
            ]

        let usual, values = excessOf factory outlook.Plan, outlook.Solution.Values
        Expect.equal others.Length factory.OtherDemands.Count $"%s{context}: every demand has its work"

        Expect.equal
            (rounded (Seq.map (fun (own: DemandOutlook) -> own.Excess) outlook.OtherDemands))
            (rounded others)
            context

        Expect.equal (rounded [ values[0]; values[3] ]) (rounded [ usual; List.max (usual :: others) ]) context

let private solve (model: LinearModel) (options: SolveOptions) =
    Wrapped.solve (model, options, System.Func<_, _> id, CancellationToken.None)

let private withBoxes (method: Method) =
    SolveOptions(Method = method, Epsilon = Array.ofList (List.map float epsilon))

[<Tests>]
let tests =
    testList
        "uncertain demand"
        [
            test "the seeds have several demands that matter, and fronts that differ" {
                let mattering =
                    cases.Value
                    |> List.filter (fun (_, loaded, truth) ->
                        let sets = DemandTruth.sets epsilon truth

                        DemandScenario.Highest(loaded.Factory, loaded.Factory.OtherDemands).Count > 1
                        && sets["highly"].Length < sets["flimsily"].Length)

                Expect.isNonEmpty mattering "such seeds"
            }
            for name, options in
                [
                    "the three-stage method", withBoxes Method.ThreeStage
                    "all efficient plans", withBoxes Method.AllEfficient
                    "the direct path", SolveOptions(Reduction = false)
                ] do
                test $"every set equals brute force: %s{name}" {
                    for context, loaded, truth in cases.Value do
                        let result = solve loaded.Model options
                        expectTruth truth result context
                        expectValidWork loaded result context
                }
            test "the decomposition equals brute force, and keeps its tolerance wherever it is stopped" {
                for context, loaded, truth in cases.Value do
                    let run = Decomposed.solve Decomposed.allWorkers loaded.Model (SolveOptions())
                    expectTruth truth run.Result context

                    for result in Decomposed.stops run |> List.filter (_.Within >> isNull >> not) do
                        expectValidWork loaded result context

                        for point, axes in List.allPairs truth [ DemandTruth.nominalAxes; DemandTruth.worstAxes ] do
                            let answers (solution: Solution) =
                                solution.Values[axes[0]] <= float point[axes[0]] + result.Within.Excess + 2e-6
                                && solution.Values[axes[1]]
                                   <= float point[axes[1]] * (1.0 + result.Within.Cost) + 2e-6

                            Expect.exists result.Solutions answers $"%s{context}: %A{point} is within %O{result.Within}"
            }
            test "each plan's qualifications are scored with that plan's values" {
                for context, loaded, _ in cases.Value do
                    for solution in (solve loaded.Model (SolveOptions())).Solutions |> Seq.truncate 2 do
                        let given =
                            RouteRules.Fix(loaded.Model, FactoryPlan.Of(loaded.Factory, solution).Qualifications)

                        use run = RunContext.Start(SolveOptions(), CancellationToken.None)
                        let score = PlanScore.Of(given, SolveOptions(), run)

                        Expect.equal
                            (score.Status, pointsOf score.Solutions)
                            (Status.Complete, pointsOf [ solution ])
                            context
            }
            test "with one demand, or only lower ones, the result is that of robust" {
                let claims (result: SolveResult) =
                    [
                        for solution in result.Solutions ->
                            rounded (Seq.take 3 solution.Values), List.ofSeq solution.Sets
                    ],
                    [ for swap in result.Replacements -> swap.Of.Id, swap.By.Id, swap.Gain ],
                    result.Areas
                    |> Option.ofObj
                    |> Option.map (fun areas -> rounded [ areas.DeltaDiff ])

                let replacements =
                    [
                        for seed in TinyModels.seeds 5 do
                            let factory = TinyFactories.create seed

                            let options =
                                withBoxes (
                                    if seed % 4 = 0 then
                                        Method.AllEfficient
                                    else
                                        Method.ThreeStage
                                )

                            let high = if seed % 2 = 0 then "1" else "0.5"

                            let variant =
                                (Published.find "uncertain-demand").Reading(ReadOptions.Default, ignore)

                            let own =
                                solve (Model.compile (Variant.model [ "high", high ] factory variant)) options

                            let robust = solve (Model.compile (Trap.robust factory)) options
                            Expect.equal (claims own) (claims robust) $"seed %d{seed}"
                            Expect.all own.Solutions (fun plan -> plan.Values[0] = plan.Values[3]) "the same excess"
                            own.Replacements.Count
                    ]

                Expect.isGreaterThan (List.sum replacements) 0 "some plan has a replacement"
            }
            test "a demand that is nowhere above another is left out of the model" {
                let factory = SampleFactory.Load()
                let scaled factor = DemandScenario.Scaled(factory, factor)

                let swapped =
                    DemandScenario("swapped", fun j t -> factory.Demand(j, factory.Periods[7 - t.Index]))

                let highest =
                    DemandScenario.Highest(factory, [ scaled 0.9; scaled 1.1; swapped; scaled 1.15; scaled 1.15 ])

                Expect.equal [ for demand in highest -> demand.Name ] [ "swapped"; "115% of forecast" ] "the highest"
            }
        ]
