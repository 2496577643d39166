/// Runs a solve as a command does: with its signals, its progress line and its table.
module internal Trap.Cli.CommandJob

open System
open System.IO
open System.Runtime.InteropServices
open System.Threading
open Trap.Dsl
open Trap.Engine

/// The first signal ends the run in good order; a second one ends the process.
let stopOn (signal: PosixSignal) (interrupt: CancellationTokenSource) : IDisposable =
    PosixSignalRegistration.Create(
        signal,
        fun context ->
            context.Cancel <- not interrupt.IsCancellationRequested
            interrupt.Cancel()
    )

let folderOf (arguments: SolveArgument list) : string =
    arguments
    |> List.tryPick (function
        | SolveArgument.Out folder -> Some folder
        | _ -> None)
    |> Option.defaultValue "trap-result"

let private jobOf (arguments: SolveArgument list) (options: SolveOptions) : SolveJob =
    let input = Loading.inputOf arguments

    let modelName =
        if ModelFile.Recognises input then
            SolveJob.NameOf input
        else
            Loading.modelOf arguments |> Option.defaultValue "robust" |> Path.GetFileName

    SolveJob(
        SolveJob.NameOf input,
        modelName,
        options,
        ResultFolderPath = folderOf arguments,
        Clock = RunClock(ScriptHost.secondsSpent ())
    )

let print (terminal: Terminal) (run: Run) : int =
    ResultTable.Write(run, terminal.Out)
    ExitCode.Of run.Result.Status

/// What a command does to the factory, and then to the loaded model. Each is given the function that takes warnings.
[<NoComparison; NoEquality>]
type Preparation =
    {
        Factory: (string -> unit) -> Factory -> Factory
        Model: (string -> unit) -> LoadedModel -> unit
    }

let unprepared: Preparation =
    {
        Factory = fun _ factory -> factory
        Model = fun _ _ -> ()
    }

/// What a watch adds to each of its runs.
type Round =
    {
        Carryover: Carryover
        /// Ends the run, since what it has read is out of date.
        Outdated: CancellationToken
    }

let solve
    (terminal: Terminal)
    (round: Round option)
    (prepare: Preparation)
    (variant: Variant)
    (arguments: SolveArgument list)
    : Run =
    let options = SolveArguments.options arguments
    let job = jobOf arguments options
    let narrow = PartArguments.narrowing arguments
    job.Carryover <- round |> Option.map _.Carryover |> Option.toObj

    let outdated =
        round |> Option.map _.Outdated |> Option.defaultValue CancellationToken.None

    use interrupt = CancellationTokenSource.CreateLinkedTokenSource outdated

    use _ = stopOn PosixSignal.SIGINT interrupt
    use _ = stopOn PosixSignal.SIGTERM interrupt
    use progress = new ProgressLine(terminal, job.Clock)
    options.Progress <- Action<string> progress.Show
    progress.Show $"reading %s{SolveJob.NameOf(Loading.inputOf arguments)}"

    let load () =
        let loaded =
            Loading.load (prepare.Factory progress.Warn) variant arguments progress.Warn progress.Tell
            |> narrow

        prepare.Model progress.Warn loaded
        loaded

    job.Run(load, interrupt.Token)

let create (terminal: Terminal) (arguments: SolveArgument list) (prepare: Preparation) : ModelChoice.Job =
    {
        Arguments = arguments
        Run = fun variant given -> solve terminal None prepare variant given |> print terminal
        Abandon = fun () -> (jobOf arguments (SolveArguments.options arguments)).Abandon() |> print terminal
    }
