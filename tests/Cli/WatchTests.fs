module internal Trap.Tests.WatchTests

open System
open System.Collections.Concurrent
open System.IO
open System.Text
open System.Threading
open System.Threading.Tasks
open Expecto
open Trap.Cli
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Workspace

/// Only a watch that hangs takes this long.
let private patience = TimeSpan.FromMinutes 5.0

/// A watch on a thread of its own, with both its streams as one list of lines.
type private Session(arguments: SolveArgument list) =
    let lines = new BlockingCollection<string>()
    let stop = new CancellationTokenSource()

    let writer =
        { new TextWriter() with
            member _.Encoding = Encoding.UTF8
            member _.WriteLine(line: string) = lines.Add line
        }

    let terminal =
        {
            Out = writer
            Error = writer
            Live = false
        }

    let watching =
        Task.Factory.StartNew((fun () -> Watch.until stop.Token terminal arguments), TaskCreationOptions.LongRunning)

    /// All that is written up to the next line with this text.
    member _.Until(text: string) : string =
        let seen = StringBuilder()

        while not ((string seen).Contains text) do
            let mutable line = ""

            if lines.TryTake(&line, patience) then
                seen.AppendLine line |> ignore
            else
                failtest $"no \"%s{text}\" came after:\n%O{seen}\n%O{watching.Exception}"

        string seen

    member this.NextRun() : string = this.Until "Watching for changes"

    member _.End() : int =
        stop.Cancel()
        watching.Result

    interface IDisposable with
        member this.Dispose() = this.End() |> ignore

let private routings =
    "job,machine,hours,qualified,nominal_cost,worst_cost\nturn,A,1,yes,,\nturn,B,1,no,3,5\n"

let private demand (quantity: string) =
    $"job,period,quantity\nturn,1,%s{quantity}\n"

/// Nine pieces fill machine A to 90%, unless B is qualified.
let private factory (scratch: Scratch) (out: string) : SolveArgument list =
    scratch.Write("in/routings.csv", routings) |> ignore
    scratch.Write("in/demand.csv", demand "9") |> ignore

    scratch.Write("in/capacity.csv", "machine,period,hours\nA,1,10\nB,1,10\n")
    |> ignore

    [ SolveArgument.Input(scratch.Path "in"); SolveArgument.Out(scratch.Path out) ]

/// Saves at one stroke, by renaming a draft, as Excel and many editors do.
let private save (scratch: Scratch) (relative: string) (text: string) : unit =
    File.Move(scratch.Write("draft", text), scratch.Path relative, overwrite = true)

let private expectAll (text: string) (parts: string list) : unit =
    for part in parts do
        Expect.stringContains text part "the output"

let private script (rule: string) =
    "open Trap.Dsl\n"
    + "let build (input: Input) =\n    let trap = Trap.declare input.Factory\n"
    + $"    trap.Robust |> Model.add (constraints \"budget\" {{ yield %s{rule} }})\n"
    + "Variant.run (Variant.define \"A budget\" [] build)\n"

