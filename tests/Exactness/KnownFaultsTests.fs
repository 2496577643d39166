/// One input of each kind that release 0.1.0 got wrong.
module internal Trap.Tests.KnownFaultsTests

open System
open System.IO
open System.Threading
open Expecto
open Trap.Dsl
open Trap.Engine
open Trap.Tests.TinyModels
open Trap.Tests.Workspace

let private expectFront solver (spec: Spec) =
    expectPoints (frontOf spec) (Optimiser.Solve(build spec, SolveOptions(Solver = solver))) (string solver)

/// Two small lots and a bulk variable meet a demand. The bulk is fixed by the lots, so the front can be listed.
let private covering (demand: float) =
    {
        Variables = [ 0.0, infinity, true; 0.0, 5.0, true; 0.0, 5.0, true ]
        Rows = [ demand, [ 2; 6; 7 ], infinity ]
        Goals = [ minimise [ 4; 5; 4 ]; minimise [ 0; 3; 5 ] ]
    }

let private coveringFront (demand: float) =
    let bulk = ceil (demand / 2.0)
    let spec = covering demand

    frontOf
        { spec with
            Variables = (bulk - 33.0, bulk, true) :: spec.Variables.Tail
        }

let private nearlyEqual (size: float) (extras: float list) (sum: float) (profits: float list list) =
    {
        Variables = binaries extras.Length
        Rows = [ sum, List.map ((+) size) extras, sum ]
        Goals = List.map maximise profits
    }

let private readFactory (tables: (string * string) list) =
    use scratch = new Scratch()

    for table, lines in tables do
        scratch.Write($"factory/%s{table}.csv", lines.Replace(' ', '\n')) |> ignore

    FactoryReader.Read(scratch.Path "factory")

let private inCents () =
    let capacities = List.indexed [ 488; 469; 473; 459; 450; 509 ]

    readFactory
        [
            "routings",
            "job,machine,hours,qualified,nominal_cost,worst_cost J1,M1,9.2,no,50000,70000 "
            + "J1,M2,9.2,no,40000.02,50000.02 J1,M3,9.2,no,40000.01,50000.01 J1,M4,9.2,no,40000.02,40000.02 "
            + "J1,M5,9.2,no,40000,70000 J1,M6,9.2,no,30000.01,30000.01 J2,M1,8.5,yes,, J2,M3,8.5,no,30000,30000 "
            + "J2,M4,8.5,no,40000,40000 J2,M5,8.5,no,40000.01,70000.01 J2,M6,8.5,no,50000.02,70000.02"
            "demand", "job,period,quantity J1,1,36 J1,2,26 J2,1,38 J2,2,49"
            "capacity",
            "machine,period,hours"
            + String.Concat
                [
                    for k, hours in capacities -> $" M%d{k + 1},1,%d{hours} M%d{k + 1},2,%d{hours}"
                ]
            "settings", "name,value tau,2 gamma,2 threshold,0.3"
        ]

/// Rewrites a journal as release 0.1.0 would have it, with the false proof that no plan exists.
let private falsify (path: string) (model: LinearModel) =
    let records =
        use file = new JournalFile(File.Open(path, FileMode.Open), "journal")

        Seq.initInfinite (fun _ -> file.Read())
        |> Seq.takeWhile (isNull >> not)
        |> List.ofSeq

    let everything = Facts.Encode(ObjectiveSpace(model, Nullable()).Everything)
    let plans = records.Tail |> List.filter (fun record -> record[0] = 2uy)
    use file = new JournalFile(File.Create path, "journal")

    for record in records.Head :: Array.updateAt 0 1uy everything :: List.truncate 2 plans do
        file.Append(ReadOnlySpan record)

