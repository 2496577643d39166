module internal Trap.Tests.InputMutationTests

open System
open System.IO
open System.IO.Compression
open System.Text
open Expecto
open Trap.Engine
open Trap.Tests.Workspace
open Trap.Tests.Factories

let private splinters =
    [|
        ","
        ";"
        "\t"
        "\""
        "\n"
        "\r"
        "#"
        "-"
        "."
        "%"
        "0"
        "99999999999"
        "1e999"
        "NaN"
        "\000"
        "\u001B"
        "\uFFFE"
        "é"
        "Q4 "
        "/13/"
        "Total"
        "job"
        " cost"
        "<"
        "'="
    |]
    |> Array.map Encoding.UTF8.GetBytes

let private mutateOnce (random: Random) (bytes: byte[]) =
    let start = random.Next(bytes.Length + 1)
    let stop = min bytes.Length (start + random.Next 12)
    let splinter = splinters[random.Next splinters.Length]

    match random.Next 8 with
    | 0 -> bytes[.. start - 1]
    | 1 -> Array.append bytes[.. start - 1] bytes[stop..]
    | 2 -> Array.append bytes[.. stop - 1] bytes[start..]
    | 3 -> Array.concat [ bytes[.. start - 1]; [| byte (random.Next 256) |]; bytes[start + 1 ..] ]
    | 4 -> Array.concat [ bytes[.. start - 1]; splinter; bytes[stop..] ]
    | _ -> Array.concat [ bytes[.. start - 1]; splinter; bytes[start..] ]

let private mutate (random: Random) bytes =
    List.fold (fun bytes _ -> mutateOnce random bytes) bytes [ 0 .. random.Next 2 ]

/// Changes the XML inside, since a changed archive seldom gets past its checksums and offsets.
let private mutateInside (random: Random) (bytes: byte[]) =
    use buffer = new MemoryStream()
    buffer.Write bytes

    using (new ZipArchive(buffer, ZipArchiveMode.Update, true)) (fun zip ->
        let parts =
            [|
                for entry in zip.Entries do
                    if
                        entry.FullName.Contains "sheet"
                        || entry.FullName.Contains "shared"
                        || entry.Name = "content.xml"
                    then
                        entry
            |]

        use part = parts[random.Next parts.Length].Open()
        let xml = Array.zeroCreate (int part.Length)
        part.ReadExactly(Span xml)

        let digits =
            [|
                for i in 0 .. xml.Length - 1 do
                    if Char.IsAsciiDigit(char xml[i]) then
                        i
            |]

        xml[digits[random.Next digits.Length]] <- "0123456789-E"B[random.Next 12]
        part.SetLength 0L
        part.Write(if random.Next 2 = 0 then xml else mutate random xml))

    buffer.ToArray()

/// Each mutant must be a sound factory or a printable refusal, and both must occur.
let private survive rounds (input: string) (files: string[]) change =
    let random = Random 20271

    let printable (text: string) =
        text |> Seq.forall (fun c -> c = '\n' || c = '\r' || not (Char.IsControl c))

    let outcomes =
        [
            for round in 1..rounds do
                let file = files[random.Next files.Length]
                let original = File.ReadAllBytes file
                File.WriteAllBytes(file, (change random original: byte[]))

                try
                    let factory, warnings = readWith ReadOptions.Default input

                    // The With methods check every value and duplicate again, apart from the readers.
                    factory
                        .WithRoutes(factory.Routes)
                        .WithDemand(Func<_, _, _>(fun j t -> factory.Demand(j, t)))
                        .WithThreshold(Func<_, _> factory.Threshold)
                    |> FactorySummary.Lines
                    |> String.concat warnings
                    |> Ok
                with :? InputException as error ->
                    Expect.isMatch error.Message @"\.(csv|xls|ods|txt)" $"round %d{round} names its file"
                    Error error.Message

                File.WriteAllBytes(file, original)
        ]

    for Ok text | Error text in outcomes do
        Expect.isTrue (printable text) text

    Expect.isTrue
        (List.exists Result.isOk outcomes && List.exists Result.isError outcomes)
        "some are read and some refused"

[<Tests>]
let tests =
    testList
        "input"
        [
            for name, changes in
                [
                    "long", []
                    "wide and dated",
                    [
                        "demand", "job;31/12/2027;Jan 1, 2028\nShaft;1.200,0;3"
                        "capacity", withPeriods "2027-12-31" "1.1.2028" capacity
                    ]
                ] do
                test $"mutated CSV files, %s{name}" {
                    use scratch = new Scratch()
                    let folder = writeFolder scratch changes
                    survive 600 folder (Array.sort (Directory.GetFiles folder)) mutate
                }

            test "mutated exports" {
                use scratch = new Scratch()

                let changes =
                    [
                        "routings",
                        "Part,Op,machine,Setup,Unit,Zeit,Per,qualified,Deleted\n"
                        + "Hub,10,Mill,5,MIN,0.125,10,yes,\nHub,20,Lathe,1:30,H,2,1,yes,"
                        "demand",
                        "<table><tr><td>Part<td>Due date<td>Qty (k)"
                        + "<tr><td rowspan=2>Hub<td>17.01.2027<td>1.5<tr><td>2027-W07<td>2"
                        "capacity", "-----\n|machine|OEE|2027-01|2027-02|\n|Mill|80%|9|9|\n|Lathe|0.5|7|7|"
                        "columns", "sheet,header,means,unit\nrout*,Zeit,hours,min\ncapacity,,,h"
                    ]

                let folder = writeFolder scratch changes
                survive 400 folder (Array.sort (Directory.GetFiles folder)) mutate
            }

            for name, change in [ "sample-export.xls", mutate; "sample-export.ods", mutateInside ] do
                test $"mutated %s{name}" {
                    use scratch = new Scratch()
                    File.Copy(fixture name, scratch.Path name)
                    survive 60 (scratch.Path name) [| scratch.Path name |] change
                }

            test "mutated GKN files" {
                use scratch = new Scratch()
                let path = writeGkn scratch gknConstant gknInstance
                survive 1000 path [| path; scratch.Path "constant_data.csv" |] mutate
            }

            test "mutated workbooks" {
                use scratch = new Scratch()
                let path = writeWorkbook scratch [] ignore

                survive 400 path [| path |] (fun random ->
                    if random.Next 4 = 0 then
                        mutate random
                    else
                        mutateInside random)
            }
        ]
