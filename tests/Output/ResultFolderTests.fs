module internal Trap.Tests.ResultFolderTests

open System
open System.Globalization
open System.IO
open System.Text.Json.Nodes
open ClosedXML.Excel
open Expecto
open Trap.Engine
open Trap.Tests.Workspace
open Trap.Tests.SampleRuns

let private names (scratch: Scratch) =
    Directory.GetFileSystemEntries scratch.Root |> Seq.map Path.GetFileName |> set

let private json (scratch: Scratch) =
    JsonNode.Parse(File.ReadAllText(scratch.Path "result.json"))

let private everyFile =
    set
        [
            "allocations.csv"
            "area-nominal.svg"
            "area-worst.svg"
            "front.csv"
            "plans.xlsx"
            "qualifications.csv"
            "report.html"
            "result.json"
            "trade-off.svg"
        ]

let private csvCell (text: string) =
    use stream = new MemoryStream()
    CsvOutput.Write(OutputTable("", [| "name" |], [ [| text |] ]), stream)
    Text.Encoding.UTF8.GetString(stream.ToArray()).Substring("name\n".Length).TrimEnd '\n'

[<Tests>]
let tests =
    testList
        "ResultFolder"
        [
            for name in [ "turn"; "007"; "a, \"b\"; c"; "-x 1"; "Fräsning 旋盤" ] do
                test $"the checker accepts the files for a job named %s{name}" {
                    use scratch = written (complete name)
                    expectChecked (writeInput scratch name) scratch.Root [ "--enumerate" ]
                }

            test "the rehearsal runs every writer that a factory needs" {
                let writers = ResultFolder.Contents(WriterWarmUp.TinyRun())
                use scratch = new Scratch()
                OutputFolder.Replace(scratch.Root, writers)
                Expect.equal (names scratch) everyFile "files"
            }

            test "no name can run as a formula from a CSV file" {
                for name, cell in
                    [
                        "=cmd()", "'=cmd()"
                        " =A1", "' =A1"
                        "@SUM(A1)", "'@SUM(A1)"
                        "-2+cmd|' /C calc'!A0", "'-2+cmd|' /C calc'!A0"
                        "+SUM(1)", "'+SUM(1)"
                        "a;=cmd()", "\"a;'=cmd()\""
                        "-5", "-5"
                        "a=b (c)", "a=b (c)"
                    ] do
                    Expect.equal (csvCell name) cell name
            }

            test "numbers are tidy and have a point in any culture" {
                let culture = CultureInfo.CurrentCulture
                CultureInfo.CurrentCulture <- CultureInfo "sv-SE"

                try
                    use scratch = written (complete "turn")
                    let last = (json scratch).["solutions"].[5]
                    Expect.equal (last["values"].ToJsonString()) "[0.3,0,0]" "values"
                    Expect.stringContains (File.ReadAllText(scratch.Path "trade-off.svg")) ">0.1<" "an axis label"
                finally
                    CultureInfo.CurrentCulture <- culture
            }

            test "an unproven plan has its bounds, with null for none" {
                use scratch = written (stopped ())
                let result = json scratch
                Expect.equal (string result["status"]) "partial" "status"
                Expect.equal (result.["solutions"].[0].["bounds"].ToJsonString()) "[null,9.6,null]" "bounds"
                Expect.equal (result["replacements"].ToJsonString()) "[]" "replacements"
            }

            test "another model gets its nonzero variables and no plan tables" {
                use scratch = written (knapsack "value")

                Expect.equal
                    (File.ReadAllText(scratch.Path "variables.csv"))
                    "solution,variable,value\nS2,pick,1\n"
                    "rows"

                Expect.isFalse ((names scratch).Contains "allocations.csv") "no plans"
            }

            test "a later run leaves no stale plan, and touches nothing else" {
                use scratch = written (complete "Fräsning")
                Expect.equal (names scratch) everyFile "the first run's files"

                let own =
                    [ for name in [ "journal.trap"; "demand.csv" ] -> scratch.Write(name, "mine") ]

                ResultFolder.Prepare scratch.Root
                ResultFolder.Write(infeasible "Too much work.", scratch.Root)
                Expect.isEmpty (names scratch |> Set.filter _.EndsWith(".svg")) "charts"
                Expect.equal (File.ReadAllLines(scratch.Path "allocations.csv")).Length 1 "only the header"
                Expect.allEqual (List.map File.ReadAllText own) "mine" "other files"
            }

            test "a file that Trap did not write is refused before the run" {
                for name in everyFile.Add "variables.csv" do
                    use scratch = new Scratch()
                    let path = scratch.Write(name, "job,machine\n")
                    Expect.stringContains (refusal (fun () -> ResultFolder.Prepare scratch.Root)) path "the place"
                    Expect.equal (names scratch) (set [ name ]) "nothing else is written"
            }

            test "a workbook that someone has edited is theirs" {
                use scratch = written (complete "turn")

                do
                    use book = new XLWorkbook(scratch.Path "plans.xlsx")
                    book.Worksheet(1).Cell("M2").Value <- "our choice"
                    book.Properties.LastModifiedBy <- "a planner"
                    book.Save()

                Expect.stringContains (refusal (fun () -> ResultFolder.Prepare scratch.Root)) "plans.xlsx" "the place"
            }

            test "a foreign file that appears during the run costs no other file" {
                use scratch = new Scratch()
                ResultFolder.Prepare scratch.Root
                let page = scratch.Write("report.html", "mine")

                Expect.stringContains
                    (refusal (fun () -> ResultFolder.Write(complete "turn", scratch.Root)))
                    page
                    "the place"

                Expect.equal (File.ReadAllText page) "mine" "kept"
                Expect.equal (names scratch) everyFile "the rest is written"
            }

            test "a full disk leaves the earlier files as they were" {
                use scratch = new Scratch()
                let old = scratch.Write("a.txt", "old")

                let entry name (write: Stream -> unit) =
                    struct (OutputFile.Marked(name, ""), Action<Stream> write)

                let files =
                    [|
                        entry "a.txt" (fun stream -> stream.WriteByte 65uy)
                        entry "b.txt" (fun _ -> raise (IOException "No space left on device"))
                    |]

                Expect.stringContains
                    (refusal (fun () -> OutputFolder.Replace(scratch.Root, files)))
                    "No space"
                    "the cause"

                Expect.equal (names scratch, File.ReadAllText old) (set [ "a.txt" ], "old") "unchanged"
            }

            test "a place that cannot be a folder is refused" {
                use scratch = new Scratch()
                let file = scratch.Write("file", "")

                for place in [ file; Path.Combine(file, "below"); "" ] do
                    Expect.stringContains (refusal (fun () -> ResultFolder.Prepare place)) "folder" place
            }
        ]
