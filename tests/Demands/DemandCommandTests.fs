module internal Trap.Tests.DemandCommandTests

open System.IO
open System.Text.Json.Nodes
open Expecto
open Trap.Engine
open Trap.Tests.Workspace

let private routings =
    "job,machine,hours,qualified,nominal_cost,worst_cost\n"
    + "Shaft,Lathe,5,yes,,\nShaft,Spare lathe,5,no,4,9\nVane,Mill,5,yes,,\nVane,Spare mill,5,no,3,5\n"

/// The forecast fills the lathe and the mill to 60%, and each spare machine is idle.
let private write (scratch: Scratch) (scenarios: string) =
    let capacity =
        [
            for machine in [ "Lathe"; "Spare lathe"; "Mill"; "Spare mill" ] -> $"%s{machine},1,100\n"
        ]

    scratch.Write("in/routings.csv", routings) |> ignore

    scratch.Write("in/demand.csv", "job,period,quantity\nShaft,1,12\nVane,1,12\n")
    |> ignore

    scratch.Write("in/capacity.csv", "machine,period,hours\n" + String.concat "" capacity)
    |> ignore

    scratch.Write("in/demand-scenarios.csv", "scenario,job,period,quantity\n" + scenarios)
    |> ignore

let private run (command: string) (scratch: Scratch) (options: string list) =
    trap (
        [
            command
            scratch.Path "in"
            "--model"
            "uncertain-demand"
            "--out"
            scratch.Path "out"
        ]
        @ options
    )

let private boom =
    "<b>boom</b>,Shaft,1,18\n<b>boom</b>,Vane,1,12\nslump,Shaft,1,15\n"

let private solutions (scratch: Scratch) =
    let result = JsonNode.Parse(File.ReadAllText(scratch.Path "out/result.json"))

    [
        for solution in result["solutions"].AsArray() ->
            solution["values"].ToJsonString(),
            [ for entry in solution["excessByDemand"].AsObject() -> float entry.Value ]
    ]

