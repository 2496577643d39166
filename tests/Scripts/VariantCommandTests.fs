module internal Trap.Tests.VariantCommandTests

open System.IO
open Expecto
open Trap.Cli
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Workspace

let private expectRefusal (part: string) (arguments: string list) =
    let outcome = trap arguments
    Expect.equal outcome.Code 2 outcome.Error
    Expect.stringContains outcome.Error part "the message"

[<Tests>]
let tests =
    testList
        "variant commands"
        [
            test "list shows every script in scripts/variants, with its options" {
                let listed = (trap [ "list" ]).Out
                Expect.stringContains listed "--set budget=40" "an option"

                for script in Directory.GetFiles(Path.Combine(checkout, "scripts", "variants"), "*.fsx") do
                    Expect.stringContains listed (Path.GetFileNameWithoutExtension script + " ") "a variant"
            }
            test "the help lists every command in cli/Commands" {
                let help = (trap [ "--help" ]).Out

                for file in Directory.GetFiles(Path.Combine(checkout, "cli", "Commands")) do
                    if File.ReadAllText(file).Contains "let command:" then
                        let name = Path.GetFileNameWithoutExtension(file).ToLowerInvariant()
                        Expect.stringContains help $"  %s{name} " "a line in Program.commands"
            }
            test "new never overwrites" {
                use scratch = new Scratch()
                let mine = scratch.Write("mine.fsx", "my work")
                expectRefusal "is there already" [ "new"; mine ]
                expectRefusal "not the name of a script" [ "new"; scratch.Path "mine.txt" ]
                Expect.equal (File.ReadAllText mine) "my work" "the file"
            }
            test "export writes the variant with its options, and replaces files only when told" {
                use scratch = new Scratch()
                let lp, mop = scratch.Path "m.lp", scratch.Path "m.mop"

                let export =
                    [
                        "export"
                        ShaftFactory.write scratch
                        "--out"
                        lp
                        "--out"
                        mop
                        "--gamma"
                        "7"
                    ]

                let outcome =
                    trap (export @ [ "--model"; "spread-qualifications"; "--set"; "most=5" ])

                Expect.equal outcome.Code 0 outcome.Error
                let model = MopFile.Read mop
                let rows = List.init model.RowCount model.DescribeRow
                Expect.contains rows "spread[Mill]: z[Shaft,Mill,1] + z[Shaft,Mill,2] <= 5" "the variant's row"
                Expect.contains rows "2f[1]: z[Shaft,Mill,1] <= 7" "gamma"
                expectRefusal "--force" export
                expectRefusal "the input itself" [ "export"; mop; "--out"; mop; "--force" ]
                Expect.stringContains (File.ReadAllText lp) "spread(Mill)" "kept"
                Expect.equal (trap (export @ [ "--force" ])).Code 0 "forced"
                Expect.isFalse (File.ReadAllText(lp).Contains "spread") "replaced"
            }
            test "dual-sourcing takes jobs and periods from its table" {
                use scratch = new Scratch()
                let input = ShaftFactory.write scratch

                let withTable (text: string) =
                    scratch.Write("shaft/dual-sourcing.csv", text) |> ignore

                    Published.find "dual-sourcing"
                    |> Variant.read [] input
                    |> Model.showRow "ready in time" [ "Shaft"; "Mill" ]

                Expect.stringEnds
                    (withTable "job;period\nShaft;2\nShaft;1\n")
                    "- z[Shaft,Mill,1] <= 0"
                    "the earlier period"

                Expect.stringEnds (withTable "job,note\nShaft,urgent\n") "- z[Shaft,Mill,2] <= 0" "the last by default"

                Expect.stringContains
                    (refusal (fun () -> withTable "job,period\nShafd,1\n"))
                    "dual-sourcing.csv, line 2"
                    "a slip"
            }
            test "a table that the input lacks is refused by name" {
                use scratch = new Scratch()

                let variant =
                    Variant.define "" [] (fun input -> input.Table("prices", "job") |> fun _ -> Model.empty)

                Expect.stringContains
                    (refusal (fun () -> Variant.read [] (ShaftFactory.write scratch) variant))
                    "prices"
                    "on disk"

                Expect.stringContains
                    (refusal (fun () -> Variant.model [] (SampleFactory.Load()) variant))
                    "prices"
                    "in memory"
            }
            test "several models combine, and two that clash are refused by name" {
                use scratch = new Scratch()
                let input, out = ShaftFactory.write scratch, scratch.Path "out"

                let solve (options: string) =
                    "solve" :: input :: "--out" :: out :: List.ofArray (options.Split ' ')

                let both =
                    trap (solve "--model yearly-budget --model machine-hours --set budget=8 --set rate=1")

                Expect.isMatch
                    both.Out
                    @"S1 +0\.40* +180 +180 .*\s+excess:"
                    "the one plan within the budget, with its hours"

                expectRefusal "overrun-budget and cvar cannot be combined" (solve "--model overrun-budget --model cvar")
            }
            test "the SDK of this .NET is preferred, and its absence is explained" {
                use scratch = new Scratch()
                let host, major = scratch.Write("dotnet", ""), System.Environment.Version.Major

                let install (version: string) =
                    scratch.Write(Path.Combine("sdk", version, "FSharp", "fsc.dll"), "")

                install "8.0.400" |> ignore
                Expect.stringContains (refusal (fun () -> Sdk.find [ host ])) "needs the .NET SDK" "too old"

                let installed =
                    List.map install [ $"%d{major}.0.400"; $"%d{major}.0.100"; $"%d{major + 1}.0.100-rc.1" ]

                Expect.equal (Sdk.find [ scratch.Path "absent"; host ]).Compiler installed.Head "chosen"
            }
        ]
