module internal Trap.Cli.Commands.Check

open Argu
open Trap.Cli
open Trap.Engine

type Argument =
    | [<MainCommand; ExactlyOnce>] Input of input: string
    | [<Unique>] Decimal of mark: string
    | [<Unique>] Encoding of name: string
    | [<Unique>] Date_Order of order: string

    interface IArgParserTemplate with
        member this.Usage =
            match this with
            | Input _ -> "a workbook, a folder of CSV files, a GKN instance, or a .mop or .lp file."
            | Decimal _ -> ReadOptions.DecimalUsage
            | Encoding _ -> ReadOptions.EncodingUsage
            | Date_Order _ -> ReadOptions.DateOrderUsage

let private options (mark: string option, encoding: string option, order: string option) : ReadOptions =
    ReadOptions.Parse(Option.toObj mark, Option.toObj encoding, Option.toObj order)

let private warn (terminal: Terminal) (doubt: string) : unit =
    terminal.Error.WriteLine $"warning: %s{doubt}"

/// Reads a factory under the three flags that settle an ambiguous file. Warnings and the account go to the terminal.
let read (terminal: Terminal) (flags: string option * string option * string option) (path: string) : Factory =
    let factory = FactoryReader.Read(path, options flags, warn terminal)

    for line in factory.InputAccount do
        terminal.Error.WriteLine line

    factory

/// The factory with the demand scenarios of its input, if that has any.
let withDemands
    (terminal: Terminal)
    (flags: string option * string option * string option)
    (path: string)
    (factory: Factory)
    : Factory =
    match DemandScenarios.Read(path, factory, options flags, warn terminal) with
    | null -> factory
    | demands -> factory.WithOtherDemands demands

let private checkModel (terminal: Terminal) (path: string) : int =
    let model = ModelFile.Read path
    terminal.Out.WriteLine "The model is well formed."

    for line in ModelSummary.Lines model do
        terminal.Out.WriteLine(ResultTable.Printable line)

    ExitCode.Complete

let private checkFactory (terminal: Terminal) (arguments: ParseResults<Argument>) : int =
    let path = arguments.GetResult Input

    let options =
        options (arguments.TryGetResult Decimal, arguments.TryGetResult Encoding, arguments.TryGetResult Date_Order)

    try
        let struct (factory, account) =
            FactoryReader.ReadWithAccount(path, options, warn terminal)

        // A large workbook is opened again only where it may hold them.
        let demands =
            if account.Tables.Count > 0 && account.SheetsForOthers.Count = 0 then
                None
            else
                DemandScenarios.Read(path, factory, options, warn terminal) |> Option.ofObj

        terminal.Out.WriteLine "The input is well formed."

        for line in FactorySummary.Lines factory do
            terminal.Out.WriteLine line

        for scenarios in Option.toList demands do
            let names = Phrases.List([| for demand in scenarios -> demand.Name |], 5)
            terminal.Out.WriteLine()
            terminal.Out.WriteLine $"Demand scenarios: %s{Problems.Printable names}."

        if account.Tables.Count > 0 then
            terminal.Out.WriteLine()

        for line in account.InFull() do
            terminal.Out.WriteLine line

        ExitCode.Complete
    with :? InputException as refusal ->
        Command.refuse (
            String.concat System.Environment.NewLine [ refusal.Message; yield! ColumnsOffer.Make(path, options) ]
        )

let private run (terminal: Terminal) (arguments: ParseResults<Argument>) : int =
    match arguments.GetResult Input with
    | path when ModelFile.Recognises path -> checkModel terminal path
    | _ -> checkFactory terminal arguments

let command: Command =
    Command.create "check" "List every problem in an input, or sum up what was read from it." run
