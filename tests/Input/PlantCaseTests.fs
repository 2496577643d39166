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
                        let due = iso ((firstDay period).AddDays(float day))
                        $"SO%d{day},%s{productOf job},%s{due},%d{count},%s{status}"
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

let private toolRules =
    "DE_FE_86 DE_FE_62 DE_FE_7* DE_FE_5* DE_FE_1 DE_BE_1* DE_BE_6* DE_BE_50 DE_BE_48 Litho_FE_* Litho_BE_110 "
    + "LithoTrack_FE_115"

/// Today's routes, each tool's group, and a dozen rules in the place of the candidates.
let private writeWithRules (scratch: Scratch) (fab: Factory) =
    FactoryWriter.Write(fab.WithRoutes(Seq.filter (fun (route: Route) -> route.Qualified) fab.Routes), scratch.Root)

    write
        scratch
        "capacity.csv"
        "machine,group,period,hours"
        [
            for tool, period in Seq.allPairs fab.Machines fab.Periods do
                let group = tool.Name.Split('#')[0]
                $"%s{tool.Name},%s{group},%s{period.Name},%s{string (fab.Capacity(tool, period))}"
        ]

    write
        scratch
        "candidate-rules.csv"
        "group,factor,nominal_cost,worst_cost"
        [
            for place, group in Seq.indexed (toolRules.Split ' ') -> $"%s{group},1,%d{10 + place},%d{18 + 2 * place}"
        ]

/// The bytes that it takes to read so many order lines for the top of a bill of ten levels.
let private bytesToRead (orders: int) =
    use scratch = new Scratch()
    let width = orders / 500
    let parts = Seq.allPairs [ 0..10 ] [ 0 .. width - 1 ]
    write scratch "routings.csv" "part,machine,hours" [ for level, i in parts -> $"P%d{level}.%d{i},Mill,1" ]
    write scratch "capacity.csv" "machine,2027" [ "Mill,1" ]

    write
        scratch
        "bom.csv"
        "parent,component,quantity"
        [
            for level, i in parts do
                for step in 0 .. (if level < 10 then 3 else -1) ->
                    $"P%d{level}.%d{i},P%d{level + 1}.%d{(i + step) % width},0.25"
        ]

    write
        scratch
        "demand.csv"
        "order,part,due date,qty"
        (Seq.init orders (fun n -> $"%d{n},P0.%d{n % width},2027-03-%d{1 + n % 28},1"))

    let before = GC.GetAllocatedBytesForCurrentThread()
    let factory = read scratch.Root
    Expect.equal (factory.Demand(factory.Job "P10.0", factory.Periods[0])) 500 "the pieces at the lowest level"
    float (GC.GetAllocatedBytesForCurrentThread() - before)

let private skipUnlessSlow () =
    if not TinyModels.isThorough then
        skiptest "TRAP_SLOW_TESTS is not set"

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

            test "the fab's tools get plans from a dozen rules" {
                skipUnlessSlow ()
                use scratch = new Scratch()
                writeWithRules scratch (read (shared "data/smt2020/tools"))
                let clean, out = scratch.Path "clean", scratch.Path "result"
                Expect.equal (trap [ "solve"; scratch.Root; "--tolerance"; "0.05,0.05"; "--out"; out ]).Code 0 "solved"
                trap [ "convert"; scratch.Root; "--out"; clean ] |> ignore
                expectChecked clean out []
            }

            test "a million order lines and a bill of ten levels take memory in proportion" {
                skipUnlessSlow ()
                Expect.isLessThan (bytesToRead 1_000_000) (5.0 * bytesToRead 250_000) "four times the input"
            }

            test "the fab, kept by product, day and order line, is the same factory" {
                use scratch = new Scratch()
                let fab = read (shared "data/smt2020/groups")
                writeAsKept scratch fab
                let factory, warnings = readWith ReadOptions.Default scratch.Root
                Expect.equal (describe factory, warnings) (describe fab, "") "factory"
            }
        ]