[<Tests>]
let tests =
    testList
        "known faults"
        [
            test "no point is lost at large quantities" {
                for demand in [ 20_034.0; 1_706_977.0 ] do
                    expectPoints (coveringFront demand) (Optimiser.Solve(build (covering demand))) $"%g{demand}"
            }

            test "quantities past the limit are not called complete, nor infeasible" {
                let spec = covering 2e8

                let impossible =
                    { spec with
                        Rows = (-infinity, [ 2; 6; 7 ], 2e8 - 1.0) :: spec.Rows
                    }

                for spec in [ spec; impossible ] do
                    let result = Optimiser.Solve(build spec)
                    Expect.equal result.Status Status.Partial "status"
                    Expect.exists result.Notes _.Contains("beyond the solver's precision") "note"
            }

            test "costs that differ by a cent give no dominated plan" {
                let model = Model.compile (Trap.robust (inCents ()))
                let result = Expectations.expectPathsAgree model "cents"

                Expect.equal
                    (Expectations.pointsOf result.Solutions)
                    [
                        [ 0.479918; 130000.03; 190000.03 ]
                        [ 0.479918; 130000.04; 180000.04 ]
                        [ 0.479918; 130000.05; 160000.05 ]
                        [ 0.486138; 100000.01; 130000.01 ]
                        [ 0.486138; 100000.03; 100000.03 ]
                        [ 0.502554; 100000.02; 110000.02 ]
                        [ 0.520629; 60000.01; 60000.01 ]
                        [ 0.915369; 30000.01; 30000.01 ]
                    ]
                    "front"
            }

            test "a row may tie an amount to the switch of another period" {
                let factory =
                    readFactory
                        [
                            "routings", "job,machine,hours,qualified,nominal_cost,worst_cost J,A,1,yes,, J,B,1,no,3,4"
                            "demand", "job,period,quantity J,1,9 J,2,5"
                            "capacity", "machine,period,hours A,1,10 A,2,10 B,1,10 B,2,10"
                        ]

                let trap, first, second =
                    Trap.declare factory, factory.Periods[0], factory.Periods[1]

                let warmUp =
                    constraints "warm up" {
                        for r in factory.Routes ->
                            trap.X[r.Job, r.Machine, second] <== 5 * trap.S[r.Job, r.Machine, first]
                    }

                let result =
                    Expectations.expectPathsAgree (Model.compile (Model.add warmUp trap.Robust)) "warm up"

                Expect.equal (Expectations.pointsOf result.Solutions) [ [ 0; 3; 4 ]; [ 0.2; 0; 0 ] ] "front"
            }

            test "budgets of tens of millions" {
                let random = Random 3

                let draw least most =
                    List.init 12 (fun _ -> float (random.Next(least, most)))

                expectFront
                    SolverKind.Scip
                    {
                        Variables = binaries 12
                        Rows = List.init 10 (fun _ -> -infinity, draw 400_000 10_000_000, 3e7)
                        Goals = [ maximise (draw 1 10); minimise (draw 1 4) ]
                    }
            }

            for solver in [ SolverKind.Scip; SolverKind.CpSat ] do
                test $"%O{solver} meets an equality of large, nearly equal coefficients" {
                    nearlyEqual 1e7 [ 1; 0; 4; 3 ] 20_000_004.0 [ [ 9; 7; 2; 1 ]; [ 1; 3; 8; 9 ] ]
                    |> expectFront solver

                    [
                        [ 16.0; 98; 97; 85; 78; 80; 79; 86; 78 ]
                        [ 53; 90; 5; 98; 17; 95; 53; 48; 63 ]
                    ]
                    |> nearlyEqual 1e9 [ 1; 0; 4; 1; 4; 1; 3; 4; 2 ] 4_000_000_006.0
                    |> expectFront solver
                }

            test "a continuous variable that is maximised does not show the solver's tolerance" {
                let model =
                    build
                        {
                            Variables = [ 0.0, 1.0, true; -infinity, infinity, false ]
                            Rows = [ -infinity, [ -2_605_177; 1 ], 0.0 ]
                            Goals = [ maximise [ 0; 1 ] ]
                        }

                let sloppy _ =
                    { new IMipSolver with
                        member _.Solve _ =
                            MipAnswer([| 1.0; 2_605_176.989579 |], -2_605_177.0)
                    }

                let result =
                    Wrapped.solve (model, SolveOptions(), Func<_, _> sloppy, CancellationToken.None)

                Expect.equal [ for found in result.Solutions -> found.Values[0] ] [ 2_605_177.0 ] "value"
            }

            test "a solve that nobody interrupts ends at the solver's own time limit" {
                // Market split, which takes a solver hours at this size.
                let random = Random 1
                let rows = List.init 7 (fun _ -> List.init 60 (fun _ -> float (random.Next 100)))

                let model =
                    build
                        {
                            Variables = binaries 60
                            Rows =
                                [
                                    for row in rows -> floor (List.sum row / 2.0), row, floor (List.sum row / 2.0)
                                ]
                            Goals = [ minimise [ 1 ] ]
                        }

                let backend = SolverBackend.For(SolveOptions(), ObjectiveSpace(model, Nullable()))

                let problem =
                    MipProblem(model, LinearForm([||], [||]), [], Effort CancellationToken.None)

                let answer = OrToolsSolver(backend, (fun () -> 0.0)).Solve problem
                Expect.isNull answer.Values "no solution"
                Expect.equal answer.Bound -infinity "no proof"
            }

            test "the proofs in a journal of release 0.1.0 are made again where its numbers are large" {
                use scratch = new Scratch()

                let model, lines =
                    build (covering 20_034.0), Collections.Concurrent.ConcurrentQueue<string>()

                Optimiser.Solve(model, SolveOptions(JournalFolder = scratch.Root)) |> ignore
                falsify (scratch.Path Journal.FileName) model

                let result =
                    Optimiser.Solve(
                        model,
                        SolveOptions(JournalFolder = scratch.Root, Progress = Action<string> lines.Enqueue)
                    )

                expectPoints (coveringFront 20_034.0) result "front"
                Expect.exists lines _.Contains("plans: 2") "its plans are kept"
                Expect.exists lines _.Contains("made again") "the run says so"
            }
        ]
