/// Gives a command the variant that --model names: a published one, a script's, or several combined.
module internal Trap.Cli.ModelChoice

open Argu
open Trap.Dsl
open Trap.Engine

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

let run (terminal: Terminal) (job: CommandJob.Job) : int =
    let models = Loading.modelsOf job.Arguments
    let scripts, names = List.partition Grid.IsScript models
    let published = [ for name in names -> name, Published.find name ]

    let runWith (variants: (string * Variant) list) =
        let inOrder = [ for model in models -> List.find (fst >> (=) model) variants ]
        job.Run (Loading.combined inOrder |> Loading.reading terminal job.Arguments) job.Arguments

    let rec load (variants: (string * Variant) list) (left: string list) =
        let timeLimit =
            (SolveArguments.options job.Arguments).TimeLimit.GetValueOrDefault infinity

        match left with
        | [] -> Mistakes.locate (fun () -> runWith variants)
        | script :: rest ->
            match ScriptHost.load terminal script (asUnderFsi job.Arguments) timeLimit with
            | Some variant -> load ((script, variant) :: variants) rest
            | None -> job.Abandon()

    if scripts.IsEmpty then
        runWith published
    else
        // A slip in the options should not wait for the compiler.
        check job.Arguments
        ScriptHost.within terminal scripts (fun () -> load published scripts)

/// A command that takes --model.
let createCommand<'Argument when 'Argument :> IArgParserTemplate>
    (name: string)
    (summary: string)
    (plan: Terminal -> ParseResults<'Argument> -> CommandJob.Job)
    : Command =
    Command.create name summary (fun terminal parsed -> run terminal (plan terminal parsed))
