module internal Trap.Tests.StudyTests

open System
open System.Globalization
open System.IO
open System.Threading
open Expecto
open Trap.Engine
open Trap.Tests.Workspace

/// One job of 10 hours on a machine with 10. For a cost of 4, or 6 at worst, a second machine can take half.
let private writeFactory (scratch: Scratch) (name: string) =
    let write table (lines: string list) =
        scratch.Write(Path.Combine(name, table), String.Join('\n', lines)) |> ignore

    write
        "routings.csv"
        [
            "job,machine,hours,qualified,nominal_cost,worst_cost"
            "turn,A,1,yes,,"
            "turn,B,1,no,4,6"
        ]

    write "demand.csv" [ "job,period,quantity"; "turn,1,10" ]
    write "capacity.csv" [ "machine,period,hours"; "A,1,10"; "B,1,10" ]
    scratch.Path name

let private argumentsOf (study: Study) =
    [
        for plan in Grid.Cases(study.Axes, study.Folder) -> String.Join(' ', Seq.tail plan.Arguments)
    ]

let private namesOf (study: Study) =
    set [ for plan in Grid.Cases(study.Axes, study.Folder) -> plan.Name ]

let private gridTests =
    [
        test "the grid holds every combination, and a variant's option goes only to it" {
            use scratch = new Scratch()
            CultureInfo.CurrentCulture <- CultureInfo "sv-SE"

            let study =
                Study(scratch.Path "out")
                    .Set("budget", [ 1.5; 20.0 ], [ "yearly-budget" ])
                    .Vary("method", [ Method.AllEfficient ])
                    .Models([ "robust"; "yearly-budget"; "robust" ])
                    .Inputs([ writeFactory scratch "in" ])

            CultureInfo.CurrentCulture <- CultureInfo.InvariantCulture

            Expect.equal
                (argumentsOf study)
                [
                    "--model robust --method all-efficient"
                    "--model yearly-budget --set budget=1.5 --method all-efficient"
                    "--model yearly-budget --set budget=20 --method all-efficient"
                ]
                "cases"
        }

        test "a case keeps its folder when the grid grows, is reordered or gets more time" {
            use scratch = new Scratch()
            let study = Study(scratch.Path "out").Inputs [ writeFactory scratch "in" ]

            let small =
                namesOf (study.Vary("tau", [ 2 ]).Vary("gamma", [ 1 ]).Vary("time-limit", [ 5 ]))

            let large = namesOf (study.Vary("gamma", [ 3; 1 ]).Vary("tau", [ 1; 2 ]))
            Expect.isTrue (large.Count = 4 && Set.isSubset small large) "the same name"
            Expect.equal (namesOf (study.Vary("time-limit", [ 5; 9 ]))).Count 2 "limits that are compared stay apart"
        }

        test "inputs of the same name are told apart" {
            use scratch = new Scratch()

            let study =
                Study("out").Inputs [ writeFactory scratch "north/plan"; writeFactory scratch "south/plan" ]

            let shown = [ for plan in Grid.Cases(study.Axes, "out") -> plan.Settings["input"] ]
            Expect.equal (shown, (namesOf study).Count) ([ "north/plan"; "south/plan" ], 2) "labels and folders"
        }

        test "the fingerprint follows the input, what GKN instances share, and all that a script loads" {
            use scratch = new Scratch()

            let input, script =
                scratch.Write("gkn/Instances/1.csv", "a"), scratch.Write("my.fsx", "#load \"lib/rows.fsx\"")

            let plan =
                Grid.Cases(Study("out").Inputs([ input ]).Models([ script ]).Axes, "out").[0]

            let after (file: string) =
                scratch.Write(file, "#load \"../my.fsx\"") |> ignore
                Sources().Fingerprint plan

            let prints =
                List.map
                    after
                    [
                        "other.fsx"
                        "gkn/Instances/1.csv"
                        "gkn/constant_data.csv"
                        "lib/rows.fsx"
                        "my.fsx"
                    ]

            Expect.equal (List.distinct prints) prints "each change counts"
            Expect.equal (after "gkn/Instances/2.csv") (List.last prints) "another instance does not"
        }

        for arguments, cause in
            [
                [ "--threshold"; "0.7"; "0,8" ], "\"0,8\" is not a number"
                [ "--model"; "robsut" ], "robust"
                [ "--model"; "absent.fsx" ], "no such file"
                [ "--set"; "budget=1" ], "none of the study's variants"
                [ "--tau" ], "--tau"
                [ "--no-reduction"; "more" ], "takes no value"
                [ "--partition"; "short" ], "trap study submit"
                [ "--colour"; "red" ], "--colour"
                [ "--watch" ], "does not watch"
            ] do
            test $"%s{String.Join(' ', arguments)} is refused before anything is written" {
                use scratch = new Scratch()

                let outcome =
                    trap ([ "study"; writeFactory scratch "in"; "--out"; scratch.Path "out" ] @ arguments)

                Expect.equal outcome.Code 2 outcome.Error
                Expect.stringContains outcome.Error cause "the cause"
                Expect.isFalse (Path.Exists(scratch.Path "out")) "no folder"
            }

        for content, cause in
            [
                """{"format":2,"generator":"trap"}""", "newer Trap"
                "[1]", "not written by Trap"
            ] do
            test $"a manifest that is %s{cause} is left alone" {
                use scratch = new Scratch()
                let manifest = scratch.Write("out/study.json", content)

                let outcome =
                    trap [ "study"; writeFactory scratch "in"; "--out"; scratch.Path "out" ]

                Expect.stringContains outcome.Error cause "the cause"
                Expect.equal (outcome.Code, File.ReadAllText manifest) (2, content) "refused"
            }

        test "a manifest of format 1 is read" {
            use scratch = new Scratch()
            File.Copy(Path.Combine(__SOURCE_DIRECTORY__, "format-1.json"), scratch.Path "study.json")
            let found = Seq.exactlyOne (Study(scratch.Root).Status().Cases)
            Expect.equal (string found) "north, tau 2: waiting" "its case"
        }

        test "a study that is stopped starts no case" {
            use scratch = new Scratch()
            let study = Study(scratch.Path "out").Inputs [ writeFactory scratch "in" ]
            let result = study.Run(StudyOptions(Progress = ignore), CancellationToken true)
            Expect.equal result.Cases[0].State CaseState.Waiting "state"
        }
    ]

