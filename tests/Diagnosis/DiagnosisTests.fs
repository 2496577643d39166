module internal Trap.Tests.DiagnosisTests

open System.IO
open System.Threading
open Expecto
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Workspace

let private ample () =
    Deadline(3600.0, CancellationToken.None)

/// One period, jobs A, B and so on with this demand, and machines M1, M2 and so on with these hours.
let private factoryOf (demand: int list) (hours: float list) (routes: (int * int * float * bool) list) =
    let jobs = List.init demand.Length (fun j -> Job(string (char (int 'A' + j)), j))
    let machines = List.init hours.Length (fun k -> Machine($"M%d{k + 1}", k))

    let routes =
        [
            for j, k, time, qualified in routes ->
                Route(jobs[j], machines[k], time, qualified, (if qualified then [||] else [| 5.0; 7.0 |]))
        ]

    Factory(
        jobs,
        machines,
        [ Period("1", 0) ],
        [ "nominal"; "worst" ],
        routes,
        array2D [ for pieces in demand -> [ pieces ] ],
        array2D [ for capacity in hours -> [ capacity ] ],
        Array.create hours.Length 0.7
    )

let private explain (factory: Factory) (model: Model) =
    Explanation.OfFactory(Model.compile model, factory, (StandardModels.ofFactories TrapModel.Standard), ample ())
    |> String.concat "\n"

let private expectParts (parts: string list) (text: string) =
    for part in parts do
        Expect.stringContains text part "the explanation"

let private cause name (factory: Factory) parts =
    testCase name (fun () -> explain factory (Trap.robust factory) |> expectParts parts)

let private hasPlan factory =
    not (BruteForce.efficientPoints factory).IsEmpty

/// The model with just these rows, and no variable above the limit.
let private restricted (model: LinearModel) (most: float) (rows: int seq) =
    let builder = ModelBuilder()

    for column in 0 .. model.VariableCount - 1 do
        builder.AddVariable("v", model.Lower[column], min most model.Upper[column], model.IsInteger[column])
        |> ignore

    for row in rows do
        let terms =
            (model.Rows.Indices(row).ToArray(), model.Rows.Values(row).ToArray())
            ||> Array.map2 (fun column coefficient -> Term(column, coefficient))

        builder.AddRow("r", terms, model.RowLower[row], model.RowUpper[row])

    builder.AddObjective("nothing", Sense.Minimise, [])
    builder.Build()

let private expectMinimalConflict (isFeasible: int seq -> bool) (model: LinearModel) (case: string) =
    let conflict = ConflictingRows(model, ample ())
    Expect.isTrue conflict.IsMinimal case
    Expect.isFalse (isFeasible conflict.Rows) case

    for row in conflict.Rows do
        Expect.isTrue (isFeasible (Array.except [ row ] conflict.Rows)) $"%s{case} without row %d{row}"

let private infeasibleSeeds count =
    Seq.initInfinite (fun seed -> seed, TinyFactories.create seed)
    |> Seq.filter (snd >> hasPlan >> not)
    |> Seq.take count

let private twoNewJobs =
    factoryOf [ 1; 1 ] [ 10.0 ] [ 0, 0, 1.0, false; 1, 0, 1.0, false ]

let private crowded =
    factoryOf [ 3; 2; 1 ] [ 10.0; 50.0 ] [ 0, 0, 2.0, true; 1, 0, 3.25, true; 2, 1, 1.0, true ]

let private withSetups (hours: float) (factory: Factory) =
    factory.WithRoutes
        [
            for r in factory.Routes -> Route(r.Job, r.Machine, r.Hours, r.Qualified, r.Costs, SetupHours = hours)
        ]

