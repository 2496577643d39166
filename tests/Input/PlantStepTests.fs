/// Groups, rules, bills and dates against what they should give, and what the commands say of a plant.
module internal Trap.Tests.PlantStepTests

open System
open Expecto
open Trap.Engine
open Trap.Tests.Workspace
open Trap.Tests.Factories
open Trap.Tests.PlantTables

let private routesOfShaft changes =
    describe (readChanged changes)
    |> List.filter _.StartsWith("Shaft on ")
    |> List.map _.Substring("Shaft on ".Length)

[<Tests>]
let tests =
    testList
        "input"
        [
            test "a group's row holds for each machine that has none of its own" {
                Expect.equal
                    (routesOfShaft (onGroups "Shaft,B,1,yes\nShaft,lathes,2,no,3,4"))
                    [
                        "A: 2 h, costs 3 4"
                        "B: 1 h, qualified"
                        "C: 2 h, costs 3 4"
                        "D: 2 h, costs 3 4"
                    ]
                    "routes"
            }

            test "a rule makes the routes that a job lacks in a group, and check and convert show them" {
                use scratch = new Scratch()

                let rows =
                    "Shaft,A,1,yes\nShaft,B,2,yes\nShaft,C,9,no,7,8\nShaft,Mill,50,yes\nHub,A,1,no,1,1"

                let input = writeFolder scratch (rules "*,2,1,1\nLathes,1.1,30,45" :: onGroups rows)
                let routes = describe (read input) |> List.filter _.Contains(" on ")
                Expect.equal routes.Length 7 "Hub is not qualified among the lathes, and gets none"
                Expect.contains routes "Shaft on D: 1.65 h, costs 30 45" "the median of the qualified routes"

                let account = (trap [ "check"; input ]).Out
                Expect.stringContains account "The rule for \"Lathes\" made 1 route, for 1 job." "count"
                Expect.stringContains account "The rule for \"*\" made 0 routes" "count"

                trap [ "convert"; input; "--out"; scratch.Path "clean" ] |> ignore
                let clean = read (scratch.Path "clean")
                Expect.equal (describe clean) (describe (read input)) "written out"
                Expect.equal (clean.Machine "D").Group "Lathes" "group"
            }

            test "an expansion past the limits is refused before it is made" {
                let lines (header: string) (line: int -> string) =
                    String.concat "\n" (header :: List.init 1500 line)

                let big (target: string) =
                    [
                        "capacity", lines "machine,group,1" (fun k -> $"M%d{k},All,1")
                        "routings", lines "job,machine,hours" (fun j -> $"J%d{j},%s{target},1")
                        "demand", "job,1\nJ1,1"
                    ]

                for changes in [ big "All"; rules "All,1,1,1" :: big "M1" ] do
                    let before = GC.GetAllocatedBytesForCurrentThread()
                    Expect.stringContains (refusal (fun () -> readChanged changes)) "2,000,000 routes" "refusal"
                    Expect.isLessThan (GC.GetAllocatedBytesForCurrentThread() - before) 50_000_000L "bytes"
            }

            test "a random bill gives the sum over all its paths" {
                for seed in 1..20 do
                    let random = Random seed

                    let lines =
                        [
                            for a in 0..6 do
                                for b in a + 1 .. 7 do
                                    if random.Next 3 = 0 then
                                        a, b, random.Next(1, 4)
                        ]

                    let own = Array.init 8 (fun _ -> random.Next 5)

                    let rec needed part =
                        own[part]
                        + List.sumBy (fun (a, b, each) -> if b = part then each * needed a else 0) lines

                    let table (header: string) (rows: string list) =
                        String.concat "\n" (header :: List.randomShuffleWith random rows)

                    let factory =
                        readChanged
                            [
                                "routings",
                                table
                                    "part,op,machine,hours"
                                    [
                                        for p in 0..7 do
                                            for op in 1..2 -> $"P%d{p},%d{op},Mill,1"
                                    ]
                                "demand", table "part,1" [ for p in 0..7 -> $"P%d{p},%d{own[p]}" ]
                                "bom",
                                table
                                    "parent,component,quantity"
                                    [ for a, b, each in lines -> $"P%d{a},P%d{b},%d{each}" ]
                            ]

                    Expect.equal
                        [ for p in 0..7 -> factory.Demand(factory.Job $"P%d{p}-2", factory.Periods[0]) ]
                        (List.map needed [ 0..7 ])
                        $"seed %d{seed}"
            }

            test "a bill holds for demand by operation and for demand scenarios" {
                use scratch = new Scratch()

                let input =
                    writeFolder
                        scratch
                        [
                            "routings", "part,op,machine,hours\nCart,1,Mill,1\nCart,2,Mill,1\nHub,1,Mill,1"
                            "demand", "job,1\nCart-1,5\nCart-2,5"
                            "demand-scenarios", "scenario,part,1\nhigh,Cart,7"
                            bom "Cart,Hub,4"
                        ]

                let factory = read input
                let slot = factory.Job "Hub-1", factory.Periods[0]

                let high =
                    Seq.head (DemandScenarios.Read(input, factory, ReadOptions.Default, ignore))

                Expect.equal (factory.Demand slot, high.Demand slot) (20, 28) "hubs"
            }

            test "dates inside the horizon bound a route, and an operation that has ended is no longer made" {
                let factory, warnings =
                    readChangedWith
                        ReadOptions.Default
                        [
                            "routings",
                            "part,op,machine,hours,Valid from,Valid until\nHub,1,Mill,1,,2027-10-31\n"
                            + "Hub,1,Lathe,1,2027-11-01,\nHub,2,Mill,1,,2026-01-31"
                            "demand", "part,Oct 2027\nHub,3"
                            "capacity", inMonths capacity
                        ]

                Expect.equal
                    [
                        for route in factory.Routes -> [ for t in factory.Periods -> route.IsQualifiedIn t ]
                    ]
                    [ [ true; false ]; [ false; true ] ]
                    "usable"

                Expect.equal [ for job in factory.Jobs -> factory.Demand(job, factory.Periods[0]) ] [ 3; 0 ] "demand"
                Expect.stringContains warnings "no route of \"Hub-2\" is valid" "warning"
            }

            test "one capacity holds for the periods of all the files of demand" {
                let factory =
                    readChanged
                        [
                            "capacity", "machine,hours\nLathe,9\nMill,9"
                            "demand", "job,Feb 2027\nHub,4"
                            "spares", "job,Jan 2027,Feb 2027\nHub,1,1"
                            columns "spares,,demand"
                        ]

                Expect.containsAll (describe factory) [ "Hub: 1 5"; "Mill: 9 9, threshold 0.573" ] "factory"
            }

            test "the manual's export gives today's load, and with its rule a second plan" {
                use scratch = new Scratch()
                let page = IO.File.ReadAllText(IO.Path.Combine(checkout, "docs", "input.md"))

                let files =
                    Text.RegularExpressions.Regex.Matches(page, @"`([\w-]+\.csv)`\s+```csv\s+([^`]+)```")

                let solveWith (count: int) =
                    for file in Seq.take count files do
                        scratch.Write($"export/%s{file.Groups[1].Value}", file.Groups[2].Value)
                        |> ignore

                    trap [ "solve"; scratch.Path "export"; "--out"; scratch.Path $"result%d{count}" ]

                Expect.stringContains (solveWith 3).Out "Lathe A: 91.7% of its hours in period Feb 2027" "today"
                Expect.isMatch (solveWith 4).Out @"S\d +0\.0+ +4000 +9000" "a plan with no overload"
            }

            test "hidden rows are told of, and left out as the warning says" {
                use scratch = new Scratch()

                let path =
                    writeWorkbook scratch [ "demand", demand + "Hub,1,99" ] (fun book ->
                        book.Worksheet("demand").Row(5).Hide() |> ignore)

                let factory, warnings = readWith ReadOptions.Default path
                Expect.contains (describe factory) "Hub: 99 4" "read"
                Expect.stringContains warnings "sheet,header,keep and the row demand,,visible" "warning"
                scratch.Write("columns.csv", "sheet,header,keep\ndemand,,visible") |> ignore
                let factory, warnings = readWith ReadOptions.Default path
                Expect.equal (describe factory, warnings) (expected, "") "left out"
            }

            test "further paths add their rows, also to a GKN instance" {
                use scratch = new Scratch()
                use added = new Scratch()

                let input =
                    writeFolder scratch [ today; "capacity", "machine,1,2\nLathe,1250,80.5" ]

                added.Write("options/routings.csv", swap "Shaft,Lathe,6.5,yes,,\n" "" routings)
                |> ignore

                let mill =
                    added.Write("new machine.csv", "machine,period,hours\nMill,1,100\nMill,2,0")

                let adding paths = ReadOptions(Added = paths)
                Expect.equal (describe (fst (readWith (adding [ added.Path "options"; mill ]) input))) expected "folder"

                let instance = writeGkn added gknConstant gknInstance
                let larger = describe (fst (readWith (adding [ mill ]) instance))
                Expect.equal (List.except (describe (read instance)) larger) [ "Mill: 100 0, threshold 0.7" ] "GKN"

                let notes = added.Write("notes.csv", "a,b\n1,2")
                Expect.stringContains (refusal (fun () -> readWith (adding [ notes ]) input)) "no table to add" "other"
            }

            test "today's routes alone give the loads, and the way to candidates" {
                use scratch = new Scratch()
                let input = writeFolder scratch [ today; "demand", "job,1,2\nShaft,150,1" ]
                let solved = trap [ "solve"; input; "--out"; scratch.Path "result" ]
                Expect.equal solved.Code 0 solved.Error
                Expect.stringContains solved.Out "Lathe: 78% of its hours in period 1, from Shaft" "load"

                for text in [ solved.Out; (trap [ "check"; input ]).Out ] do
                    Expect.stringContains text "add a table candidate-rules" "advice"
            }

            test "a run does not call a table unused that its model or its what-if reads" {
                use scratch = new Scratch()

                let input =
                    writeFolder
                        scratch
                        [
                            "demand", "job,1\nShaft,1"
                            "machine-rates", "machine,rate\nLathe,2\nMill,3"
                            "meeting", "change,job,machine,period,value\ndemand,Shaft,,1,2"
                            "notes", "Call Monday"
                        ]

                let out = scratch.Path "result"
                let changes = scratch.Path "meeting.csv"

                let outcome =
                    trap
                        [
                            "solve"
                            input
                            "--model"
                            "machine-hours"
                            "--changes"
                            changes
                            "--out"
                            out
                        ]

                for text in [ outcome.Error; IO.File.ReadAllText(IO.Path.Combine(out, "report.html")) ] do
                    Expect.stringContains text "Not used: notes.csv." "the one table that nothing reads"
            }

            test "check refuses a broken table of demand scenarios" {
                use scratch = new Scratch()

                let input =
                    writeFolder scratch [ "demand-scenarios", "scenario,job,period,quantity\nhigh,Hubb,1,9" ]

                let outcome = trap [ "check"; input ]
                Expect.equal (outcome.Code, outcome.Out) (2, "") "refused"
                Expect.stringContains outcome.Error "demand-scenarios.csv, line 2: job \"Hubb\"" "message"
            }

            test "a guess leaves open what has no good sign" {
                use scratch = new Scratch()

                for name, text in
                    [
                        "calendar bucket",
                        "Calendar,Value,Priority,Monday,Sunday\nDays,1,1,TRUE,FALSE\nNights,2,3,FALSE,TRUE"
                        "operation resource",
                        "Operation,Resource,Quantity,Priority,Shared\nCut,Saw,1,1,no\nSand,Belt,1,2,yes"
                        "stations", "Name,Maximum,Cost\nSaw,1,30\nBelt,2,20"
                        "steps", "Name,Duration,Posttime\nCut,5,1\nSand,7,0"
                    ] do
                    scratch.Write($"%s{name}.csv", text) |> ignore

                let outcome = trap [ "check"; scratch.Root ]
                Expect.equal outcome.Code 2 "exit code"
                Expect.stringContains outcome.Error "operation resource,,routings,,guess" "the pairs of names"

                for meaning in [ "qualified"; "hours"; "nominal_cost"; "demand" ] do
                    Expect.isFalse (outcome.Error.Contains $",%s{meaning},,guess") outcome.Error
            }
        ]
