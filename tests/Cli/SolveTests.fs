module internal Trap.Tests.SolveTests

open System
open System.IO
open System.Text.Json
open Expecto
open Trap.Tests.Workspace

let private writeFactory (scratch: Scratch) (quantity: string) =
    scratch.Write(
        "in/routings.csv",
        "job,machine,hours,qualified,nominal_cost,worst_cost\nturn,A,4.4,yes,,\nturn,B,4.4,no,3,5\n"
    )
    |> ignore

    scratch.Write("in/demand.csv", $"job,period,quantity\nturn,1,%s{quantity}\n")
    |> ignore

    scratch.Write("in/capacity.csv", "machine,period,hours\nA,1,13.2\nB,1,13.2\n")
    |> ignore

    scratch.Path "in"

let private statusIn (folder: string) =
    use json = JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "result.json")))
    json.RootElement.GetProperty("status").GetString()

/// Instance 6 always; the rest, and the further options, where TRAP_SLOW_TESTS is set.
let private gknRuns =
    [
        "6", [ "--epsilon"; "0.05,4" ], [ "--epsilon"; "0.05,4" ]
        if TinyModels.isThorough then
            for instance in [ "2"; "4"; "6"; "7"; "10" ] do
                instance, [], []
                instance, [ "--method"; "all-efficient" ], [ "--all-efficient" ]

            "7", [ "--method"; "quadrant-shrinking" ], [ "--all-efficient" ]
    ]

[<Tests>]
let tests =
    testList
        "trap solve"
        [
            for instance, options, checks in gknRuns do
                test $"""GKN instance %s{instance} gives its reference front %s{String.Join(" ", options)}""" {
                    use scratch = new Scratch()
                    let input = shared $"data/gkn/Instances/%s{instance}.csv"
                    let outcome = trap ([ "solve"; input; "--out"; scratch.Root ] @ options)
                    Expect.equal outcome.Code 0 outcome.Error

                    expectChecked
                        input
                        scratch.Root
                        ([ "--front"; shared $"data/gkn/fronts/%s{instance}.txt" ] @ checks)
                }

            test "a lot that keeps large jobs from being split leaves the master small" {
                if not TinyModels.isThorough then
                    skiptest "set TRAP_SLOW_TESTS to run this"

                use scratch = new Scratch()
                let input = shared "data/gkn/Instances/2.csv"

                let outcome =
                    trap
                        [
                            "solve"
                            input
                            "--model"
                            "minimum-lot"
                            "--set"
                            "lot=40"
                            "--out"
                            scratch.Root
                        ]

                Expect.equal outcome.Code 0 outcome.Error
                Expect.isMatch outcome.Out @"saw at most (1,)?\d{3} of" "under 2,000 variables"
                expectChecked input scratch.Root []
            }

            for method in [ "three-stage"; "all-efficient"; "quadrant-shrinking" ] do
                test $"%s{method} passes the checker's own enumeration on tiny factories" {
                    for seed in TinyModels.seeds 3 do
                        use scratch = new Scratch()
                        Trap.Engine.FactoryWriter.Write(TinyFactories.create seed, scratch.Path "in")

                        trap [ "solve"; scratch.Path "in"; "--out"; scratch.Path "out"; "--method"; method ]
                        |> ignore

                        let checks =
                            "--enumerate" :: (if method = "three-stage" then [] else [ "--all-efficient" ])

                        expectChecked (scratch.Path "in") (scratch.Path "out") checks
                }

            test "an LP file is solved" {
                use scratch = new Scratch()

                let model =
                    scratch.Write("one.lp", "Maximize\n gain: 3 a\nSubject To\n room: a <= 2\nEnd\n")

                let outcome = trap [ "solve"; model; "--out"; scratch.Path "out" ]
                Expect.isMatch outcome.Out @"S1 +6\b" outcome.Error
            }

            test "three pieces of 4.4 hours fit in 13.2" {
                use scratch = new Scratch()

                let outcome =
                    trap [ "solve"; writeFactory scratch "6"; "--out"; scratch.Path "out" ]

                Expect.equal (outcome.Code, statusIn (scratch.Path "out")) (0, "complete") outcome.Error
            }

            test "an infeasible factory exits 3 and says so in its result" {
                use scratch = new Scratch()

                let outcome =
                    trap [ "solve"; writeFactory scratch "7"; "--out"; scratch.Path "out" ]

                Expect.equal (outcome.Code, statusIn (scratch.Path "out")) (3, "infeasible") outcome.Error
            }

            test "a time limit that is over at once exits 4 with a partial result" {
                use scratch = new Scratch()

                let outcome =
                    trap
                        [
                            "solve"
                            writeFactory scratch "6"
                            "--out"
                            scratch.Path "out"
                            "--time-limit"
                            "1e-9"
                        ]

                Expect.equal (outcome.Code, statusIn (scratch.Path "out")) (4, "partial") outcome.Error
            }

            test "a malformed file exits 2 with its name, line and cause, and writes nothing" {
                use scratch = new Scratch()

                let outcome =
                    trap [ "solve"; writeFactory scratch "many"; "--out"; scratch.Path "out" ]

                Expect.equal outcome.Code 2 outcome.Error
                Expect.isMatch outcome.Error "demand.csv, line 2: .*many" "message"
                Expect.isFalse (Directory.Exists(scratch.Path "out")) "no result folder"
            }

            for option, value in
                [
                    "--tau", "1.5"
                    "--gamma", "-1"
                    "--threshold", "70"
                    "--threshold", "0,7"
                    "--epsilon", "0.1,-1"
                    "--kappa", "NaN"
                    "--time-limit", "0"
                    "--tolerance", "-1"
                    "--tolerance", "0.1,0.1,0.1"
                    "--method", "fastest"
                    "--model", "robst"
                    "--set", "budget=3"
                    "--solver", "cplex"
                    "--frobnicate", "1"
                ] do
                test $"%s{option} %s{value} exits 2 and names the option" {
                    use scratch = new Scratch()

                    let outcome =
                        trap
                            [
                                "solve"
                                writeFactory scratch "6"
                                "--out"
                                scratch.Path "out"
                                option
                                value
                            ]

                    Expect.equal outcome.Code 2 outcome.Error
                    Expect.stringContains outcome.Error option "message"
                }
        ]
