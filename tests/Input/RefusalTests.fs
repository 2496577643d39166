module internal Trap.Tests.RefusalTests

open System.IO
open ClosedXML.Excel
open Expecto
open Trap.Engine
open Trap.Tests.Workspace
open Trap.Tests.Factories

let private periods first second =
    [
        "demand", withPeriods first second demand
        "capacity", withPeriods first second capacity
    ]

/// Changed tables, and a part of the message that they must give.
let private faults =
    [
        [ "demand", swap ",4" ",many" demand ], "demand.csv, line 4: quantity \"many\" is not a whole number."
        [ "demand", "\n\n" + swap "\nHub,2,4" "\n\n\nHub,2,4.5.1" demand ],
        "line 8: quantity \"4.5.1\" is not a whole number."
        [ "demand", "job,period,quantity,note\nShaft,1,1,\"two\nlines\"\nHub,1,-4," ],
        "line 4: quantity \"-4\" is negative"
        [ "demand", swap ",4" "," demand ], "line 4: quantity is empty"
        [ "demand", swap ",4" ",#REF!" demand ], "\"#REF!\" is a spreadsheet error"
        [ "demand", swap ",4" ",1e30" demand ], "\"1e30\" is over Trap's limit"
        [ "demand", swap "Hub" "Hubb" demand ], "line 4: job \"Hubb\" is not in the routings. The nearest is \"Hub\"."
        [ "demand", swap "Hub,2" "Hub,3" demand ], "line 4: period \"3\" is not among those of the capacity"
        [ "demand", swap "1200" "1,200" demand ], "line 3: the row has more cells than the header"
        [ "demand", demand |> swap "," ";" |> swap "1200" "1,200" ], "can mean 1200 or 1.2. Say which with --decimal"
        [ "demand", swap "quantity" "quantity (days)" demand ], "is not in pieces"
        [ "demand", swap "quantity" "amount" demand ], "line 1: the header has no column \"quantity\""
        [ "demand", swap "quantity" "quantity,Quantity" demand ], "could both be the column"
        [ "demand", "job,period,quantity,note\nShaft,1,10,\"open\nHub,2,4,\n" ], "line 2: a quote is not closed"
        [ "demand", "job,1,Q5 2027\nShaft,1,2" ], "the column \"Q5 2027\" is not a period"
        [ "demand", "" ], "demand.csv: it is empty"
        [ "routings", swap "6.5" "NaN" routings ], "hours \"NaN\" is not a number"
        [ "routings", swap "6.5" "390 kg" routings ], "has the unit \"kg\""
        [ "routings", swap "hours" "hours (shifts)" routings ], "is not in hours"
        [ "routings", swap "4,9.5" "$4,€9.5" routings ], "Use one currency"
        [ "routings", swap "4,9.5" "4,3" routings ], "line 3: worst_cost 3 is below nominal_cost 4"
        [ "routings", swap "4,9.5" "4," routings ], "line 3: worst_cost is empty"
        [ "routings", swap "7,no" "7,x" routings ], "qualified \"x\" is unclear"
        [ "routings", swap "7,no" "7," routings ], "qualified is empty"
        [ "routings", swap "Lathe" "Lath" routings ], "machine \"Lath\" has no capacity. The nearest is \"Lathe\"."
        [ "routings", routings + "Hub,Mill,3,yes" ], "line 5: job \"Hub\" on machine \"Mill\" is in line 4 too"
        [ "routings", swap "Hub" "\u001B[31mHub" routings ], "job \"\\u001B[31mHub\" holds a control character"
        [ "routings", swap "cost\n" "cost\n,,see below,,,\n,Saw\n" routings ], "line 2: job is empty"
        [ "capacity", swap "Mill,2,0\n" "" capacity ], "machine \"Mill\" has no hours for period 2"
        [ "capacity", "machine,1,2\nLathe,1,\nMill,1,1" ], "line 2: hours in 2 is empty"
        [ "capacity", swap "hours" "hours,treshold" capacity ], "is nearly \"threshold\""
        [
            "capacity",
            capacity
            |> swap "hours" "hours,threshold"
            |> swap "1250" "1,0.5"
            |> swap "80.5" "1,0.6"
        ],
        "has the threshold 0.5 in line 2"
        [ "capacity", "machine,year,period,hours\nLathe,2027,4,1\nLathe,2028,1,1" ], "start again in a later year"
        [ "settings", swap "0.573" "70" settings ], "Write a share such as 0.7 or 70%"
        [ "settings", swap "gamma" "gama" settings ], "The nearest is \"gamma\""
        periods "02/01/2028" "01/02/2028", "--date-order"
        [ "capacity", "machine,month,hours\nMill,12,1\nMill,1,1" ], "depends on their years"
        periods "Q4" "Q1", "depends on their years"
        periods "Jan 25" "Feb 22", "depends on their years"
        periods "Q4 2027" "Jan 2028", "are of different kinds"
        periods "spring" "autumn", "\"spring\" is not a period"
        [
            "demand", withPeriods "Q2 2028" "Feb 2028" demand
            "capacity", withPeriods "Jan 2028" "Feb 2028" capacity
        ],
        "period \"Q2 2028\" is not among"
        [
            "capacity",
            "machine,period,hours\n"
            + String.concat "" [ for t in 1..1001 -> $"Mill,%d{t},1\n" ]
        ],
        "limit of 1,000 periods"
    ]

