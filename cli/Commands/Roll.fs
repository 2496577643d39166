module internal Trap.Cli.Commands.Roll

open System
open System.IO
open Argu
open Trap.Cli
open Trap.Engine

type Argument =
    | [<MainCommand; ExactlyOnce>] Input of input: string
    | [<ExactlyOnce>] Plan of file: string
    | [<Unique>] Solution of id: string
    | [<ExactlyOnce>] From of period: string
    | [<ExactlyOnce>] Out of path: string
    | Add of path: string
    | Force
    | [<Unique>] Decimal of mark: string
    | [<Unique>] Encoding of name: string
    | [<Unique>] Date_Order of order: string

    interface IArgParserTemplate with
        member this.Usage: string =
            match this with
            | Input _ -> "the input of the last round, or a newer export."
            | Plan _ -> "a table with the columns job, machine and period, such as qualifications.csv."
            | Solution _ -> "which of the table's solutions was chosen, where it has several."
            | From _ -> "the first period of the next round."
            | Out _ -> "an .xlsx file, or a folder for CSV files."
            | Add _ -> ReadOptions.AddUsage
            | Force -> "replace the files that are there."
            | Decimal _ -> ReadOptions.DecimalUsage
            | Encoding _ -> ReadOptions.EncodingUsage
            | Date_Order _ -> ReadOptions.DateOrderUsage

let private refuseTheInput (input: string) (out: string) : unit =
    let whole (path: string) =
        Path.TrimEndingDirectorySeparator(Path.GetFullPath path)

    if Path.Exists input && Path.Exists out && whole input = whole out then
        Command.refuse "--out names the input itself, whose earlier periods would be lost. Choose another name."

/// The factory with its demand scenarios, which go into the next round too.
let private read (input: string) (options: ReadOptions) (warn: Action<string>) : Factory =
    let factory = FactoryReader.Read(input, options, warn)

    match DemandScenarios.Read(input, factory, options, warn) with
    | null -> factory
    | demands -> factory.WithOtherDemands demands

let private run (terminal: Terminal) (arguments: ParseResults<Argument>) : int =
    let input, out = arguments.GetResult Input, arguments.GetResult Out
    refuseTheInput input out

    let mark, encoding, order =
        arguments.TryGetResult Decimal, arguments.TryGetResult Encoding, arguments.TryGetResult Date_Order

    let options =
        ReadOptions
            .Parse(Option.toObj mark, Option.toObj encoding, Option.toObj order)
            .WithAdded(arguments.GetResults Add)

    let warn =
        Action<string>(fun doubt -> terminal.Error.WriteLine $"warning: %s{doubt}")

    let factory = read input options warn
    Seq.iter (fun (line: string) -> terminal.Error.WriteLine line) factory.InputAccount
    let from = arguments.GetResult From

    let horizon =
        Horizon(factory.Periods, DateOrder.DayFirst).For([| from |], "--from", options.DateOrder)

    let first =
        match horizon.Find from with
        | null -> Command.refuse $"--from: %s{horizon.Fault from}"
        | period -> period

    let id = Option.toObj (arguments.TryGetResult Solution)

    let begun =
        PlanTable(arguments.GetResult Plan, id, options, warn).BegunBefore(factory, first, warn)

    let timeline = Timeline horizon
    let next = NextRound.Of(factory, first, begun, fun index -> timeline.At(index).Name)

    // With its parts, the next round's what-ifs can name a product.
    let parts =
        if next.Jobs |> Seq.forall (_.Part >> isNull) then
            null
        else
            KnownColumns.Part

    FactoryWriter.Write(next, out, arguments.Contains Force, parts)
    let code = Convert.confirm terminal out next

    let underWay =
        begun
        |> Seq.filter (fun due -> due.Covered factory |> Seq.exists (fun own -> own.Ready > first.Index))
        |> Seq.length

    terminal.Out.WriteLine(
        $"""The plan began %s{Phrases.Count(begun.Count, "qualification")} before period %O{first}: """
        + $"%d{begun.Count - underWay} done, and %d{underWay} under way."
    )

    code

let command: Command =
    Command.create "roll" "Write the next round's input, with what a chosen plan has begun." run