let private wholeStudy () =
    use scratch = new Scratch()

    let good, bad, out =
        writeFactory scratch "Ann's plan", writeFactory scratch "bad", scratch.Path "a study"

    scratch.Write("bad/demand.csv", "job,period,quantity\nturn,1,many") |> ignore

    let table name =
        [ for line in File.ReadLines(Path.Combine(out, name)) -> line.Split ',' ]

    let columns file (names: string list) =
        [
            for row in (table file).Tail ->
                String.Join(' ', [ for name in names -> row[Array.IndexOf((table file).Head, name)] ])
        ]

    let first = trap [ "study"; bad; good; "--threshold"; "0.4"; "0.7"; "--out"; out ]
    Expect.equal first.Code 4 first.Error
    Expect.stringContains first.Out "4 cases: 2 complete, 2 failed." "a bad input costs its own cases"
    Expect.stringContains first.Out "many" "with the cause"

    Expect.equal
        (columns "summary.csv" [ "threshold"; "best excess"; "worst at best excess"; "excess at best nominal" ]).[2..]
        [ "0.4 0.1 6 0.6"; "0.7 0 6 0.3" ]
        "the ends of each front"

    Expect.equal
        (columns "fronts.csv" [ "excess"; "nominal"; "worst" ])
        [ "0.1 4 6"; "0.6 0 0"; "0 4 6"; "0.3 0 0" ]
        "the fronts"

    do
        use book = new ClosedXML.Excel.XLWorkbook(Path.Combine(out, "summary.xlsx"))
        Expect.equal (book.Worksheet("Cases").Cell("C4").Value.GetNumber()) 0.4 "a setting is a number"

    let narrow () =
        trap [ "study"; good; "--threshold"; "0.7"; "--out"; out ]

    Expect.stringContains (narrow ()).Error "1 done before, 0 to run" "a case that is done is skipped"

    scratch.Write("Ann's plan/demand.csv", "job,period,quantity\nturn,1,8")
    |> ignore

    Expect.stringContains (trap [ "study"; "status"; "--out"; out ]).Out "has changed" "unless its input changed"
    Expect.equal (trap [ "study"; "--out"; out ]).Code 0 "the folder's own study goes on"
    Expect.equal (columns "summary.csv" [ "excess at best nominal" ]) [ "0.1" ] "with the new demand"

