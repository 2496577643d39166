/// What a page, an OpenDocument file, a printed list or a workbook shows is not always what it holds.
module internal Trap.Tests.SheetTests

open System
open System.IO
open System.IO.Compression
open System.Text
open Expecto
open Trap.Engine
open Trap.Tests.Workspace
open Trap.Tests.Factories

let private cellsOf (sheet: Sheet) : obj list list =
    [ for row in sheet.Rows -> List.ofArray row.Cells ]

let private textsOf (sheet: Sheet) : string list =
    [ for row in cellsOf sheet -> String.Join(';', List.map CellText.Show row) ]

let private page (text: string) : Sheet = HtmlSheet.Read("page", text)

let private excel = "<html xmlns:x=\"urn:schemas-microsoft-com:office:excel\">"

let private printed (lines: string list) : Sheet =
    let countHeaders (cells: obj[]) =
        cells |> Seq.filter (fun cell -> cell = "job" || cell = "hours") |> Seq.length

    FramedList.Read("list", String.concat "\n" lines, countHeaders)

/// The first sheet of an OpenDocument file with these styles and rows.
let private openDocument (styles: string) (rows: string) : Sheet =
    let spaces =
        [
            for short, name in [ "o", "office"; "t", "table"; "x", "text"; "s", "style"; "n", "datastyle" ] ->
                $"xmlns:%s{short}='urn:oasis:names:tc:opendocument:xmlns:%s{name}:1.0'"
        ]

    use bytes = new MemoryStream()

    do
        use zip = new ZipArchive(bytes, ZipArchiveMode.Create)
        use content = new StreamWriter(zip.CreateEntry("content.xml").Open())
        content.Write $"""<o:all %s{String.concat " " spaces}>%s{styles}<t:table>%s{rows}</t:table></o:all>"""

    WorkbookSheets.Read("book.ods", bytes.ToArray()).[0].Read.Invoke()

let private inSeconds =
    "<n:number-style s:name='plus'><n:number/><n:text> s</n:text></n:number-style>"
    + "<n:text-style s:name='all'><s:map s:condition='value()&gt;=0' s:apply-style-name='plus'/></n:text-style>"
    + "<s:style s:name='base' s:data-style-name='all'/><s:style s:name='middle' s:parent-style-name='base'/>"
    + "<s:style s:name='own' s:parent-style-name='middle'/>"

