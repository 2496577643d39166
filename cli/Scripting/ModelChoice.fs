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
    let pick (choose: SolveArgument -> string option) =
        List.tryPick choose arguments |> Option.toObj

    let options =
        ReadOptions.Parse(
            pick (function
                | SolveArgument.Decimal mark -> Some mark
                | _ -> None),
            pick (function
                | SolveArgument.Encoding name -> Some name
                | _ -> None),
            pick (function
                | SolveArgument.DateOrder order -> Some order
                | _ -> None)
        )

    variant.Reading(options, fun warning -> terminal.Error.WriteLine $"warning: %s{warning}")

let private runScript (terminal: Terminal) (script: string) (job: Job) : int =
    // A slip in the options should not wait for the compiler.
    Loading.inputOf job.Arguments |> ignore
    SolveArguments.changes job.Arguments |> ignore

    let timeLimit =
        (SolveArguments.options job.Arguments).TimeLimit.GetValueOrDefault infinity

    ScriptHost.within (fun () ->
        match ScriptHost.load terminal script timeLimit with
        | Some variant -> Mistakes.locate (fun () -> job.Run (reading terminal job.Arguments variant) job.Arguments)
        | None -> job.Abandon())

/// A command that takes --model.
let createCommand<'Argument when 'Argument :> IArgParserTemplate>
    (name: string)
    (summary: string)
    (plan: Terminal -> ParseResults<'Argument> -> Job)
    : Command =
    Command.create name summary (fun terminal parsed ->
        let job = plan terminal parsed

        match Loading.modelOf job.Arguments |> Option.defaultValue "robust" with
        | script when ScriptSources.IsScript script -> runScript terminal script job
        | published -> job.Run (reading terminal job.Arguments (Published.find published)) job.Arguments)
