module internal Trap.Tests.ToleranceTests

open Expecto
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Case
open Trap.Tests.Expectations

/// The promise of the interface, for points that hold the excess and then each scenario's cost.
let private expectPromise (truth: float list list) (result: SolveResult) context =
    for within in Option.toList (Option.ofObj result.Within) do
        for point in truth do
            for scenario in 1 .. point.Length - 1 do
                let answers (solution: Solution) =
                    solution.Values[0] <= point[0] + within.Excess + 2e-6
                    && solution.Values[scenario]
                       <= point[scenario] + (within.Cost + 3e-8) * abs point[scenario] + 2e-6

                Expect.exists result.Solutions answers $"%s{context}: %A{point} is within %O{within}"

/// Checks the result, and that of every earlier stop. It gives the number of stops that had a tolerance above 0.
let private expectTrueThroughout (case: Case) (options: SolveOptions) context =
    let run = Decomposed.solve case.Model options
    let results = Decomposed.stops run @ [ run.Result ]

    for stop, result in List.indexed results do
        expectPromise case.Truth result $"%s{context}, stop %d{stop}"

        match judge case result with
        | Wrong reason when options.Method = Method.AllEfficient || result.Status <> Status.Complete ->
            failtest $"%s{context}, stop %d{stop}: %s{reason}"
        | _ -> ()

    Expect.notEqual run.Result.Status Status.Partial $"%s{context}: %A{run.Result.Notes}"

    results
    |> List.filter (fun result -> not (isNull result.Within) && result.Within.Excess > 0.0)
    |> List.length

let private ofFactory (factory: Factory) =
    {
        Model = Model.compile (Trap.robust factory)
        Truth = BruteForce.efficientPoints factory
        IsContinuous = [ true; false; false ]
    }

/// The direct path's front stands in where brute force knows nothing of the rows.
let private ofModel (declared: Model) =
    let model = Model.compile declared

    let direct =
        Optimiser.Solve(model, SolveOptions(Method = Method.AllEfficient, Reduction = false))

    {
        Model = model
        Truth = [ for solution in direct.Solutions -> List.ofSeq solution.Values ]
        IsContinuous = [ true; false; false ]
    }

let private kinds =
    [
        "tiny factories", 24, TinyFactories.create >> ofFactory
        "tiny factories with random rows",
        10,
        (fun seed -> TinyFactories.create seed |> RandomVariants.change seed |> ofModel)
        "roomy factories with random rows",
        6,
        (fun seed -> RandomVariants.roomyFactory seed |> RandomVariants.change seed |> ofModel)
        "factories with auxiliary variables",
        8,
        (fun seed -> TinyFactories.create seed |> Auxiliaries.change seed |> ofModel)
        "jobs that need several machines", 3, RandomVariants.crowdedModel >> ofModel
        "medium factories", 3, (fun seed -> MediumFactories.create (randomOf seed) (10.0 ** float (1 + seed % 5)))
    ]

/// Every other run is exact.
let private optionsFor seed =
    if seed % 2 = 0 then
        SolveOptions(Method = Method.AllEfficient)
    else
        SolveOptions(Tolerance = Tolerance([ 0.01; 0.05; 0.2 ][seed % 3], [ 0.01; 0.3; 0.0; 0.1; 0.02 ][seed % 5]))

let private busyShop seed =
    FactoryGenerator.Generate(GeneratorOptions(Seed = seed, Shape = FactoryShape.JobShop, Size = 0.05))

[<Tests>]
let tests =
    testList
        "decomposition"
        [
            for name, count, create in kinds do
                test $"the stated tolerance is true wherever a run stops: %s{name}" {
                    let stated =
                        Decomposed.seeds count
                        |> List.sumBy (fun seed ->
                            expectTrueThroughout (create seed) (optionsFor seed) $"seed %d{seed}")

                    Expect.isGreaterThan stated 0 "some stops state a tolerance"
                }

            test "without a tolerance it gives the robust sets of brute force" {
                let decomposed =
                    Decomposed.seeds 16
                    |> List.filter (fun seed ->
                        let factory = TinyFactories.create (1000 + seed)
                        let run = Decomposed.solve (Model.compile (Trap.robust factory)) (SolveOptions())
                        expectValidPlans factory run.Result $"seed %d{seed}"
                        expectSets factory.Scenarios (BruteForce.efficientPoints factory) run.Result $"seed %d{seed}"
                        Decomposed.isDecomposed run)

                Expect.isGreaterThan decomposed.Length 8 "most of the factories are decomposed"
            }

            test "a busy shop ends at its tolerance, with valid plans and the same result each time" {
                let factory = busyShop 1
                let model = Model.compile (Trap.robust factory)

                let solve () =
                    (Decomposed.solve model (SolveOptions(Tolerance = Tolerance(0.05, 0.05)))).Result

                let first, second = solve (), solve ()
                Expect.equal first.Status Status.WithinTolerance "status"
                Expect.isLessThanOrEqual first.Within.Excess 0.05 "the tolerance"
                Expect.isTrue first.SetsAreAmongFound "the sets are marked"
                Expect.isGreaterThan (Seq.length (first.InSet "efficient:worst")) 2 "a front in the worst case"
                expectValidPlans factory first "plans"
                Expect.equal (pointsOf second.Solutions) (pointsOf first.Solutions) "a second run"
            }
        ]
