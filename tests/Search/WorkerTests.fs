module internal Trap.Tests.WorkerTests

open System
open Expecto
open Trap.Dsl
open Trap.Engine

let private shop () =
    Trap.declare (FactoryGenerator.Generate(GeneratorOptions(Shape = FactoryShape.JobShop, Size = 0.02)))

/// A newly qualified machine takes whole pallets, which is a rule that the bounds cannot read.
let private withPallets (trap: TrapModel) =
    let keys =
        [
            for route, t in trap.Work do
                if not route.Qualified then
                    route.Job, route.Machine, t
        ]

    let pallets = variables3 "pallets" Integer keys

    trap.Robust
    |> Model.add (constraints "pallets" { for j, k, t in keys -> trap.X[j, k, t] == 2 * pallets[j, k, t] })

let private withHourlyCost (trap: TrapModel) =
    let places = Seq.allPairs trap.Factory.Machines trap.Factory.Periods
    Model.addToScenarios (sum [ for k, t in places -> float (k.Index % 3) * trap.Load(k, t) ]) trap.Robust

/// Each job may put off one piece from the first period to the second.
let private withLatePieces (trap: TrapModel) =
    let isEarly (j: Job, t: Period) =
        t.Index = 0 && trap.Factory.Demand(j, trap.Factory.Periods[1]) > 0

    let late = variables2 "late" Binary (Seq.filter isEarly trap.Demanded)

    let putOff (j: Job) (t: Period) =
        (if t.Index < 2 then 1 - 2 * t.Index else 0) * sum (late[j, All])

    trap.Robust
    |> Model.replace (
        constraints "2a" {
            for j, t in trap.Demanded -> sum (trap.X[j, All, t]) + putOff j t == trap.Factory.Demand(j, t)
        }
    )

/// Whole operators are paid for, each of whom covers 100 hours in a period.
let private withOperators (trap: TrapModel) =
    let crew = variables "crew" Integer trap.Factory.Periods

    let hours (t: Period) =
        sum [ for k in trap.Factory.Machines -> trap.Load(k, t) ]

    trap.Robust
    |> Model.add (constraints "crew" { for t in trap.Factory.Periods -> hours t <== 100 * crew[t] })
    |> Model.addToScenarios (sum (crew[All]))

let private knapsack () =
    let random = Random 1
    TinyModels.build (TinyModels.knapsack random 40 2 (fun () -> float (random.Next(10, 100))))

/// A small fixed input, and how far to solve it.
type private Errand =
    {
        Name: string
        Model: Lazy<LinearModel>
        /// With one, the trial of the exact method is skipped, since it would settle so small an input.
        Tolerance: Tolerance option
        /// By worker, in millions of operations: about twice what it takes.
        Ceilings: (string * int64) list
    }

/// For a worker that an errand does not list, which is enough for a first turn.
let private usualCeiling = 20L

let private errands =
    [
        {
            Name = "a tiny factory"
            Model = lazy Model.compile (Trap.robust (TinyFactories.create 3))
            Tolerance = None
            Ceilings = [ ("exact", 140L) ]
        }
        {
            Name = "a job shop"
            Model = lazy Model.compile (shop ()).Robust
            Tolerance = Some(Tolerance(0.03, 0.03))
            Ceilings = [ "local-search", 47L; "benders", 10L ]
        }
        {
            Name = "a tiny factory with rows that the bounds cannot read"
            Model = lazy Model.compile (withPallets (Trap.declare (TinyFactories.create 4)))
            Tolerance = Some(Tolerance(0.05, 0.05))
            Ceilings =
                [
                    "neighbourhoods", 17L
                    "local-search", 6L
                    "annealing", 2L
                    "benders", 8L
                    "solver", 31L
                ]
        }
        {
            Name = "a job shop with a cost for each hour"
            Model = lazy Model.compile (withHourlyCost (shop ()))
            Tolerance = Some(Tolerance(0.3, 0.3))
            Ceilings = [ "local-search", 47L; "joint", 30L ]
        }
        {
            Name = "a job shop with late pieces"
            Model = lazy Model.compile (withLatePieces (shop ()))
            Tolerance = Some(Tolerance(0.2, 0.2))
            Ceilings = [ "guided-benders", 3L; "local-search", 47L; "neighbourhoods", 50L ]
        }
        {
            Name = "a job shop with operators"
            Model = lazy Model.compile (withOperators (shop ()))
            Tolerance = Some(Tolerance(0.1, 0.1))
            Ceilings = [ "core-search", 52L; "local-search", 52L; "neighbourhoods", 66L ]
        }
        {
            Name = "many machines with a cost for each route in use"
            Model = lazy Model.compile (WorkCosts.amongManyMachines 3)
            Tolerance = Some(Tolerance(0.05, 0.1))
            Ceilings = [ "cheapest-work", 35L; "local-search", 36L; "solver", 60L ]
        }
        {
            Name = "a knapsack"
            Model = lazy knapsack ()
            Tolerance = Some(Tolerance(0.02, ExcessIsShare = true))
            Ceilings = [ "solver", 6L; "neighbourhoods", 5L ]
        }
    ]

let private solve (errand: Errand) (threads: int) : SolveResult =
    let workers =
        if errand.Tolerance.IsSome then
            Decomposed.allWorkers
        else
            ""

    let options =
        SolveOptions(Tolerance = Option.toObj errand.Tolerance, Threads = threads)

    (Decomposed.solve workers errand.Model.Value options).Result

let private plansOf (result: SolveResult) =
    [
        for plan in result.Solutions ->
            List.ofSeq plan.Values, List.ofArray (Array.zip plan.Assignment.Columns plan.Assignment.Values)
    ]

let private testsOf (errand: Errand) =
    let alone = lazy solve errand 1

    testList
        errand.Name
        [
            test "has the same plans, tolerance and counted work on 1, 2 and 7 threads" {
                Expect.notEqual alone.Value.Status Status.Partial $"%A{alone.Value.Notes}"
                Expect.isGreaterThan alone.Value.Solutions.Count 1 "plans"

                for threads in [ 2; 7 ] do
                    let result = solve errand threads

                    let statedBy (own: SolveResult) =
                        own.Within.Excess, own.Within.Cost, List.ofSeq own.Within.Others

                    Expect.isTrue (plansOf result = plansOf alone.Value) $"the plans on %d{threads} threads"
                    Expect.equal (statedBy result) (statedBy alone.Value) $"the tolerance on %d{threads} threads"
                    Expect.sequenceEqual result.Statistics.Workers alone.Value.Statistics.Workers $"%d{threads} threads"
            }

            test "keeps each worker under its ceiling" {
                let ceilings, workers = Map errand.Ceilings, alone.Value.Statistics.Workers
                Expect.exists workers (fun worker -> worker.Name = fst errand.Ceilings.Head) "the first listed has run"

                for worker in workers do
                    let ceiling = ceilings.TryFind worker.Name |> Option.defaultValue usualCeiling

                    Expect.isLessThanOrEqual worker.Work (1_000_000L * ceiling) $"the work of %s{worker.Name} "
            }
        ]

[<Tests>]
let tests = testList "search: workers" (List.map testsOf errands)