[<Tests>]
let tests =
    testList
        "trap solve --watch"
        [
            test "each save is solved and compared, and a wrong file does not end the watch" {
                use scratch = new Scratch()
                use session = new Session(factory scratch "out")
                expectAll (session.NextRun()) [ "Complete: 2 solutions" ]

                save scratch "in/demand.csv" (demand "8")

                expectAll
                    (session.NextRun())
                    [
                        "demand.csv changed."
                        "1 new, 1 gone, 1 as before"
                        "New: S2 (0.1, 0, 0)"
                        "Gone: (0.2, 0, 0)"
                    ]

                save scratch "in/demand.csv" (demand "many")
                expectAll (session.NextRun()) [ "demand.csv, line 2" ]
                File.Delete(scratch.Path "in/demand.csv")
                expectAll (session.NextRun()) [ "has no demand.csv" ]
                save scratch "in/demand.csv" (demand "8")
                expectAll (session.NextRun()) [ "no figure has changed" ]

                save scratch "in/settings.csv" "name,value\ngamma,0\n"
                expectAll (session.NextRun()) [ "still fit: 1 of 2"; "The least excess went from 0 to 0.1." ]
                Expect.equal (session.End()) 0 "the last run's exit code"
                expectChecked (scratch.Path "in") (scratch.Path "out") []
            }

            test "a saved table of changes is solved" {
                use scratch = new Scratch()
                let header = "change,job,machine,period,value\n"
                let changes = scratch.Write("what-if.csv", header + "demand,,,,100%\n")
                use session = new Session(SolveArgument.Changes changes :: factory scratch "out")
                session.NextRun() |> ignore
                save scratch "what-if.csv" (header + "forbid,turn,B,,\n")
                expectAll (session.NextRun()) [ "what-if.csv changed."; "Gone: (0, 3, 5)" ]
            }

            test "a saved script is compiled, and its mistakes are told by line" {
                if not TinyModels.isThorough then
                    skiptest "set TRAP_SLOW_TESTS to run this"

                use scratch = new Scratch()
                let path = scratch.Write("mine.fsx", script "trap.Cost \"nominal\" <== 9")
                use session = new Session(SolveArgument.Model path :: factory scratch "out")
                expectAll (session.NextRun()) [ "Complete: 2 solutions" ]
                save scratch "mine.fsx" (script "trap.Price <== 2")
                expectAll (session.NextRun()) [ "mine.fsx cannot be run"; "mine.fsx(4,"; "error FS0039" ]
                save scratch "mine.fsx" (script "trap.Cost \"nominal\" <== 2")
                expectAll (session.NextRun()) [ "mine.fsx changed."; "Gone: (0, 3, 5)" ]
            }

            test "a result that is written among the input's files is not taken for a change" {
                use scratch = new Scratch()
                factory scratch "in" |> ignore
                let files = WatchedFiles(scratch.Path "in")

                for name in [ "in"; "in/front.csv"; "in/demand.csv" ] do
                    files.Add(scratch.Path name)

                save scratch "in/front.csv" "solution"
                save scratch "in/~$demand.xlsx" "Excel's lock"
                save scratch "in/demand.csv" (demand "10")
                use stop = new CancellationTokenSource(patience)
                Expect.equal (files.WaitForChange stop.Token) [| "demand.csv" |] "what changed"
            }

            test "what no save could mend ends the command at once" {
                use scratch = new Scratch()
                factory scratch "out" |> ignore

                for options, message in
                    [
                        [ scratch.Path "absent" ], "there is no file or folder"
                        [ scratch.Path "in"; "--model"; "robusd" ], "no published variant"
                        [ scratch.Path "in"; "--tau"; "few" ], "--tau"
                    ] do
                    let outcome = trap ([ "solve"; "--watch"; "--out"; scratch.Path "out" ] @ options)
                    Expect.equal outcome.Code 2 message
                    Expect.stringContains outcome.Error message "the message"
            }

            test "what is carried over from other factories never changes a front" {
                let carryover = Carryover()

                let solve (model: LinearModel) (carried: Carryover) =
                    let job =
                        SolveJob("", "", SolveOptions(Method = Method.AllEfficient), Carryover = carried)

                    let run =
                        job.Run((fun () -> LoadedModel(model, null, null)), CancellationToken.None)

                    run.Result.Status, TinyModels.valuesOf run.Result.Solutions

                let sample = SampleFactory.Load()

                for changed in
                    [
                        sample
                        Overrides.Threshold(sample, 0.8)
                        Overrides.Gamma(sample, 1)
                        Overrides.DemandFactor(sample, 0.02)
                        sample
                    ] do
                    let model = Model.compile (Trap.robust changed)
                    Expect.equal (solve model carryover) (solve model null) "the front"
            }
        ]
