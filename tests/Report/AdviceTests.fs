module internal Trap.Tests.AdviceTests

open Expecto
open Trap.Engine
open Trap.Tests.SampleRuns

let private adviceOn (ids: string list) =
    let findings = Findings(complete "turn")

    Advice(
        findings.Plans
        |> Seq.filter (fun plan -> List.contains plan.Solution.Id ids)
        |> Seq.toArray,
        findings.TradeOff
    )

[<Tests>]
let tests =
    testList
        "Advice"
        [
            test "what every plan has is told from what every plan has in some form" {
                let advice = adviceOn [ "S1"; "S2" ]

                Expect.equal
                    [ for due in advice.Common -> Wording.Name due.Route, due.Earliest.Name ]
                    [ "mill on M2", "2" ]
                    "routes"

                Expect.equal [ for struct (job, _) in advice.CommonJobs -> job ] [ "turn" ] "jobs"
                Expect.equal advice.ChooseBy.Name "1" "when they first differ"
            }

            test "what is due first leads the list, though only the suggested plan has it" {
                let run = complete "turn"

                let result =
                    SolveResult(
                        run.Result.Model,
                        run.Result.Options,
                        Solutions = [| for i in [ 0; 4 ] -> run.Result.Solutions[i] |],
                        Status = Status.Complete
                    )

                let findings = Findings(Run(result, run.Factory, "works", "robust", [||]))

                let start =
                    Headlines.Of findings |> Seq.find (fun headline -> headline.Section = "start")

                Expect.equal start.Lead "Choose a plan by period 1. The plans share 1 qualification." "the answer"

                Expect.equal
                    (List.ofSeq start.Details)
                    [ "By period 1: turn on M2, if you choose S1"; "By period 2: mill on M2" ]
                    "the list"

                Expect.stringEnds
                    (Headlines.Deadline(findings, findings.Advice))
                    "0.2 at best, instead of 0.0."
                    "what hangs on it"
            }

            test "hours above threshold are told as a sum" {
                let findings = Findings(complete "turn")

                Expect.stringContains
                    (Narrative.Remaining(findings, findings.Plans[5]))
                    "30 hours above threshold in all, spread over all 2 periods"
                    "20 and 10"
            }

            test "the suggested plan is the knee" {
                let objectives = [ "excess", Sense.Minimise, false; "cost", Sense.Minimise, true ]

                let findings =
                    Findings(general objectives [ [ 0; 100 ]; [ 1; 30 ]; [ 2; 31 ]; [ 6; 10 ]; [ 10; 0 ] ])

                let steps = findings.TradeOff.Staircase findings.Solutions
                Expect.equal [ for step in steps -> step.Id ] [ "S5"; "S4"; "S2"; "S1" ] "the steps"
                Expect.equal (findings.TradeOff.Knee steps).Id "S2" "90% of the gain for 30% of the money"
            }

            test "today's loads may pass the capacity, and a job without a machine is named" {
                let factory =
                    FactoryReader.Read(System.IO.Path.Combine(Workspace.checkout, "scripts/examples/sample-factory"))

                let stranded =
                    [
                        for struct (job, period) in LoadSharing.Stranded(factory, []) -> job.Name, period.Name
                    ]

                Expect.equal stranded [ "Hub turning", "5" ] "stranded"
                let doubled = Overrides.DemandFactor((complete "turn").Factory, 2)
                Expect.equal (Workload(doubled, LoadSharing.Under(doubled, [])).Loads[0].Peak) 1.8 "M1"
            }

            test "a safer alternative names the overload that it adds" {
                let findings = Findings(complete "turn")

                Expect.equal
                    (List.ofSeq (Narrative.Remarks(findings, findings.Solutions[1])))
                    [ "For S1: 1 more nominally, 15 less at worst, and the same overload." ]
                    "the remark"
            }
        ]
