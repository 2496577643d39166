/// The joint search by itself, against the fronts of the direct path.
module internal Trap.Tests.JointTests


open Expecto
open Trap.Dsl
open Trap.Engine

let private search (model: LinearModel) (tolerance: Tolerance) =
    Decomposed.solve "local-search,joint" model (SolveOptions(Tolerance = tolerance))

let private proofsOf (run: Decomposed.Run) =
    run.Result.Statistics.Workers
    |> Seq.sumBy (fun worker -> if worker.Name = "joint" then worker.Proofs else 0)

let private efficientPoints (model: LinearModel) =
    let direct =
        Optimiser.Solve(model, SolveOptions(Method = Method.AllEfficient, Reduction = false))

    [ for solution in direct.Solutions -> Array.ofSeq solution.Values ]

let private kinds =
    [
        "a cost in every scenario", WorkCosts.inEveryScenario
        "a further objective", WorkCosts.asFurtherObjective
    ]

[<Tests>]
let tests =
    testList
        "joint search"
        [
            for name, create in kinds do
                test $"no region that it rules out holds a plan: %s{name}" {
                    let isProven seed =
                        let model = Model.compile (create seed)

                        let run = search model (Tolerance([ 0.002; 0.05 ][seed / 4 % 2], 0.02))

                        for fact, point in List.allPairs run.Facts (efficientPoints model) do
                            match fact with
                            | Decomposed.Empty region ->
                                Expect.isFalse
                                    (region.Contains point)
                                    $"seed %d{seed}: %A{region.Upper} holds %A{point}"
                            | Decomposed.Plan _ -> ()

                        run.Result.Status = Status.WithinTolerance && proofsOf run > 0

                    let seeds = Decomposed.seeds 12
                    let proven = List.filter isProven seeds
                    Expect.isGreaterThan proven.Length (seeds.Length / 12) "runs that prove their tolerance"
                }

            test "it proves a tolerance on a shop whose machines cost by the hour, alike each time" {
                let factory = FactoryGenerator.Generate(GeneratorOptions(Seed = 1, Size = 0.02))
                let trap = Trap.declare factory
                let slots = Seq.allPairs factory.Machines factory.Periods

                let running =
                    sum [ for k, t in slots -> 0.002 * float (1 + k.Index % 3) * trap.Load(k, t) ]

                let model = trap.Robust |> Model.addToScenarios running |> Model.compile

                let values () =
                    let result = (search model (Tolerance(0.1, 0.05))).Result
                    Expect.equal result.Status Status.WithinTolerance "the tolerance is proven"
                    [ for plan in result.Solutions -> List.ofSeq plan.Values ]

                let first = values ()
                Expect.isGreaterThan first.Length 2 "plans between the ends"
                Expect.equal (values ()) first "a second run"
            }
        ]
