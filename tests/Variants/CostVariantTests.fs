/// The published variants that change what a plan costs.
module internal Trap.Tests.CostVariantTests

open Expecto
open Trap.Cli
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Expectations
open Trap.Tests.Workspace

let private modelOf name settings factory =
    Published.find name |> Variant.model settings factory |> Model.compile

let private solveAll (model: LinearModel) =
    Optimiser.Solve(model, SolveOptions(Method = Method.AllEfficient))

let private asPoints (points: decimal list list) =
    BruteForce.unbeaten id points
    |> List.map (BruteForce.toFloats >> rounded)
    |> List.sort

/// One job of 10 pieces in each of two periods, at 9 hours a piece. The lathe is 20 hours above its threshold.
let private shafts (scratch: Scratch) =
    let routings =
        "job,machine,hours,qualified,nominal_cost,worst_cost\nShaft,Lathe,9,yes,,\nShaft,Mill,9,no,7,12\n"

    let capacity =
        "machine,period,hours\nLathe,1,100\nLathe,2,100\nMill,1,100\nMill,2,100\n"

    scratch.Write("routings.csv", routings) |> ignore

    scratch.Write("demand.csv", "job,period,quantity\nShaft,1,10\nShaft,2,10\n")
    |> ignore

    scratch.Write("capacity.csv", capacity) |> ignore
    scratch.Root

let private frontOf name settings (path: string) =
    pointsOf (solveAll (Published.find name |> Variant.read settings path |> Model.compile)).Solutions

[<Tests>]
let tests =
    testList
        "variants of the cost"
        [
            test "overrun-budget equals brute force" {
                for seed in TinyModels.seeds 4 do
                    let factory, overruns = TinyFactories.create seed, seed % 3
                    let excessOf = Schedules.excessIn factory

                    let truth =
                        [
                            for schedule in Schedules.all factory do
                                let routes = Schedules.routesOf factory schedule
                                let nominal = (BruteForce.costsOf factory routes).Head

                                let each =
                                    [ for route in routes -> decimal route.Costs[1] - decimal route.Costs[0] ]

                                let largest = List.sortDescending each |> List.truncate overruns

                                for excess in Option.toList (excessOf schedule) do
                                    [ excess; nominal; nominal + List.sum largest ]
                        ]

                    let result =
                        solveAll (modelOf "overrun-budget" [ "overruns", string overruns ] factory)

                    Expect.equal (pointsOf result.Solutions) (asPoints truth) $"seed %d{seed}"
            }
            test "machine-hours equals the direct path, and charges for each plan's hours" {
                for seed in TinyModels.seeds 2 do
                    let factory = TinyFactories.create seed
                    let model = modelOf "machine-hours" [ "rate", "0.5" ] factory

                    for solution in (expectPathsAgree model $"seed %d{seed}").Solutions do
                        let plan = FactoryPlan.Of(factory, solution)

                        let running =
                            plan.Allocations
                            |> Seq.sumBy (fun work -> 0.5 * work.Route.Hours * float work.Quantity)

                        match BruteForce.planValues factory plan with
                        | Ok values ->
                            let expected = values.Head :: [ for cost in values.Tail -> cost + running ]
                            Expect.equal (rounded solution.Values) (rounded expected) $"seed %d{seed}"
                        | Error fault -> failtest $"seed %d{seed}: %s{fault}"
            }
            test "machine-hours takes a machine's own rate from a table" {
                use scratch = new Scratch()
                scratch.Write("machine-rates.csv", "machine,rate\nMill,0.1\n") |> ignore
                let front = frontOf "machine-hours" [ "rate", "0.1" ] (shafts scratch)
                Expect.equal front [ [ 0.0; 25.0; 30.0 ]; [ 0.4; 18.0; 18.0 ] ] "the same rate"
                let free = frontOf "machine-hours" [ "rate", "0" ] scratch.Root
                Expect.equal free.Head [ 0.0; 12.4; 17.4 ] "three pieces a period on the mill"
            }
            test "buy-capacity equals the direct path" {
                for seed in TinyModels.seeds 3 do
                    let offer =
                        [
                            [ "shift", "1" ]
                            [ "shift", "0"; "machine", "2" ]
                            [ "shift", "0"; "subcontract", "2" ]
                        ]

                    let model = modelOf "buy-capacity" offer[seed % 3] (TinyFactories.create seed)
                    expectPathsAgree model $"seed %d{seed}" |> ignore
            }
            test "buy-capacity buys what is cheaper than qualifying" {
                use scratch = new Scratch()

                let front settings =
                    frontOf "buy-capacity" settings (shafts scratch)

                let nothing = [ 0.4; 0.0; 0.0 ]
                Expect.equal (front []) [ [ 0.0; 4.0; 4.0 ]; [ 0.2; 2.0; 2.0 ]; nothing ] "a shift in each period"

                Expect.equal
                    (front [ "shift", "0"; "machine", "5" ])
                    [ [ 0.0; 5.0; 5.0 ]; nothing ]
                    "one machine for both"

                let outside = front [ "shift", "0"; "subcontract", "0.1" ]
                Expect.equal outside.Head [ 0.0; 5.4; 5.4 ] "three pieces a period"
                Expect.stringContains (refusal (fun () -> front [ "shift", "-1" ])) "--set shift" "a price below 0"
            }
            test "the report names what a plan buys" {
                use scratch = new Scratch()
                let declared = Published.find "buy-capacity" |> Variant.read [] (shafts scratch)
                let result = (Model.solve declared).Result
                let run = Run(result, declared.Factory.Value, "", "", [])

                Expect.equal
                    (Purchases.Sentence(run, result.Solutions[0]))
                    "It also pays for shift[Lathe,1] and shift[Lathe,2]."
                    "S1"
            }
        ]
