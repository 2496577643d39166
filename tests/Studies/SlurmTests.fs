/// Slurm's commands are faked here. .ci/slurm runs the real ones.
module internal Trap.Tests.SlurmTests

open System
open System.Collections.Generic
open System.IO
open Expecto
open Trap.Engine
open Trap.Tests.Workspace

type private FakeSlurm(config: string) =
    member val Submitted = ResizeArray<string list>()
    /// The queue of each cluster. The default one has an empty name.
    member val Queues = Dictionary(dict [ for name in [ ""; "north"; "south" ] -> name, Dictionary<string, string>() ])
    /// The cluster that takes the next array.
    member val Target = "" with get, set
    member val MostArrays = 100 with get, set
    member val IsDown = false with get, set

    member this.Queue = this.Queues[this.Target]

    member this.Arrays =
        [
            for command in this.Submitted -> command |> List.find _.StartsWith("--array=")
        ]

    member this.Answer(command: IReadOnlyList<string>) =
        match command[0] with
        | _ when this.IsDown -> raise (InputException "Unable to contact slurm controller")
        | "scontrol" -> config
        | "squeue" ->
            let named = command |> Seq.tryFind _.StartsWith("--clusters=")
            let cluster = named |> Option.map _.Split('=').[1] |> Option.defaultValue ""

            String.concat
                "\n"
                [
                    if named.IsSome then
                        $"CLUSTER: %s{cluster}"
                    for task in this.Queues[cluster] do
                        $"%s{task.Key} %s{task.Value}"
                ]
        | _ when this.Submitted.Count = this.MostArrays -> raise (InputException "QOSMaxSubmitJobPerUserLimit")
        | _ ->
            this.Submitted.Add(List.ofSeq command)
            let last = (List.last this.Arrays).Split([| '-'; '%' |]).[3]

            for index in 0 .. int last do
                this.Queue[$"%d{this.Submitted.Count}_%d{index}"] <- "PENDING"

            let cluster = if this.Target = "" then "" else $";%s{this.Target}"
            $"Billed to your project.\n%d{this.Submitted.Count}%s{cluster}\n"

    member this.Cluster = SlurmCluster(fun command -> this.Answer command)

let private fiveCases (scratch: Scratch) =
    Study(scratch.Path "out").Inputs([ scratch.Write("in.mop", "") ]).Vary("tau", [ 1..5 ])

let private states (result: StudyResult) =
    String.Join(' ', [ for found in result.Cases -> found.State ])

