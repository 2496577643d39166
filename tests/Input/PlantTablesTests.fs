/// A plant's own tables: stacked, filtered, expanded and added up.
module internal Trap.Tests.PlantTablesTests

open Expecto
open Trap.Engine
open Trap.Tests.Workspace
open Trap.Tests.Factories
open Trap.Tests.PlantTables

let private periods (length: string) =
    "settings", $"%s{settings}periods,%s{length}"

let private inQuarters = withPeriods "2027-Q4" "2028-Q1"

let private workingDays =
    "Resource,Date,Available hours\nLathe,29.10.2027,1000\nLathe,28.10.2027,250\nLathe,1.11.2027,80.1\n"
    + "Lathe,30.11.2027,0.4\nMill,4.10.2027,100\nMill,2.11.2027,0"

let private candidates = "Shaft,Mill,7,4,9.5\nHub,Mill,2,1200,1500"

let private routingsWith (header: string) (rows: string list) =
    "routings", String.concat "\n" ($"job,machine,qualified,nominal_cost,worst_cost,%s{header}" :: rows)

let private timed (header: string) (cells: string list) =
    routingsWith header (List.map2 (+) [ "Shaft,Lathe,yes,,,"; "Shaft,Mill,no,4,9.5,"; "Hub,Mill,no,1200,1500," ] cells)

let private dated (rows: string list) =
    let header, text =
        timed "hours,Effective from,Effective to" [ "6.5,1.1.2020,31.12.9999"; "7,,"; "2,," ]

    [
        header, String.concat "\n" (text :: rows)
        "demand", inMonths demand
        "capacity", inMonths capacity
    ]

