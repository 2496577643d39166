module internal Trap.Tests.ReportPageTests

open Expecto
open Trap.Tests.SampleRuns

let private markup = "<img src=x onerror=alert(1)></script>"

let private show (tab: Browser.Tab) width run =
    use scratch = written run
    tab.Open(scratch.Path "report.html", width)

let private expectClean (tab: Browser.Tab) =
    Expect.isEmpty (tab.Texts "img") "no name became an element"
    Expect.equal tab.Faults [] "no error, dialog or request"
    Expect.isTrue (tab.Evaluate "document.documentElement.scrollWidth <= innerWidth") "nothing juts out"

let private chosen (tab: Browser.Tab) =
    tab.Evaluate<string> "document.querySelector('input[name=option]:checked').value"

let private theFirstScreenAnswers (tab: Browser.Tab) =
    Expect.equal
        (tab.Texts "#headlines .answer")
        [
            "M1 reaches 90% of its hours in period 1."
            "Choose a plan by period 1. No qualification is in every plan. The suggested S1 needs these."
            "Spending 15 instead of 0 brings overload from 0.3 down to 0."
        ]
        "the answers"

    Expect.contains (tab.Texts "#headlines li") $"By period 1: %s{markup} on M2" "what to start"
    Expect.equal (tab.Texts "#changes li") [ $"The demand for %s{markup} has changed." ] "the what-if"
    Expect.isTrue (tab.Evaluate "headlines.getBoundingClientRect().bottom < innerHeight") "all without scrolling"

    Expect.equal
        (tab.Texts "#overflow tbody tr").Head
        $"M1|90%%|20|period 1|In period 1: %s{markup} (90 hours)."
        "today"

let private chartsAreDrawn (tab: Browser.Tab) =
    Expect.equal (tab.Texts "#trade-off .annotation-text") [ "S1" ] "only the chosen plan has a label"
    Expect.equal (tab.Texts "#uncertainty .js-fill").Length 2 "both areas"
    Expect.stringStarts (tab.Texts "#on-uncertainty").Head "Yes." "the uncertainty changes the choice"
    Expect.stringContains (tab.Texts "#on-uncertainty").Head "S1 costs 15 as expected, and 36 at worst" "the budget"

let private choosingUpdatesTheTables (tab: Browser.Tab) =
    let qualifications () = tab.Texts "#qualifications tbody tr"
    let mill = "2|2|mill|M2|5|6|Takes 10 hours off M4 in period 2."
    let why = "Takes 20 hours off M1 in period 1."
    Expect.equal (qualifications ()) [ $"1|1|%s{markup}|M2|10|30|%s{why}"; mill ] "S1 at first"

    tab.Click "input[name=option][value=S4]"
    Expect.equal (qualifications ()) [ $"1|1|%s{markup}|M3|11|15|%s{why}" ] "S4 by mouse"
    Expect.equal (tab.Texts "#loads tbody tr").Head "M4|70%|70.0%|▲ 80.0%" "its busiest machine"
    Expect.equal (tab.Texts "#trade-off .annotation-text") [ "S4" ] "its label"

    tab.Press "ArrowDown"
    Expect.equal (qualifications ()) [ mill ] "S5 by keyboard"

    tab.Select("#chosen", "S6")
    Expect.equal (tab.Texts "#qualifications") [ "This plan needs no new qualification." ] "S6 from the list"

    tab.Click "#trade-off .point:last-child"
    Expect.equal (chosen tab) "S2" "the calm end of the worst-case front, which is drawn first"

let private limitsFindTheBestPlan (tab: Browser.Tab) =
    tab.Type("#budget", "14")
    Expect.equal (chosen tab) "S3" "the calmest plan within the budget"
    tab.Select("#budget-scenario", "for worst-case cost")
    Expect.equal (chosen tab) "S5" "and if the budget must hold at worst"

    tab.Focus "#budget-slider"
    tab.Press "ArrowRight"
    Expect.equal (chosen tab, tab.Evaluate "budget.value") ("S4", "15") "one step up, by keyboard"

    tab.Type("#overload-limit", "0.25")
    Expect.equal (chosen tab) "S5" "the cheapest plan within the limit"
    tab.Focus "#overload-slider"
    tab.Press "Home"
    Expect.equal (chosen tab) "S2" "no overload"

    tab.Type("#budget", "-1")
    Expect.stringStarts (tab.Texts "#best").Head "No listed plan has worst-case cost of -1 or less." "too little"

    tab.Click "input[name=step][value=S5]"
    tab.Press "ArrowDown"
    Expect.equal (chosen tab, tab.Evaluate "budget.value") ("S3", "30") "the next step, by keyboard"

    Expect.equal
        (tab.Texts "#steps tr:has(:checked)")
        [ $"S3|10|+5|0.1|−0.1|10|Adds %s{markup} on M2. Drops mill on M2." ]
        "what it costs and buys"

let private plansAreCompared (tab: Browser.Tab) =
    tab.Select("#compared", "S2")
    tab.Select("#baseline", "S3")

    Expect.equal
        (tab.Texts "#comparison-summary")
        [
            "Against S3, plan S2 has 0.1 less overload, 6 more nominal cost and 9 less worst-case cost."
        ]
        "in words"

    Expect.equal
        (tab.Texts "#differing tbody tr")
        [ $"S2|%s{markup}|M3|1|11"; "S2|mill|M2|2|5"; $"S3|%s{markup}|M2|1|10" ]
        "qualifications"

    Expect.equal (tab.Texts "#relieved tbody tr") [ "M4|80% → 70%|10\u00A0h less" ] "machines"

[<Tests>]
let tests =
    testList
        "ReportPage"
        [
            test "a planner can read, choose and compare, offline" {
                use tab = new Browser.Tab()
                show tab 1280 (changed $"The demand for %s{markup} has changed." (complete markup))
                theFirstScreenAnswers tab
                chartsAreDrawn tab
                choosingUpdatesTheTables tab
                limitsFindTheBestPlan tab
                plansAreCompared tab
                expectClean tab
            }

            test "unfinished, infeasible and other results each get a page that fits a phone" {
                use tab = new Browser.Tab()
                show tab 360 (stopped ())

                Expect.stringContains
                    (tab.Texts "#options-table tbody tr").Head
                    "nominal cost may reach 9. None yet on overload or worst-case cost."
                    "the bound"

                Expect.equal (tab.Texts "#badge") [ "Unfinished" ] "the status"
                expectClean tab

                show tab 360 (infeasible markup)
                Expect.equal (tab.Texts "#notes li") [ markup ] "the explanation"

                Expect.equal
                    (tab.Texts "section:not([hidden]) h2")
                    [ "Today, with no new qualification"; "Proof and settings" ]
                    "no empty part"

                expectClean tab

                show tab 360 (within Trap.Engine.Status.WithinTolerance (Trap.Engine.Tolerance 0.02))
                Expect.stringEnds (tab.Texts "#verdict").Head "0.02 in overload and 1% in cost." "the guarantee"
                expectClean tab

                show tab 360 (knapsack markup)
                Expect.equal (tab.Texts "#trade-off .point").Length 2 "the front"
                Expect.equal (tab.Texts "#trade-off .xtitle") [ $"%s{markup} (more is better)" ] "the axis"
                expectClean tab
            }
        ]
