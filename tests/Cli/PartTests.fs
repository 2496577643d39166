module internal Trap.Tests.PartTests

open System
open System.IO
open System.Text.Json.Nodes
open Expecto
open Trap.Engine
open Trap.Tests.TinyModels
open Trap.Tests.Workspace

let private sample = Path.Combine(checkout, "scripts", "examples", "sample-factory")

/// Of these, (3, 9) and (8, 4) lie above the line between their neighbours, and (9, 9) is dominated.
let private choices =
    [ 0, 12; 2, 10; 3, 9; 4, 5; 8, 4; 9, 9; 12, 0 ]
    |> List.map (fun (first, second) -> [ float first; float second ])

let private solve (scratch: Scratch) (input: string) (options: string) : Outcome =
    trap (
        [ "solve"; input; "--out"; scratch.Path "out" ]
        @ List.ofArray (options.Split(' ', StringSplitOptions.RemoveEmptyEntries))
    )

let private fileOf (scratch: Scratch) (spec: Spec) : string =
    MopFile.Write(build spec, scratch.Path "model.mop")
    scratch.Path "model.mop"

let private result (scratch: Scratch) : JsonNode =
    JsonNode.Parse(File.ReadAllText(scratch.Path "out/result.json"))

let private points (scratch: Scratch) : float list list =
    [
        for solution in (result scratch).["solutions"].AsArray() ->
            [ for value in solution["values"].AsArray() -> value.GetValue<float>() ]
    ]

let private gives (options: string) (status: string) (expected: (int * int) list) =
    test $"%s{options} gives its points" {
        use scratch = new Scratch()
        let outcome = solve scratch (fileOf scratch (choiceOf choices)) options
        Expect.equal outcome.Code 0 outcome.Error
        Expect.equal (points scratch) [ for first, second in expected -> [ float first; float second ] ] "points"
        Expect.equal (string (result scratch).["status"]) status "status"
        Expect.stringContains outcome.Out "Only " "the result says what was asked for"
    }

[<Tests>]
let tests =
    testList
        "Parts of a front from the command"
        [
            gives "--lexicographic f2,f1" "selected" [ 12, 0 ]
            gives "--lexicographic f2 --limit f1=8" "selected" [ 8, 4 ]
            gives "--supported" "selected" [ 0, 12; 4, 5; 12, 0 ]
            gives "--spread 3" "selected" [ 0, 12; 4, 5; 12, 0 ]
            gives "--limit f1=8 --limit f2=9.5" "complete" [ 3, 9; 4, 5; 8, 4 ]

            test "a limit on a maximised objective is a least value, and counts its constant" {
                use scratch = new Scratch()
                let random = Random 3
                let plain = knapsack random 8 2 (fun () -> float (random.Next(5, 60)))

                let spec =
                    { plain with
                        Goals = [ for goal in plain.Goals -> { goal with Constant = 100.0 } ]
                    }

                let front = frontOf spec |> List.sortDescending
                Expect.isGreaterThan front.Length 2 "a front to cut"
                solve scratch (fileOf scratch spec) $"--limit f1=%g{front[1][0]}" |> ignore
                Expect.equal (points scratch) (List.take 2 front) "the two best in f1"
            }

            test "a budget leaves the efficient plans of a factory that keep to it" {
                use scratch = new Scratch()
                solve scratch sample "--method all-efficient" |> ignore
                let all = points scratch
                let budget = all[all.Length / 2][1]

                let outcome =
                    solve scratch sample $"--method all-efficient --limit nominal=%g{budget}"

                Expect.equal outcome.Code 0 outcome.Error
                let kept = all |> List.filter (fun point -> point[1] <= budget)
                Expect.isLessThan kept.Length all.Length "the budget binds"
                Expect.equal (rounded (points scratch)) (rounded kept) "plans"
            }

            test "a part of a factory's front claims no tolerance and no set" {
                use scratch = new Scratch()
                let outcome = solve scratch sample "--spread 2"
                Expect.equal (outcome.Code, (points scratch).Length) (0, 2) outcome.Error
                Expect.isNull (result scratch).["within"] "within"

                Expect.all
                    ((result scratch).["solutions"].AsArray())
                    (fun plan -> plan["sets"].AsArray().Count = 0)
                    "sets"

                expectChecked sample (scratch.Path "out") []
            }

            test "a limit that no plan meets is named as the cause" {
                use scratch = new Scratch()
                let outcome = solve scratch (fileOf scratch (choiceOf choices)) "--limit f1=-1"
                Expect.equal outcome.Code 3 outcome.Error
                Expect.stringContains outcome.Out "limit[f1]" "the row"
            }

            test "front.csv lists the solutions" {
                use scratch = new Scratch()
                solve scratch (fileOf scratch (choiceOf choices)) "--spread 2" |> ignore

                Expect.equal
                    (File.ReadAllText(scratch.Path "out/front.csv"))
                    "solution,proven,sets,f1,f2\nS1,yes,,0,12\nS2,yes,,12,0\n"
                    "the file"
            }

            test "a slip is refused by the option's name" {
                use scratch = new Scratch()
                let model = fileOf scratch (choiceOf choices)

                for options, message in
                    [
                        "--limit 40", "--limit: \"40\" is not of the form objective=value"
                        "--limit f1=much", "--limit: \"much\" is not a number"
                        "--limit f3=1", "--limit: The model has no objective \"f3\""
                        "--lexicographic f1,cost", "--lexicographic: The model has no objective \"cost\""
                        "--spread 0", "--spread: ask for 1"
                        "--spread 2 --supported", "exclude each other"
                        "--supported --tolerance 0.1", "--tolerance is for whole fronts"
                    ] do
                    let outcome = solve scratch model options
                    Expect.equal outcome.Code 2 options
                    Expect.stringContains outcome.Error message options
            }

            test "trap check sums up a model file, or names the line at fault" {
                use scratch = new Scratch()

                let text =
                    "Maximize multi-objectives\n a: 3 x + 9 y\n b: 0.5 x + z\nSubject To\n c: x + y + z <= 1\nBinaries\n x y\nEnd\n"

                let good = trap [ "check"; scratch.Write("good.lp", text) ]
                Expect.equal good.Code 0 good.Error

                for line in
                    [
                        "binary: 2, other integer: 0, continuous: 1"
                        "\"a\": maximised, in steps of 3"
                        "without a step"
                    ] do
                    Expect.stringContains good.Out line "summary"

                let bad = trap [ "check"; scratch.Write("bad.lp", text.Replace("<= 1", "<= one")) ]
                Expect.equal bad.Code 2 bad.Out
                Expect.stringContains bad.Error "bad.lp, line 5" "the place"
            }
        ]
