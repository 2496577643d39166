/// The report of a solved factory, against the files beside it.
module internal Trap.Tests.DecisionPageTests

open System
open System.Globalization
open System.IO
open Expecto
open Trap.Tests.Workspace

/// Sixteen machines are overloaded, twelve of them in period 26. The first four jobs can be moved, and
/// two of them are due in period 3, where gamma allows one qualification.
let private writeInput (scratch: Scratch) : string =
    let write (name: string) (lines: string list) =
        scratch.Write($"input/%s{name}.csv", String.concat "\n" lines) |> ignore

    let movable =
        [ 1, 3, 7804, 1000; 2, 3, 7801, 1001; 3, 5, 7796, 1500; 4, 6, 7003, 4 ]

    write
        "routings"
        [
            "job,machine,hours,qualified,nominal_cost,worst_cost"
            for j in 1..16 do
                $"J%d{j},M%d{j},1,yes,,"
            for j, _, _, cost in movable do
                $"J%d{j},Spare,0.1,no,%d{cost},%d{2 * cost}"
            "J5,Spare,1,no,9000,9000"
        ]

    write
        "demand"
        [
            "job,period,quantity"
            for j, period, pieces, _ in movable do
                $"J%d{j},%d{period},%d{pieces}"
            for j in 5..16 do
                $"J%d{j},26,7400"
        ]

    write
        "capacity"
        [
            "machine,period,hours"
            for machine, period in List.allPairs ("Spare" :: [ for k in 1..16 -> $"M%d{k}" ]) [ 1..26 ] do
                $"%s{machine},%d{period},10000"
        ]

    write "settings" [ "name,value"; "gamma,1" ]
    scratch.Path "input"

/// Each plan's overload, nominal cost and worst-case cost.
let private frontIn (folder: string) : Map<string, float[]> =
    Map
        [
            for line in (File.ReadAllLines(Path.Combine(folder, "front.csv"))).[1..] do
                let cells = line.Split ','

                cells[0],
                cells[3..]
                |> Array.map (fun cell -> Double.Parse(cell, CultureInfo.InvariantCulture))
        ]

let private chosen (tab: Browser.Tab) : string =
    tab.Evaluate<string> "document.querySelector('input[name=option]:checked')?.value ?? ''"

let private cheapestWithin (front: Map<string, float[]>) (limit: float) : string =
    front
    |> Map.toList
    |> List.filter (fun (_, values) -> values[0] <= limit)
    |> List.minBy (fun (_, values) -> values[1])
    |> fst

let private limitsAdmitWhatTheFrontDoes (tab: Browser.Tab) (front: Map<string, float[]>) =
    let overloads = [ for values in front.Values -> values[0] ] |> List.sort

    for limit in
        overloads[1..3]
        |> List.collect (fun overload -> [ overload; Math.Round(overload - 0.00004, 5) ]) do
        tab.Paste("#overload-limit", limit.ToString CultureInfo.InvariantCulture)
        Expect.equal (chosen tab) (cheapestWithin front limit) $"an overload of at most %f{limit}"

    tab.Type("#overload-limit", "0,15")
    Expect.equal (chosen tab) (cheapestWithin front 0.15) "with a decimal comma"

    tab.Select("#budget-scenario", "for worst-case cost")

    Expect.equal
        (chosen tab, tab.Evaluate "byId('overload-limit').value")
        (cheapestWithin front 0.15, "0,15")
        "another cost"

    tab.Paste("#budget", "2,500")
    Expect.stringStarts (tab.Texts "#best").Head "Type a number" "that may be 2.5 or 2500"

    tab.Paste("#overload-limit", "0.0399")
    Expect.stringEnds (tab.Texts "#best").Head "of 0.0399 or less. The least is 0.04." "an impossible limit"
    Expect.equal (chosen tab, tab.Evaluate "byId('work-list').checkVisibility()") ("", false) "leaves no plan on show"

let private backRestoresTheChoice (tab: Browser.Tab) (front: Map<string, float[]>) =
    let shown () =
        chosen tab, tab.Evaluate<string> "byId('chosen').value", (tab.Texts "#plan-summary").Head.Split(' ').[0]

    let id = cheapestWithin front 0.125
    tab.Select("#chosen", id)
    tab.LeaveAndReturn()
    Expect.equal (shown ()) (id, id, id) "the controls and the tables"

