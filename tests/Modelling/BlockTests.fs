/// Blocks that a script or a C# program declares, and objectives that differ by scenario.
module internal Trap.Tests.BlockTests

open System.Threading
open Expecto
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Expectations
open Trap.Tests.Workspace

let private fast (model: LinearModel) =
    Wrapped.solve (model, SolveOptions(Method = Method.AllEfficient), System.Func<_, _> id, CancellationToken.None)

/// One job and twenty machines of 10 hours, of which machine k costs k + 1. Each set of work has its own demand.
let private twentyMachines (demands: int list) =
    let builder = ModelBuilder()
    let places = [ for k in 0..19 -> BlockIndex("job", k, 1) ]
    let z = builder.Blocks.AddVariables("z", places, upper = 1.0, isInteger = true)

    for demand in demands do
        let x = builder.Blocks.AddVariables($"x%d{demand}", places, isInteger = true)

        let s =
            builder.Blocks.AddVariables($"s%d{demand}", places, upper = 1.0, isInteger = true)

        builder.Blocks.AddWork($"x%d{demand}", $"s%d{demand}")
        builder.AddRow("demand", [ for place in places -> Term(x[place], 1.0) ], demand, demand)

        for place in places do
            builder.AddRow("link", [ Term(x[place], 1.0); Term(s[place], -10.0) ], upper = 0.0)
            builder.AddRow("open", [ Term(s[place], 1.0); Term(z[place], -1.0) ], upper = 0.0)

    builder.AddObjective(
        "cost",
        Sense.Minimise,
        [ for k, place in List.indexed places -> Term(z[place], float (k + 1)) ]
    )

    builder.Build()

[<Tests>]
let tests =
    testList
        "blocks"
        [
            test "a builder's blocks open the fast path, for each set of work" {
                let result = fast (twentyMachines [ 5; 8 ])
                Expect.equal (pointsOf result.Solutions) [ [ 1.0 ] ] "the cheapest machine"

                Expect.equal
                    result.Path
                    "Fast path: the solver saw at most 3 of 100 variables."
                    "one machine stands in for all"

                Expect.equal (pointsOf (fast (twentyMachines [ 5; 25 ])).Solutions) [ [ 6.0 ] ] "three machines"
            }
            test "a builder refuses blocks that make no sense" {
                let blocks = ModelBuilder().Blocks
                let place = BlockIndex("job", "lathe", 1)
                blocks.AddVariables("x", [ place ]) |> ignore
                blocks.AddVariables("n", [ BlockIndex(null, null, 1) ]) |> ignore

                for part, action in
                    [
                        "are named \"x\"", (fun () -> blocks.AddVariables("x", [ place ]) |> ignore)
                        "s[job,lathe,1] is given twice",
                        (fun () -> blocks.AddVariables("s", [ place; place ]) |> ignore)
                        "no variables \"t\"", (fun () -> blocks.AddWork("x", "t"))
                        "Give each a block", (fun () -> blocks.AddWork("x", "n"))
                        "cannot be both", (fun () -> blocks.AddWork("x", "x"))
                    ] do
                    Expect.stringContains (refusal action) part "the message"
            }
            test "a second set of work under other hours equals the direct path" {
                for seed in TinyModels.seeds 3 do
                    let factory = RandomVariants.roomyFactory seed
                    let trap = Trap.declare factory

                    let short =
                        trap.Under("short", factory.WithCapacity(fun k t -> 0.8 * factory.Capacity(k, t)))

                    let model =
                        trap.Deterministic
                        |> Trap.alsoFit short
                        |> Model.replaceObjective "excess" (trap.Excess + short.Excess)
                        |> Model.compile

                    let direct =
                        Optimiser.Solve(model, SolveOptions(Method = Method.AllEfficient, Reduction = false))

                    Expect.equal (pointsOf (fast model).Solutions) (pointsOf direct.Solutions) $"seed %d{seed}"
            }
            test "each scenario has a front in its own values of the objectives" {
                let pick = variables "pick" Binary [ 0..2 ]

                let valued (values: int list) =
                    sum [ for i, value in List.indexed values -> value * pick[i] ]

                let model =
                    Model.empty
                    |> Model.add (constraints "one" { sum (pick[All]) == 1 })
                    |> Model.maximise "output" (valued [ 9; 5; 5 ])
                    |> Model.minimiseIn "dry" (valued [ 3; 3; 4 ])
                    |> Model.minimiseIn "wet" (valued [ 3; 3; 4 ])
                    |> Model.differIn "wet" "output" (valued [ 0; 1; 2 ] + 2)

                let outcome = Model.solve model
                Expect.equal (pointsOf (outcome.InSet "efficient:dry")) [ [ 9.0; 3.0; 3.0; 2.0 ] ] "dry"
                Expect.equal [ for plan in outcome.InSet "efficient:wet" -> plan.Value "wet output" ] [ 3.0; 4.0 ] "wet"
                Expect.equal (outcome.InSet "highly", outcome.Result.Areas) ([], null) "none in both, and no areas"

                Expect.equal
                    (Model.compile (Model.removeObjective "wet" model)).Objectives.Count
                    2
                    "it goes with its scenario"

                let nominal () =
                    model |> Model.differIn "dry" "output" Expr.Zero |> Model.compile

                Expect.stringContains (refusal nominal) "is the nominal scenario" "refused"
            }
            test "a route counts as qualified from its qualification on" {
                let factory = SampleFactory.Load()
                let trap = Trap.declare factory

                let row machine =
                    let ready =
                        trap.QualifiedBy(factory.Job "Shaft turning", factory.Machine machine, factory.Period "2")

                    Model.empty
                    |> Model.add (constraints "r" { ready >== 1 })
                    |> Model.showRow "r" []

                Expect.equal
                    (row "Lathe 2")
                    "r: z[Shaft turning,Lathe 2,1] + z[Shaft turning,Lathe 2,2] >= 1"
                    "a new route"

                Expect.equal [ row "Lathe 1"; row "Mill 1" ] [ "r: 0 >= 0"; "r: 0 >= 1" ] "today's route, and none"
            }
        ]
