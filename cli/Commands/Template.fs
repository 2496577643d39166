module internal Trap.Cli.Commands.Template

open Argu
open Trap.Cli
open Trap.Engine

type Argument =
    | [<MainCommand; Unique>] File of path: string
    | [<Unique>] Out of path: string
    | [<Unique>] Demand_Scenarios of count: int
    | Force

    interface IArgParserTemplate with
        member this.Usage =
            match this with
            | File _ -> "an .xlsx file, or a folder for CSV files; default factory.xlsx."
            | Out _ -> "the same, as the other commands spell it."
            | Demand_Scenarios _ -> "add so many example demands, for --model uncertain-demand."
            | Force -> "replace the files that are there."

let private run (terminal: Terminal) (arguments: ParseResults<Argument>) : int =
    let path =
        match arguments.GetResults File @ arguments.GetResults Out with
        | [] -> "factory.xlsx"
        | [ path ] when not (path.StartsWith '-') -> path
        | _ -> Command.refuse "Name one workbook or folder to write. See dotnet trap template --help."

    let factory =
        match arguments.TryGetResult Demand_Scenarios with
        | Some count -> ExampleDemands.AddTo(SampleFactory.Load(), count, seed = 1)
        | None -> SampleFactory.Load()

    FactoryWriter.Write(factory, path, arguments.Contains Force, asked = KnownColumns.Setup)
    Convert.confirm terminal path factory

let command: Command =
    Command.create "template" "Write a filled example workbook to put your own factory in." run