[<Tests>]
let tests =
    testList
        "slurm"
        [
            for config, arrays in
                [
                    "MaxArraySize            = 1001", [ "0-4" ]
                    "MaxArraySize = 2\nMaxJobCount = 1", [ "0-1"; "0-1"; "0-0" ]
                    "MaxArraySize = 9\nSchedulerParameters = defer,max_array_tasks=3", [ "0-2"; "0-1" ]
                ] do
                test $"five cases go in %d{arrays.Length} arrays where the limit says so" {
                    use scratch = new Scratch()
                    let slurm = FakeSlurm config
                    let result = (fiveCases scratch).Submit(SlurmOptions(), slurm.Cluster)
                    Expect.equal slurm.Arrays (List.map ((+) "--array=") arrays) "arrays"
                    Expect.equal (states result) "Queued Queued Queued Queued Queued" "states"
                }

            test "only what has left the queue is resubmitted, with the earlier options" {
                use scratch = new Scratch()
                let slurm, stored = FakeSlurm "", Study(scratch.Path "out")

                let options =
                    SlurmOptions(Partition = "short", Account = "a b", Time = "5", Memory = "2G", Jobs = 4)

                (fiveCases scratch).Submit(options, slurm.Cluster) |> ignore
                slurm.Queue["1_0"] <- "RUNNING"
                slurm.Queue["1_1"] <- "OUT_OF_MEMORY"
                slurm.Queue["1_2"] <- "SUSPENDED"
                slurm.Queue.Remove "1_3" |> ignore
                let status = stored.Status slurm.Cluster
                Expect.equal (states status) "Running Failed Queued Failed Queued" "status"
                Expect.stringContains status.Cases[1].Message "OUT_OF_MEMORY" "the cause"

                let again = stored.Submit(SlurmOptions(Memory = "8G"), slurm.Cluster)
                Expect.equal (states again) "Running Queued Queued Queued Queued" "after"

                Expect.containsAll
                    slurm.Submitted[1]
                    [
                        "--array=0-1%4"
                        "--partition=short"
                        "--account=a b"
                        "--time=5"
                        "--mem=8G"
                    ]
                    "options"
            }

            test "a task is looked for on the cluster that took it" {
                use scratch = new Scratch()
                let slurm, study = FakeSlurm("", Target = "north"), fiveCases scratch

                let submit () =
                    study.Submit(SlurmOptions(), slurm.Cluster)

                submit () |> ignore
                Expect.equal (states (submit ())) "Queued Queued Queued Queued Queued" "a second submit"
                Expect.hasLength slurm.Submitted 1 "nothing is submitted twice"

                for lost, next in [ "1_0", "south"; "1_1", "" ] do
                    slurm.Queues["north"].Remove lost |> ignore
                    slurm.Target <- next
                    submit () |> ignore

                // Another cluster's job of the same number says nothing of this one.
                slurm.Queues["south"].["1_2"] <- "FAILED"
                let messages = [ for found in (submit ()).Cases -> found.Message ]
                Expect.hasLength slurm.Submitted 3 "only the lost cases are submitted again"

                Expect.equal
                    messages[..2]
                    [
                        "Slurm task 2_0 on cluster south."
                        "Slurm task 3_0."
                        "Slurm task 1_2 on cluster north."
                    ]
                    "places"
            }

            test "a record of tasks without clusters is looked up on the default one" {
                use scratch = new Scratch()
                let slurm, study = FakeSlurm "", fiveCases scratch
                study.Submit(SlurmOptions(), slurm.Cluster) |> ignore

                let record =
                    Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(scratch.Path "out/slurm.json"))

                Expect.isTrue (record.AsObject().Remove "clusters") "the field that release 0.1.0 lacks"
                scratch.Write("out/slurm.json", record.ToJsonString()) |> ignore
                Expect.equal (states (study.Status slurm.Cluster)) "Queued Queued Queued Queued Queued" "states"
            }

            test "an array that Slurm refuses does not lose those before it" {
                use scratch = new Scratch()
                let slurm = FakeSlurm("MaxArraySize = 3", MostArrays = 1)

                let submit () =
                    (fiveCases scratch).Submit(SlurmOptions(), slurm.Cluster)

                Expect.stringContains (refusal submit) "QOSMax" "Slurm's words"
                slurm.MostArrays <- 9
                submit () |> ignore
                Expect.equal slurm.Arrays [ "--array=0-2"; "--array=0-1" ] "each case once"
            }

            test "while Slurm is silent, nothing is submitted or called lost" {
                use scratch = new Scratch()
                let slurm, study = FakeSlurm "", fiveCases scratch
                study.Submit(SlurmOptions(), slurm.Cluster) |> ignore
                slurm.IsDown <- true

                Expect.stringContains
                    (refusal (fun () -> study.Submit(SlurmOptions(), slurm.Cluster)))
                    "contact"
                    "submit"

                Expect.stringContains (study.Status slurm.Cluster).Cases[0].Message "may still be with Slurm" "status"
            }

            test "a cluster without arrays is refused" {
                let cluster = (FakeSlurm "MaxArraySize = 0").Cluster
                Expect.stringContains (refusal cluster.LargestArray) "no job arrays" "the cause"
            }

            test "the batch script hands over any path as it is" {
                if OperatingSystem.IsWindows() then
                    skiptest "Slurm's nodes run sh"

                use scratch = new Scratch()
                let folder = scratch.Path "it's \"50%a\" $HOME `pwd`"

                let script =
                    ArrayScript(folder, TrapProgram [ "printf"; "%s\n" ], [ "first"; "second" ])

                let outcome = execute "env" [ "SLURM_ARRAY_TASK_ID=1"; "sh"; script.Save() ]
                Expect.equal outcome.Out $"study\ncase\nsecond\n--out\n%s{folder}\n" "arguments"
                Expect.stringEnds script.OutputPattern "50%%a\" $HOME `pwd`/slurm/%A_%a.log" "the log's pattern"
            }
        ]
