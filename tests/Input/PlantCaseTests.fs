/// The plants in ../shared/cases and the fab in ../shared/data, kept as a plant would keep them.
module internal Trap.Tests.PlantCaseTests

open System
open Expecto
open Trap.Engine
open Trap.Tests.Workspace
open Trap.Tests.Factories

let private equalToClean =
    "daily-calendar bom closed-orders shift-calendar months-and-quarters two-routing-files no-qualified-column pool "
    + "scrap expired units-row subtotals year-over-months blank-repeat-part"

/// The input of a case: its workbook, or else its folder.
let private inputOf (name: string) =
    let folder = shared $"cases/plants/%s{name}/input"

    IO.Directory.GetFiles(folder, "*.xlsx")
    |> Array.tryHead
    |> Option.defaultValue folder

let private write (scratch: Scratch) (name: string) (header: string) (rows: string seq) =
    scratch.Write(name, String.concat "\n" (Seq.append [ header ] rows)) |> ignore

let private firstDay (period: Period) =
    DateTime(2027, 1, 1).AddMonths(3 * period.Index)

let private iso (day: DateTime) = day.ToString "yyyy'-'MM'-'dd"

let private productOf (job: Job) = job.Name.Split('/')[0]

/// A routing file for each product, the hours of each working day, and order lines of which some are closed.
let private writeAsKept (scratch: Scratch) (fab: Factory) =
    for product, routes in Seq.groupBy (fun (route: Route) -> productOf route.Job) fab.Routes do
        write
            scratch
            $"route_%s{product}.csv"
            "Job,Tool group,Hours,Qualified,Nominal cost,Worst cost"
            [
                for route in routes do
                    let costs = String.concat "," (Seq.map string route.Costs)
                    let state = if route.Qualified then "Y,," else $"N,%s{costs}"
                    $"%s{route.Job.Name},%s{route.Machine.Name},%s{string route.Hours},%s{state}"
            ]

    write
        scratch
        "calendar.csv"
        "Tool group,Date,Hours"
        [
            for machine in fab.Machines do
                for period in fab.Periods do
                    // Eighty days share the quarter's hours exactly.
                    for day in 0..79 do
                        let hours = decimal (fab.Capacity(machine, period)) / 80m
                        $"%s{machine.Name},%s{iso ((firstDay period).AddDays(float day))},%s{string hours}"
        ]

    write
        scratch
        "orders.csv"
        "Order,Product,Due date,Qty,Status"
        [
            for job in Seq.distinctBy productOf fab.Jobs do
                for period in fab.Periods do
                    let lots = fab.Demand(job, period)

                    for day, count, status in
                        [ 3, 25, "Shipped"; 20, lots / 2, "Released"; 85, lots - lots / 2, "Open" ] do
                        $"SO%d{day},%s{productOf job},%s{iso ((firstDay period).AddDays(float day))},%d{count},%s{status}"
        ]

    write
        scratch
        "columns.csv"
        "sheet,header,means,value"
        [
            "route_*,,routings"
            "route_*,,part,*"
            "calendar,,capacity"
            "orders,,demand"
        ]

    write scratch "settings.csv" "name,value" [ "periods,quarters"; "threshold,0.85"; "gamma,10"; "tau,3" ]

[<Tests>]
let tests =
    testList
        "input"
        [
            for name in equalToClean.Split ' ' do
                test $"plant %s{name} equals its clean form" {
                    let factory, clean =
                        read (inputOf name), read (shared $"cases/plants/%s{name}/clean")

                    Expect.equal (describe factory) (describe clean) "factory"
                    Expect.equal (periodsOf factory) (periodsOf clean) "periods"
                }

            test "plant filtered-plant says that hidden rows were read" {
                let _, warnings = readWith ReadOptions.Default (inputOf "filtered-plant")
                Expect.stringContains warnings "row 11: 3 hidden rows from here on were read too" "warning"
            }

            test "the fab, kept by product, day and order line, is the same factory" {
                use scratch = new Scratch()
                let fab = read (shared "data/smt2020/groups")
                writeAsKept scratch fab
                let factory, warnings = readWith ReadOptions.Default scratch.Root
                Expect.equal (describe factory, warnings) (describe fab, "") "factory"
            }
        ]
