/// The structures that planning systems export, each of which holds the same small factory.
module internal Trap.Tests.ExportLayoutTests

open Expecto
open Trap.Engine
open Trap.Tests.Workspace
open Trap.Tests.Factories

/// The routings with other columns in the place of the hours.
let private timed (header: string) (cells: string list) =
    let rows =
        [
            $"job,machine,%s{header},qualified,nominal_cost,worst_cost"
            $"Shaft,Lathe,%s{cells[0]},yes,,"
            $"Shaft,Mill,%s{cells[1]},no,4,9.5"
            $"Hub,Mill,%s{cells[2]},no,1200,1500"
        ]

    [ "routings", String.concat "\n" rows ]

/// The capacity with other columns in the place of the hours.
let private available (header: string) (cells: string list) =
    let rows = List.map2 (+) [ "Lathe,1,"; "Lathe,2,"; "Mill,1,"; "Mill,2," ] cells
    [ "capacity", String.concat "\n" ($"machine,period,%s{header}" :: rows) ]

let private ordered (first: string) (second: string) (lines: string) =
    [ "capacity", withPeriods first second capacity; "demand", lines ]

let private sameFactory =
    [
        "seconds in the header", timed "Cycle time [s]" [ "23400"; "25200"; "7200" ]
        "minutes in a database name", timed "RUN_TIME_MIN" [ "390"; "420"; "120" ]
        "minutes for a hundred", timed "Std time (min/100 pcs)" [ "39000"; "42000"; "12000" ]
        "units in the cells", timed "hours" [ "390 min"; "7 Std."; "7200s" ]
        "times as on a clock", timed "Duration (hh:mm)" [ "6:30"; "7:00:00"; "2:00" ]
        "a unit before the time", timed "UoM,Run time" [ "HR,6.5"; "sec,25200"; "Mins,120" ]
        "a unit under a foreign header", timed "hours,Yksikkö" [ "390,min"; "7,h"; "2,h" ]
        "a base quantity with its own unit",
        timed "Per,Unit,Machine time,Unit" [ "10,PC,65,H"; ",PC,420,MIN"; "4,PC,8,H" ]
        "hours for a lot", timed "Hours per batch,Batch size" [ "13,2"; "70,10"; "2,1" ]
        "rounded rates", timed "Output (units/hr)" [ "0.1538"; "0.1429"; "0.5" ]
        "another time's unit", timed "hours,Lead time,Unit" [ "6.5,3,DAY"; "7,3,DAY"; "2,1,DAY" ]
        "an operation that only describes", timed "hours,Operation" [ "6.5,Turning"; "7,Turning"; "2,Milling" ]
        "items that only count the rows", timed "hours,Item" [ "6.5,1"; "7,2"; "2,1" ]
        "a sequence of alternatives", timed "hours,Seq" [ "6.5,1"; "7,2"; "2,1" ]
        "a part for a job",
        [
            "routings", swap "job" "Item No." routings
            "demand", swap "job" "Material" demand
        ]
        "a works order beside the part",
        [
            "demand", "Job,Article,period,qty\nW1,Shaft,1,10\nW2,Shaft,2,1200\nW3,Hub,2,4"
        ]
        "capacity in minutes", available "Available minutes" [ "75000"; "4830"; "6000"; "0" ]
        "capacity with units", available "hours,Time unit" [ "1250,h"; "289800,SEC"; "6000,min"; "0,h" ]
        "efficiency as a share", available "hours,OEE,Machines" [ "625,0.5,4"; "115,0.7,"; "100,,1"; "90,1,0" ]
        "efficiency as text", available "hours,Efficiency" [ "1000,125%"; "161,50%"; "100,100%"; "0,90%" ]
        "net hours beside an efficiency", available "Net hours,Efficiency" [ "1250,80"; "80.5,80"; "100,80"; "0,80" ]
        "hours a day", available "Hours per day,Working days" [ "20,62.5"; "7,11.5"; "5,20"; "8,0" ]
        "thousands of pieces", [ "demand", "job,period,Qty ('000)\nShaft,1,0.01\nShaft,2,1.2\nHub,2,0.004" ]
        "order lines",
        [
            "demand",
            "Customer,job,period,Open qty,UoM\nA,Shaft,1,4,EA\nB,Shaft,1,6,EA\nA,Shaft,2,1200,EA\nA,Hub,2,4,EA"
        ]
        "due dates in quarters",
        ordered
            "Q4 2027"
            "Q1 2028"
            "job,Due date,qty\nShaft,1.10.2027,3\nShaft,31.12.2027,7\nShaft,1.1.2028,1200\nHub,31.3.2028,4"
        "months in quarters", ordered "2027-Q4" "2028-Q1" "job,Nov 2027,Jan 2028,Mar 2028\nShaft,10,200,1000\nHub,,4,"
        "weeks in months",
        ordered "2027-09" "2027-10" "job,week,qty\nShaft,2027-W39,10\nShaft,2027-W40,1200\nHub,2027-W43,4"
        "dates after first days",
        ordered "2027-01-04" "2027-01-11" "job,date,qty\nShaft,20270110,10\nShaft,20270111,1200\nHub,20270117,4"
        "dates before last days",
        ordered "2027-01-31" "2027-02-28" "job,date,qty\nShaft,1/13/2027,10\nShaft,2/1/2027,1200\nHub,2/28/2027,4"
        "fractions", [ "demand", "job,1,2\nShaft,10.5,1199.5\nHub,0.7,3.25" ]
        "obsolete routes",
        [
            "routings",
            (routings
             |> swap "job" "Obsolete?,job"
             |> swap "\nS" "\nN,S"
             |> swap "\nH" "\nN,H")
            + "Y,Hub,Lathe,1,yes"
        ]
        "cancelled orders",
        [
            "demand", "job,period,qty,Order status\nShaft,1,10,Open\nShaft,2,1200,Firm\nHub,2,4,\nHub,1,9,Cancelled"
        ]
        "inactive machines",
        [
            "capacity", "machine,Is active,1,2\nLathe,TRUE,1250,80.5\nOld,FALSE,,\nMill,TRUE,100,0"
        ]
    ]

