module internal Trap.Tests.PrintingTests

open Expecto
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Workspace

let private make = variables2 "make" Integer [ "shaft", 1; "shaft", 2; "disc", 2 ]
let private hours = parameters "hours" [ "shaft", 1.5; "disc", 2.0 ]

let private capacity =
    constraints "capacity" { for t in 1..2 -> sum (hours .* make[All, t]) <== 6 }

let private shows (name: string) (expected: string) (value: obj) =
    test name {
        Expect.equal $"%A{value}" expected "with %A"
        Expect.equal (string value) expected "as a string"
    }

[<Tests>]
let tests =
    testList
        "printing"
        [
            shows
                "an expression, with like terms merged"
                "-make[shaft,2] + 2 make[disc,2] - 3"
                (sum (make[All, 2]) - 2 * make["shaft", 2] + make["disc", 2] - 3)
            shows "terms that cancel" "0" (make["shaft", 1] - make["shaft", 1])
            shows "a row" "make[shaft,1] >= 0.5 make[disc,2] + 1" (make["shaft", 1] >== make["disc", 2] / 2 + 1)
            shows "a slice" "2 variables [1.5 make[shaft,2]; 2 make[disc,2]]" (hours .* make[All, 2])
            shows "variables" "3 integer variables [make[shaft,1]; make[shaft,2]; make[disc,2]]" make
            shows "parameters" "1 number [[a,1] = 0.5]" (parameters2 "p" [ ("a", 1), 0.5 ])
            shows
                "a family"
                "capacity: 2 rows\n  capacity[1]: 1.5 make[shaft,1] <= 6\n  capacity[2]: 1.5 make[shaft,2] + 2 make[disc,2] <= 6"
                capacity
            shows
                "a model"
                "Objectives\n  discs  maximise make[disc,2]\nConstraints\n  capacity  2 rows\nVariables\n  make  3 integer variables"
                (Model.empty |> Model.add capacity |> Model.maximise "discs" make["disc", 2])

            test "a route" {
                use scratch = new Scratch()
                let routes = (FactoryReader.Read(ShaftFactory.write scratch)).Routes

                Expect.equal
                    $"%A{List.ofSeq routes}"
                    "[Shaft on Lathe: 9 h, qualified; Shaft on Mill: 9 h, costs 4 / 9]"
                    "both"
            }
            test "what is large stays short" {
                let pick = variables "pick" Binary [ 1..100_000 ]

                let deep =
                    List.fold (fun (total: Expr) (i: int) -> total + pick[i]) (Expr.Of 1.0) pick.Keys

                Expect.stringEnds $"%A{deep}" "pick[6] + ... (100,000 terms) + 1" "a deep sum"
                let rows = $"""%A{constraints "few" { for i in pick.Keys -> pick[i] <== 1 }}"""
                Expect.stringStarts rows "few: 100,000 rows\n" "the count"
                Expect.stringEnds rows "few[4]: pick[4] <= 1\n  ..." "the first rows"
            }
            test "a family with a slip shows the slip" {
                let slip = constraints "slip" { for t in 1..2 -> make["disc", t] <== 1 }
                Expect.stringStarts $"%A{slip}" "Constraint slip[1]: Variable make has no index [disc,1]" "alone"
                Expect.stringContains $"%A{Model.add slip Model.empty}" "has no index" "in a model"
            }
        ]
