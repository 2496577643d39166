module internal Trap.Cli.Commands.New

open System.IO
open Argu
open Trap.Cli
open Trap.Dsl
open Trap.Engine

type Argument =
    | [<MainCommand; ExactlyOnce>] Script of file: string

    interface IArgParserTemplate with
        member _.Usage = "the script to write, such as my-variant.fsx."

/// The editor finds the tooltips in the XML files beside the two assemblies.
let private starter () : string =
    use reader =
        new StreamReader(typeof<Argument>.Assembly.GetManifestResourceStream "starter.fsx")

    reader
        .ReadToEnd()
        .Replace("#r ENGINE", "#r " + ScriptSources.Literal typeof<Factory>.Assembly.Location)
        .Replace("#r DSL", "#r " + ScriptSources.Literal typeof<Variant>.Assembly.Location)

let private run (terminal: Terminal) (arguments: ParseResults<Argument>) : int =
    let path = arguments.GetResult Script
    let shown = Problems.Printable path

    if not (Grid.IsScript path) || path.StartsWith '-' then
        Command.refuse $"\"%s{shown}\" is not the name of a script. Give one such as my-variant.fsx."

    if Path.Exists path then
        Command.refuse $"%s{shown} is there already, and is left as it is. Choose another name."

    Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath path))
    |> ignore

    do
        use file = new StreamWriter(new FileStream(path, FileMode.CreateNew))
        file.Write(starter ())

    terminal.Out.WriteLine $"Wrote %s{shown}. Edit it, and give it to dotnet trap solve INPUT with --model."
    ExitCode.Complete

let command: Command =
    Command.create "new" "Write a script to start a variant of the model from." run
