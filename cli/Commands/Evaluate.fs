module internal Trap.Cli.Commands.Evaluate

open System
open Argu
open Trap.Cli
open Trap.Engine

type Argument =
    | [<MainCommand; Unique>] Input of input: string
    | [<ExactlyOnce>] Plan of file: string
    | [<Unique>] Solution of id: string
    | [<Unique>] Out of dir: string
    | Model of name: string
    | Set of setting: string
    | [<Unique>] Changes of file: string
    | Add of path: string
    | [<Unique>] Tau of n: string
    | [<Unique>] Gamma of n: string
    | [<Unique>] Threshold of x: string
    | [<Unique>] Overload of measure: string
    | [<Unique; CustomCommandLine "--demand-factor">] DemandFactor of x: string
    | [<Unique; CustomCommandLine "--time-limit">] TimeLimit of seconds: string
    | [<Unique; CustomCommandLine "--stall-limit">] StallLimit of nodes: string
    | [<Unique>] Solver of solver: string
    | [<Unique>] Decimal of mark: string
    | [<Unique>] Encoding of name: string
    | [<Unique; CustomCommandLine "--date-order">] DateOrder of order: string

    /// The option of trap solve that means the same.
    member this.InSolve: SolveArgument option =
        match this with
        | Plan _
        | Solution _ -> None
        | Input path -> Some(SolveArgument.Input path)
        | Out folder -> Some(SolveArgument.Out folder)
        | Model name -> Some(SolveArgument.Model name)
        | Set setting -> Some(SolveArgument.Set setting)
        | Add path -> Some(SolveArgument.Add path)
        | Changes path -> Some(SolveArgument.Changes path)
        | Tau n -> Some(SolveArgument.Tau n)
        | Gamma n -> Some(SolveArgument.Gamma n)
        | Threshold x -> Some(SolveArgument.Threshold x)
        | Overload measure -> Some(SolveArgument.Overload measure)
        | DemandFactor x -> Some(SolveArgument.DemandFactor x)
        | TimeLimit seconds -> Some(SolveArgument.TimeLimit seconds)
        | StallLimit nodes -> Some(SolveArgument.StallLimit nodes)
        | Solver name -> Some(SolveArgument.Solver name)
        | Decimal mark -> Some(SolveArgument.Decimal mark)
        | Encoding name -> Some(SolveArgument.Encoding name)
        | DateOrder order -> Some(SolveArgument.DateOrder order)

    interface IArgParserTemplate with
        member this.Usage: string =
            match this, this.InSolve with
            | Input _, _ -> "a folder of CSV files, a workbook or a GKN instance."
            | Out _, _ -> "the result folder; by default trap-evaluation."
            | _, Some argument -> (argument :> IArgParserTemplate).Usage
            | Plan _, _ -> "a table with the columns job, machine and period, such as qualifications.csv."
            | _ -> "which of the table's solutions to take, where it has several."

/// Writing the evaluation there would replace the plans that it was taken from.
let private refuseThePlansFolder (path: string) (folder: string) : unit =
    let beside = IO.Path.GetDirectoryName(IO.Path.GetFullPath path)

    let isResultFile =
        List.contains (IO.Path.GetFileName(path).ToLowerInvariant()) [ "qualifications.csv"; "plans.xlsx" ]

    if isResultFile && IO.Path.GetRelativePath(folder, beside) = "." then
        Command.refuse $"--out: the result would replace %s{path}. Name another folder."

let private plan (terminal: Terminal) (parsed: ParseResults<Argument>) : CommandJob.Job =
    let path, folder = parsed.GetResult Plan, parsed.GetResult(Out, "trap-evaluation")

    let arguments =
        SolveArgument.Out folder :: (parsed.GetAllResults() |> List.choose _.InSolve)

    if path <> "" && folder <> "" then
        refuseThePlansFolder path folder

    let read (warn: string -> unit) =
        PlanTable(path, Option.toObj (parsed.TryGetResult Solution), Loading.readOptions arguments, Action<string> warn)

    // What is amiss in the table is told once, when the whole plan is read.
    let withBegun _ (factory: Factory) =
        NextRound.WithBegun(factory, (read ignore).BegunBefore(factory, factory.Periods[0], ignore))

    let addPlan (warn: string -> unit) (loaded: LoadedModel) =
        match loaded.Factory with
        | null -> Command.refuse "Only a factory's model has qualifications to evaluate."
        | factory -> loaded.Plan <- (read warn).On factory

    CommandJob.create terminal arguments { Factory = withBegun; Model = addPlan }

let command: Command =
    ModelChoice.createCommand "evaluate" "Score a plan that you already have, on a factory's present data." plan
