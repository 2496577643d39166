module internal Trap.Tests.CombinationTests

open Expecto
open Trap.Cli
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Expectations
open Trap.Tests.Workspace

let private combined (names: string list) : Variant =
    Variant.combine [ for name in names -> name, Published.find name ]

let private frontOf (model: Model) =
    pointsOf (Model.solveWith (SolveOptions(Method = Method.AllEfficient)) model).Solutions

let private rowsOf (model: Model) = Set.ofList (Rows.allOf model)

let private own (name: string) (change: TrapModel -> Model) : string * Variant =
    name, Variant.define "" [] (fun input -> change (Trap.declare input.Factory))

[<Tests>]
let tests =
    testList
        "combined variants"
        [
            test "a budget, a spread, overruns and a lead time together equal brute force" {
                let variant =
                    combined [ "yearly-budget"; "lead-time"; "spread-qualifications"; "overrun-budget" ]

                for seed in TinyModels.seeds 8 do
                    let factory = TinyFactories.create seed
                    let excessOf = Schedules.excessIn factory

                    let truth =
                        [
                            for schedule in Schedules.all factory do
                                let routes = Schedules.routesOf factory schedule
                                let costs = BruteForce.costsOf factory routes

                                let overruns =
                                    [ for route in routes -> decimal route.Costs[1] - decimal route.Costs[0] ]

                                let delayed = 0 :: List.take (schedule.Length - 1) schedule

                                if List.max costs <= 14m && (routes |> List.distinctBy _.Machine) = routes then
                                    for excess in Option.toList (excessOf delayed) do
                                        [ excess; costs.Head; costs.Head + List.fold max 0m overruns ]
                        ]

                    Expect.equal
                        (frontOf (Variant.model [ "budget", "14"; "overruns", "1" ] factory variant))
                        (BruteForce.unbeaten id truth
                         |> List.map (BruteForce.toFloats >> rounded)
                         |> List.sort)
                        $"seed %d{seed}"
            }
            test "the model has the rows of each variant, and keeps the fast path" {
                let factory, names = SampleFactory.Load(), [ "yearly-budget"; "minimum-lot" ]
                let both = Variant.model [] factory (combined names)

                let each =
                    [ for name in names -> rowsOf (Variant.model [] factory (Published.find name)) ]

                Expect.equal (rowsOf both) (Set.unionMany each) "the rows"

                Expect.equal
                    (Model.compile both).Structure.Role
                    (Model.compile (Trap.robust factory)).Structure.Role
                    "roles"
            }
            test "costs that variants add count in every scenario, a new or a replaced one too" {
                use scratch = new Scratch()
                let factory = FactoryReader.Read(ShaftFactory.write scratch)

                // Every plan works 180 hours.
                let fee =
                    own "fee" (fun trap -> trap.Robust |> Model.addToScenarios (Expr.Of 100.0))

                let third =
                    own "third" (fun trap -> trap.Robust |> Model.minimiseIn "third" (2 * trap.Cost "worst"))

                let published =
                    [
                        for name in [ "machine-hours"; "overrun-budget" ] -> name, Published.find name
                    ]

                let model =
                    Variant.combine (fee :: third :: published)
                    |> Variant.model [ "rate", "0.1"; "overruns", "0" ] factory

                Expect.equal (frontOf model) [ [ 0.0; 122.0; 122.0; 136.0 ]; [ 0.4; 118.0; 118.0; 118.0 ] ] "the front"
            }
            test "a change of data reaches the variants before it" {
                let factory = SampleFactory.Load()
                let later = (Variant.model [] factory (Published.find "lead-time")).Factory.Value
                let high = [ "high", "1.1" ]

                Expect.equal
                    (Rows.allOf (Variant.model high factory (combined [ "uncertain-demand"; "lead-time" ])))
                    (Rows.allOf (Variant.model high later (Published.find "uncertain-demand")))
                    "the rows"
            }
            test "variants that do not go together are refused by name" {
                use scratch = new Scratch()
                let factory = FactoryReader.Read(ShaftFactory.write scratch)
                let gap = factory.WithDemand(fun j t -> t.Index * factory.Demand(j, t))
                let published name = name, Published.find name

                let anyTime =
                    own "any time" (fun trap -> trap.Robust |> Model.replace (constraints "2e" { trap.Excess >== 0 }))

                let flag name =
                    own name (fun trap -> trap.Robust |> Model.minimise name (variable "flag" Binary))

                for first, second, settings, part in
                    [
                        published "buy-capacity",
                        published "build-ahead",
                        [ "subcontract", "1" ],
                        "the constraint family \"2a\""
                        published "lead-time", anyTime, [], "the constraint family \"2e\""
                        published "overrun-budget", published "cvar", [], "the objective \"worst\""
                        published "uncertain-demand", published "deterministic", [], "the objective \"worst\""
                        published "uncertain-demand", published "minimum-lot", [ "high", "1.1" ], "further work"
                        published "build-ahead", published "machine-hours", [], "variables \"x\""
                        flag "one", flag "two", [], "variables \"flag\""
                    ] do
                    let message =
                        refusal (fun () -> Variant.combine [ first; second ] |> Variant.model settings gap)

                    Expect.stringStarts message $"The variants %s{fst first} and %s{fst second} cannot be combined" part
                    Expect.stringContains message part "the reason"
            }
            test "an option that two variants have goes by the variant's name" {
                let variant, factory = combined [ "lead-time"; "build-ahead" ], SampleFactory.Load()

                let model =
                    Variant.model [ "lead-time.periods", "2"; "build-ahead.periods", "0" ] factory variant

                Expect.all model.Factory.Value.Routes (fun route -> route.LeadTime = 2) "the lead time"

                Expect.stringContains
                    (refusal (fun () -> Variant.model [ "periods", "2" ] factory variant))
                    "lead-time.periods"
                    "the plain name"
            }
        ]
