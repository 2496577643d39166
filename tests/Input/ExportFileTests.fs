/// The file formats in which exports come, and those that are refused by their name.
module internal Trap.Tests.ExportFileTests

open System
open System.IO
open System.IO.Compression
open System.Text.RegularExpressions
open ClosedXML.Excel
open Expecto
open Trap.Engine
open Trap.Tests.Workspace
open Trap.Tests.Factories

let private lines (text: string) = text.TrimEnd().Split '\n'

let private expectClean (path: string) =
    Expect.equal (describe (read path)) expected "factory"

/// Changes the XML of every part of a workbook.
let private rewrite (change: string -> string) (path: string) =
    use zip = ZipFile.Open(path, ZipArchiveMode.Update)

    for entry in List.ofSeq zip.Entries do
        let xml = using (new StreamReader(entry.Open())) _.ReadToEnd()
        entry.Delete()
        use writer = new StreamWriter(zip.CreateEntry(entry.FullName).Open())
        writer.Write(change xml)

    path

let private zipOf (path: string) (entry: string) =
    use zip = ZipFile.Open(path, ZipArchiveMode.Create)
    zip.CreateEntry entry |> ignore
    path

let private framed (text: string) =
    let rows = [ for line in lines text -> "| " + line.Replace(",", " | ") + " |" ]

    let page (row: string) =
        $"04.01.2027  Stock, and more   Page\n+-----+\n%s{rows[0]}\n|=====|\n%s{row}\n+-----+\n\012"

    String.concat "" (List.map page rows.Tail) + "|* | 99 |"

let private html (text: string) =
    let rows =
        [
            for line in lines text -> "<TR><TD class=x><b>" + line.Replace(",", "</b>&nbsp;<TD><b>") + "</b>"
        ]

    $"""<table><tr><td colspan=3>Report<tr><td><TABLE>%s{String.concat "\n" rows}</TABLE></table>"""

let private formatted (sheet: string) (cells: (string * float * string) list) (book: XLWorkbook) =
    for address, value, format in cells do
        book.Worksheet(sheet).Cell(address).SetValue(value).Style.NumberFormat.Format <- format

/// Gives the costs of 4 and 1200 formulas with these saved values, in a workbook that asks to be calculated.
let private withFormulas (first: int) (second: int) (xml: string) =
    Regex.Replace(xml, "<x:calcPr[^>]*>", "<x:calcPr fullCalcOnLoad=\"true\" />")
    |> fun text -> Regex.Replace(text, "(r=\"E3\"[^>]*>)<x:v>4</x:v>", $"$1<x:f>2+2</x:f><x:v>%d{first}</x:v>")
    |> fun text -> Regex.Replace(text, "(r=\"E4\"[^>]*>)<x:v>1200</x:v>", $"$1<x:f>600*2</x:f><x:v>%d{second}</x:v>")