let private whatIfStudy () =
    use scratch = new Scratch()

    let table name row =
        scratch.Write(name, $"change,job,machine,period,value\n%s{row}")

    let study (changes: string list) =
        trap (
            [ "study"; writeFactory scratch "in"; "--out"; scratch.Path "out"; "--changes" ]
            @ changes
        )

    let less, flood =
        table "less.csv" "demand,,,,80%", table "flood.csv" "demand,turn,,,30"

    let outcome = study [ "none"; less; flood ]
    Expect.equal outcome.Code 0 outcome.Error
    Expect.stringContains outcome.Out "infeasible. In period 1, job turn needs 30 pieces" "the cause"
    let summary = File.ReadAllText(scratch.Path "out/summary.csv")
    Expect.stringContains summary "The cheapest plan has overload 0.1 instead of 0.3." "the difference"
    Expect.stringContains summary "at overload 0.1, which takes nominal cost 0 instead of 4." "the widest gap"
    Expect.stringContains summary "The change leaves no plan." "the other difference"

    table "less.csv" "demand,,,,70%" |> ignore
    let status = trap [ "study"; "status"; "--out"; scratch.Path "out" ]
    Expect.stringContains status.Out "less.csv: waiting" "an edited table reopens its case"

/// Four solved cases and one that failed, under names that could be taken for markup.
let private writeSummary (folder: string) =
    let caseOf (input: string) (tau: int) =
        StudyCase(
            $"case-%d{tau}",
            readOnlyDict [ "input", input; "tau", string tau ],
            State = (if tau = 3 then CaseState.Failed else CaseState.Complete),
            Objectives = [ "excess"; "<b>cost</b>" ],
            Signs = [ 1; 1 ],
            CostObjective = 1,
            Solutions =
                [
                    if tau < 3 then
                        CaseSolution("S1", [ 0.0; float (input.Length * tau) ], true, [])
                        CaseSolution("S2", [ 1.0; 0.0 ], true, [])
                ]
        )

    let odd = "<img src=x onerror=alert(1)>"
    StudySummary.Write(StudyResult(folder, [ caseOf "6" 1; caseOf "6" 2; caseOf "6" 3; caseOf odd 1; caseOf odd 2 ]))
    odd

[<Tests>]
let tests =
    testList
        "study"
        [
            yield! gridTests

            test "a study solves its cases, sums them up, and repeats only what is open" { wholeStudy () }

            test "what-ifs are an axis, and each is set against the unchanged factory" { whatIfStudy () }

            test "the end of a front is one plan" {
                let solutions =
                    [
                        CaseSolution("S1", [ 0.; 32.; 74. ], true, [])
                        CaseSolution("S2", [ 0.; 43.; 66. ], true, [])
                    ]

                let found =
                    StudyCase(
                        "case",
                        readOnlyDict [],
                        Objectives = [ "excess"; "nominal"; "worst" ],
                        Signs = [ 1; 1; 1 ],
                        Solutions = solutions
                    )

                Expect.equal [ for landmark in Landmark.Of found -> landmark.Value ] [ 0.; 32.; 74. ] "S1's values"
            }

            test "the page draws the fronts and follows its controls" {
                use scratch = new Scratch()
                let odd = writeSummary scratch.Root
                use tab = new Browser.Tab()
                tab.Open(scratch.Path "summary.html", 1200)

                let costsByTau () =
                    tab.Evaluate<string>
                        "[...document.querySelectorAll('#effect-charts div.plot')].at(-1).data.at(-1).y.join(' ').trim()"

                Expect.equal (tab.Texts "#fronts .point").Length 8 "a mark for each solution"

                let colours =
                    "new Set([...fronts.querySelectorAll('.js-line')].map(line => line.style.stroke)).size"

                Expect.equal (tab.Evaluate colours) 4 "a colour for each case"
                Expect.equal (costsByTau ()) "1 2" "for the first input"
                tab.Select("#baseline select", odd)
                Expect.equal (costsByTau ()) "28 56" "for the second"
                tab.Select("#overlay-controls label:last-child select", "2")
                Expect.equal (tab.Texts "#fronts .point").Length 4 "one value of tau"
                tab.LeaveAndReturn()

                let tau =
                    tab.Evaluate "document.querySelector('#overlay-controls label:last-child select').value"

                Expect.equal (tau, (tab.Texts "#fronts .point").Length, costsByTau ()) ("2", 4, "28 56") "after Back"
                Expect.equal (tab.Texts "#cases a") (List.replicate 5 "Open the report") "the links"
                Expect.contains (tab.Texts "#cases thead th") "Overload of the cheapest plan" "the report's words"
                Expect.contains (tab.Texts "#cases tbody th") odd "names stay text"
                Expect.isEmpty tab.Faults "no error, dialog or request"
            }
        ]
