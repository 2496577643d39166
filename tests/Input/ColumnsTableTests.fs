module internal Trap.Tests.ColumnsTableTests

open System
open System.IO
open Expecto
open Trap.Engine
open Trap.Tests.Workspace
open Trap.Tests.Factories

/// The small factory in Finnish, with dates in the files' names.
let private writeFinnish (scratch: Scratch) (month: string) =
    let headed (header: string) (text: string) = header + text[text.IndexOf '\n' ..]

    scratch.Write($"vaiheet %s{month}.csv", headed "Työ,Kone,Aika,Hyväksytty,Hinta,Enintään" routings)
    |> ignore

    scratch.Write($"kysyntä %s{month}.csv", headed "Työ,Jakso,Määrä" demand)
    |> ignore

    scratch.Write($"koneet %s{month}.csv", headed "Kone,Jakso,Tunnit" capacity)
    |> ignore

    scratch.Write("settings.csv", settings) |> ignore

let private withColumns (rows: string) changes =
    readChangedWith ReadOptions.Default (("columns", "sheet,header,means,unit\n" + rows) :: changes)

/// Writes a factory as a German system would: parts and operations, minutes, and order lines with due dates.
let private writeExport (scratch: Scratch) (factory: Factory) =
    let write (name: string) (header: string) (rows: string seq) =
        scratch.Write(name, String.concat "\n" (Seq.append [ header ] rows)) |> ignore

    let german (number: decimal) = (string number).Replace('.', ',')
    let part (job: Job) = job.Name.Split('-')[0]

    let quarter (t: Period) =
        DateTime(2027, 1, 1).AddMonths(3 * t.Index)

    write
        "Arbeitsplan.csv"
        "Teil;Vorgang;Arbeitsplatz;Vorgabe;Freigegeben;Kosten;Kosten höchstens"
        [
            for route in factory.Routes do
                let costs = String.concat ";" [ for cost in route.Costs -> german (decimal cost) ]
                let state = if route.Qualified then "ja;;" else $"nein;%s{costs}"
                let minutes = german (60m * decimal route.Hours)
                $"%s{route.Job.Name.Replace('-', ';')};%s{route.Machine.Name};%s{minutes};%s{state}"
        ]

    write
        "Aufträge 2026-12.csv"
        "Auftrag;Teil;Termin;Menge"
        [
            for job in Seq.distinctBy part factory.Jobs do
                for t in factory.Periods do
                    let pieces = factory.Demand(job, t)

                    for days, line in [ 12, pieces / 3; 80, pieces - pieces / 3 ] do
                        let due = (quarter t).AddDays(float days).ToString "dd'.'MM'.'yyyy"
                        $"A%d{job.Index}/%d{days};%s{part job};%s{due};%d{line}"
        ]

    write
        "Angebot.csv"
        "Arbeitsplatz;Quartal;Angebot"
        [
            for k in factory.Machines do
                for t in factory.Periods do
                    let hours = german (decimal (factory.Capacity(k, t)))
                    $"%s{k.Name};Q%d{1 + t.Index % 4} %d{(quarter t).Year};%s{hours}"
        ]

    write
        "columns.csv"
        "sheet,header,means,unit"
        [
            "Arbeitsplan,,routings"
            "Aufträge*,,demand"
            "Angebot,,capacity"
            ",Teil,part"
            ",Vorgang,operation"
            ",Arbeitsplatz,machine"
            ",Vorgabe,hours,min"
            ",Freigegeben,qualified"
            ",Kosten,nominal_cost"
            ",Kosten höchstens,worst_cost"
            ",Termin,period"
            ",Menge,quantity"
            ",Quartal,period"
            "capacity,Angebot,hours,h"
        ]