[<Tests>]
let tests =
    testList
        "input"
        [
            for name in [ "sample.xls"; "sample-export.xls"; "sample-export.ods" ] do
                test $"%s{name} holds the sample factory" {
                    Expect.equal (describe (read (fixture name))) (describe (SampleFactory.Load())) "factory"
                }

            for form, write, extension in [ "framed lists", framed, "txt"; "web pages", html, "xls" ] do
                test $"%s{form} are read" {
                    use scratch = new Scratch()

                    for name, text in tables do
                        scratch.Write($"%s{name}.%s{extension}", write text) |> ignore

                    expectClean scratch.Root
                }

            test "a web page may hold all tables, with cells that span rows" {
                use scratch = new Scratch()
                let page = String.concat "<h2>Next</h2>" [ for _, text in tables -> html text ]

                let spanned =
                    page
                    |> swap "<TD class=x><b>Shaft</b>&nbsp;<TD><b>Lathe" "<TD rowspan=2>Shaft<TD><b>Lathe"
                    |> swap "<TD class=x><b>Shaft</b>&nbsp;<TD><b>Mill" "<TD><b>Mill"

                expectClean (scratch.Write("all.xls", spanned))
            }

            test "tables may stand under one another, with titles" {
                use scratch = new Scratch()

                let all =
                    String.concat "\n" [ for name, text in List.rev tables -> $"The %s{name}\n%s{text}" ]

                expectClean (scratch.Write("all.csv", all))
            }

            test "tables may stand side by side, in a workbook that is alone in its folder" {
                use scratch = new Scratch()

                writeWorkbook scratch [] (fun book ->
                    for name, column in [ "demand", 8; "capacity", 12 ] do
                        book.Worksheet(name).RangeUsed().CopyTo(book.Worksheet("routings").Cell(2, column))
                        |> ignore

                        book.Worksheet(name).Delete()

                    book.Worksheet("settings").Name <- "Config")
                |> expectClean

                expectClean scratch.Root
            }

            test "a cell's format gives its unit" {
                use scratch = new Scratch()

                let cells =
                    [
                        "C2", 23400.0, "#,##0\\ \\s"
                        "C3", 7.0 / 24.0, "h:mm:ss"
                        "C4", 0.5, "0.0 \"pcs/h\""
                    ]

                expectClean (writeWorkbook scratch [] (formatted "routings" cells))
                let odd = writeWorkbook scratch [] (formatted "demand" [ "C2", 10.0, "0 \"kg\"" ])
                Expect.stringContains (snd (readWith ReadOptions.Default odd)) "the unit \"kg\"" "warning"
            }

            test "Strict Open XML and columns without a width are read" {
                use scratch = new Scratch()

                writeWorkbook scratch [] (fun book -> book.Worksheet("demand").Column(2).Width <- 30.0)
                |> rewrite (fun xml ->
                    Regex.Replace(xml, " width=\"[^\"]*\"", "")
                    |> swap "schemas.openxmlformats.org/spreadsheetml/2006/" "purl.oclc.org/ooxml/spreadsheetml/"
                    |> swap "schemas.openxmlformats.org/officeDocument/2006/" "purl.oclc.org/ooxml/officeDocument/")
                |> expectClean
            }

            test "dates may count from 1904" {
                use scratch = new Scratch()

                let days (month: int) =
                    (DateTime(2030, month, 1) - DateTime(1904, 1, 1)).TotalDays

                let changes =
                    [
                        "capacity", "machine,a,b\nLathe,1,1\nMill,1,1"
                        "demand", "job,2030-05\nHub,1"
                    ]

                let path =
                    writeWorkbook
                        scratch
                        changes
                        (formatted "capacity" [ "B1", days 5, "d-mmm-yy"; "C1", days 6, "d-mmm-yy" ])
                    |> rewrite (swap "<x:workbookPr " "<x:workbookPr date1904=\"true\" ")

                Expect.equal (read path).Periods[0].Name "2030-05-01" "the first period"
            }

            test "a formula's placeholder is refused, its value is read, and a doubtful 0 is warned of" {
                use scratch = new Scratch()

                let saved first second =
                    writeWorkbook scratch [] ignore |> rewrite (withFormulas first second)

                Expect.stringContains (refusal (fun () -> read (saved 0 0))) "never calculated" "placeholders"
                expectClean (saved 4 1200)

                Expect.stringContains
                    (snd (readWith ReadOptions.Default (saved 0 1200)))
                    "row 3: a formula was read as 0"
                    "doubt"
            }

            test "a format that is not read is refused by its name" {
                use scratch = new Scratch()

                for path, name in
                    [
                        zipOf (scratch.Path "a.numbers") "Index/Document.iwa", "Apple Numbers"
                        zipOf (scratch.Path "b.xlsx") "word/document.xml", "Word document"
                        zipOf (scratch.Path "c.zip") "demand.csv", "zip archive"
                        scratch.Write("d.xls", "<?xml version=\"1.0\"?><Workbook><Table/></Workbook>"), "Excel 2003 XML"
                        scratch.Write("e.xls", "MIME-Version: 1.0\nContent-Type: multipart/related"), "MHTML"
                        scratch.Write("f.json", "[{\"job\": 1}]"), "JSON"
                        Path.GetDirectoryName(scratch.Write("folder/demand.pdf", "%PDF-1.7")), "PDF"
                    ] do
                    Expect.stringContains (refusal (fun () -> read path)) name path
            }
        ]
