/// A script's own variables in the workbook and the report.
module internal Trap.Tests.OwnDecisionsTests

open ClosedXML.Excel
open Expecto
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Workspace

/// Saves a model in which a new route needs trials and a supervisor, neither of which has a price.
let private save (scratch: Scratch) (name: string) =
    let factory = FactoryReader.Read(ShaftFactory.write scratch)
    let trap = Trap.declare factory

    let trials =
        variables3 name Integer [ for t in factory.Periods -> factory.Routes[1], t, "<b>day</b>" ]

    let notes = variables "options" Binary [ 7 ]
    let supervisor = variable "supervisor" Binary

    let needs =
        constraints "needs" {
            for route, t, shift in trials.Keys do
                trials[route, t, shift] == 3 * trap.Z[route.Job, route.Machine, t]

            supervisor == sum (trap.Z[All, All, All])
            notes[7] == 1
        }

    (trap.Robust |> Model.add needs |> Model.solve).Save(scratch.Path "out")

[<Tests>]
let tests =
    testList
        "own decisions"
        [
            test "each kind has a sheet, with a column for each index and a name that Excel takes" {
                use scratch = new Scratch()
                save scratch "trial runs [hours/day] for a new route"
                use book = new XLWorkbook(scratch.Path "out/plans.xlsx")

                let rowsOf (sheet: string) =
                    [
                        for row in book.Worksheet(sheet).RangeUsed().Rows() ->
                            row.Cells() |> Seq.map _.GetString() |> String.concat "|"
                    ]

                Expect.equal
                    (rowsOf "trial runs _hours_day_ fo")
                    [ "Plan|Job|Machine|Period|Index|Value"; "S1|Shaft|Mill|1|<b>day</b>|3" ]
                    "indexed"

                Expect.equal
                    (rowsOf "options (2)")
                    [ "Plan|Index|Value"; "S1|7|1"; "S2|7|1" ]
                    "beside the sheet Options"

                Expect.equal (rowsOf "Variables") [ "solution|variable|value"; "S1|supervisor|1" ] "single"
            }
            test "the report shows those of the chosen plan" {
                use tab = new Browser.Tab()
                use scratch = new Scratch()
                save scratch "trials"
                tab.Open(scratch.Path "out/report.html", 1280)
                tab.Select("#chosen", "S1")
                Expect.equal (tab.Texts "#own-decisions tbody tr") [ "Shaft|Mill|1|<b>day</b>|3"; "7|1" ] "the tables"
                Expect.equal (tab.Texts "#own-decisions p") [ "supervisor: 1" ] "the single one"
                tab.Select("#chosen", "S2")
                Expect.contains (tab.Texts "#own-decisions p") "trials: none in this plan." "the other plan"
                Expect.equal tab.Faults [] "no error"
            }
        ]
