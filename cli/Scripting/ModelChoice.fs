/// Gives a command the variant that --model names: a published one, or a script's.
module internal Trap.Cli.ModelChoice

open Argu
open Trap.Dsl
open Trap.Engine

/// A command's work on a variant.
type Job =
    {
        /// The input, the model and the options, as trap solve takes them.
        Arguments: SolveArgument list
        Run: Variant -> SolveArgument list -> int
        /// What to do when the run is stopped while the script is still compiling.
        Abandon: unit -> int
    }

let private reading (terminal: Terminal) (arguments: SolveArgument list) (variant: Variant) : Variant =
    variant.Reading(Loading.readOptions arguments, fun warning -> terminal.Error.WriteLine $"warning: %s{warning}")

/// Refuses what is wrong with the options, whatever the files hold.
let check (arguments: SolveArgument list) : unit =
    Loading.inputOf arguments |> ignore
    Loading.readOptions arguments |> ignore
    SolveArguments.options arguments |> ignore
    SolveArguments.changes arguments |> ignore
    SolveArguments.settings arguments |> ignore
    PartArguments.narrowing arguments |> ignore

/// The arguments with which dotnet fsi would run a script to the same end.
let private asUnderFsi (arguments: SolveArgument list) : string list =
    [
        Loading.inputOf arguments
        for argument in arguments do
            match argument with
            | SolveArgument.Set setting -> yield! [ "--set"; setting ]
            | SolveArgument.Out folder -> yield! [ "--out"; folder ]
            | _ -> ()
    ]

let private runScript (terminal: Terminal) (script: string) (job: Job) : int =
    // A slip in the options should not wait for the compiler.
    check job.Arguments

    let timeLimit =
        (SolveArguments.options job.Arguments).TimeLimit.GetValueOrDefault infinity

    ScriptHost.within terminal script (fun () ->
        match ScriptHost.load terminal script (asUnderFsi job.Arguments) timeLimit with
        | Some variant -> Mistakes.locate (fun () -> job.Run (reading terminal job.Arguments variant) job.Arguments)
        | None -> job.Abandon())

let run (terminal: Terminal) (job: Job) : int =
    match Loading.modelOf job.Arguments |> Option.defaultValue "robust" with
    | script when ScriptSources.IsScript script -> runScript terminal script job
    | published -> job.Run (reading terminal job.Arguments (Published.find published)) job.Arguments

/// A command that takes --model.
let createCommand<'Argument when 'Argument :> IArgParserTemplate>
    (name: string)
    (summary: string)
    (plan: Terminal -> ParseResults<'Argument> -> Job)
    : Command =
    Command.create name summary (fun terminal parsed -> run terminal (plan terminal parsed))
