/// What a script does with its command line under dotnet fsi.
module internal Trap.Tests.ScriptRunTests

open System.IO
open Expecto
open Trap.Cli
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Expectations
open Trap.Tests.Workspace

/// Runs the paper's model as mine.fsx, whose usual input is the shaft factory.
let private run (scratch: Scratch) (words: string list) =
    use said = new StringWriter()
    let writer = TextWriter.Synchronized said

    let terminal =
        {
            Out = writer
            Error = writer
            Live = false
        }

    let defaults: ScriptRun.Defaults =
        {
            Input = (fun () -> ShaftFactory.write scratch)
            WritesFiles = false
        }

    let code, outcome =
        ScriptRun.solve terminal defaults "mine.fsx" words (Variant.published "robust")

    code, outcome, string said

[<Tests>]
let tests =
    testList
        "a script under dotnet fsi"
        [
            test "its arguments follow its name" {
                Expect.equal
                    (ScriptRun.split [ "fsi.dll"; "--load:a.fsx"; "v.fsx"; "--"; "in"; "--set"; "a=b" ])
                    (Some("v.fsx", [ "in"; "--set"; "a=b" ]))
                    "split"
            }
            test "its help lists the options of solve" {
                use scratch = new Scratch()

                let optionsIn (help: string) =
                    [
                        for found in System.Text.RegularExpressions.Regex.Matches(help, @"(?m)^ +--[\w-]+") ->
                            found.Value
                    ]

                let _, _, help = run scratch [ "--help" ]
                Expect.contains (optionsIn help) "    --tolerance" "one of them"
                Expect.equal (optionsIn help) (optionsIn (trap [ "solve"; "--help" ]).Out) "all of them"
            }
            test "the options change the data, the model and the search" {
                use scratch = new Scratch()

                let words =
                    "--threshold 0.8 --model machine-hours --set rate=1 --lexicographic nominal --time-limit 60"

                let code, outcome, said = run scratch (List.ofArray (words.Split ' '))
                Expect.equal (code, outcome.Value.Status) (0, Status.Selected) said
                Expect.equal (pointsOf outcome.Value.Solutions) [ [ 0.2; 180.0; 180.0 ] ] "the plan"
                Expect.equal (outcome.Value.Values(outcome.Value.Solutions.Head, "n") |> List.map snd) [ 0.1; 0.1 ] "n"
                Expect.isFalse (said.Contains "writing") "no files"
            }
            test "it exits as the command does, and writes where --out says" {
                use scratch = new Scratch()
                let code, _, said = run scratch [ "--tau"; "0"; "--out"; scratch.Path "out" ]
                Expect.equal (code, File.Exists(scratch.Path "out/result.json")) (3, true) said
                let refused, _, message = run scratch [ "--tolerence"; "1" ]
                Expect.equal refused 2 message
                Expect.stringContains message "See dotnet fsi mine.fsx --help." "the hint"
            }
        ]
