module internal Trap.Tests.LostWorkTests

open System
open System.IO
open System.IO.Compression
open System.Text.Json.Nodes
open System.Threading
open Expecto
open Trap.Cli
open Trap.Engine
open Trap.Tests.Workspace

/// Solves a knapsack into the scratch folder, and stops once it has told so many proven plans.
let private solveUntil (scratch: Scratch) (method: Method) (capacity: float) (proven: int) : Run =
    use stop = new CancellationTokenSource()
    let left = ref proven

    let listen (line: string) =
        if line.StartsWith("proven", StringComparison.Ordinal) then
            Interlocked.Decrement left |> ignore

        if left.Value <= 0 then
            stop.Cancel()

    let options = SolveOptions(Method = method, Progress = Action<string> listen)
    let job = SolveJob("knapsack", "knapsack", options, ResultFolderPath = scratch.Root)
    job.Run((fun () -> LoadedModel(Knapsack.model capacity, null, null)), stop.Token)

let private toTheEnd = Int32.MaxValue

let private files (scratch: Scratch) : (string * byte[]) list =
    [
        for path in Array.sort (Directory.GetFiles scratch.Root) do
            if Path.GetFileName path <> Journal.FileName then
                path, File.ReadAllBytes path
    ]

let private stored (scratch: Scratch) : JsonNode =
    JsonNode.Parse(File.ReadAllText(scratch.Path "result.json"))

let private expectKept (scratch: Scratch) (reason: string) (rerun: unit -> Run) : unit =
    let before = files scratch
    let run = rerun ()
    Expect.equal run.Result.Status Status.Partial "the run was stopped"
    Expect.isTrue (files scratch = before) "the files are as before"
    Expect.isMatch (Seq.last run.Result.Notes) $"left in place, since %s{reason}" "it says so"
    Expect.isNull run.Folder "it points to no report"

let private expectWritten (scratch: Scratch) (run: Run) : unit =
    Expect.equal run.Folder scratch.Root "it is written"
    Expect.equal (string (stored scratch).["status"]) "partial" "the status"
    Expect.equal ((stored scratch).["solutions"].AsArray().Count) run.Result.Solutions.Count "the plans"

let private efficient = Method.AllEfficient

[<Tests>]
let tests =
    testList
        "lost work"
        [
            test "a finished run outlasts every stopped run of its model, by any method" {
                use scratch = new Scratch()
                solveUntil scratch efficient 17.0 toTheEnd |> ignore
                expectKept scratch "" (fun () -> solveUntil scratch efficient 17.0 0)

                for proven in [ 1; 2 ] do
                    expectKept scratch "it is of the same model" (fun () ->
                        solveUntil scratch Method.QuadrantShrinking 17.0 proven)
            }
            test "so does one whose result names no journal, as those of earlier releases" {
                use scratch = new Scratch()
                solveUntil scratch efficient 17.0 toTheEnd |> ignore
                let result = stored scratch
                Expect.isTrue (result.AsObject().Remove "journal") "the key was there"

                scratch.Write("result.json", result.ToJsonString(Text.Json.JsonSerializerOptions(WriteIndented = true)))
                |> ignore

                expectKept scratch "it is of the same model" (fun () ->
                    solveUntil scratch Method.QuadrantShrinking 17.0 1)
            }
            test "a stopped run of another model replaces the result only once it has a plan" {
                use scratch = new Scratch()
                solveUntil scratch efficient 17.0 toTheEnd |> ignore
                let journal = File.ReadAllBytes(scratch.Path Journal.FileName)
                expectKept scratch "this run has no plan" (fun () -> solveUntil scratch efficient 19.0 0)
                Expect.equal (File.ReadAllBytes(scratch.Path Journal.FileName)) journal "its journal stays too"

                expectKept scratch "this run has no plan" (fun () ->
                    SolveJob("", "", SolveOptions(), ResultFolderPath = scratch.Root).Abandon())

                expectWritten scratch (solveUntil scratch efficient 19.0 1)
            }
            test "a result that was saved without a journal is not taken for that of the folder's journal" {
                use scratch = new Scratch()
                let first = solveUntil scratch efficient 17.0 1
                let other = Optimiser.Solve(Knapsack.model 12.0)
                ResultFolder.Write(Run(other, null, "other", "other", []), scratch.Root)
                expectWritten scratch (solveUntil scratch efficient 17.0 (first.Result.Solutions.Count + 1))
            }
            test "a partial result gives way to one that goes on from it, and to no other" {
                use scratch = new Scratch()
                let first = solveUntil scratch efficient 17.0 2
                expectWritten scratch first
                expectKept scratch "" (fun () -> solveUntil scratch efficient 17.0 0)
                let second = solveUntil scratch efficient 17.0 (first.Result.Solutions.Count + 1)
                expectWritten scratch second
                Expect.isGreaterThan second.Result.Solutions.Count first.Result.Solutions.Count "it has gone on"
                File.Delete(scratch.Path Journal.FileName)
                expectKept scratch "it is of the same model" (fun () -> solveUntil scratch efficient 17.0 1)
            }
            test "a replacement that fails halfway leaves the new file, or else the old one" {
                for isDraftLost, expected in [ false, "new"; true, "old" ] do
                    use scratch = new Scratch()
                    let draft, path = scratch.Write("draft", "new"), scratch.Write("plans", "old")

                    let failHalfway (backup: string) =
                        File.Move(path, backup)

                        if isDraftLost then
                            File.Delete draft

                        raise (IOException "Unable to move the replacement file")

                    let swap () =
                        FileSwap.Replace(draft, path, Action<string> failHalfway)

                    if isDraftLost then
                        Expect.throwsT<IOException> swap "the failure is told"
                    else
                        swap ()

                    Expect.equal (Directory.GetFiles scratch.Root) [| path |] "one file is left"
                    Expect.equal (File.ReadAllText path) expected "its content"
            }
            test "a full disk under standard error costs no result" {
                if not (File.Exists "/dev/full") then
                    skiptest "this system has no device that is always full"

                use scratch = new Scratch()
                let program = Path.Combine(AppContext.BaseDirectory, "trap.dll")
                let line = "exec dotnet \"$0\" solve \"$1\" --out \"$2\" 2>/dev/full"

                let outcome =
                    execute "sh" [ "-c"; line; program; ShaftFactory.write scratch; scratch.Root ]

                Expect.equal outcome.Code 0 outcome.Out
                Expect.equal (string (stored scratch).["status"]) "complete" "the result"
            }
            test "running out of memory, on any thread, is no bug" {
                use said = new StringWriter()

                let terminal =
                    {
                        Out = TextWriter.Null
                        Error = said
                        Live = false
                    }

                let error = AggregateException(TimeoutException(), OutOfMemoryException())
                Expect.equal (Command.report terminal error) ExitCode.BadInput "the exit code"
                Expect.stringStarts (string said) "trap: there is not enough memory" "the message"
            }
            test "an unpacked model has no name on the disk, so no stop can leave it behind" {
                if OperatingSystem.IsWindows() then
                    skiptest "Windows deletes the file itself"

                use scratch = new Scratch()

                do
                    use packed =
                        new GZipStream(File.Create(scratch.Path "m.lp.gz"), CompressionMode.Compress)

                    packed.Write("max x\nst\nx <= 8\nend"B)

                let read (content: Stream) (name: string) =
                    Expect.isFalse (File.Exists (content :?> FileStream).Name) "while it is read"
                    LpFile.Read(content, name)

                Expect.equal (ModelSource.Read(scratch.Path "m.lp.gz", read)).RowUpper[0] 8.0 "the model"
            }
        ]
