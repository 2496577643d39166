module internal Trap.Tests.ToleranceTests

open Expecto
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Case
open Trap.Tests.Expectations

/// Checks the result, and that of every earlier stop. It gives the number of stops that had a tolerance above 0.
let private expectTrueThroughout workers (case: Case) (options: SolveOptions) context =
    let run = Decomposed.solve workers case.Model options
    let results = Decomposed.stops run @ [ run.Result ]

    for stop, result in List.indexed results do
        Expect.isNone (Seq.tryHead (Judgement.untrue case result)) $"%s{context}, stop %d{stop}"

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
        IsContinuous = [ for objective in model.Objectives -> objective.Name = "excess" ]
    }

/// A cost for each hour, for each route in use, or for both.
let private withWorkCosts seed =
    let trap = Trap.declare (TinyFactories.create seed)

    let hours =
        sum
            [
                for k, t in Seq.allPairs trap.Factory.Machines trap.Factory.Periods ->
                    float (k.Index % 2) * trap.Load(k, t)
            ]

    let inUse = 0.5 * sum (trap.S[All, All, All])

    trap.Robust
    |> Model.addToScenarios (List.item (seed % 3) [ hours; inUse; hours + inUse ])

/// Pieces may be bought, and their number is a further certain objective.
let private withPurchases seed =
    let trap = Trap.declare (TinyFactories.create seed)
    let bought = variables2 "bought" (IntegerBetween(0.0, 2.0)) trap.Demanded

    let demand =
        constraints "2a" {
            for j, t in trap.Demanded -> sum (trap.X[j, All, t]) + bought[j, t] == trap.Factory.Demand(j, t)
        }

    trap.Robust
    |> Model.replace demand
    |> Model.minimise "bought" (sum (bought[All, All]))

let private kinds =
    [
        "costs on the work", 6, withWorkCosts >> ofModel
        "two certain objectives", 3, withPurchases >> ofModel
        "work as a further objective", 4, WorkCosts.asFurtherObjective >> ofModel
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
        "jobs that need several machines", 2, (+) 1 >> RandomVariants.crowdedModel >> ofModel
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
                            expectTrueThroughout
                                (Decomposed.teamFor seed)
                                (create seed)
                                (optionsFor seed)
                                $"seed %d{seed}")

                    Expect.isGreaterThan stated 0 "some stops state a tolerance"
                }

            test "the stated tolerance is true wherever a run stops: the cheapest work" {
                let proofsFor seed =
                    let case = ofModel (WorkCosts.amongManyMachines seed)
                    let options = SolveOptions(Tolerance = Tolerance(0.05, 0.1))

                    expectTrueThroughout "local-search,cheapest-work" case options $"seed %d{seed}"
                    |> ignore

                    (Decomposed.solve "local-search,cheapest-work" case.Model options).Result.Statistics.Workers
                    |> Seq.sumBy (fun worker -> if worker.Name = "cheapest-work" then worker.Proofs else 0)

                Expect.isGreaterThan (List.sumBy proofsFor (Decomposed.seeds 2)) 0 "it proves something"
            }

            // Their many like machines make the decomposition slow to prove a fine tolerance.
            test "the stated tolerance is true wherever a run stops: medium factories" {
                let stated seed =
                    let case = MediumFactories.create (randomOf seed) (10.0 ** float (1 + seed % 5))

                    expectTrueThroughout
                        (Decomposed.teamFor (3 * seed))
                        case
                        (SolveOptions(Tolerance = Tolerance(0.25, 0.3)))
                        $"seed %d{seed}"

                Expect.isGreaterThan (List.sumBy stated (Decomposed.seeds 3)) 0 "some stops state a tolerance"
            }

            test "without a tolerance it gives the robust sets of brute force" {
                let decomposed =
                    Decomposed.seeds 16
                    |> List.filter (fun seed ->
                        let factory = TinyFactories.create (1000 + seed)

                        let run =
                            Decomposed.solve
                                Decomposed.allWorkers
                                (Model.compile (Trap.robust factory))
                                (SolveOptions())

                        expectValidPlans factory run.Result $"seed %d{seed}"
                        expectSets factory.Scenarios (BruteForce.efficientPoints factory) run.Result $"seed %d{seed}"
                        Decomposed.isDecomposed run)

                Expect.isGreaterThan decomposed.Length 8 "most of the factories are decomposed"
            }

            test "a front that is a continuum gets a tolerance and a reason" {
                let trap =
                    Trap.declare (
                        FactoryReader.Read(System.IO.Path.Combine(Workspace.checkout, "scripts/examples/small-factory"))
                    )

                let slots = Seq.allPairs trap.Factory.Machines trap.Factory.Periods
                let extra = variables2 "overtime" Continuous slots

                let limits =
                    constraints "2d" { for k, t in slots -> trap.Load(k, t) <== trap.Allowance(k, t) + extra[k, t] }

                let model =
                    trap.Deterministic
                    |> Model.replace limits
                    |> Model.addToScenarios (0.1 * sum (extra[All, All]))

                let result = (Model.solve model).Result
                Expect.equal result.Status Status.Partial "status"
                Expect.isLessThanOrEqual result.Within.Excess 0.01 "the tolerance"
                Expect.stringContains result.Notes[0] "trade off continuously" "the reason"
            }

            test "a run that outgrows its memory ends with a result and the reason" {
                let model =
                    Model.compile (
                        Trap.robust (FactoryGenerator.Generate(GeneratorOptions(Shape = FactoryShape.JobShop)))
                    )

                use context =
                    new RunContext(RunClock(), null, System.Threading.CancellationToken.None, MostMemory = 1L)

                let result = Optimiser.Solve(model, SolveOptions(), context)
                Expect.equal result.Status Status.Partial "status"
                Expect.stringContains result.Notes[0] "half of this machine's memory" "the reason"
            }

            test "a busy shop ends at its tolerance, with valid plans and the same result each time" {
                let factory = busyShop 1
                let model = Model.compile (Trap.robust factory)

                let solve () =
                    (Decomposed.solve Decomposed.allWorkers model (SolveOptions(Tolerance = Tolerance(0.05, 0.05))))
                        .Result

                let first, second = solve (), solve ()
                Expect.equal first.Status Status.WithinTolerance "status"
                Expect.isLessThanOrEqual first.Within.Excess 0.05 "the tolerance"
                Expect.isTrue first.SetsAreAmongFound "the sets are marked"
                Expect.isGreaterThan (Seq.length (first.InSet "efficient:worst")) 2 "a front in the worst case"
                expectValidPlans factory first "plans"
                Expect.equal (pointsOf second.Solutions) (pointsOf first.Solutions) "a second run"
            }
        ]
