/// The figures that the command writes are true, whichever way it chooses to solve.
module internal Trap.Tests.FigureTests

open System
open Expecto
open Trap.Cli
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Case
open Trap.Tests.Commands
open Trap.Tests.Workspace

/// Expects a run to end at its tolerance, and the one in its result.json to hold.
let private expectWithin (case: Case) (folder: string) (context: string) : unit =
    let result = resultIn folder
    Expect.equal (string result["status"]) "within-tolerance" context

    let within =
        match result["within"].["objectives"] with
        | null -> Tolerance(result["within"].["excess"].GetValue<float>(), result["within"].["cost"].GetValue<float>())
        | amounts -> Tolerance(amounts[0].GetValue<float>(), 0.0, Others = Array.ofList (numbersIn amounts).Tail)

    Expect.isEmpty (Judgement.brokenPromises case (List.map (minimised case) (pointsIn folder)) within) context

/// Overtime at a price takes the place of excess, so the front is a continuum and no exact trial can settle it.
let private withOvertime (price: float) (trap: TrapModel) : Model =
    let slots = Seq.allPairs trap.Factory.Machines trap.Factory.Periods
    let extra = variables2 "overtime" Continuous slots

    let limits =
        constraints "2d" { for k, t in slots -> trap.Load(k, t) <== trap.Allowance(k, t) + extra[k, t] }

    trap.Robust
    |> Model.replace limits
    |> Model.addToScenarios (price * sum extra[All, All])

/// Moving a job to the spare machine costs about as much as it relieves, which makes for a long front.
let private longFront (random: Random) (count: int) : Factory =
    let jobs = List.init (count + 1) (fun j -> Job($"J%d{j}", j))
    let home, spare = Machine("Home", 0), Machine("Spare", 1)

    let routes =
        [
            Route(jobs.Head, home, 7500.0, true, [||])

            for job in jobs.Tail do
                let hours = random.Next(20, 150)
                let cost = 1e6 * float (4 * hours + random.Next hours)
                Route(job, home, float hours, true, [||])
                Route(job, spare, float hours, false, [| cost; 1.25 * cost |])
        ]

    Factory(
        jobs,
        [ home; spare ],
        [ Period("1", 0) ],
        [ "nominal"; "worst" ],
        routes,
        Array2D.create jobs.Length 1 1,
        Array2D.create 2 1 10000.0,
        [| 0.7; 0.7 |]
    )
        .WithGamma(count)

