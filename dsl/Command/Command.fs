namespace Trap.Cli

open System
open System.Globalization
open System.IO
open Argu
open Trap.Engine

/// Where a command writes: results to Out, progress and warnings to Error.
type internal Terminal =
    {
        Out: TextWriter
        Error: TextWriter
        /// Whether Error is a screen, on which a line can be redrawn.
        Live: bool
    }

/// One subcommand of trap. Each module in Commands exposes one.
type internal Command =
    {
        Name: string
        Summary: string
        /// Takes the arguments after the name and gives the exit code.
        Run: Terminal -> string[] -> int
    }

module internal Command =
    /// The terminal of this process.
    let console () : Terminal =
        {
            Out = Console.Out
            Error = new ProgressWriter(Console.Error)
            Live = not Console.IsErrorRedirected
        }

    /// Runs a program on its arguments, as Argu parses them.
    let parse<'Argument when 'Argument :> IArgParserTemplate>
        (program: string)
        (summary: string)
        (run: Terminal -> ParseResults<'Argument> -> int)
        (terminal: Terminal)
        (arguments: string[])
        : int =
        let parser =
            ArgumentParser.Create<'Argument>(
                program,
                helpTextMessage = summary,
                usageStringCharacterWidth = 100,
                checkStructure = false
            )

        run terminal (parser.ParseCommandLine arguments)

    /// A command whose arguments Argu parses.
    let create<'Argument when 'Argument :> IArgParserTemplate>
        (name: string)
        (summary: string)
        (run: Terminal -> ParseResults<'Argument> -> int)
        : Command =
        {
            Name = name
            Summary = summary
            Run = parse $"dotnet trap %s{name}" summary run
        }

    /// Ends the command with exit code 2.
    let refuse (message: string) : 'a = raise (InputException message)

    /// A failure on another thread, or in a call by reflection, comes wrapped.
    let rec private isOutOfMemory (error: exn) : bool =
        match error with
        | null -> false
        | :? OutOfMemoryException -> true
        | :? AggregateException as several -> Seq.exists isOutOfMemory several.InnerExceptions
        | _ -> isOutOfMemory error.InnerException

    /// Tells of a failure, and gives its exit code.
    let report (terminal: Terminal) (error: exn) : int =
        match error with
        | _ when isOutOfMemory error ->
            terminal.Error.WriteLine(
                "trap: there is not enough memory. Free some, use a larger machine, or plan fewer periods or jobs. "
                + "A solve that is repeated goes on from what it had proven."
            )

            ExitCode.BadInput
        | :? InputException
        | :? IOException
        | :? UnauthorizedAccessException ->
            terminal.Error.WriteLine $"trap: %s{error.Message}"
            ExitCode.BadInput
        | _ ->
            terminal.Error.WriteLine $"trap: this is a bug in Trap. Please report it with the text below.\n%O{error}"
            ExitCode.Bug

    /// Runs a program, and turns every failure into a message and an exit code.
    let attempt (terminal: Terminal) (program: string) (work: unit -> int) : int =
        try
            work ()
        with
        | :? ArguParseException as error when error.ErrorCode = ErrorCode.HelpText ->
            terminal.Out.WriteLine error.Message
            ExitCode.Complete
        | :? ArguParseException as error ->
            let firstLine = error.Message.Split('\n').[0].Replace("ERROR: ", "").Trim()
            terminal.Error.WriteLine $"trap: %s{firstLine} See %s{program} --help."
            ExitCode.BadInput
        | error -> report terminal error

    /// Reads an option's number, with a point for decimals in every culture.
    let number (option: string) (text: string) : float =
        match Double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture) with
        | true, value when Double.IsFinite value -> value
        | _ -> refuse $"%s{option}: \"%s{text}\" is not a number. Write it like 0.7, with a point for decimals."