let private aClickChoosesTheNearestMark (tab: Browser.Tab) (front: Map<string, float[]>) =
    let centres =
        "(() => { const plot = document.querySelector('#trade-off .plot'); plot.scrollIntoView();"
        + " return [...plot.querySelectorAll('.point')].map(mark => { const box = mark.getBoundingClientRect();"
        + " return [box.x + box.width / 2, box.y + box.height / 2, mark.__data__.x]; }); })()"

    let marks =
        tab.Evaluate<float[][]> centres |> Array.distinctBy (fun mark -> mark[2])

    let isCrowded (mark: float[]) =
        marks
        |> Array.exists (fun other -> other <> mark && abs (other[0] - mark[0]) + abs (other[1] - mark[1]) < 6.0)

    let crowded = Array.filter isCrowded marks
    Expect.isNonEmpty crowded "some marks overlap"

    for wanted in Array.truncate 3 crowded do
        // A choice may change the legend, and so move the chart.
        let mark =
            tab.Evaluate<float[][]> centres |> Array.find (fun mark -> mark[2] = wanted[2])

        tab.ClickAt(mark[0], mark[1])
        Expect.equal (front[chosen tab]).[0] mark[2] "the plan under the pointer"

        // A second click that came sooner would be a double one, and zoom.
        Threading.Thread.Sleep 350

let private theWorkListIsAPlan (tab: Browser.Tab) (scratch: Scratch) (front: Map<string, float[]>) =
    let calmest = cheapestWithin front 0.04
    tab.Select("#chosen", calmest)

    Expect.stringContains
        (tab.Texts "#qualifications tbody tr").Head
        "It starts early, since the limit of 1 on qualifications per period (gamma) is reached in period 3."
        "a date before its reason"

    let list =
        scratch.Write("list.csv", tab.Evaluate<string> "workListAsCsv(solutions.get(shownId))")

    let outcome =
        trap
            [
                "roll"
                scratch.Path "input"
                "--plan"
                list
                "--from"
                "4"
                "--out"
                scratch.Path "next"
            ]

    Expect.stringContains outcome.Out "The plan began 2 qualifications before period 4" outcome.Error

let private nothingIsLostOnPaper (tab: Browser.Tab) (front: Map<string, float[]>) =
    tab.Select("#chosen", cheapestWithin front 9.0)
    Expect.equal (tab.Texts "#loads tbody tr:has(.over)").Length 16 "every overloaded machine"

    tab.AsPrinted()
    Expect.contains (tab.Texts "#printed-loads thead th") "Period 26" "the last period"

    let fits =
        "[...document.querySelectorAll('#printed-loads table')].every(grid => grid.offsetWidth <= document.body.clientWidth)"

    Expect.isTrue (tab.Evaluate fits) "each table fits the page"

    tab.Evaluate<bool> "(window.print = () => {}, printWorkList(), true)" |> ignore

    let visible =
        "[...document.querySelectorAll('h2, h3')].filter(e => e.checkVisibility()).map(e => e.textContent).join()"

    Expect.equal (tab.Evaluate visible) "Work list: what to start when, and why" "the work list alone"

[<Tests>]
let tests =
    testList
        "DecisionPage"
        [
            test "limits, Back, crowded marks, the work list and print agree with the result's files" {
                use tab = new Browser.Tab()
                use scratch = new Scratch()
                let outcome = trap [ "solve"; writeInput scratch; "--out"; scratch.Path "out" ]
                Expect.stringContains outcome.Out "lie on 12 machines that no listed plan relieves" outcome.Error
                let front = frontIn (scratch.Path "out")

                tab.Open(scratch.Path "out/report.html", 1280)
                let firstScreen = (tab.Texts "header").Head
                Expect.stringContains firstScreen "--overload hours" "the other measure"
                Expect.stringContains firstScreen "Overload adds up" "what the figure means"
                Expect.isFalse (firstScreen.Contains "knee") "no word of the trade"

                limitsAdmitWhatTheFrontDoes tab front
                backRestoresTheChoice tab front
                aClickChoosesTheNearestMark tab front
                theWorkListIsAPlan tab scratch front
                nothingIsLostOnPaper tab front
                Expect.isEmpty tab.Faults "no error, dialog or request"
            }
        ]
