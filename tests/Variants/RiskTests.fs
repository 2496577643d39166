/// The published measures of risk, against enumeration.
module internal Trap.Tests.RiskTests

open Expecto
open Trap.Cli
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Expectations
open Trap.Tests.Workspace

/// Each feasible schedule's excess, with the routes that it qualifies.
let private plansOf (factory: Factory) : (decimal * Route list) list =
    let excessOf = Schedules.excessIn factory

    [
        for schedule in Schedules.all factory do
            for excess in Option.toList (excessOf schedule) -> excess, Schedules.routesOf factory schedule
    ]

let private expectFront (truth: decimal list list) (model: Model) (context: string) =
    let found = Model.solveWith (SolveOptions(Method = Method.AllEfficient)) model
    let front = truth |> List.map (List.map BruteForce.settle) |> BruteForce.unbeaten id
    Expect.equal (pointsOf found.Solutions) (List.sort (List.map (BruteForce.toFloats >> rounded) front)) context

/// The drawn cost of each route, in each sample.
let private draws (factory: Factory) (count: int) : (Route -> decimal) list =
    let trap = Trap.declare factory

    let costIn (sample: CostScenario) (route: Route) =
        let _, place, _ =
            (MergedTerms.Of trap.Z[route.Job, route.Machine, factory.Periods[0]]).Remaining[0]

        (MergedTerms.Of sample.Cost).Remaining
        |> Array.sumBy (fun (_, other, cost) -> if other = place then decimal cost else 0m)

    CostScenarios.sampled trap count |> List.map costIn

let private ownCosts (factory: Factory) : (Route -> decimal) list =
    List.init factory.Scenarios.Count (fun q (route: Route) -> decimal route.Costs[q])

/// The mean of the dearest outcomes, taken from the top until their probabilities fill the tail.
let private tailMean (tail: decimal) (outcomes: (decimal * decimal) list) : decimal =
    let take (left: decimal) (cost: decimal, probability: decimal) =
        cost * min left probability, max 0m (left - probability)

    (List.sortDescending outcomes |> List.mapFold take tail |> fst |> List.sum)
    / tail

let private cvarPoints (factory: Factory) (tail: decimal) (scenarios: ((Route -> decimal) * decimal) list) =
    [
        for excess, routes in plansOf factory ->
            let outcomes =
                [ for cost, probability in scenarios -> List.sumBy cost routes, probability ]

            [ excess; (BruteForce.costsOf factory routes).Head; tailMean tail outcomes ]
    ]

[<Tests>]
let tests =
    testList
        "variants of risk"
        [
            test "regret equals brute force, over the input's scenarios and over samples" {
                for seed in TinyModels.seeds 4 do
                    let factory, samples = TinyFactories.withScenarios 3 seed, 3 * (seed % 2)

                    let costs =
                        if samples = 0 then
                            ownCosts factory
                        else
                            draws factory samples

                    let plans = plansOf factory

                    let least cost =
                        plans |> List.map (snd >> List.sumBy cost) |> List.min

                    let regret routes =
                        List.max [ for cost in costs -> List.sumBy cost routes - least cost ]

                    expectFront
                        [ for excess, routes in plans -> [ excess; regret routes ] ]
                        (Published.find "regret" |> Variant.model [ "samples", string samples ] factory)
                        $"seed %d{seed}"
            }
            test "cvar over samples equals brute force" {
                for seed in TinyModels.seeds 2 do
                    let factory = TinyFactories.create seed

                    expectFront
                        (cvarPoints factory 0.3m [ for cost in draws factory 5 -> cost, 0.2m ])
                        (Published.find "cvar" |> Variant.model [ "samples", "5"; "tail", "0.3" ] factory)
                        $"seed %d{seed}"
            }
            test "cvar over scenarios with probabilities equals brute force" {
                for seed in TinyModels.seeds 2 do
                    use scratch = new Scratch()
                    let factory = TinyFactories.withScenarios 3 seed

                    scratch.Write("probabilities.csv", "scenario,probability\nscenario3,30%\nNominal,60%\nworst,10%\n")
                    |> ignore

                    expectFront
                        (cvarPoints factory 0.5m (List.zip (ownCosts factory) [ 0.6m; 0.1m; 0.3m ]))
                        ((Published.find "cvar").Build(factory, Some scratch.Root, [ "tail", "0.5" ]))
                        $"seed %d{seed}"
            }
            test "a regret is not reported as a purchase" {
                use scratch = new Scratch()
                let model = Published.find "regret" |> Variant.read [] (ShaftFactory.write scratch)
                let result = (Model.solve model).Result
                Expect.equal (result.Solutions[0].Value "regret") 9.0 "the mill at its worst"

                Expect.isNull
                    (Purchases.Sentence(Run(result, model.Factory.Value, "", "", []), result.Solutions[0]))
                    "the remark"
            }
            test "samples spread from the nominal to the worst cost" {
                use scratch = new Scratch()
                let factory = FactoryReader.Read(ShaftFactory.write scratch)
                let costs = [ for cost in draws factory 400 -> cost factory.Routes[1] ]
                Expect.equal (List.min costs, List.max costs) (4m, 9m) "the ends"
                Expect.isLessThan (abs (List.average costs - 6.5m)) 0.25m "the mean"
            }
            test "bad probabilities are refused with their line" {
                use scratch = new Scratch()
                let input = ShaftFactory.write scratch

                for rows, part in
                    [
                        "nominal,0.5\nwrost,0.5", "line 3: the factory has no scenario"
                        "worst,0.5\nworst,0.5", "line 3: scenario \"worst\" is listed twice"
                        "nominal,80\nworst,20", "line 2: probability 80 is not from 0 to 1"
                        "nominal,0.5\nworst,0.3", "adds up to 0.8"
                    ] do
                    scratch.Write("shaft/probabilities.csv", "scenario,probability\n" + rows)
                    |> ignore

                    Expect.stringContains (refusal (fun () -> Variant.read [] input (Published.find "cvar"))) part rows
            }
        ]