let private causes =
    [
        cause
            "a job without a route"
            (factoryOf [ 1; 1 ] [ 10.0 ] [ 0, 0, 1.0, true ])
            [
                "job B, which no machine is able to do"
                "A plan exists with no demand for job B. That is not proven to be the least"
            ]
        cause
            "a piece that is too long"
            (factoryOf [ 1 ] [ 10.0; 4.0 ] [ 0, 0, 12.0, true; 0, 1, 7.0, true ])
            [
                "Machine M1 comes nearest: a piece takes 12 hours there, and it can work 10 hours"
                "2 hours more capacity on machine M1 in period 1, for job A. That is the least"
            ]
        cause
            "a setup that leaves no room"
            (withSetups 3.0 (factoryOf [ 1 ] [ 10.0 ] [ 0, 0, 8.0, true ]))
            [ "a piece takes 11 hours there with its setup"; "1 hour more capacity" ]
        cause
            "setups that crowd a machine"
            (withSetups 2.0 (factoryOf [ 2; 2 ] [ 10.0 ] [ 0, 0, 2.0, true; 1, 0, 2.0, true ]))
            [ "cannot fit on machine M1, by at least 2 hours"; "2 hours more capacity" ]
        cause
            "a job too large for all its machines"
            (factoryOf [ 4 ] [ 10.0 ] [ 0, 0, 3.0, true ])
            [ "job A needs 4 pieces, but only 3 can be made on machine M1" ]
        cause
            "jobs that crowd a machine"
            crowded
            [
                "In period 1, jobs B and A cannot fit on machine M1, by at least 2.5 hours"
                "2.5 hours more capacity on machine M1 in period 1"
            ]
        cause
            "a threshold below the highest"
            ((factoryOf [ 1; 1 ] [ 10.0; 10.0 ] [ 0, 0, 3.0, true; 1, 0, 3.0, true ])
                .WithThreshold(fun k -> if k.Index = 0 then 0.2 else 0.7))
            [ "by at least 1 hour,"; "Where thresholds differ"; "2 hours more capacity" ]
        cause
            "more new jobs than gamma allows"
            (twoNewJobs.WithGamma 1)
            [
                "jobs A and B, for which no machine is qualified yet. That takes 2 qualifications"
                "(--gamma 2). That is the least"
            ]
        cause
            "an overload that needs a qualification"
            ((factoryOf [ 6 ] [ 10.0; 10.0 ] [ 0, 0, 2.0, true; 0, 1, 2.0, false ]).WithGamma 0)
            [
                "job A cannot fit on machine M1, by at least 2 hours"
                "(--gamma 1)"
                "Or else"
            ]
        cause
            "a job too large for tau machines"
            ((factoryOf [ 5 ] [ 2.0; 2.0; 2.0 ] [ for k in 0..2 -> 0, k, 1.0, true ]).WithTau 1)
            [ "machines per job (tau) allows at most 2"; "(--tau 3). That is the least" ]
        cause
            "both limits at once"
            ((factoryOf [ 4 ] [ 2.0; 2.0 ] [ 0, 0, 1.0, false; 0, 1, 1.0, false ]).WithTau(1).WithGamma 1)
            [ "(--tau 2), and the limit on qualifications per period (gamma) raised to 2" ]
        cause
            "hours that fit only if pieces are split"
            (factoryOf [ 1; 1; 1 ] [ 10.0; 9.0 ] [ for j, k in List.allPairs [ 0..2 ] [ 0; 1 ] -> j, k, 6.0, true ])
            [ "in whole pieces"; "2 hours more capacity on machine M1" ]
    ]

let private againstBruteForce =
    [
        test "every mend of a tiny factory gives a plan, and one step less does not" {
            for seed, factory in infeasibleSeeds 14 do
                let mends =
                    Mends((StandardModels.ofFactories TrapModel.Standard), Obstacles(factory, ample ()), ample ()).Of
                        factory

                Expect.isNonEmpty mends $"seed %d{seed}"

                for mend in mends do
                    let mended, case = mend.Factory, $"seed %d{seed}: %s{mend.Text}"
                    Expect.isTrue (hasPlan mended) case

                    let less =
                        if mended.Gamma > factory.Gamma then
                            mended.WithGamma(mended.Gamma - 1)
                        elif mended.Tau > factory.Tau then
                            mended.WithTau(mended.Tau - 1)
                        else
                            mended.WithCapacity(fun k t -> max (factory.Capacity(k, t)) (mended.Capacity(k, t) - 0.02))

                    Expect.isFalse (mend.IsLeast && hasPlan less) case
        }

        test "no obstacle is seen in a factory that has a plan" {
            for seed in 0..80 do
                let factory = TinyFactories.create seed

                if Obstacles(factory, ample ()).Sentences.Count > 0 then
                    Expect.isFalse (hasPlan factory) $"seed %d{seed}"
        }

        test "the rows named in a tiny factory conflict when solved whole, and none is spare" {
            for seed, factory in infeasibleSeeds 2 do
                let model = Model.compile (Trap.robust factory)

                let isFeasible rows =
                    let result = Optimiser.Solve(restricted model infinity rows)
                    Expect.equal (result.Status = Status.Infeasible) (result.Solutions.Count = 0) "a plan or a proof"
                    result.Solutions.Count > 0

                expectMinimalConflict isFeasible model $"seed %d{seed}"
        }

        test "the rows named in a random model conflict by enumeration, and none is spare" {
            let draw seed =
                let random, builder = System.Random seed, ModelBuilder()

                let columns =
                    List.init 4 (fun i -> builder.AddVariable($"v%d{i}", float (random.Next(-1, 1)), 2.0, true))

                for row in 1..10 do
                    let terms = [ for column in columns -> Term(column, float (random.Next(-2, 3))) ]
                    let lower = float (random.Next(-3, 2))
                    builder.AddRow($"r%d{row}", terms, lower, (if row % 3 = 0 then lower + 1.0 else infinity))

                builder.Build()

            let isFeasible model rows =
                not (BruteForce.modelPoints (restricted model 2.0 rows)).IsEmpty

            Seq.initInfinite (fun seed -> seed, draw seed)
            |> Seq.filter (fun (_, model) -> not (isFeasible model [ 0..9 ]))
            |> Seq.take 4
            |> Seq.iter (fun (seed, model) -> expectMinimalConflict (isFeasible model) model $"seed %d{seed}")
        }
    ]

