module internal Trap.Tests.EvaluateTests

open System
open System.IO
open System.Text.Json.Nodes
open System.Threading
open Expecto
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Workspace

let private score (model: LinearModel) (schedule: (Route * Period) list) =
    let options = SolveOptions()
    use context = RunContext.Start(options, CancellationToken.None)
    PlanScore.Of(RouteRules.Fix(model, [ for route, due in schedule -> Qualification(route, due) ]), options, context)

/// Evaluates a table on the factory of SampleRuns.
let private evaluate (scratch: Scratch) (table: string) (options: string list) =
    let plan = scratch.Write("plan.csv", table)

    trap (
        [
            "evaluate"
            SampleRuns.writeInput scratch "turn"
            "--plan"
            plan
            "--out"
            scratch.Path "out"
        ]
        @ options
    )

let private resultIn (scratch: Scratch) =
    JsonNode.Parse(File.ReadAllText(scratch.Path "out/result.json"))

[<Tests>]
let tests =
    testList
        "trap evaluate"
        [
            test "random plans of tiny factories score as brute force says" {
                let fits =
                    [
                        for seed in TinyModels.seeds 12 do
                            let factory = TinyFactories.create seed

                            let model, expected =
                                Model.compile (Trap.robust factory), Enumeration.scorer factory

                            for schedule in Enumeration.schedules factory |> List.randomChoicesWith (Random seed) 3 do
                                let result = score model schedule

                                let values =
                                    Seq.tryHead result.Solutions |> Option.map (_.Values >> Enumeration.rounded)

                                Expect.equal
                                    values
                                    (Option.map Enumeration.rounded (expected schedule))
                                    $"seed %d{seed}"

                                Expect.equal
                                    result.Status
                                    (if values.IsSome then Status.Complete else Status.Infeasible)
                                    "status"

                                values.IsSome
                    ]

                Expect.containsAll fits [ true; false ] "both kinds of plan were drawn"
            }

            test "an idle qualification is paid for, and the plan is set against the front" {
                use scratch = new Scratch()
                let outcome = evaluate scratch "job,machine,period\nturn,M2,2\nmill,M4,1" []
                Expect.equal outcome.Code 0 outcome.Error
                let result = resultIn scratch
                Expect.equal (result.["solutions"].[0].["values"].ToJsonString()) "[0.3,10,30]" "values"
                Expect.equal (result.["evaluation"].["cheaper"].ToJsonString()) "[0.3,0,0]" "as calm for less"
                Expect.equal (result.["evaluation"].["calmer"].ToJsonString()) "[0.1,10,30]" "calmer for as much"
                Expect.stringContains outcome.Out "Qualified already, and so free of cost: mill on M4." "the note"

                // M1 holds 10 pieces in period 1, and its 9 first round to 11 at 17% more.
                Expect.equal (string result.["evaluation"].["demandGrowth"]) "0.16" "headroom"
                Expect.stringContains outcome.Out "on M1 in period 1" "where it breaks"
            }

            test "a plan that does not fit is told where" {
                use scratch = new Scratch()

                let outcome =
                    evaluate scratch "job,machine,period\nturn,M2,2" [ "--demand-factor"; "1.3" ]

                Expect.equal outcome.Code 3 outcome.Error

                Expect.stringContains
                    outcome.Out
                    "In period 1, job turn cannot fit on machine M1, by at least 20 hours"
                    "place"
            }

            test "each plan of a result scores its own values, one without qualifications too" {
                use scratch = new Scratch()
                let input = SampleRuns.writeInput scratch "=turn"
                Expect.equal (trap [ "solve"; input; "--out"; scratch.Path "first" ]).Code 0 "solved"
                let plans = scratch.Path "first/qualifications.csv"

                let run id folder =
                    trap
                        [
                            "evaluate"
                            input
                            "--plan"
                            plans
                            "--solution"
                            id
                            "--out"
                            scratch.Path folder
                        ]

                for id, values in [ "S2", "[0,16,21]"; "S6", "[0.3,0,0]" ] do
                    Expect.stringContains (run id "out").Out "No plan beats it" id
                    Expect.equal ((resultIn scratch).["solutions"].[0].["values"].ToJsonString()) values id

                Expect.stringContains (run "S7" "out").Error "no solution \"S7\"" "a slip"
                Expect.stringContains (run "S1" "first").Error "would replace" "the plans' own folder"
            }

            test "an excess that is not proven least says so" {
                let findings = Findings(SampleRuns.stopped ())

                let evaluation =
                    Evaluation(GivenPlan("mine.csv", [], []), findings.Result, null, null)

                let struct (_, sentence) = Appraisal.Verdict(findings, evaluation)
                Expect.stringEnds sentence "The least overload that it allows is not proven." "the verdict"
            }

            for table, cause in
                [
                    "job,machine,period\nturn,M2,1\nturn,M9,1", "plan.csv, line 3: the factory has no machine \"M9\""
                    "job,machine,period\nturn,M4,1", "plan.csv, line 2: the factory has no route"
                    "job,machine,period\nturn,M2,3", "plan.csv, line 2: period \"3\""
                    "job,machine,period\nturn,M2,1\nturn,M2,2", "plan.csv, line 3: job turn is qualified on M2 twice"
                    "solution,job,machine,period\nS1,turn,M2,1\nS2,turn,M3,1", "Choose one with --solution"
                    "job,machine\nturn,M2", "no column \"period\""
                ] do
                test $"a table is refused with: %s{cause}" {
                    use scratch = new Scratch()
                    let outcome = evaluate scratch table []
                    Expect.equal outcome.Code 2 outcome.Error
                    Expect.stringContains outcome.Error cause "the place and the cause"
                    Expect.isFalse (Directory.Exists(scratch.Path "out")) "nothing is written"
                }
        ]
