/// Holds this code to what each release recorded in a folder beside this file, through .ci/record-release.
module internal Trap.Tests.PromisesTests

open System
open System.IO
open System.Text.Json.Nodes
open Expecto
open Trap.Tests.Workspace

/// A copy of a release's files, as its user has them.
let private copyOf (record: string) : Scratch =
    let scratch = new Scratch()

    for file in Directory.GetFiles(record, "*", SearchOption.AllDirectories) do
        File.Copy(file, scratch.Write(Path.GetRelativePath(record, file), ""), overwrite = true)

    let manifest = File.ReadAllText(scratch.Path "study/study.json")

    scratch.Write("study/study.json", manifest.Replace("{RECORD}", scratch.Root.Replace('\\', '/')))
    |> ignore

    scratch

let private succeed (arguments: string list) : Outcome =
    let outcome = trap arguments
    Expect.equal outcome.Code 0 (outcome.Out + outcome.Error)
    outcome

let private print (arguments: string list) : string = (succeed arguments).Out

/// What a result says of its solutions: their names, values, proofs and sets.
let private claims (folder: string) : string list =
    let result = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "result.json")))

    [
        string result["status"]
        for solution in result["solutions"].AsArray() do
            for field in [ "id"; "values"; "proven"; "sets" ] do
                solution[field].ToJsonString()
    ]

let private expectResumedWhole (outcome: Outcome) : unit =
    Expect.isMatch outcome.Error @"(?m)resuming from the journal \(plans: [1-9]\d*, proofs: [1-9]\d*\)\r?$" "resumed"

let private promisesOf (record: string) : Test list =
    let linesOf (name: string) =
        File.ReadAllLines(Path.Combine(record, name))

    [
        for assembly in PublicApi.assemblies do
            test $"%s{assembly} keeps its public API" {
                let lost =
                    set (linesOf $"%s{assembly}.txt")
                    - set (PublicApi.lines AppContext.BaseDirectory assembly)

                Expect.isEmpty lost $"""These are gone or changed:%s{"\n"}%s{String.concat "\n" lost}"""
            }

        test "every command keeps its options" {
            let lost =
                set (PublicApi.options (linesOf "commands.txt"))
                - set (PublicApi.options (PublicApi.commands print))

            Expect.isEmpty lost $"""These are gone:%s{"\n"}%s{String.concat "\n" lost}"""
        }

        test "its workbook is solved again into its result folder, from its journal" {
            use copy = copyOf record

            succeed [ "solve"; copy.Path "factory.xlsx"; "--out"; copy.Path "result" ]
            |> expectResumedWhole

            Expect.equal (claims (copy.Path "result")) (claims (Path.Combine(record, "result"))) "the result"
            Expect.isGreaterThan (FileInfo(copy.Path "result/report.html").Length) 1024L "the report is replaced"
        }

        test "the journal of each published variant is resumed" {
            use copy = copyOf record

            for journal in Directory.GetFiles(copy.Path "journals") do
                let variant = Path.GetFileNameWithoutExtension journal
                File.Copy(journal, copy.Write($"%s{variant}/journal.trap", ""), overwrite = true)

                succeed [ "solve"; copy.Path "tiny"; "--model"; variant; "--out"; copy.Path variant ]
                |> expectResumedWhole
        }

        test "its study is still done, and is summed up as before" {
            use copy = copyOf record
            let study = [ "--out"; copy.Path "study" ]
            Expect.stringContains (succeed ("study" :: "status" :: study)).Out "2 cases: 2 complete" "the status"
            File.Delete(copy.Path "study/fronts.csv")
            succeed ("study" :: "collect" :: study) |> ignore
            Expect.equal (File.ReadAllLines(copy.Path "study/fronts.csv")) (linesOf "study/fronts.csv") "the fronts"
        }
    ]

[<Tests>]
let tests =
    testList
        "released"
        [
            for record in Directory.GetDirectories __SOURCE_DIRECTORY__ do
                testList (Path.GetFileName(record).Replace('.', '-')) (promisesOf record)

            test "the record lists every public addition since then, and nothing else" {
                let added = set (PublicApi.additions AppContext.BaseDirectory print)
                let listed = set (File.ReadLines PublicApi.unreleased)

                let differences =
                    [
                        for line in added - listed -> $"not listed: %s{line}"
                        for line in listed - added -> $"no addition: %s{line}"
                    ]

                Expect.isEmpty
                    differences
                    (String.concat "\n" ("Make it internal, or run .ci/record-api." :: differences))
            }

            test "the version is later than every release's, or else adds nothing to the last" {
                let shown = print [ "--version" ]
                Expect.isMatch shown @"^\d+\.\d+\.\d+( \(commit [0-9a-f]{7}\))?\s*$" "the form"
                let version = System.Version.Parse(shown.Split().[0])

                let last =
                    Directory.GetDirectories __SOURCE_DIRECTORY__
                    |> Seq.map (fun record -> System.Version.Parse(Path.GetFileName record))
                    |> Seq.max

                let addsNothing = Seq.isEmpty (File.ReadLines PublicApi.unreleased)
                Expect.isTrue (version > last || version = last && addsNothing) "Raise it in Directory.Build.props."
            }
        ]
