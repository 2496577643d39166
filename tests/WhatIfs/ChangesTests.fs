module internal Trap.Tests.ChangesTests

open System
open System.IO
open System.Text.Json.Nodes
open ClosedXML.Excel
open Expecto
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Workspace

let private header = "change,job,machine,period,value"

let private sample = Path.Combine(checkout, "scripts", "examples", "sample-factory")

let private apply (rows: string list) (factory: Factory) =
    use scratch = new Scratch()
    ChangesTable.Apply(factory, scratch.Write("what if.csv", String.Join('\n', header :: rows)))

let private pointsOf (factory: Factory) =
    let outcome =
        Trap.robust factory
        |> Model.solveWith (SolveOptions(Method = Method.AllEfficient))

    List.sort [ for solution in outcome.Solutions -> Enumeration.rounded solution.Values ]

let private withCandidates (count: int) =
    [ for seed in TinyModels.seeds count -> seed, TinyFactories.create seed ]
    |> List.filter (snd >> Enumeration.candidates >> List.isEmpty >> not)

let private againstBruteForce =
    [
        test "capacity, demand and forbid give the front of the edited input" {
            for seed, factory in withCandidates 8 do
                let random = Random seed

                let job, route =
                    factory.Jobs[0], List.randomChoiceWith random (Enumeration.candidates factory)

                let machine, period =
                    Seq.randomChoiceWith random factory.Machines, Seq.last factory.Periods

                let rows =
                    [
                        $"capacity,,%O{machine},,150%%"
                        $"capacity,,%O{machine},%O{period},12"
                        "demand,,,1,50%"
                        $"demand,%O{job},,%O{period},2"
                        $"forbid,%O{route.Job},%O{route.Machine},,"
                    ]

                let hours k t =
                    if k <> machine then factory.Capacity(k, t)
                    elif t = period then 12.0
                    else float (1.5m * decimal (factory.Capacity(k, t)))

                let pieces j (t: Period) =
                    if j = job && t = period then 2
                    elif t.Index = 0 then (factory.Demand(j, t) + 1) / 2
                    else factory.Demand(j, t)

                let edited =
                    factory.WithCapacity(hours).WithDemand(pieces).WithRoutes(Seq.except [ route ] factory.Routes)

                Expect.equal
                    (pointsOf (apply rows factory))
                    (Enumeration.undominated (BruteForce.efficientPoints edited))
                    $"seed %d{seed}"
        }

        test "require gives the front of the schedules that obey it" {
            for seed, factory in withCandidates 8 do
                let random = Random seed
                let routes = Enumeration.candidates factory |> List.randomShuffleWith random

                let early, late, period =
                    routes[0], routes[1], Seq.randomChoiceWith random factory.Periods

                let obeys (schedule: (Route * Period) list) =
                    schedule
                    |> List.exists (fun (route, due) -> route = early && due.Index <= period.Index)
                    && schedule |> List.exists (fun (route, _) -> route = late)

                let rows =
                    [
                        $"require,%O{early.Job},%O{early.Machine},%O{period},"
                        $"require,%O{late.Job},%O{late.Machine},,"
                    ]

                let expected =
                    Enumeration.schedules factory
                    |> List.filter obeys
                    |> List.choose (Enumeration.scorer factory)

                Expect.equal (pointsOf (apply rows factory)) (Enumeration.undominated expected) $"seed %d{seed}"
        }
    ]

let private refusals =
    [
        for row, cause in
            [
                "double,,,,2", "\"double\" is not a change"
                "demand,Shaft turnin,,,2", "no job \"Shaft turnin\""
                "demand,,,99,2", "period \"99\""
                "demand,,,,1.2", "write it like 120%"
                "demand,,Lathe 1,,2", "Empty the machine's cell"
                "capacity,Hub turning,,,2", "Empty the job's cell"
                "capacity,,,,", "the value is empty"
                "capacity,,,,-120%", "negative"
                "capacity,,Lathe 1,,-9000", "makes the hours of Lathe 1"
                "demand,Gear*,,,2", "no job or part has a name like"
                "demand,Hub,,,2", "no job \"Hub\""
                "demand,,,3..2,2", "holds none of the periods"
                "cost,,,2,2", "every period"
                "cost,Bracket milling,Mill 2,,2", "has no cost"
                "capacity,,,,lots", "is not a number"
                "require,Hub turning,Mill 1,,", "no row for job Hub turning on machine Mill 1"
                "require,Hub turning,Lathe 1,,1", "takes no value"
                "require,Hub turning,Lathe 2,,", "both required and forbidden"
                "forbid,Hub turning,Lathe 1,2,", "every period"
            ] do
            test $"the row %s{row} is refused with its line" {
                let message =
                    refusal (fun () -> apply [ "forbid,,Lathe 2,,"; row ] (FactoryReader.Read sample))

                Expect.stringStarts message "what if.csv, line 3: " "the place"
                Expect.stringContains message cause "the cause"
            }
    ]