let private sameFactory =
    [
        "candidates in a file of their own",
        [
            today
            "options", "Item,Resource,Minutes,Nominal,Worst\nSHAFT,Mill,420,4,9.5\nHub,Mill,120,1200,1500"
            columns "options,,routings\noptions,,qualified,,no"
        ]
        "a candidate that is qualified by now",
        [
            today
            "more", "job,machine,hours,nominal_cost,worst_cost\nShaft,Lathe,9,1,1\n" + candidates
            columns "more,,routings\nmore,,qualified,,no"
        ]
        "a file for each job",
        [
            "routings", "job,machine,hours"
            "op Shaft", "machine,hours,qualified,nominal_cost,worst_cost\nLathe,6.5,yes,,\nMill,7,no,4,9.5"
            "op Hub", "machine,hours\nMill,2"
            columns
                "op *,,routings\nop *,,job,,*\nop *,,qualified,,no\nop *,,nominal_cost,,1200\nop *,,worst_cost,,1500"
        ]
        "a capacity for each period and machine",
        [
            "capacity", "machine,1\nLathe,1250\nMill,100"
            "later", "machine,period,hours\nlathe,2,80.5\nMill,2,0"
            columns "later,,capacity"
        ]
        "a name on a row of its own", [ "demand", "job,period,quantity\nShaft,,\n,1,10\n,2,1200\nHub,,\n,2,4" ]
        "one plant of two",
        [
            "demand", "job,Site,1,2\nShaft,0010,10,1200\nShaft,20,7,7\nHub,30,,4\nHub,,9,9"
            columns ",Site,,,,10|30"
        ]
        "a plant written once",
        [
            "demand", "Site,job,1,2\nSouth,Shaft,7,7\n,Hub,9,9\nNorth,Shaft,10,1200\n,Hub,,4"
            columns "demand,Site,,,,north"
        ]
        "statuses of its own",
        [
            "demand", "job,1,2,Status\nShaft,10,1200,20\nHub,,4,closed\nHub,5,5,90"
            columns "demand,Status,,,,20\ndemand,Status,,,,Closed"
        ]
        "shipped orders",
        [
            "demand", "job,1,2,Line status,Payment status\nShaft,10,1200,Firm,Complete\nHub,,4,,\nHub,5,5,SHIPPED,"
        ]
        "a flag for delivery", [ "demand", "job,1,2,Delivered?\nShaft,10,1200,N\nHub,,4,N\nHub,5,5,Y" ]
        "working days", [ "demand", inMonths demand; "capacity", workingDays ]
        "working days, and months that a spreadsheet made dates",
        [
            "demand", withPeriods "2027-10-01" "2027-11-01" demand
            "capacity", workingDays
        ]
        "working days and due dates",
        [
            "demand", withPeriods "2027-10-17" "2027-11-02" demand
            "capacity", swap "Available hours" "Hours per day" workingDays
            periods "Monthly"
        ]
        "a few scattered days",
        [
            "demand", inMonths demand
            "capacity", "machine,2027-10-05,2027-10-31,2027-11-15\nLathe,1000,250,80.5\nMill,0,100,0"
        ]
        "a row of units with only dashes", [ "demand", swap "quantity\n" "quantity\n,-,-\n" demand ]
        "days into weeks",
        [
            "demand", withPeriods "2027-W43" "2027-W44" demand
            "capacity", workingDays |> swap "30.11" "7.11" |> swap "4.10" "25.10"
        ]
        "shifts by their start",
        [
            "demand", inMonths demand
            "capacity",
            "machine,date,hours\nLathe,2027-10-04 06:00,1200\nLathe,2027-10-04 14:00,50\nLathe,2027-11-04 06:00,80.5\n"
            + "Mill,2027-10-05 06:00,100"
        ]
        "shifts in a wide table",
        [
            "capacity", "machine,Shift no,1,2\nLathe,1,1200,80\nLathe,2,50,0.5\nMill,1,100,0"
        ]
        "months into quarters",
        [
            "demand", inQuarters demand
            "capacity",
            "machine,202710,202711,202712,202801,202802,202803\nLathe,1000,200,50,80,0.2,0.3\nMill,1,9,90,0,0,0"
        ]
        "months into quarters, with no years",
        [
            "demand", withPeriods "Q1" "Q2" demand
            "capacity", "machine,Jan,Feb,Mar,Apr,May,Jun\nLathe,1000,200,50,80,0.2,0.3\nMill,1,9,90,0,0,0"
        ]
        "a yield as a share", [ timed "hours,yield" [ "3.25,0.5"; "7,"; "1.5,75%" ] ]
        "scrap in per cent", [ timed "hours,Scrap %" [ "3.25,50"; "7,0"; "1.5,25" ] ]
        "an old and a future version of a route",
        dated [ "Shaft,Lathe,yes,,,9,1.1.2010,31.12.2019"; "Hub,Lathe,yes,,,9,1.1.2028," ]
        "a time of delivery", [ timed "hours,Lead time" [ "6.5,30"; "7,30"; "2,20" ] ]
        "a bill of three levels",
        [
            "demand", "job,1,2\nCart,,1\nShaft,10,1188\nHub,,1"
            "Bill of materials",
            "Assembly,Item,Qty per\nAxle,Hub,1.5\nCart,axle,2\nCart,Shaft,2\nAxle,Shaft,5\nAxle,Bolt,8"
        ]
        "a bill with dates, a base and scrap",
        [
            "demand", inMonths "job,period,quantity\nShaft,1,10\nShaft,2,1200"
            "capacity", inMonths capacity
            "bom", "parent,component,quantity,Base qty,Scrap,Valid from\nShaft,Hub,1,600,50%,2027-11-01"
        ]
        "a row of units",
        [
            "routings",
            timed "Run time" [ "390"; "420"; "120" ]
            |> snd
            |> swap "time\n" "time\n,,yes/no,kr,kr,[min]\n"
            "capacity", "machine,1,2\nUnit,min,min\nLathe,75000,4830\nMill,6000,0"
        ]
        "years over months",
        [
            "demand", ",2027,2028\njob,Dec,Jan\nShaft,10,1200\nHub,,4"
            "capacity", "machine,2027,2028\n,Dec,Jan\nLathe,1250,80.5\nMill,100,0"
        ]
        "a year that the demand lacks",
        [
            "demand", withPeriods "Oct" "Nov" demand
            "capacity", ",2027,\nmachine,Oct,Nov\nLathe,1250,80.5\nMill,100,0"
        ]
        "a pivot table with subtotals",
        [
            "demand",
            "period,job,quantity\n1,Shaft,10\n1 Total,,10\n2,Shaft,1200\n,Hub,4\n2 Total,,1204\nGrand Total,,1214"
            "capacity", "machine,period,hours\nLathe,1,1250\n,2,80.5\n,Summe,1330.5\nMill,1,100\n,2,0\nTotal Mill,,100"
            "routings",
            routings
            |> swap "Shaft,Mill" ",Mill"
            |> swap "Hub," "Shaft Ergebnis,,13.5\nHub,"
        ]
        "quarters beside their months",
        [
            "demand", "job,Oct 2027,Nov 2027,Dec 2027,Q4 2027,Q1 2028\nShaft,2,3,5,10,1200\nHub,,,,,4"
            "capacity", inQuarters capacity
        ]
    ]

