module internal Trap.Tests.PlansWorkbookTests

open System.Globalization
open System.IO
open System.Text
open ClosedXML.Excel
open DocumentFormat.OpenXml.Packaging
open DocumentFormat.OpenXml.Validation
open ExcelDataReader
open Expecto
open Trap.Engine
open Trap.Tests.SampleRuns

/// The sheets' rows as another library reads them, with a bar between cells.
let private sheets run =
    use scratch = written run
    use book = new XLWorkbook(scratch.Path "plans.xlsx")

    let text (cell: IXLCell) =
        Expect.isFalse cell.HasFormula "no formula"
        cell.Value.ToString CultureInfo.InvariantCulture

    Map
        [
            for sheet in book.Worksheets ->
                sheet.Name,
                [
                    for row in sheet.RangeUsed().Rows() -> row.Cells() |> Seq.map text |> String.concat "|"
                ]
        ]

[<Tests>]
let tests =
    testList
        "PlansWorkbook"
        [
            test "a very long sheet keeps the suggested plan, and points to the CSV file" {
                let findings = Findings(complete "turn")
                let all = PlanTables.Allocations findings.Plans
                let count = Seq.length all.Rows
                Expect.equal (PlansWorkbook.Abridged(all, findings, count)) all "a table that just fits"

                let short = PlansWorkbook.Abridged(all, findings, count - 1)
                let id = findings.Advice.Suggested.Solution.Id

                let expected =
                    [
                        for row in all.Rows do
                            if row[0] = box id then
                                List.ofArray row @ [ null ]
                    ]

                Expect.isNonEmpty expected "the plan has work"
                Expect.equal [ for row in short.Rows -> List.ofArray row ] expected "its rows"

                Expect.equal
                    (Seq.last short.Columns)
                    $"Only %s{id} is here. Every plan is in allocations.csv."
                    "heading"
            }

            test "the sheets hold the report's content" {
                let book = sheets (complete "turn")

                Expect.stringStarts
                    (book["Options"][3])
                    "S3|0.1|10|30|1|10|It leaves 10 hours above threshold in period 2, with up to 80% on M4.|"
                    "option"

                Expect.contains
                    book["Qualifications"]
                    "S2|1|turn|M3|11|15|Takes 20 hours off M1 in period 1."
                    "qualification"

                Expect.contains book["Machine load"] "S6|M1|0.7|20|0.9|0.9|0.7" "load"
                Expect.contains book["Compare qualifications"] "mill|M2|2|2|||2|" "due periods"
                Expect.contains book["Compare machines"] "M4|0|0|10|10|0|10" "hours above threshold"
                Expect.contains book["Allocations"] "S1|turn|M2|1|2" "allocation"
                Expect.contains book["Steps"] "S3|10|5|0.1|0.1|10|Adds turn on M2. Drops mill on M2." "step"
                Expect.equal (book["Today"][1]) "M1|0.7|20|0.9|0.9|0.7|In period 1: turn (90 hours)." "baseline"
                Expect.contains book["About"] "Model option budget|40" "setting"
            }

            test "names stay text, letter for letter" {
                Encoding.RegisterProvider CodePagesEncodingProvider.Instance

                for name in [ "=cmd()"; "007"; "<a&b>"; "a_x0041_b"; "bell\u0007"; " wide 😀 " ] do
                    use scratch = written (complete name)

                    use reader =
                        ExcelReaderFactory.CreateReader(File.OpenRead(scratch.Path "plans.xlsx"))

                    Expect.isTrue (reader.NextResult() && reader.Read() && reader.Read()) "a first qualification"
                    Expect.equal (reader.GetValue 2) (box name) "its job"
            }

            test "an unproven plan has its bound" {
                let options = (sheets (stopped ())).["Options"]
                Expect.stringContains options[0] "|Proven|Bound on nominal cost|" "header"
                Expect.stringContains options[1] "|no|9.6|" "bound"
            }

            test "the file obeys the Office schema" {
                use scratch = written (complete "turn")
                use document = SpreadsheetDocument.Open(scratch.Path "plans.xlsx", false)
                Expect.isEmpty [ for fault in OpenXmlValidator().Validate document -> fault.Description ] "faults"
            }
        ]
