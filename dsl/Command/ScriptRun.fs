/// Runs a script's variant under dotnet fsi, with the options and the code of dotnet trap solve.
module internal Trap.Cli.ScriptRun

open System
open System.IO
open System.Reflection
open Trap.Dsl
open Trap.Engine

/// How a script's run differs from another's.
[<NoComparison; NoEquality>]
type Defaults =
    {
        /// Gives the input where the command line names none.
        Input: unit -> string
        /// Whether a result folder is written without --out.
        WritesFiles: bool
    }

/// The script and its arguments in the command line of dotnet fsi. An editor's session has neither.
let split (commandLine: string list) : (string * string list) option =
    match
        commandLine
        |> List.skipWhile (fun word -> word.StartsWith '-' || not (Grid.IsScript word))
    with
    | script :: arguments -> Some(script, List.filter ((<>) "--") arguments)
    | [] -> None

let private commandLine () : (string * string list) option =
    split (List.ofArray (Environment.GetCommandLineArgs()))

/// Gives the run to the command beside this library, which alone can compile scripts.
let private handOver (words: string list) : int =
    let command =
        Path.Combine(Path.GetDirectoryName typeof<Variant>.Assembly.Location, "trap.dll")

    if not (File.Exists command) then
        Command.refuse $"""Only the command can do this. Run: dotnet trap solve %s{String.Join(' ', words)}"""

    Assembly.LoadFrom(command).EntryPoint.Invoke(null, [| box (Array.ofList ("solve" :: words)) |]) :?> int

let private solveHere
    (terminal: Terminal)
    (writesFiles: bool)
    (variant: Variant)
    (arguments: SolveArgument list)
    : Outcome =
    let solved = ref Model.empty

    let keeping (input: Input) =
        solved.Value <- variant.BuildFrom input
        solved.Value

    let adjust (job: SolveJob) =
        if not (writesFiles || arguments |> List.exists _.IsOut) then
            job.ResultFolderPath <- null

    let kept = Variant(variant.Description, variant.Settings, keeping)

    let run =
        CommandJob.solveWith
            adjust
            terminal
            None
            CommandJob.unprepared
            (Loading.reading terminal arguments kept)
            arguments

    Outcome(solved.Value, lazy (Compiler.compile solved.Value), run)

/// The exit code, and the outcome unless the run was refused or handed over.
let solve
    (terminal: Terminal)
    (defaults: Defaults)
    (script: string)
    (words: string list)
    (own: Variant)
    : int * Outcome option =
    let outcome = ref None

    let run (terminal: Terminal) (parsed: Argu.ParseResults<SolveArgument>) =
        let usual =
            if parsed.Contains SolveArgument.Input then
                []
            else
                [ defaults.Input() ]

        let given = List.map SolveArgument.Input usual @ parsed.GetAllResults()
        let arguments = SolveArgument.Model script :: given
        let others = List.tail (Loading.modelsOf arguments)

        if ModelFile.Recognises(Loading.inputOf given) then
            terminal.Error.WriteLine "note: the input is a whole model, so the script's own is not used."
            handOver words
        elif parsed.Contains SolveArgument.Watch || List.exists Grid.IsScript others then
            handOver (usual @ [ "--model"; script ] @ words)
        else
            let variant =
                Loading.combined ((script, own) :: [ for name in others -> name, Published.find name ])

            Mistakes.locate (fun () ->
                let found = solveHere terminal defaults.WritesFiles variant arguments
                outcome.Value <- Some found
                terminal.Out.Write(string found)
                found.ExitCode)

    let program = $"dotnet fsi %s{Path.GetFileName script}"

    let code =
        Command.attempt terminal program (fun () ->
            Command.parse program own.Description run terminal (Array.ofList words))

    code, outcome.Value

/// The same for the script that this process runs.
let fromCommandLine (defaults: Defaults) (own: Variant) : int * Outcome option =
    let script, words = commandLine () |> Option.defaultValue ("script", [])
    solve (Command.console ()) defaults script words own

/// Ends the script with an exit code. An editor's session must outlive a mistake, and goes on.
let finish (code: int) : unit =
    if (commandLine ()).IsSome then
        exit code