[<Tests>]
let tests =
    testList
        "input"
        [
            test "check guesses the columns table, which then serves next month's export" {
                use scratch = new Scratch()
                writeFinnish scratch "2027-01"
                let outcome = trap [ "check"; scratch.Root ]
                Expect.equal outcome.Code 2 "exit code"
                Expect.stringContains outcome.Error "routings,Enintään,worst_cost,,guess" "the guess"

                Array.iter File.Delete (Directory.GetFiles(scratch.Root, "*2027-01.csv"))
                writeFinnish scratch "2027-02"
                let factory, warnings = readWith ReadOptions.Default scratch.Root
                Expect.equal (describe factory) expected "factory"
                Expect.stringContains warnings "still Trap's guess" "unchecked"
            }

            test "check never replaces a columns table" {
                use scratch = new Scratch()
                writeFinnish scratch "2027-01"
                let own = "sheet,header,means\nkoneet*,,capacity\n"
                let path = scratch.Write("columns.csv", own)
                Expect.stringContains (trap [ "check"; scratch.Root ]).Error "capacity,Tunnit,hours" "the guess"
                Expect.equal (File.ReadAllText path) own "kept"
            }

            test "a workbook's columns table may stand beside it" {
                use scratch = new Scratch()

                let path =
                    writeWorkbook scratch [ "demand", swap "quantity" "数量" demand ] (fun book ->
                        book.Worksheet("demand").Name <- "需要")

                Expect.equal (trap [ "check"; path ]).Code 2 "at first"
                Expect.equal (describe (read path)) expected "with the guess"
            }

            test "the columns table gives units, ignores columns and adds sheets" {
                let factory, warnings =
                    withColumns
                        "capacity,,,min\nspares,,demand\nroutings,setup_cost,ignore\n,column 7,ignore"
                        [
                            "capacity", "machine,1,2\nLathe,75000,4830\nMill,6000,0"
                            "demand", swap "1200" "1000" demand
                            "spares", "job,2\nShaft,200"
                            "routings", routings |> swap "worst_cost" "worst_cost,setup_cost" |> swap "1500" "1500,3"
                        ]

                Expect.equal (describe factory, warnings) (expected, "") "factory"
            }

            for rows, message in
                [
                    "routings,hours,huors",
                    "columns.csv, line 2: Trap has no column \"huors\". The nearest is \"hours\"."
                    "routings,hours,hours,furlongs", "the unit \"furlongs\""
                    ",hours,hours\n,hours,ignore", "line 3: the same was given the meaning"
                ] do
                test $"columns refusal: %s{message}" {
                    Expect.stringContains (refusal (fun () -> withColumns rows [])) message "refusal"
                }

            test "check accounts for every sheet and column, and the factory does so in two lines" {
                use scratch = new Scratch()

                let changes =
                    [
                        "routings", swap "hours" "Minutes" routings |> swap "worst_cost" "worst_cost,Colour"
                        "notes", "Call Monday"
                        "changes", "change"
                    ]

                let input = writeWorkbook scratch changes ignore
                let outcome = trap [ "check"; input ]

                for part in
                    [
                        "routings: sheet \"routings\""
                        "\"Minutes\" as hours from minutes"
                        "Not used: \"Colour\""
                        "variant reads it: sheet \"notes\""
                        "asks for it: sheet \"changes\""
                    ] do
                    Expect.stringContains outcome.Out part "account"

                let lines = (read input).InputAccount

                Expect.stringContains
                    lines[0]
                    "routings from sheet \"routings\" (\"Minutes\" as hours from minutes)"
                    "read"

                Expect.equal lines[1] "Not used: sheet \"notes\", \"Colour\" in routings." "unused"
            }

            test "GKN instance 6 as a German export gives its reference front" {
                use scratch = new Scratch()
                let instance = shared "data/gkn/Instances/6.csv"
                let original = read instance
                writeExport scratch original
                Expect.equal (describe (read scratch.Root)) (describe original) "factory"

                if not (String.IsNullOrEmpty(Environment.GetEnvironmentVariable "TRAP_SLOW_TESTS")) then
                    let out = scratch.Path "result"
                    Expect.equal (trap [ "solve"; scratch.Root; "--out"; out ]).Code 0 "exit code"

                    // The checker knows the periods by their numbers.
                    for table in [ "qualifications.csv"; "allocations.csv" ] do
                        let path = Path.Combine(out, table)

                        let numbered (text: string) (t: int) =
                            swap $"Q%d{1 + t % 4} %d{2027 + t / 4}" original.Periods[t].Name text

                        File.WriteAllText(
                            path,
                            List.fold numbered (File.ReadAllText path) [ 0 .. original.Periods.Count - 1 ]
                        )

                    expectChecked instance out [ "--front"; shared "data/gkn/fronts/6.txt" ]
            }
        ]
