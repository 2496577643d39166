/// The exports in ../shared/cases, each against what its README says that it should give.
module internal Trap.Tests.ExportCaseTests

open System.IO
open Expecto
open Trap.Engine
open Trap.Tests.Workspace
open Trap.Tests.Factories

let private exported (name: string) = shared $"cases/exports/%s{name}/input"

let private clean (name: string) =
    read (shared $"cases/exports/%s{name}/clean")

let private expectAlike (factory: Factory) (wanted: Factory) =
    Expect.equal (describe factory) (describe wanted) "factory"
    Expect.equal [ for t in factory.Periods -> t.Name ] [ for t in wanted.Periods -> t.Name ] "periods"

let private equalToClean =
    "job-plus-operation unit-column capacity-unit-column base-quantity pieces-per-hour xlsx-min-format "
    + "capacity-efficiency deleted-flag wide-weeks-wrap params-sheet part-op demand-per-part order-lines due-dates "
    + "minutes-header xlsx-duration flat-capacity leading-zeros one-sheet sap-pipes html-xls ods fractional"

let private warned =
    [
        "fractional", "20.4 is not whole"
        "capacity-per-week", "\"Hours (per week)\" is per week"
        "two-demand-sheets", "\"Demand (2)\": it looks like a demand table"
        "extra-underscore-cost", "\"setup_cost\" was read as a further cost scenario"
        "one-threshold-100", "caps the overload of every machine at 0%"
    ]

let private refused =
    [
        "capacity-pct/input", "\"Capacity (%)\" is a percentage"
        "trailing-minus/input", "\"20-\" is negative"
        "matrix/input", "has no costs"
        "workbooks/formula.xlsx", "never calculated"
        "workbooks/formula-demand.xlsx", "never calculated"
    ]

[<Tests>]
let tests =
    testList
        "input"
        [
            for name in equalToClean.Split ' ' do
                test $"export %s{name} equals its clean form" { expectAlike (read (exported name)) (clean name) }

            for name in [ "setup-hours"; "hours-setup-run-time"; "setup-run" ] do
                test $"export %s{name} has two hours of setup on each route" {
                    let wanted = clean name

                    let routes =
                        [
                            for route in wanted.Routes ->
                                Route(
                                    route.Job,
                                    route.Machine,
                                    route.Hours,
                                    route.Qualified,
                                    route.Costs,
                                    SetupHours = 2.0
                                )
                        ]

                    expectAlike (read (exported name)) (wanted.WithRoutes routes)
                }

            for name in [ "german"; "swedish" ] do
                test $"export %s{name} is read through the columns table that check guesses" {
                    use scratch = new Scratch()

                    for file in Directory.GetFiles(exported name) do
                        scratch.Write(Path.GetFileName file, File.ReadAllText file) |> ignore

                    Expect.equal (trap [ "check"; scratch.Root ]).Code 2 "at first"
                    expectAlike (read scratch.Root) (clean name)
                }

            for name, message in warned do
                test $"export %s{name} is warned of" {
                    Expect.stringContains (snd (readWith ReadOptions.Default (exported name))) message "warning"
                }

            for path, message in refused do
                test $"export %s{path} is refused" {
                    let input = shared $"cases/exports/%s{path}"
                    Expect.stringContains (refusal (fun () -> read input)) message "refusal"
                }

            for name in [ "strict"; "nowidth"; "d1904true" ] do
                test $"workbook %s{name} holds the sample factory" {
                    let factory = read (shared $"cases/exports/workbooks/%s{name}.xlsx")
                    Expect.equal (describe factory) (describe (SampleFactory.Load())) "factory"
                    Expect.equal factory.Periods[0].Name (if name = "d1904true" then "2027-01-01" else "1") "period"
                }
        ]