[<Tests>]
let tests =
    testList
        "Changes"
        [
            yield! againstBruteForce
            yield! refusals

            test "a workbook's 120% is a share, and its 1.2 is hours" {
                use scratch = new Scratch()

                do
                    use book = new XLWorkbook()
                    let sheet = book.AddWorksheet "Sheet1"
                    sheet.Cell("A1").InsertData([ header.Split ',' ]) |> ignore

                    for row, machine in [ 2, "Lathe 1"; 3, "Lathe 2" ] do
                        sheet.Cell(row, 1).Value <- "capacity"
                        sheet.Cell(row, 3).Value <- machine
                        sheet.Cell(row, 5).Value <- 1.2

                    sheet.Cell("E2").Style.NumberFormat.NumberFormatId <- 9
                    book.SaveAs(scratch.Path "meeting.xlsx")

                let changed =
                    ChangesTable.Apply(FactoryReader.Read sample, scratch.Path "meeting.xlsx")

                let hours name =
                    changed.Capacity(changed.Machine name, changed.Periods[0])

                Expect.equal (hours "Lathe 1", hours "Lathe 2") (240.0, 1.2) "the capacities"
            }

            test "a sign is a step, and a part or a group stands for its members" {
                let factory = FactoryReader.Read sample
                factory.Jobs[0].Part <- "Shaft"
                factory.Jobs[1].Part <- "Shaft"
                factory.Machines[1].Group <- "Lathes"

                let changed =
                    apply
                        [
                            "demand,shaft,,..2,+100%"
                            "capacity,,Lathes,,+200"
                            "capacity,,Mill 1,,-10%"
                        ]
                        factory

                for job, period in Seq.allPairs factory.Jobs factory.Periods do
                    let factor = if job.Index <= 1 && period.Index <= 1 then 2 else 1
                    Expect.equal (changed.Demand(job, period)) (factor * factory.Demand(job, period)) $"%O{job}"

                let hours (machine: Machine) =
                    changed.Capacity(machine, factory.Periods[0])

                Expect.equal
                    (hours factory.Machines[1], hours (factory.Machine "Mill 1"))
                    (400.0, 180.0)
                    "from 200 hours"
            }

            test "--add gives the result of the input with those rows, and is recorded" {
                use scratch = new Scratch()
                let input = SampleRuns.writeInput scratch "turn"

                let added =
                    [
                        "routings", "job,machine,hours,qualified,nominal_cost,worst_cost", "turn,New,5,no,1,2"
                        "capacity", "machine,period,hours", "New,1,50\nNew,2,50"
                    ]

                for name, columns, rows in added do
                    scratch.Write($"machine/%s{name}.csv", $"%s{columns}\n%s{rows}") |> ignore

                let solve (options: string list) =
                    let outcome = trap ([ "solve"; input; "--out"; scratch.Path "out" ] @ options)
                    outcome.Out, File.ReadAllText(scratch.Path "out/front.csv")

                let told, front = solve [ "--add"; scratch.Path "machine" ]
                Expect.stringContains told "What-if: The rows of machine are added" "the record"

                for name, _, rows in added do
                    File.AppendAllText(scratch.Path $"input/%s{name}.csv", "\n" + rows)

                Expect.equal front (snd (solve [])) "the front"
            }

            test "forbid takes away today's qualification only where it names the route" {
                let factory = FactoryReader.Read sample

                let qualified rows =
                    (apply rows factory).Routes |> Seq.filter _.Qualified |> Seq.length

                Expect.equal (qualified [ "forbid,,Mill 2,," ]) (qualified []) "a whole machine"
                Expect.equal (qualified [ "forbid,Bracket milling,Mill 2,," ]) (qualified [] - 1) "one route"
            }

            test "more required routes than gamma allows are named as the cause" {
                let factory =
                    apply [ "require,Hub turning,,1," ] ((FactoryReader.Read sample).WithGamma 2)

                let notes = String.Join(' ', (Model.solve (Trap.robust factory)).Result.Notes)
                Expect.stringContains notes "The changes require 3 qualifications by period 1" "the cause"
                Expect.stringContains notes "(--gamma 3)" "the mend"
            }

            test "a variant obeys the changes, and every output records them" {
                use scratch = new Scratch()
                let input = SampleRuns.writeInput scratch "turn"
                let changes = scratch.Write("changes.csv", $"%s{header}\nrequire,turn,M3,1,")

                let options =
                    [ "--model"; "lead-time"; "--demand-factor"; "1.1"; "--changes"; changes ]

                let outcome = trap ([ "solve"; input; "--out"; scratch.Path "out" ] @ options)
                Expect.equal outcome.Code 0 outcome.Error

                let result = JsonNode.Parse(File.ReadAllText(scratch.Path "out/result.json"))
                let rows = File.ReadAllLines(scratch.Path "out/qualifications.csv")

                for solution in result["solutions"].AsArray() do
                    Expect.contains rows $"""%O{solution["id"]},turn,M3,1""" "the required route"

                let sentences =
                    [
                        "All demand is multiplied by 1.1."
                        "Job turn on machine M3 must be qualified by period 1."
                    ]

                use book = new XLWorkbook(scratch.Path "out/plans.xlsx")
                Expect.equal [ for row in 2..3 -> book.Worksheet(1).Cell(row, 1).GetText() ] sentences "the first sheet"

                Expect.equal
                    [ for change in result["changes"].AsArray() -> string change["text"] ]
                    sentences
                    "result.json"

                Expect.stringContains outcome.Out sentences[0] "the terminal"

                Expect.stringEnds
                    (outcome.Out.TrimEnd())
                    (Path.Combine(scratch.Path "out", "report.html"))
                    "the last line"
            }
        ]
