module internal Trap.Cli.Commands.Convert

open System.IO
open Argu
open Trap.Cli
open Trap.Engine

type Argument =
    | [<MainCommand; ExactlyOnce>] Input of input: string
    | [<ExactlyOnce>] Out of path: string
    | Force
    | [<Unique>] Decimal of mark: string
    | [<Unique>] Encoding of name: string
    | [<Unique>] Date_Order of order: string

    interface IArgParserTemplate with
        member this.Usage =
            match this with
            | Input _ -> "a workbook, a folder of CSV files or a GKN instance."
            | Out _ -> "an .xlsx file, or a folder for CSV files."
            | Force -> "replace the files that are there."
            | Decimal _ -> ReadOptions.DecimalUsage
            | Encoding _ -> ReadOptions.EncodingUsage
            | Date_Order _ -> ReadOptions.DateOrderUsage

/// Says that a factory was written.
let confirm (terminal: Terminal) (path: string) (factory: Factory) : int =
    terminal.Out.WriteLine $"Wrote %s{Problems.Printable path}: %s{FactorySummary.Size factory}."
    ExitCode.Complete

/// Writes a factory and says so.
let write (terminal: Terminal) (path: string) (force: bool) (factory: Factory) : int =
    FactoryWriter.Write(factory, path, force)
    confirm terminal path factory

let private run (terminal: Terminal) (arguments: ParseResults<Argument>) : int =
    let input, out = arguments.GetResult Input, arguments.GetResult Out

    let whole (path: string) =
        Path.TrimEndingDirectorySeparator(Path.GetFullPath path)

    if Path.Exists input && Path.Exists out && whole input = whole out then
        Command.refuse
            "--out names the input itself, whose other columns and sheets would be lost. Choose another name."

    let flags =
        arguments.TryGetResult Decimal, arguments.TryGetResult Encoding, arguments.TryGetResult Date_Order

    Check.read terminal flags input
    |> Check.withDemands terminal flags input
    |> write terminal out (arguments.Contains Force)

let command: Command =
    Command.create "convert" "Turn any input into a clean workbook or folder of CSV files." run