[<Tests>]
let tests =
    testList
        "figures of the command"
        [
            // In doubles, the limit less the constant is a little under 11.15.
            test "a plan exactly on a limit counts, whatever the objective's constant, and one a cent over does not" {
                use scratch = new Scratch()

                let model =
                    "Minimize multi-objectives\n cost: 11.15 a + 3.07 b + 89621580.56\n risk: a + 2 b\n"
                    + "Subject To\n one: a + b = 1\nBinaries\n a b\nEnd\n"

                for limit, count in [ "89621591.71", 2; "89621591.70", 1 ] do
                    let path, out = scratch.Write("model.lp", model), scratch.Path limit
                    trap [ "solve"; path; "--limit"; $"cost=%s{limit}"; "--out"; out ] |> ignore
                    Expect.hasLength (pointsIn out) count limit
            }

            // In doubles, the costs add up to a little over the budget.
            test "a plan exactly on a budget fits, and one a cent over does not" {
                use scratch = new Scratch()
                let costs = [ "A", "17064723.97"; "B", "34073736.88"; "C", "17620837.11" ]

                let table (name: string) (header: string) (row: string * string -> string) =
                    scratch.Write(name, String.concat "\n" (header :: List.map row costs)) |> ignore

                table "in/routings.csv" "job,machine,hours,qualified,nominal_cost,worst_cost" (fun (job, cost) ->
                    $"%s{job},M,1,no,%s{cost},%s{cost}")

                table "in/demand.csv" "job,period,quantity" (fun (job, _) -> $"%s{job},1,1")
                table "plan.csv" "job,machine,period" (fun (job, _) -> $"%s{job},M,1")
                scratch.Write("in/capacity.csv", "machine,period,hours\nM,1,10\n") |> ignore

                for budget, code in [ "68759297.96", 0; "68759297.95", 3 ] do
                    let outcome =
                        trap (
                            [ "evaluate"; scratch.Path "in"; "--plan"; scratch.Path "plan.csv" ]
                            @ [ "--model"; "yearly-budget"; "--set"; $"budget=%s{budget}" ]
                            @ [ "--out"; scratch.Path budget ]
                        )

                    Expect.equal outcome.Code code $"%s{budget}: %s{outcome.Out}%s{outcome.Error}"
            }

            test "a model file with a continuous front ends within 2% of each objective's range" {
                for seed in Decomposed.seeds 1 do
                    use scratch = new Scratch()
                    let random = randomOf seed

                    // One of three suppliers is chosen, and any share of the order goes by its express service.
                    let offers =
                        List.init 3 (fun _ -> List.init 4 (fun _ -> float (random.Next(10, 100))))

                    let terms place = List.map (List.item place) offers

                    let only place value =
                        List.updateAt place value [ 0.0; 0.0; 0.0 ]

                    let spec: TinyModels.Spec =
                        {
                            Variables = TinyModels.binaries 3 @ List.replicate 3 (0.0, 1.0, false)
                            Rows =
                                (1.0, [ 1.0; 1.0; 1.0; 0.0; 0.0; 0.0 ], 1.0)
                                :: [ for i in 0..2 -> -infinity, only i -1.0 @ only i 1.0, 0.0 ]
                            Goals =
                                [
                                    { TinyModels.minimise (terms 0 @ terms 1) with
                                        Constant = 500.0
                                    }
                                    TinyModels.maximise (terms 2 @ terms 3)
                                ]
                        }

                    let valuesAt (offer: float list) (share: float) =
                        [ 500.0 + offer[0] + share * offer[1]; -(offer[2] + share * offer[3]) ]

                    let case =
                        {
                            Model = TinyModels.build spec
                            Truth =
                                [
                                    for offer, step in List.allPairs offers [ 0..500 ] ->
                                        valuesAt offer (float step / 500.0)
                                ]
                            IsContinuous = [ true; true ]
                        }

                    let path, out = scratch.Path "model.mop", scratch.Path "out"
                    MopFile.Write(case.Model, path)
                    let outcome = trap [ "solve"; path; "--tolerance"; "2%"; "--out"; out ]
                    Expect.equal outcome.Code 0 outcome.Error
                    expectWithin case out $"seed %d{seed}"
                    let listed = List.map (minimised case) (pointsIn out)

                    for values, amount in
                        List.zip (List.transpose listed) (numbersIn (resultIn out).["within"].["objectives"]) do
                        Expect.isLessThanOrEqual amount (0.02 * (List.max values - List.min values) + 1e-6) "2%"

                    for point in listed do
                        let reaches (offer: float list) =
                            let share = Math.Clamp((point[0] - 500.0 - offer[0]) / offer[1], 0.0, 1.0)
                            List.forall2 (fun own right -> abs (own - right) < 1e-4) point (valuesAt offer share)

                        Expect.exists offers reaches $"seed %d{seed}: %A{point} is some plan's"
            }

            test "a factory with a continuous front ends within its tolerance, with the values of its plans" {
                if not TinyModels.isThorough then
                    skiptest "set TRAP_SLOW_TESTS to run this"

                for seed in Decomposed.seeds 1 do
                    use scratch = new Scratch()
                    let factory, price = Rules.tightFactory (randomOf seed), 1.0 + float (seed % 3)
                    let period, trap = factory.Periods[0], Trap.declare factory
                    let step = variable "step" (IntegerBetween(0.0, 40.0))

                    let sampled =
                        withOvertime price trap
                        |> Model.add (constraints "sample" { trap.N[period] == 0.02 * step })

                    let run =
                        solveAs
                            (Trap.declare >> withOvertime price)
                            [
                                SolveArgument.Input(saved scratch factory)
                                SolveArgument.Tolerance "0.05,0.05"
                                SolveArgument.Out(scratch.Path "out")
                            ]

                    expectWithin (Judgement.caseOf (Model.compile sampled)) (scratch.Path "out") $"seed %d{seed}"

                    for solution in run.Result.Solutions do
                        let plan = FactoryPlan.Of(run.Factory, solution)

                        let overtime (k: Machine) =
                            let t = run.Factory.Periods[0]
                            max 0.0 (plan.Load(k, t) - run.Factory.Capacity(k, t) * (0.2 + solution.Values[0]))

                        for scenario in 0..1 do
                            let right =
                                Seq.sumBy (fun (due: Qualification) -> due.Route.Costs[scenario]) plan.Qualifications
                                + price * Seq.sumBy overtime run.Factory.Machines

                            Expect.isLessThan
                                (abs (solution.Values[scenario + 1] - right))
                                1e-4
                                $"seed %d{seed}: %O{solution}"
            }

            test "with reduction off, costs that nearly tie in cents give the plans of the fast path" {
                if not TinyModels.isThorough then
                    skiptest "set TRAP_SLOW_TESTS to run this"

                let given = FactoryReader.Read(shared "cases/claims/near-ties")

                for extra in [ 0.0; 1250.03 ] do
                    let dearer (route: Route) =
                        let costs = [| for cost in route.Costs -> Math.Round(cost + extra, 2) |]
                        Route(route.Job, route.Machine, route.Hours, route.Qualified, costs)

                    let factory = given.WithRoutes(Seq.map dearer given.Routes)

                    let result =
                        Expectations.expectPathsAgree (Model.compile (Trap.robust factory)) $"%g{extra} more"

                    Expectations.expectValidPlans factory result $"%g{extra} more"
            }

            test "a front that is too long for the trial ends within its tolerance, though a variable has no bound" {
                if not TinyModels.isThorough then
                    skiptest "set TRAP_SLOW_TESTS to run this"

                use scratch = new Scratch()
                let factory = longFront (randomOf 0) 16

                let recording (read: Factory) =
                    let trap = Trap.declare read
                    let spend = variable "spend" Continuous
                    Model.add (constraints "spend" { trap.Cost "nominal" <== spend }) trap.Robust

                let run =
                    solveAs
                        recording
                        [
                            SolveArgument.Input(saved scratch factory)
                            SolveArgument.Tolerance "0.0005,0.002"
                            SolveArgument.Out(scratch.Path "out")
                        ]

                expectWithin (Judgement.caseOf (Model.compile (Trap.robust factory))) (scratch.Path "out") "the promise"
                Expectations.expectValidPlans run.Factory run.Result "the plans"
            }
        ]
