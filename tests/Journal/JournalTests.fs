module internal Trap.Tests.JournalTests

open System
open System.Collections.Concurrent
open System.Diagnostics
open System.IO
open System.Threading
open System.Threading.Tasks
open Expecto
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Workspace

let private journalIn (scratch: Scratch) = scratch.Path Journal.FileName

/// The result of a run with a journal, and its lines of progress.
let private solveIn (scratch: Scratch) (options: SolveOptions) (model: LinearModel) =
    let lines = ConcurrentQueue<string>()
    options.JournalFolder <- scratch.Root
    options.Progress <- Action<string> lines.Enqueue
    let result = Optimiser.Solve(model, options)
    result, String.Join('\n', lines)

let private knapsackIn scratch capacity =
    solveIn scratch (SolveOptions()) (Knapsack.model capacity)

let private expectFront capacity (result: SolveResult) =
    Expect.equal result.Status Status.Complete "status"
    Expect.equal (set [ for found in result.Solutions -> List.ofSeq found.Values ]) (Knapsack.front capacity) "front"

/// All that a result claims.
let private claims (result: SolveResult) =
    result.Status,
    [
        for found in result.Solutions ->
            [ for value in found.Values -> Math.Round(value, 6) ], found.Proven, List.ofSeq found.Sets
    ],
    [ for swap in result.Replacements -> swap.Of.Id, swap.By.Id, swap.Gain ]

/// Where each record starts, read as docs/resuming.md describes the file.
let private recordStarts (journal: byte[]) =
    Array.IndexOf(journal, '\n'B) + 1
    |> List.unfold (fun start ->
        if start < journal.Length then
            Some(start, start + 8 + BitConverter.ToInt32(journal, start))
        else
            None)

/// Machine A is full. B is cheaper than C but far dearer at worst, so C replaces it. D is cheap and slow.
let private writeFactory (scratch: Scratch) =
    for table, lines in
        [
            "routings",
            "job,machine,hours,qualified,nominal_cost,worst_cost\nj,A,1,yes,,\nj,B,1,no,4,12\nj,C,1,no,5,6\nj,D,4,no,2,3"
            "demand", "job,period,quantity\nj,1,10"
            "capacity", "machine,period,hours\nA,1,10\nB,1,10\nC,1,10\nD,1,10"
            "settings", "name,value\ntau,2\nthreshold,0.4"
        ] do
        scratch.Write($"factory/%s{table}.csv", lines) |> ignore

    scratch.Path "factory"

let private expectResumesFromEveryCut (method: Method) =
    use scratch = new Scratch()
    let model = FactoryReader.Read(writeFactory scratch) |> Trap.robust |> Model.compile

    let solve () =
        fst (solveIn scratch (SolveOptions(Method = method, Epsilon = [| 0.05; 1.0 |])) model)

    let unbroken = solve ()
    Expect.equal [ for swap in unbroken.Replacements -> swap.Gain ] [ 5.0 ] "C replaces B"
    let journal = File.ReadAllBytes(journalIn scratch)
    let starts = recordStarts journal
    Expect.isGreaterThan starts.Length 5 "there is something to cut"

    // The methods share the reading. One is cut at every record, and all within some records' length, checksum or content.
    let inside =
        List.chunkBySize 6 starts |> List.mapi (fun i run -> run.Head + 2 + 4 * (i % 3))

    for cut in (if method = Method.ThreeStage then 9 :: starts else []) @ inside do
        File.WriteAllBytes(journalIn scratch, Array.truncate cut journal)
        Expect.equal (claims (solve ())) (claims unbroken) $"cut at byte %d{cut}"
        Expect.equal (solve ()).Statistics.Solves 0 $"the journal is whole again after a cut at byte %d{cut}"

/// Takes what fits, as a disk does, and then fails.
type private SmallDisk(room: int) =
    inherit MemoryStream()
    member val Room = room with get, set

    override this.Write(bytes: byte[], offset: int, count: int) =
        let fits = min count (max 0 (this.Room - int this.Position))
        base.Write(bytes, offset, fits)

        if fits < count then
            raise (IOException "No space left on device")

let private startTrap (arguments: string list) =
    let trap = Path.Combine(AppContext.BaseDirectory, "trap.dll")

    Process.Start(
        ProcessStartInfo("dotnet", trap :: arguments, RedirectStandardOutput = true, RedirectStandardError = true)
    )