let private overBudget (factory: Factory) =
    let trap = Trap.declare factory

    trap.Robust
    |> Model.add (constraints "budget" { for t in factory.Periods -> trap.Cost("worst", t) <== 6 })

let private otherModels =
    [
        test "a variant's own rule is named" {
            explain twoNewJobs (overBudget twoNewJobs)
            |> expectParts [ "has a plan in the standard model"; "These 4 rows"; "budget[1]: "; "2e[" ]
        }

        test "a variant of an infeasible factory gets both explanations" {
            explain crowded (overBudget crowded)
            |> expectParts [ "no plan in the standard model either"; "2.5 hours"; "2d[M1,1]" ]
        }

        test "a script's model names its rows, and a long one is abbreviated" {
            let items = [ 1..100 ]
            let pick = variables "pick" Binary items

            let model =
                Model.empty
                |> Model.add (constraints "many" { for least in [ 5; 60 ] -> sum (pick[All]) >== least })
                |> Model.add (constraints "few" { for most in [ 50 ] -> sum (pick[All]) <== most })
                |> Model.minimise "count" (sum (pick[All]))

            (Model.solve model).Result.Notes
            |> String.concat "\n"
            |> expectParts [ "These 2 rows"; "... (100 terms) >= 60"; "... (100 terms) <= 50" ]
        }

        test "bounds that leave no value are named" {
            let builder = ModelBuilder()
            builder.AddVariable("v", 0.2, 0.8, true) |> ignore

            Explanation.OfRows(builder.Build(), ample ())
            |> String.concat ""
            |> expectParts [ "variable v leave it no whole value" ]
        }

        test "a mend looks beyond the named machines where that takes fewer hours" {
            let standard = StandardModels.ofFactories TrapModel.Standard
            let factory = factoryOf [ 3 ] [ 10.0; 10.0 ] [ 0, 0, 6.0, true; 0, 1, 9.0, true ]

            let named =
                System.Collections.Generic.HashSet [ struct (factory.Machines[1], factory.Periods[0]) ]

            let mend = ExtraHours(factory, standard).Find(named, ample ())
            Expect.stringStarts mend.Text "2 hours more capacity on machine M1" "less than the 8 hours on M2"
        }

        test "an interrupted search claims nothing" {
            let stopped = Deadline(3600.0, CancellationToken true)
            let conflict = ConflictingRows(Model.compile (Trap.robust crowded), stopped)
            Expect.isFalse conflict.IsMinimal "minimal"

            Expect.isEmpty
                (Mends((StandardModels.ofFactories TrapModel.Standard), Obstacles(crowded, stopped), stopped).Of crowded)
                "mends"
        }

        test "the command prints the reason, saves it and exits with 3" {
            use scratch = new Scratch()
            let input = Path.Combine(checkout, "scripts", "examples", "sample-factory")
            let outcome = trap [ "solve"; input; "--tau"; "0"; "--out"; scratch.Path "out" ]
            Expect.equal outcome.Code 3 outcome.Error

            for text in [ outcome.Out; File.ReadAllText(scratch.Path "out/result.json") ] do
                expectParts [ "lets nothing be made" ] text
        }
    ]

[<Tests>]
let tests = testList "Diagnosis" (causes @ againstBruteForce @ otherModels)
