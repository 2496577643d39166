module internal Trap.Cli.Program

open System
open System.IO
open System.Reflection
open Trap.Engine

/// In the order of the help. A new file in Commands gets a line here.
let private commands: Command list =
    [
        Commands.Check.command
        Commands.Convert.command
        Commands.Evaluate.command
        Commands.Export.command
        Commands.Generate.command
        Commands.ListVariants.command
        Commands.New.command
        Commands.Roll.command
        Solve.command
        Commands.Study.command
        Commands.Template.command
    ]

let private usage () : string =
    [
        "Trap finds exact robust trade-offs. Usage: dotnet trap COMMAND [--help]"
        ""
        for command in commands do
            $"  %-10s{command.Name}%s{command.Summary}"
    ]
    |> String.concat Environment.NewLine

/// A build in a Git checkout has its commit after a plus sign.
let private version () : string =
    let built =
        Assembly.GetExecutingAssembly().GetCustomAttribute<AssemblyInformationalVersionAttribute>()

    match built.InformationalVersion.Split '+' with
    | [| number; commit |] -> $"%s{number} (commit %s{commit[..6]})"
    | _ -> built.InformationalVersion

let private dispatch (terminal: Terminal) (arguments: string[]) : int =
    match List.ofArray arguments with
    | [] ->
        terminal.Error.WriteLine(usage ())
        ExitCode.BadInput
    | [ "--help" | "-h" | "help" ] ->
        terminal.Out.WriteLine(usage ())
        ExitCode.Complete
    | [ "--version" ] ->
        terminal.Out.WriteLine(version ())
        ExitCode.Complete
    | name :: rest ->
        match commands |> List.tryFind (fun command -> command.Name = name) with
        | Some command -> command.Run terminal (Array.ofList rest)
        | None ->
            let suggestion = Spelling.Suggest(name, commands |> List.map _.Name)
            Command.refuse $"There is no command \"%s{name}\".%s{suggestion} See dotnet trap --help."

/// Runs a command line and turns every failure into a message and an exit code.
let run (terminal: Terminal) (arguments: string[]) : int =
    let program =
        String.Join(' ', "dotnet trap" :: List.truncate 1 (List.ofArray arguments))

    Command.attempt terminal program (fun () -> dispatch terminal arguments)

/// Files and pipes get UTF-8. Windows would take that for a change of the console's code page, which outlasts the
/// process, so there a screen gets UTF-16, for which it needs none.
let private writeUnicode () : unit =
    let utf8 = Text.UTF8Encoding false

    if OperatingSystem.IsWindows() then
        Console.OutputEncoding <- Text.Encoding.Unicode

        if Console.IsOutputRedirected then
            Console.SetOut(new StreamWriter(Console.OpenStandardOutput(), utf8, AutoFlush = true))

        if Console.IsErrorRedirected then
            Console.SetError(new StreamWriter(Console.OpenStandardError(), utf8, AutoFlush = true))
    else
        Console.OutputEncoding <- utf8

[<EntryPoint>]
let main (arguments: string[]) : int =
    // The second core is idle while the command line is parsed, and busy from then on.
    if Array.tryHead arguments = Some "solve" then
        WriterWarmUp.Start()

    writeUnicode ()
    run (Command.console ()) arguments