[<Tests>]
let tests =
    testList
        "uncertain demand from the command"
        [
            test "the result has each demand's excess and work" {
                use scratch = new Scratch()
                write scratch boom
                let outcome = run "solve" scratch []
                Expect.equal outcome.Code 0 outcome.Error
                Expect.stringContains outcome.Out Narrative.OnSeveralUncertain "what is left out"
                Expect.equal (solutions scratch) [ "[0,0,0,0.2]", [ 0.2; 0.05 ]; "[0,4,9,0]", [ 0.0; 0.0 ] ] "the plans"

                let firstPlan (file: string) =
                    File.ReadAllLines(scratch.Path $"out/%s{file}")
                    |> Array.filter (fun line -> not (line.StartsWith "S2"))

                Expect.equal
                    (firstPlan "allocations.csv")
                    [|
                        "solution,job,machine,period,quantity"
                        "S1,Shaft,Lathe,1,12"
                        "S1,Vane,Mill,1,12"
                    |]
                    "the forecast alone"

                Expect.equal
                    (firstPlan "demand-allocations.csv")
                    [|
                        "solution,scenario,job,machine,period,quantity"
                        "S1,<b>boom</b>,Shaft,Lathe,1,18"
                        "S1,<b>boom</b>,Vane,Mill,1,12"
                        "S1,slump,Shaft,Lathe,1,15"
                    |]
                    "the others"

                Expect.isFalse (File.Exists(scratch.Path "out/variables.csv")) "nothing is listed twice"
            }
            test "the report says what a plan suffers, and what insures it" {
                use scratch = new Scratch()
                write scratch boom
                run "solve" scratch [] |> ignore
                use tab = new Browser.Tab()
                tab.Open(scratch.Path "out/report.html", 1200)

                Expect.equal
                    (tab.Texts "#suffering")
                    [
                        "Under \"<b>boom</b>\", the overload of S1 rises from 0 to 0.2, with up to 90% on Lathe."
                    ]
                    "the suffering"

                Expect.equal
                    (tab.Texts "#outcomes tbody tr").[2]
                    "slump|0.050|1 of 1|Lathe, at 75% in period 1"
                    "a demand"

                Expect.equal
                    (tab.Texts "#offers tbody tr")
                    [ "S2|0.0|0|4 more|9 more|Adds Shaft on Spare lathe." ]
                    "the offer"

                Expect.equal tab.Faults [] "no error"
            }
            test "a given plan is scored under every demand" {
                use scratch = new Scratch()
                write scratch boom
                let plan = scratch.Write("plan.csv", "job,machine,period\nVane,Spare mill,1\n")
                let outcome = run "evaluate" scratch [ "--plan"; plan ]
                Expect.equal outcome.Code 0 outcome.Error
                Expect.equal (solutions scratch) [ "[0,3,5,0.2]", [ 0.2; 0.05 ] ] "its values"
                Expect.stringContains outcome.Out "fell into 3 parts" "the two demands, and their ceiling"
            }
            for file in [ "model.mop"; "model.lp" ] do
                test $"%s{file} keeps the axes of each front" {
                    use scratch = new Scratch()
                    write scratch boom
                    let path = scratch.Path file

                    trap [ "export"; scratch.Path "in"; "--model"; "uncertain-demand"; "--out"; path ]
                    |> ignore

                    let result = Optimiser.Solve(ModelFile.Read path)

                    let idsIn set =
                        [ for plan in result.InSet set -> plan.Id ]

                    Expect.equal
                        (idsIn "efficient:nominal", idsIn "efficient:worst")
                        ([ "S1" ], [ "S1"; "S2" ])
                        "the fronts"

                    File.WriteAllText(path, File.ReadAllText(path).Replace("excess worst ", "excess wurst "))

                    Expect.isMatch
                        (refusal (fun () -> ModelFile.Read path))
                        "line \\d+: .*no scenario \"wurst\""
                        "a wrong name"
                }
            test "convert keeps the demands" {
                use scratch = new Scratch()
                write scratch boom
                trap [ "convert"; scratch.Path "in"; "--out"; scratch.Path "clean" ] |> ignore

                let rows folder =
                    File.ReadAllLines(scratch.Path $"%s{folder}/demand-scenarios.csv")

                Expect.equal (rows "clean") (rows "in") "the table"
            }
            test "the demand that has no plan is named" {
                use scratch = new Scratch()
                write scratch "mild,Vane,1,25\nflood,Shaft,1,41\n"
                let outcome = run "solve" scratch []
                Expect.equal outcome.Code 3 outcome.Error
                Expect.stringContains outcome.Out "The demand \"flood\" has no plan even by itself." "the name"
                Expect.isFalse (outcome.Out.Contains "mild") "the other is not blamed"
            }
            test "demands that only clash together are named" {
                use scratch = new Scratch()
                write scratch "shafts,Shaft,1,25\nmild,Shaft,1,13\nmild,Vane,1,13\nvanes,Vane,1,25\n"
                let outcome = run "solve" scratch [ "--gamma"; "1" ]
                Expect.equal outcome.Code 3 outcome.Error
                Expect.stringContains outcome.Out "together with the demands \"shafts\" and \"vanes\"." "the names"
            }
            test "a factor below 0 is refused" {
                use scratch = new Scratch()
                write scratch boom
                let outcome = run "solve" scratch [ "--set"; "high=-1" ]
                Expect.equal outcome.Code 2 outcome.Error
                Expect.stringContains outcome.Error "cannot be multiplied by -1" "the message"
            }
            for command in [ [ "template" ]; [ "generate"; "--size"; "0.01" ] ] do
                test $"%s{command.Head} adds demands that move by up to a fifth" {
                    use scratch = new Scratch()
                    let path = scratch.Path(if command.Length = 1 then "f.xlsx" else "f")
                    Expect.equal (trap (command @ [ "--out"; path; "--demand-scenarios"; "3" ])).Code 0 "written"
                    let factory = FactoryReader.Read path

                    let demands =
                        DemandScenarios.Read(path, factory, ReadOptions.Default, fun doubt -> failtest doubt)

                    Expect.equal [ for demand in demands -> demand.Name ] [ "mix 1"; "mix 2"; "mix 3" ] "the names"

                    for demand in demands do
                        let moves =
                            [
                                for j, t in Seq.allPairs factory.Jobs factory.Periods ->
                                    float (demand.Demand(j, t) - factory.Demand(j, t)), float (factory.Demand(j, t))
                            ]

                        Expect.all moves (fun (move, usual) -> abs move <= 0.2 * usual + 0.5) demand.Name
                        Expect.exists moves (fun (move, _) -> move <> 0.0) demand.Name
                }
        ]