let private doubts =
    [
        for slip in [ "shaft"; "Shaft."; "Ｓｈａｆｔ" ] do
            [ "routings", routings + slip + ",Lathe,1,yes" ], $"\"%s{slip}\" were read as two jobs"
        [
            "routings",
            routings
            |> swap "worst_cost" "worst_cost,Unit cost"
            |> swap "9.5" "9.5,1"
            |> swap "1500" "1500,1"
        ],
        "read as a further cost scenario"
        [ "demand", "job,1,later\nShaft,1,2" ], "\"later\", holds numbers but is not a period"
        [
            "routings", routings |> swap "," ";" |> swap "." ","
            "demand", demand |> swap "," ";" |> swap "1200" "1.200"
        ],
        "\"1.200\" was read as 1200"
    ]

[<Tests>]
let tests =
    testList
        "input"
        [
            for index, (changes, message) in List.indexed faults do
                test $"refusal %d{index}: %s{message}" {
                    Expect.stringContains (refusal (fun () -> readChanged changes)) message "message"
                }

            for changes, message in doubts do
                test $"warning: %s{message}" {
                    Expect.stringContains (snd (readChangedWith ReadOptions.Default changes)) message "warning"
                }

            test "options settle what a file leaves open" {
                let changes = [ "demand", demand |> swap "," ";" |> swap "1200" "1,200" ]
                let factory, _ = readChangedWith (ReadOptions.Parse("point", null, null)) changes
                Expect.equal (describe factory) expected "thousands"

                for order, pieces in [ "dmy", 1200; "mdy", 10 ] do
                    let factory, _ =
                        readChangedWith (ReadOptions.Parse(null, null, order)) (periods "02/01/2028" "01/02/2028")

                    Expect.equal factory.Periods[1].Name "2028-02-01" "name"
                    Expect.equal (factory.Demand(factory.Jobs[0], factory.Periods[1])) pieces order
            }

            test "check lists the problems of all tables at once" {
                use scratch = new Scratch()

                let changes =
                    [
                        "routings", swap "4,9.5" "4,3" routings
                        "demand", swap "Hub,2,4" "Hubb,2,-4" demand
                        "settings", "what\n"
                    ]

                let outcome = trap [ "check"; writeWorkbook scratch changes ignore ]
                Expect.equal outcome.Code 2 "exit code"

                for part in
                    [
                        "4 problems"
                        "sheet routings, row 3"
                        "sheet demand, row 4: quantity"
                        "\"Hubb\""
                        "sheet settings, row 1"
                    ] do
                    Expect.stringContains outcome.Error part "listed"
            }

            test "a stray byte in UTF-8 is refused with its line" {
                use scratch = new Scratch()

                let folder =
                    writeFolder scratch [ "routings", swap "Shaft" "Växelströmsdel" routings ]

                File.AppendAllBytes(scratch.Path "routings.csv", [| 0xE4uy |])
                Expect.stringContains (refusal (fun () -> read folder)) "line 5: the file is UTF-8" "message"
            }

            test "a workbook's error cell or uncalculated formula is not taken for no demand" {
                use scratch = new Scratch()
                let wide = [ "demand", "job,1,2\nShaft,10,1200\nHub,,4" ]

                let broken =
                    writeWorkbook scratch wide (fun book ->
                        book.Worksheet("demand").Cell("B3").SetValue XLError.NoValueAvailable |> ignore)

                Expect.stringContains
                    (refusal (fun () -> read broken))
                    "row 3: quantity in 1 \"#N/A\" is a spreadsheet error"
                    "error"

                let formula =
                    writeWorkbook scratch wide (fun book -> book.Worksheet("demand").Cell("B3").FormulaA1 <- "1+1")

                Expect.stringContains (refusal (fun () -> read formula)) "never calculated" "formula"
            }

            test "what is no input says what is wanted" {
                use scratch = new Scratch()

                for path, message in
                    [
                        scratch.Path "absent", "no such file or folder"
                        scratch.Root, "the folder has no routings.csv"
                        scratch.Write("demand.csv", demand), "name the folder"
                        scratch.Write("torn.xlsx", "PK\003\004torn"), "it is damaged"
                        scratch.Write("picture.png", "\000\001\002 picture"), "not a text file"
                    ] do
                    Expect.stringContains (refusal (fun () -> read path)) message path
            }

            test "a file or an unpacked workbook past the limit is refused" {
                use scratch = new Scratch()
                using (File.Create(scratch.Path "large.csv")) (fun file -> file.SetLength(InputLimits.FileBytes + 1L))
                Expect.stringContains (refusal (fun () -> read (scratch.Path "large.csv"))) "200,000,000 bytes" "file"

                // The unpacked size stands 24 bytes into an entry of the archive's directory.
                let path = writeWorkbook scratch [] ignore
                let bytes = File.ReadAllBytes path

                let entry =
                    System.MemoryExtensions.LastIndexOf(System.ReadOnlySpan bytes, System.ReadOnlySpan "PK\001\002"B)

                System.BitConverter.GetBytes(2_000_000_000).CopyTo(bytes, entry + 24)
                File.WriteAllBytes(path, bytes)
                Expect.stringContains (refusal (fun () -> read path)) "unpacked workbook" "workbook"
            }
        ]