[<Tests>]
let tests =
    testList
        "journal"
        [
            for method in [ Method.ThreeStage; Method.AllEfficient; Method.QuadrantShrinking ] do
                test $"%O{method} resumes from any cut to the unbroken result" { expectResumesFromEveryCut method }

            test "a process that is killed again and again ends with the unbroken result" {
                use scratch = new Scratch()
                let input = writeFactory scratch

                let solveTo out =
                    [ "solve"; input; "--method"; "all-efficient"; "--out"; scratch.Path out ]

                for proofs in 1..3 do
                    use child = startTrap (solveTo "killed")

                    Seq.initInfinite (fun _ -> child.StandardError.ReadLine())
                    |> Seq.takeWhile (isNull >> not)
                    |> Seq.filter _.Contains("proven: ")
                    |> Seq.item (proofs - 1)
                    |> ignore

                    child.Kill()
                    child.WaitForExit()

                let resumed, unbroken = trap (solveTo "killed"), trap (solveTo "unbroken")
                let table (outcome: Workspace.Outcome) = outcome.Out.Split("Complete: ").[0]
                Expect.equal resumed.Code 0 resumed.Error
                Expect.stringContains resumed.Error "resuming from the journal" "it says so"
                Expect.equal (table resumed) (table unbroken) "the same solutions and sets"
            }

            test "a resumed run need not find its hot machines again" {
                use scratch = new Scratch()
                let model = FactoryReader.Read(writeFactory scratch) |> Trap.robust |> Model.compile

                let solve () =
                    fst (solveIn scratch (SolveOptions()) model)

                let unbroken = solve ()
                let journal = File.ReadAllBytes(journalIn scratch)
                let starts = recordStarts journal @ [ journal.Length ]

                let keyAndHeat =
                    [|
                        yield! journal[.. starts[1] - 1]
                        for start, next in List.pairwise starts.Tail do
                            if journal[start + 8] = 3uy then
                                yield! journal[start .. next - 1]
                    |]

                File.WriteAllBytes(journalIn scratch, keyAndHeat)
                let resumed = solve ()
                Expect.equal (claims resumed) (claims unbroken) "the same result"
                Expect.isLessThan resumed.Statistics.Solves unbroken.Statistics.Solves "with no proof to go on"
            }

            test "a journal of format 1 still answers its model" {
                use scratch = new Scratch()
                File.Copy(Path.Combine(__SOURCE_DIRECTORY__, "format-1.trap"), journalIn scratch)
                let result, lines = knapsackIn scratch 15.0
                expectFront 15.0 result
                Expect.stringContains lines "resuming" "it is read"
                Expect.isFalse (lines.Contains "damaged") "to its end"
                Expect.isLessThan result.Statistics.Solves result.Solutions.Count "its proofs are used"
            }

            test "a changed model starts afresh" {
                use scratch = new Scratch()
                knapsackIn scratch 15.0 |> ignore
                let result, lines = knapsackIn scratch 16.0
                Expect.notEqual (Knapsack.front 15.0) (Knapsack.front 16.0) "the change matters"
                expectFront 16.0 result
                Expect.stringContains lines "starting afresh: the journal was of another model" "it says so"
            }

            test "the key follows every number of the model and the options that matter" {
                let keyOf (options: SolveOptions) (changed: int) =
                    let at place usual =
                        if place = changed then usual + 1.0 else usual

                    let builder = ModelBuilder()
                    let x = builder.AddVariable("x", at 0 0.0, at 1 5.0, (changed = 2))
                    let y = builder.AddVariable "y"
                    builder.AddRow("row", [ Term((if changed = 3 then y else x), at 4 2.0) ], at 5 1.0, at 6 9.0)
                    let sense = if changed = 7 then Sense.Maximise else Sense.Minimise
                    builder.AddObjective("cost", sense, [ Term((if changed = 8 then y else x), at 9 3.0) ])
                    Convert.ToHexString(RunKey.Of(builder.Build(), options))

                let keys =
                    [
                        for changed in -1 .. 9 do
                            keyOf (SolveOptions()) changed
                        keyOf (SolveOptions(Method = Method.AllEfficient)) -1
                        keyOf (SolveOptions(Solver = SolverKind.CpSat)) -1
                        keyOf (SolveOptions(Reduction = false)) -1
                        keyOf (SolveOptions(Resolution = 0.1)) -1
                    ]

                Expect.equal (List.distinct keys) keys "all differ"
                Expect.equal (keyOf (SolveOptions(TimeLimit = 5.0, Kappa = 2.0)) -1) keys.Head "limits do not count"
            }

            test "a flipped bit in a record is noticed" {
                use scratch = new Scratch()
                knapsackIn scratch 8.0 |> ignore
                let journal = File.ReadAllBytes(journalIn scratch)

                for start in List.take 6 (List.tail (recordStarts journal)) do
                    File.WriteAllBytes(
                        journalIn scratch,
                        Array.updateAt (start + 10) (journal[start + 10] ^^^ 4uy) journal
                    )

                    let result, lines = knapsackIn scratch 8.0
                    expectFront 8.0 result
                    Expect.stringContains lines "damaged" "it says so"
            }

            test "a plan that breaks a row discredits the journal" {
                use scratch = new Scratch()
                knapsackIn scratch 15.0 |> ignore

                do
                    use file = new JournalFile(File.Open(journalIn scratch, FileMode.Open), "journal")
                    file.Read() |> ignore

                    file.Append(
                        ReadOnlySpan(Facts.Encode(Assignment([| 0..6 |], [| yield! Array.create 6 1.0; 0.5 |])))
                    )

                let result, lines = knapsackIn scratch 15.0
                expectFront 15.0 result
                Expect.stringContains lines "does not bear out" "it says so"
            }

            test "a run that is stopped while it reads the journal leaves it whole" {
                use scratch = new Scratch()
                knapsackIn scratch 15.0 |> ignore
                let before = File.ReadAllBytes(journalIn scratch)
                let options = SolveOptions(JournalFolder = scratch.Root)
                let result = Optimiser.Solve(Knapsack.model 15.0, options, CancellationToken true)
                Expect.equal result.Status Status.Partial "stopped"
                Expect.equal (File.ReadAllBytes(journalIn scratch)) before "unchanged"
            }

            for content, cause in [ "Dear diary", "not a journal"; "Trap journal, format 12\n...", "newer Trap" ] do
                test $"a file that is %s{cause} is left alone" {
                    use scratch = new Scratch()
                    let path = scratch.Write(Journal.FileName, content)
                    Expect.stringContains (refusal (fun () -> knapsackIn scratch 15.0)) cause "the cause"
                    Expect.equal (File.ReadAllText path) content "unchanged"
                    Expect.isFalse (FolderLock.IsHeld(scratch.Root, FolderLock.Result)) "the lock is released"
                }

            test "a full disk costs only the facts that found no room" {
                let model = Knapsack.model 15.0
                let space, key = ObjectiveSpace(model, Nullable()), RunKey.Of(model, SolveOptions())
                let regionUpTo (most: float) = space.Everything.With(0, most)

                let resume (disk: Stream) (report: string -> unit) =
                    let journal =
                        new Journal(new JournalFile(disk, "journal"), Task.FromResult key, RunRecord report)

                    let knowledge = Knowledge space

                    journal.Resume(space, knowledge, (fun _ -> true), CancellationToken.None)
                    |> ignore

                    journal, knowledge

                // The heading and the key take 63 bytes, and each region 34.
                for room in 0..130 do
                    let disk, lines = new SmallDisk(room), ResizeArray()
                    let journal, _ = resume disk lines.Add
                    [ -30.0; -29.0; -28.0 ] |> List.iter (regionUpTo >> journal.AddEmpty)
                    Expect.hasCountOf lines 1u _.Contains("No space left") "one warning"

                    let proves most =
                        (snd (resume (new MemoryStream(disk.ToArray())) ignore)).IsEmpty(regionUpTo most)

                    Expect.equal (proves -30.0, proves -29.0) (room >= 97, false) "what fitted is kept"
                    disk.Room <- 1000
                    journal.AddEmpty(regionUpTo -27.0)
                    Expect.isTrue (proves -27.0) "with room, the journal goes on"
            }

            test "a second run can neither solve nor write in a folder that is in use" {
                use scratch = new Scratch()
                let result, _ = knapsackIn scratch 15.0

                let write () =
                    ResultFolder.Write(Run(result, null, "input", "model", []), scratch.Root)

                using (FolderLock.Take scratch.Root) (fun _ ->
                    Expect.stringContains (refusal (fun () -> knapsackIn scratch 16.0)) "Another run" "solving"
                    Expect.stringContains (refusal write) "Another run" "writing")

                Expect.equal (fst (knapsackIn scratch 15.0)).Statistics.Solves 0 "the journal is untouched"
            }
        ]
