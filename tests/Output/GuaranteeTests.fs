module internal Trap.Tests.GuaranteeTests

open System.IO
open System.Text.Json.Nodes
open Expecto
open Trap.Engine
open Trap.Tests.SampleRuns

let private json (run: Run) =
    use scratch = written run
    JsonNode.Parse(File.ReadAllText(scratch.Path "result.json")).AsObject()

[<Tests>]
let tests =
    testList
        "Guarantee"
        [
            test "its figures are rounded up, but not beyond the tolerance that was met" {
                for excess, cost, figures in
                    [
                        0.02, 0.01, "0.02 in overload and 1%"
                        0.02001, 0.00901, "0.021 in overload and 0.91%"
                        0.1201, 0.0, "0.125 in overload and 0%"
                        0.1251, 1.234, "0.13 in overload and 130%"
                    ] do
                    Expect.equal
                        (Guarantee.Sentence(within Status.Partial (Tolerance(excess, cost))))
                        $"No plan beats these by more than %s{figures} in cost."
                        "the sentence"
            }

            for status in [ Status.WithinTolerance; Status.Partial ] do
                test $"the terminal and the workbook state it for the status %O{status}" {
                    let run = within status (Tolerance 0.02)
                    let sentence = "No plan beats these by more than 0.02 in overload and 1% in cost."
                    use terminal = new StringWriter()
                    ResultTable.Write(run, terminal)
                    Expect.stringContains (string terminal) sentence "the terminal"
                    Expect.stringContains (string terminal) "among the plans found" "the sets"
                    Expect.isFalse ((string terminal).Contains "bound") "no bound for each plan"
                    let about = Seq.last (PlansWorkbook.Sheets(Findings run))
                    Expect.contains (about.Rows |> Seq.map (fun row -> string row[1])) sentence "the workbook"
                }

            test "result.json has what is proven and what was asked for" {
                let result = json (within Status.WithinTolerance (Tolerance 0.02))
                Expect.equal (string result["status"]) "within-tolerance" "status"
                Expect.equal (result["within"].ToJsonString()) """{"excess":0.02,"cost":0.01}""" "within"
                Expect.equal (string result.["settings"].["tolerance"].["excess"]) "0.125" "asked for"
                Expect.equal (string result["setsAmongFound"]) "true" "the mark"
                let unproven = json (stopped ())
                Expect.isTrue (unproven.ContainsKey "within" && isNull unproven["within"]) "nothing is proven"
                Expect.isTrue ((json (knapsack "value")).ContainsKey "within") "a model without scenarios"
            }
        ]

[<Tests>]
let interimTests =
    testList
        "ResultWriter"
        [
            test "an interim result is written, a failure to write one is survived, and none follows the final one" {
                use scratch = new Workspace.Scratch()
                use folder = FolderLock.Take scratch.Root
                let writer = ResultWriter folder

                let status () =
                    string (JsonNode.Parse(File.ReadAllText(scratch.Path "result.json")).["status"])

                let foreign = scratch.Write("report.html", "mine")
                writer.WriteInterim(stopped ())
                Expect.equal (status (), File.ReadAllText foreign) ("partial", "mine") "all that could be written"
                File.Delete foreign
                writer.WriteFinal(complete "turn") |> ignore
                writer.WriteInterim(stopped ())
                Expect.equal (status ()) "complete" "the final result"
            }
        ]