let private warnings =
    [
        timed "hours (labour)" [ "1"; "1"; "1" ], "remark in the header \"hours (labour)\""
        timed "Processing time" [ "1"; "1"; "1" ], "\"Processing time\" names no unit"
        timed "hours,Rework" [ "1,2"; "1,2"; "1,2" ], "\"Rework\" was not used"
        timed "hours,Basismenge" [ "1,100"; "1,100"; "1,100" ], "\"Basismenge\" was not used"
        timed "hours,Arbetsmoment" [ "1,Svarva"; "1,Fräsa"; "1,Fräsa" ], "\"Arbetsmoment\" was not used"
        timed "hours,Operation text" [ "1,Turn"; "1,Mill"; "1,Mill" ], "\"Operation text\" was not used"
        timed "hours,Gesperrt" [ "1,"; "1,X"; "1," ], "\"Gesperrt\" was not used"
        timed "hours,tooling_cost" [ "1,5"; "1,5"; "1,5" ], "\"tooling_cost\" was read as a further cost"
        [ "routings", swap "worst_cost" "worst_cost (kEUR)" routings ], "were read in one unit"
        [ "routings", "All times in minutes\n" + routings ], "names a unit, but no title is read"
        available "Monthly hours" [ "1"; "1"; "1"; "1" ], "each period was taken to be one month"
        available "hours,Utilisation" [ "1,85%"; "1,85%"; "1,85%"; "1,85%" ], "\"Utilisation\" was not used"
        available "hours,threshold" [ "1,0.9"; "1,"; "1,0.6"; "1," ], "\"Mill\" can be loaded to 70% at most"
        [ "demand", "job,period,qty,Unit\nShaft,1,10,KG" ], "\"Unit\" was not used"
        [ "demand", demand + "hub,2.0,1" ], "line 5: job \"Hub\" has a quantity for period 2 in line 4 too"
        [ "demand", swap "1200" "1.250" demand ], "\"1.250\" was read as 1.25"
        [ "demand_spares", demand ], "demand_spares.csv: it looks like a demand table"
        [ "Tabelle4", demand ], "Tabelle4.csv: it looks like a demand table"
    ]

