/// A small factory as files, and a way to compare what is read.
module internal Trap.Tests.Factories

open System
open System.IO
open ClosedXML.Excel
open Trap.Engine
open Trap.Tests.Workspace

let routings =
    "job,machine,hours,qualified,nominal_cost,worst_cost\nShaft,Lathe,6.5,yes,,\nShaft,Mill,7,no,4,9.5\nHub,Mill,2,no,1200,1500\n"

let demand = "job,period,quantity\nShaft,1,10\nShaft,2,1200\nHub,2,4\n"

let capacity =
    "machine,period,hours\nLathe,1,1250\nLathe,2,80.5\nMill,1,100\nMill,2,0\n"

let settings = "name,value\ntau,2\ngamma,1\nthreshold,0.573\n"

let tables =
    [
        "routings", routings
        "demand", demand
        "capacity", capacity
        "settings", settings
    ]

let swap (old: string) (by: string) (text: string) = text.Replace(old, by)

let withPeriods (first: string) (second: string) (text: string) =
    text |> swap ",1," $",%s{first}," |> swap ",2," $",%s{second},"

/// What those tables say, written out apart from any reader.
let expected =
    [
        "Hub: 0 4"
        "Hub on Mill: 2 h, costs 1200 1500"
        "Lathe: 1250 80.5, threshold 0.573"
        "Mill: 100 0, threshold 0.573"
        "Shaft: 10 1200"
        "Shaft on Lathe: 6.5 h, qualified"
        "Shaft on Mill: 7 h, costs 4 9.5"
        "tau 2, gamma 1, nominal worst"
    ]
    |> List.sort

/// Everything in a factory but the names of its periods and the order of its rows.
let describe (factory: Factory) =
    let spaced values =
        values |> Seq.map string<float> |> String.concat " "

    [
        for job in factory.Jobs do
            $"%s{job.Name}: %s{spaced [ for t in factory.Periods -> float (factory.Demand(job, t)) ]}"
        for k in factory.Machines do
            $"%s{k.Name}: %s{spaced [ for t in factory.Periods -> factory.Capacity(k, t) ]}, threshold %s{string (factory.Threshold k)}"
        for route in factory.Routes do
            let state =
                if route.Qualified then
                    "qualified"
                else
                    $"costs %s{spaced route.Costs}"

            let setup =
                if route.SetupHours > 0.0 then
                    $", setup %s{string route.SetupHours} h"
                else
                    ""

            $"%s{route.Job.Name} on %s{route.Machine.Name}: %s{string route.Hours} h, %s{state}%s{setup}"
        $"""tau %d{factory.Tau}, gamma %d{factory.Gamma}, %s{String.concat " " factory.Scenarios}"""
    ]
    |> List.sort

let periodsOf (factory: Factory) = [ for t in factory.Periods -> t.Name ]

/// Writes the four tables to a folder, with some replaced.
let writeFolder (scratch: Scratch) (changes: (string * string) list) =
    for name, text in tables @ changes do
        scratch.Write($"%s{name}.csv", text) |> ignore

    scratch.Root

/// The factory and the warnings.
let readWith options path =
    let warnings = ResizeArray()
    let factory = FactoryReader.Read(path, options, Action<string> warnings.Add)
    factory, String.concat "\n" warnings

let read path = fst (readWith ReadOptions.Default path)

let readChangedWith options changes =
    use scratch = new Scratch()
    readWith options (writeFolder scratch changes)

let readChanged changes =
    fst (readChangedWith ReadOptions.Default changes)

/// Writes the four tables to a workbook, numbers as numbers, and lets the test edit it before it is saved.
let writeWorkbook (scratch: Scratch) changes (edit: XLWorkbook -> unit) =
    use workbook = new XLWorkbook()

    for KeyValue(name, text: string) in Map(tables @ changes) do
        let sheet = workbook.AddWorksheet(name: string)

        for row, line in Array.indexed (text.Split '\n') do
            for column, cell in Array.indexed (line.Split ',') do
                if cell <> "" then
                    sheet.Cell(row + 1, column + 1).Value <-
                        match Double.TryParse(cell, Globalization.CultureInfo.InvariantCulture) with
                        | true, number -> XLCellValue.op_Implicit number
                        | _ -> XLCellValue.op_Implicit cell

    edit workbook
    workbook.SaveAs(scratch.Path "plan.xlsx")
    scratch.Path "plan.xlsx"

/// The sample factory as other programs saved it. Files/README.md says how.
let fixture (name: string) =
    Path.Combine(checkout, "tests", "Input", "Files", name)

let gknConstant =
    "#Parts\n7,8\n\"#FeasibleMachines - part, operation\"\n7,9,2,1\n8,1,2\n#Capacity\n1,1,100.0\n1,2,90\n2,1,50\n2,2,50\n#QualifiedMachines\n7,9,1\n8,1\n"

let gknInstance =
    "#Processing times\n7,9,1,4.4\n7,9,2,5.125\n8,1,2,1\n\"#Demand\"\n7,1,12.0\n7,2,0\n8,1,0\n8,2,3\n#Qualification costs\n7,9,2,14\n7,9,2,9\n8,1,2,5\n"

let writeGkn (scratch: Scratch) (constant: string) (instance: string) =
    scratch.Write("constant_data.csv", constant.Replace("\n", "\r\r\n")) |> ignore
    scratch.Write(Path.Combine("Instances", "1.csv"), instance.Replace("\n", "\r\r\n"))
