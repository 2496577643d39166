module internal Trap.Cli.Commands.Export

open System.IO
open Argu
open Trap.Cli
open Trap.Dsl
open Trap.Engine

type Argument =
    | [<MainCommand; ExactlyOnce>] Input of input: string
    | Out of file: string
    | Force
    | Model of name: string
    | Set of setting: string
    | [<Unique>] Tau of n: string
    | [<Unique>] Gamma of n: string
    | [<Unique>] Threshold of x: string
    | [<Unique>] Overload of measure: string
    | [<Unique>] Demand_Factor of x: string
    | [<Unique>] Changes of file: string
    | Add of path: string
    | [<Unique>] Decimal of mark: string
    | [<Unique>] Encoding of name: string
    | [<Unique>] Date_Order of order: string

    /// The option of trap solve that means the same.
    member this.InSolve: SolveArgument option =
        match this with
        | Out _
        | Force -> None
        | Input path -> Some(SolveArgument.Input path)
        | Model name -> Some(SolveArgument.Model name)
        | Set setting -> Some(SolveArgument.Set setting)
        | Tau n -> Some(SolveArgument.Tau n)
        | Gamma n -> Some(SolveArgument.Gamma n)
        | Threshold x -> Some(SolveArgument.Threshold x)
        | Demand_Factor x -> Some(SolveArgument.DemandFactor x)
        | Overload measure -> Some(SolveArgument.Overload measure)
        | Add path -> Some(SolveArgument.Add path)
        | Changes path -> Some(SolveArgument.Changes path)
        | Decimal mark -> Some(SolveArgument.Decimal mark)
        | Encoding name -> Some(SolveArgument.Encoding name)
        | Date_Order order -> Some(SolveArgument.DateOrder order)

    interface IArgParserTemplate with
        member this.Usage =
            match this, this.InSolve with
            | _, Some argument -> (argument :> IArgParserTemplate).Usage
            | Force, _ -> "replace the files that are there."
            | _ -> "a .lp or .mop file, and may be repeated; by default model.lp and model.mop."

let private writerOf (parsed: ParseResults<Argument>) (path: string) : LinearModel -> unit =
    let shown = Problems.Printable path

    let write =
        match Path.GetExtension(path).ToLowerInvariant() with
        | ".lp" -> fun model -> LpFile.Write(model, path)
        | ".mop"
        | ".mps" -> fun model -> MopFile.Write(model, path)
        | _ -> Command.refuse $"--out: %s{shown} does not tell the format. End the name in .lp or .mop."

    if Path.GetRelativePath(parsed.GetResult Input, path) = "." then
        Command.refuse $"%s{shown} is the input itself. Give --out another name."

    if Path.Exists path && not (parsed.Contains Force) then
        Command.refuse $"%s{shown} is there already. Add --force to replace it, or give --out another name."

    write

let private plan (terminal: Terminal) (parsed: ParseResults<Argument>) : CommandJob.Job =
    if parsed.GetResult Input = "" then
        Command.refuse "The input's name is empty. Name a folder, a workbook, a GKN instance or a .mop file."

    let paths =
        match parsed.GetResults Out with
        | [] -> [ "model.lp"; "model.mop" ]
        | given -> List.distinct given

    let writers = [ for path in paths -> path, writerOf parsed path ]

    let export (variant: Variant) (arguments: SolveArgument list) =
        let warn (warning: string) =
            terminal.Error.WriteLine $"warning: %s{warning}"

        let model = (Loading.load id variant arguments warn ignore).Model

        for path, write in writers do
            write model

            terminal.Out.WriteLine
                $"Wrote %s{Problems.Printable path}: %d{model.VariableCount} variables, %d{model.RowCount} rows."

        ExitCode.Complete

    {
        Arguments = parsed.GetAllResults() |> List.choose _.InSolve
        Run = export
        Abandon = fun () -> ExitCode.Stopped
    }

let command: Command =
    ModelChoice.createCommand "export" "Write a model as LP and .mop, to read or to give to another solver." plan
