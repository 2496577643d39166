module internal Trap.Tests.LevellingTests

open Expecto
open Trap.Dsl
open Trap.Engine

/// "big" holds M1 at 90%. "a" can leave M2 only for M3, which has room only once "b" has gone on to M4.
let private chained =
    let jobs = [| Job("big", 0); Job("a", 1); Job("b", 2) |]
    let machines = Array.init 4 (fun k -> Machine($"M%d{k + 1}", k))

    let routes =
        [|
            for j, k in [ 0, 0; 1, 1; 1, 2; 2, 2; 2, 3 ] -> Route(jobs[j], machines[k], 10, true, [||])
        |]

    let demand, capacity = array2D [ [ 9 ]; [ 9 ]; [ 7 ] ], Array2D.create 4 1 100.

    Factory(
        jobs,
        machines,
        [| Period("1", 0) |],
        [| "nominal"; "worst" |],
        routes,
        demand,
        capacity,
        Array.create 4 0.7
    )

/// The loads after levelling the plan that puts these pieces on these machines, with an excess of 0.2.
let private levelled (factory: Factory) (model: Model) (work: (string * string * float) list) =
    let linear = Model.compile model

    let values =
        Map
            [
                "n[1]", 0.2
                for j, k, pieces in work do
                    yield! [ $"x[%s{j},%s{k},1]", pieces; $"s[%s{j},%s{k},1]", 1. ]
            ]

    let dense =
        Array.init linear.VariableCount (linear.VariableName >> values.TryFind >> Option.defaultValue 0.)

    let solution = Solution(linear, Assignment.FromDense dense)
    let read = FactoryPlan.Of(factory, solution)

    let plan = Leveller(factory, linear, [ read ]).Level(solution, read)

    [ for machine in factory.Machines -> plan.Load(machine, factory.Periods[0]) ]

let private lazyPlan = [ "big", "M1", 9.; "a", "M2", 9.; "b", "M3", 7. ]

[<Tests>]
let tests =
    testList
        "Levelling"
        [
            test "work moves along a chain of machines" {
                Expect.equal (levelled chained (Trap.robust chained) lazyPlan) [ 90.; 70.; 70.; 20. ] "loads"
            }

            test "a variant's rows and objectives hold work in place" {
                let trap = Trap.declare chained
                let onM4 = sum (trap.X[All, chained.Machine "M4", All])
                let limited = trap.Robust |> Model.add (constraints "one piece" { onM4 <== 1 })
                let priced = trap.Robust |> Model.minimise "pieces on M4" onM4
                Expect.equal (levelled chained priced lazyPlan) [ 90.; 90.; 70.; 0. ] "an objective"
                Expect.isLessThanOrEqual (levelled chained limited lazyPlan).[3] 10. "a row"
            }

            test "an unproven plan keeps the peak that its excess reports" {
                let factory =
                    chained.WithDemand(fun j t -> if j.Index = 0 then 0 else chained.Demand(j, t))

                Expect.equal (levelled factory (Trap.robust factory) lazyPlan.Tail).[1] 90. "M2"
            }

            test "levelled plans of tiny factories keep their values, and never gain hours above threshold" {
                for seed in TinyModels.seeds 12 do
                    let factory = TinyFactories.create seed

                    let findings =
                        Findings(Run((Model.solve (Trap.robust factory)).Result, factory, "", "", []))

                    for outlook in findings.Plans do
                        let values =
                            BruteForce.planValues factory outlook.Plan |> Result.map Enumeration.rounded

                        Expect.equal values (Ok(Enumeration.rounded outlook.Solution.Values)) $"seed %d{seed}"
                        let before = Workload(factory, FactoryPlan.Of(factory, outlook.Solution))
                        Expect.isLessThanOrEqual outlook.HoursOver (before.HoursOver + 1e-9) $"seed %d{seed}"
            }
        ]