let private refusals =
    [
        timed "hours (days)" [ "1"; "1"; "1" ], "without the working hours of a day"
        timed "Pieces per shift" [ "1"; "1"; "1" ], "has no column \"hours\""
        timed "Hours per lot" [ "1"; "1"; "1" ], "without the size of a lot"
        timed "Machine rate" [ "1"; "1"; "1" ], "cannot be converted"
        timed "hours,Unit" [ "1,H"; "1,TMU"; "1,H" ], "line 3: the unit \"TMU\""
        timed "pcs/h" [ "1"; "0"; "1" ], "line 3: \"0\" under \"pcs/h\" gives no usable time"
        timed "hours,Deleted" [ "1,"; "1,perhaps"; "1," ], "\"perhaps\" under \"Deleted\" is unclear"
        [ "routings", "Part,Lathe,Mill\nShaft,x,x\nHub,,x" ], "That has no costs"
        available "Available capacity [percent]" [ "90"; "90"; "90"; "90" ], "is a percentage"
        available "Capacity (pcs)" [ "90"; "90"; "90"; "90" ], "is in pieces"
        [
            "capacity", capacity |> withPeriods "2027-01" "2027-02" |> swap "hours" "h/wk"
        ],
        "each period is a month"
        [ "demand", swap ",4" ",(4)" demand ], "\"(4)\" is negative"
        [ "demand", swap "1200" "\"1.200,0-\"" demand ], "is negative"
        [ "demand", swap "quantity" "Demand (hours)" demand ], "is not in pieces"
        ordered "2027-01" "2027-02" "job,date,qty\nHub,2027-03-01,4", "\"2027-03-01\" is not among"
        ordered "FY27 Q1" "FY27 Q2" "job,date,qty\nHub,2027-02-14,4", "\"2027-02-14\" is not among"
        ordered "Q1 2027" "Q2 2027" "job,date,qty\nHub,02/05/2027,4", "--date-order"
        [
            "capacity", "machine,hours\nLathe,9\nMill,9"
            "demand", "job,date,qty\nHub,2027-02-14,4\nHub,2027-02-17,4"
        ],
        "no evenly spaced"
        [ "settings", "name,value\ntolerance,tight" ], "tolerance \"tight\" is not one or two numbers"
    ]

let private operations =
    "machine,hours,qualified\nGear,0010,Lathe,1,yes\nGear,0020,Mill,2,yes\nPin,0010,Lathe,3,yes"

let private demandOf (factory: Factory) =
    [
        for job in factory.Jobs -> job.Name, [ for t in factory.Periods -> factory.Demand(job, t) ]
    ]