let private warnings =
    [
        [ "demand", "job,1,Status\nHub,1,open\nShaft,1,On hold" ], "line 3: Trap does not know the status \"On hold\""
        [ "demand", inMonths demand; "capacity", workingDays ], "its days were added up into months"
        [
            "demand", inQuarters demand
            "capacity", withPeriods "Dec 2027" "Jan 2028" capacity
        ],
        "2027-Q4 has the hours of only 1 month"
        [
            "demand", "job,2027-01-05\nHub,1"
            "capacity",
            "machine,2027-01-04,2027-01-05,2027-01-06,2027-01-07,2027-01-08,2027-01-11,2027-01-12,2027-01-13\n"
            + "Lathe,1,1,1,1,1,1,1,1\nMill,1,1,1,1,1,1,1,1"
        ],
        "each of its 8 days is a period"
        [ "routings", "job,machine,hours,nominal_cost,worst_cost\n" + candidates ],
        "has costs, but was read as qualified"
        [ "candidates", "job,machine,hours,nominal_cost,worst_cost\n" + candidates ], "the meaning routings to add it"
        [ "demand", "job,1,Site\nHub,1,North"; columns "demand,Site,,,,Nort" ], "no row was kept"
        [ "routings", swap "Shaft,Mill" ",Mill" routings ], "line 3: the empty cell under \"job\" was read as \"Shaft\""
        [ columns "demnad,Site,,,,North" ], "there is no sheet \"demnad\""
        [ bom "Shaft,Hubb,1" ], "the routings lack \"Hubb\""
        [ "bom", "level,text\n1,a" ], "it was not used, since a bill of materials has"
        [ timed "hours,Valid to" [ "1,2025-12-31"; "1,"; "1," ] ], "the dates under \"Valid to\" were not used"
    ]

let private refusals =
    [
        [ bom "Cart,Shaft,1\nShaft,Hub,1\nHub,Axle,2\nAxle,Shaft,1" ],
        "line 5: the bill has a cycle: Shaft → Hub → Axle → Shaft."
        [ bom "Hub,hub,1" ], "a cycle: Hub → Hub."
        [ bom "Shaft,Axle,1e6\nAxle,Hub,1e6" ], "the demand for \"Hub\" in a period comes to more than"
        [ bom "Shaft,Hub,-1" ], "bom.csv, line 2: quantity \"-1\" is negative"
        [ timed "hours,yield" [ "1,0"; "1,"; "1," ] ], "line 2: yield \"0\" leaves no good piece"
        [ timed "hours,yield" [ "1,1.2"; "1,"; "1," ] ], "line 2: yield \"1.2\" is more than 1"
        [ "routings", swap "qualified" "qualifed" routings ], "is nearly \"qualified\""
        [ "more", routings; columns "more,,routings" ],
        "more.csv, line 2: job \"Shaft\" on machine \"Lathe\" is in routings.csv, line 2 too"
        [ "more", capacity; columns "more,,capacity" ], "has hours for period 1 in capacity.csv, line 2 already"
        [ "routings", routings + "Hub,Lathe,1,yes\n,Saw,1,yes" ], "line 6: job is empty"
        [ "demand", demand + "Total seal,1,5" ], "\"Total seal\" is not in the routings"
        [ columns "demand,Plant,,,,North" ], "columns.csv, line 2: no table has this header"
        [ "demand", "job,part,1\nHub,,4\n,Shaft,5" ], "line 3: job is empty"
        [
            "routings", swap "qualified,nominal_cost,worst_cost" "Approved,Low,High" routings
        ],
        "\"Approved\" looks like it"
        [ columns "demand,,,,5" ], "gives a value, but not its column"
        [ periods "months" ], "the periods 1 to 2 do not tell which days they cover"
        [ periods "fortnights" ], "periods \"fortnights\" is no length"
        [ "demand", inMonths demand; "capacity", workingDays; periods "weeks" ],
        "the input has months, which cannot be split"
        [ "demand", inMonths demand; "capacity", workingDays + "\nMill,2.11.2027,8" ],
        "line 8: machine \"Mill\" has hours for period 2027-11-02 in line 7"
        [
            "demand", inQuarters demand
            "capacity", withPeriods "2027-12" "2028-01" capacity + "Mill,2028-02,1"
        ],
        "machine \"Lathe\" has no hours for period 2028-02"
        [ rules "Lathes,1,1,1" ], "Give the capacity a column group"
        rules "Lathe,1,1,1" :: onGroups "Shaft,A,1,yes", "The nearest is \"Lathes\""
        rules "Lathes,1,1,1\nlathes,2,1,1" :: onGroups "Shaft,A,1,yes",
        "line 3: group \"lathes\" has a rule in line 2 too"
        rules "Lathes,0,1,1" :: onGroups "Shaft,A,1,yes", "factor is 0"
        rules "Lathes,1,5,4" :: onGroups "Shaft,A,1,yes", "worst_cost 4 is below"
    ]

[<Tests>]
let tests =
    testList
        "input"
        [
            for name, changes in sameFactory do
                test $"plant with %s{name}" { Expect.equal (describe (readChanged changes)) expected "factory" }

            for changes, message in warnings do
                test $"plant warning: %s{message}" {
                    Expect.stringContains (snd (readChangedWith ReadOptions.Default changes)) message "warning"
                }

            for changes, message in refusals do
                test $"plant refusal: %s{message}" {
                    Expect.stringContains (refusal (fun () -> readChanged changes)) message "refusal"
                }
        ]
