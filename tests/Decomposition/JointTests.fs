/// The joint search by itself, against the fronts of the direct path.
module internal Trap.Tests.JointTests

open System.Threading
open Expecto
open Trap.Dsl
open Trap.Engine

/// What the search finds and proves in the nominal scenario, and whether it reached the tolerance.
let private search (model: LinearModel) (tolerance: Tolerance) =
    use context = new RunContext(RunClock(), null, CancellationToken.None)
    let prepared = Preparation(model, SolveOptions(), context, RunRecord null)
    let space = prepared.Oracle.Space

    DecomposedModel.Of(space, prepared.Layout, prepared.Mip)
    |> Option.ofObj
    |> Option.map (fun shared ->
        use joint =
            new JointSearch(shared, prepared.Oracle, RunRecord null, space.Scenarios[0], tolerance)

        let isProven = joint.Run()
        prepared.Oracle.Knowledge, isProven)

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

                        match search model (Tolerance([ 0.002; 0.05 ][seed / 4 % 2], 0.02)), efficientPoints model with
                        | Some(knowledge, isProven), (_ :: _ as points) ->
                            for region, point in Seq.allPairs knowledge.EmptyRegions points do
                                Expect.isFalse
                                    (region.Contains point)
                                    $"seed %d{seed}: %A{region.Upper} holds %A{point}"

                            isProven && knowledge.EmptyRegions.Count > 0
                        | _ -> false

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
                    let knowledge, isProven = (search model (Tolerance(0.1, 0.05))).Value
                    Expect.isTrue isProven "the tolerance is proven"
                    [ for plan in knowledge.Plans -> plan.Values ]

                let first = values ()
                Expect.isGreaterThan first.Length 2 "plans between the ends"
                Expect.equal (values ()) first "a second run"
            }
        ]
