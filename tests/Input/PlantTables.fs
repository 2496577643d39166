/// Pieces of a plant's tables, to put in the place of the small factory's.
module internal Trap.Tests.PlantTables

open Trap.Tests.Factories

let columns (rows: string) =
    "columns", "sheet,header,means,unit,value,keep\n" + rows

let inMonths = withPeriods "Oct 2027" "Nov 2027"

let today = "routings", "job,machine,hours\nShaft,Lathe,6.5"

let bom (rows: string) =
    "bom", "parent,component,quantity\n" + rows

let private grouped =
    "capacity", "machine,Pool,1,2\nA,Lathes,9,9\nB,Lathes,9,9\nC,Lathes,9,9\nD,Lathes,9,9\nMill,,9,9\nSaw,Saws,9,9"

let rules (rows: string) =
    "candidate-rules", "group,factor,nominal_cost,worst_cost\n" + rows

let onGroups (rows: string) =
    [
        grouped
        "routings", "job,machine,hours,qualified,nominal_cost,worst_cost\nHub,Saw,1,yes\n" + rows
    ]