[<Tests>]
let tests =
    testList
        "input"
        [
            for name, changes in sameFactory do
                test $"export with %s{name}" { Expect.equal (describe (readChanged changes)) expected "factory" }

            for changes, message in warnings do
                test $"export warning: %s{message}" {
                    Expect.stringContains (snd (readChangedWith ReadOptions.Default changes)) message "warning"
                }

            for index, (changes, message) in List.indexed refusals do
                test $"export refusal %d{index}: %s{message}" {
                    Expect.stringContains (refusal (fun () -> readChanged changes)) message "refusal"
                }

            test "the clean form, with remarks and other tables beside it, gives no warning" {
                let others =
                    [
                        "demand-scenarios", "scenario,job,period,quantity\nhigh,Hub,1,9"
                        "changes", "change,job,machine,period,value\nforbid,Hub,,,"
                        "minimum-lots", "job,machine,least\nHub,Mill,3"
                    ]

                let changes = others @ timed "hours,Description" [ "1,a"; "1,b"; "1,c" ]
                Expect.equal (snd (readChangedWith ReadOptions.Default changes)) "" "warnings"
            }

            for header in [ "Material,Op. No."; "JOB_NO,Step"; "Item,Seq"; "Part,Job" ] do
                test $"%s{header} make a job, with demand for the part or the operation" {
                    let readFor lines =
                        demandOf (readChanged [ "routings", $"%s{header},%s{operations}"; "demand", lines ])

                    Expect.equal
                        (readFor "Product,1,2\ngear,5,6")
                        [ "Gear-0010", [ 5; 6 ]; "Gear-0020", [ 5; 6 ]; "Pin-0010", [ 0; 0 ] ]
                        "for the part"

                    Expect.equal
                        (readFor "Part,Operation,1,2\nGear,20,5,6\nPin,10,1,")
                        [ "Gear-0010", [ 0; 0 ]; "Gear-0020", [ 5; 6 ]; "Pin-0010", [ 1; 0 ] ]
                        "for the operation"

                    Expect.stringContains
                        (refusal (fun () -> readFor "Part,Op,1\nPin,20,1"))
                        "has no operation"
                        "unknown"
                }

            test "padding zeros count only where they tell two names apart" {
                let factory =
                    readChanged
                        [
                            "routings", "job,machine,hours,qualified\n81,WC007,1,yes\n07,WC7,1,yes\n7,WC7,1,yes"
                            "capacity", "machine,1\nWC07,5"
                            "demand", "job,1\n0000081,1\n07,2\n7,3"
                        ]

                Expect.equal (demandOf factory) [ "81", [ 1 ]; "07", [ 2 ]; "7", [ 3 ] ] "demand"
            }

            test "one capacity holds for all the periods of the demand, and fractions keep their total" {
                let factory =
                    readChanged
                        [
                            "capacity", "Resource,Capacity (h),Number of machines\nLathe,50,2\nMill,70,1"
                            "demand", "job,Mar 2027,Jan 2027,Feb 2027\nShaft,33.3,33.3,33.3\nHub,0.5,0.5,0.5"
                        ]

                Expect.equal
                    [ for t in factory.Periods -> factory.Capacity(factory.Machine "Lathe", t) ]
                    [ 100.0; 100.0; 100.0 ]
                    "hours"

                Expect.equal (demandOf factory) [ "Shaft", [ 33; 33; 34 ]; "Hub", [ 0; 1; 0 ] ] "demand"
            }

            for labels in [ "W52,W53,W01"; "11,12,1"; "Dec,Jan,Feb" ] do
                test $"the periods %s{labels} run over a new year" {
                    let factory =
                        readChanged
                            [
                                "capacity", $"machine,%s{labels}\nLathe,1,1,1\nMill,1,1,1"
                                "demand", $"job,%s{labels}\nHub,1,2,3"
                            ]

                    Expect.equal (demandOf factory).[1] ("Hub", [ 1; 2; 3 ]) "demand"
                }

            for header, cells in
                [
                    "hours,setup_hours", [ "6.5,1.5"; "7,"; "2,0.25" ]
                    "Set-up (min),Hours each", [ "90,6.5"; "0,7"; "15,2" ]
                    "Changeover,Unit,Run time,Unit", [ "90,MIN,6.5,H"; "-,,420,MIN"; "900,S,2,H" ]
                    "SetupTime,RunTime,Unit,Base qty", [ "90,3900,min,10"; ",7,h,1"; "0.25,200,h,100" ]
                ] do
                test $"setups under %s{header} are read, and written again" {
                    use scratch = new Scratch()
                    FactoryWriter.Write(readChanged (timed header cells), scratch.Root)

                    let hours =
                        [ for route in (read scratch.Root).Routes -> route.Hours, route.SetupHours ]

                    Expect.equal hours [ 6.5, 1.5; 7.0, 0.0; 2.0, 0.25 ] "hours"
                }

            for line, excess, cost in
                [
                    "tolerance,0.02", 0.02, 0.01
                    "tolerance,\"0.02,0.05\"", 0.02, 0.05
                    "tolerance,0.02,0.05", 0.02, 0.05
                    "tolerance,\"0,0\"", 0.0, 0.0
                    "Tolerance,\"0,02; 5%\"", 0.02, 0.05
                ] do
                test $"the setting %s{line} is read, and written again" {
                    use scratch = new Scratch()
                    FactoryWriter.Write(readChanged [ "settings", settings + line ], scratch.Root)
                    Expect.equal (read scratch.Root).Tolerance (Tolerance(excess, cost)) "tolerance"
                }

            test "demand scenarios come in the forms of the demand" {
                use scratch = new Scratch()

                let input =
                    writeFolder scratch [ "routings", $"Part,Op,%s{operations}"; "demand", "Part,1\nPin,1" ]

                let scenarios () =
                    DemandScenarios.Read(input, read input, ReadOptions.Default, ignore)

                Expect.isNull (scenarios ()) "without the table"

                scratch.Write("Demand scenarios.csv", "Scenario;Part;1;2\nhigh;Gear;2,5;2,5\nlow;Pin;;1")
                |> ignore

                let factory = read input
                let slots = Seq.allPairs factory.Jobs factory.Periods

                Expect.equal
                    [
                        for scenario in scenarios () -> scenario.Name, [ for slot in slots -> scenario.Demand slot ]
                    ]
                    [ "high", [ 2; 3; 2; 3; 0; 0 ]; "low", [ 0; 0; 0; 0; 0; 1 ] ]
                    "pieces by job and period"
            }
        ]