[<Tests>]
let tests =
    testList
        "sheets"
        [
            for opening, closing in [ "<font><div>", "</table>"; "", ""; "<table><tr><td><div>", "</table>" ] do
                test $"no row is lost in pages that start with '%s{opening}' and end with '%s{closing}'" {
                    let pages =
                        [ for i in 1..1500 -> $"%s{opening}<table><tr><td>Hub<td>%d{i}%s{closing}" ]

                    Expect.equal (textsOf (page (String.concat "" pages))) [ for i in 1..1500 -> $"Hub;%d{i}" ] "rows"
                }

            test "a cell that spans rows ends with its table, and scripts hold no cells" {
                let text =
                    "<table><td rowspan=9>a<td>1<tr><td>2</table><script>'<table><td>x<td>y'</script><table><td>b<td>3"

                Expect.equal (textsOf (page text)) [ "a;1"; "a;2"; "b;3" ] "rows"
            }

            for opening, cell, expected in
                [
                    "", "><span style='display: none'>0040</span>40", box "40"
                    "", "><i hidden><b>9</b></i><b>12</b>.5", "12.5"
                    "", ">25<sup>3</sup>", "25<sup>3"
                    "", "><span class=key>09</span>9", "09</span>9"
                    "", ">Mill <b>1</b>2", "Mill 12"
                    excel, ">Vane mil<span style='display:none'>ling</span>", "Vane milling"
                    excel, "x:num='2.125'>2.1", 2.125
                    excel, "x:num='1234.5'>####", 1234.5
                    excel, "x:num='0.725'>73%", Quantity(0.725, "%")
                    excel, "x:num='44.6'>45 min", Quantity(44.6, "min")
                    excel, "x:num='32100'>32k", 32100.0
                    excel, "x:num='0.0625'>1:30", TimeSpan.FromMinutes 90.0
                    excel, "x:num='42'>0042", "0042"
                    excel, "x:num='46661'>10.2027", "10.2027"
                    excel, "x:num>8", "8"
                    "", "sdval='1250.25' sdnum='1053;'>1.250", 1250.25
                ] do
                test $"an HTML cell: <td %s{cell}" {
                    Expect.equal (cellsOf (page $"%s{opening}<table><td %s{cell}</table>")) [ [ expected ] ] "its value"
                }

            test "a number with a footnote is refused for that" {
                let noted = "<table><td>job<td>period<td>quantity<tr><td>Hub<td>2<td>4<sup>2</sup>"
                let message = refusal (fun () -> readChanged [ "demand", noted ])
                Expect.stringContains message "\"4<sup>2\" has a footnote" "the cause"
            }

            test "a page is read in its own charset, without a warning" {
                use scratch = new Scratch()
                let name = "Şaft"
                let folder = writeFolder scratch [ "routings", swap "Shaft" name routings ]
                File.Delete(scratch.Path "demand.csv")

                let text =
                    "<meta http-equiv=Content-Type content='text/html; charset=windows-1254'><table><td>"
                    + (demand.Trim() |> swap "Shaft" name |> swap "," "<td>" |> swap "\n" "<tr><td>")

                let turkish = CodePagesEncodingProvider.Instance.GetEncoding 1254
                File.WriteAllBytes(scratch.Path "demand.xls", turkish.GetBytes text)
                let factory, warnings = readWith ReadOptions.Default folder
                Expect.contains (describe factory) "Şaft: 10 1200" "its demand"
                Expect.isFalse (warnings.Contains "encoding") warnings
            }

            test "tags that are nested without end are refused" {
                let nested (tag: string) =
                    String.replicate 100_000 $"<%s{tag}>" + String.replicate 100_000 $"</%s{tag}>"

                for reading in
                    [
                        fun () -> page ("<table><td>" + nested "span")
                        fun () -> openDocument "" ("<t:table-row>" + nested "x:span" + "</t:table-row>")
                    ] do
                    Expect.stringContains (refusal reading) "limit of 500 nested tags" "the cause"
            }

            test "an OpenDocument cell has the unit of its format's section, also through its row" {
                let number = "o:value-type='float' o:value='90'"

                let rows =
                    $"<t:table-row><t:table-cell t:style-name='own' %s{number}/><t:table-cell %s{number}/></t:table-row>"
                    + $"<t:table-row t:default-cell-style-name='base'><t:table-cell %s{number}/></t:table-row>"

                let seconds = box (Quantity(90.0, "s"))
                Expect.equal (cellsOf (openDocument inSeconds rows)) [ [ seconds; 90.0 ]; [ seconds ] ] "cells"
            }

            test "a bar in a printed list's text parts no cells, or is refused where the columns are not in line" {
                let head = [ "|Routings          |"; "-----"; "|job  |note  |hours|"; "-----" ]

                let sheet = printed (head @ [ "|Hub  |3|4|5 |   12|"; "|A|B  |      |    6|" ])
                Expect.equal (textsOf sheet) [ "Routings"; "job;note;hours"; "Hub;3|4|5;12"; "A|B;;6" ] "rows"

                let unaligned () =
                    printed (head @ [ "|Hub|a|2|"; "|Hub|3|4||" ])

                Expect.stringContains (refusal unaligned) "line 6: the row has more bars" "the cause"
            }

            test "cells and rows that have only a style do not count towards a workbook's size" {
                use scratch = new Scratch()

                let path =
                    writeWorkbook scratch [] (fun book ->
                        book.Worksheet("demand").Cell("XFD900000").Style.Font.Bold <- true
                        book.Worksheet("routings").Cell("E2").Style.Font.Bold <- true
                        book.Worksheet("routings").Cell("ZZ700000").Style.Font.Bold <- true)

                Expect.equal (describe (read path)) expected "the factory"
            }
        ]
