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

/// What compiling and running its scripts has used of the time limit of the command at hand.
let secondsSpent: AsyncLocal<float> = AsyncLocal()

let folderOf (arguments: SolveArgument list) : string =
    arguments
    |> List.tryPick (function
        | SolveArgument.Out folder -> Some folder
        | _ -> None)
    |> Option.defaultValue "trap-result"

let private jobOf (arguments: SolveArgument list) (options: SolveOptions) : SolveJob =
    let input = Loading.inputOf arguments

    let modelName =
        match Loading.modelsOf arguments with
        | _ when ModelFile.Recognises input -> SolveJob.NameOf input
        | [] -> "robust"
        | models -> String.Join(" + ", [ for model in models -> Path.GetFileName model ])

    SolveJob(
        SolveJob.NameOf input,
        modelName,
        options,
        ResultFolderPath = folderOf arguments,
        Clock = RunClock(secondsSpent.Value)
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

/// The plans that --start names, and those of the folder's last run.
let private startFrom
    (options: SolveOptions)
    (job: SolveJob)
    (arguments: SolveArgument list)
    (warn: string -> unit)
    (loaded: LoadedModel)
    : unit =
    for argument in arguments do
        match argument with
        | SolveArgument.Start path ->
            options.StartingDecisions <-
                StartFile.Read(path, loaded, Loading.readOptions arguments, Action<string> warn)
        | _ -> ()

    if not (isNull job.ResultFolderPath) then
        options.Hints <- StartFile.EarlierIn(job.ResultFolderPath, loaded)

/// Solves by the job that the arguments describe, after one last change to that.
let solveWith
    (adjust: SolveJob -> unit)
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
    adjust job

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
        startFrom options job arguments progress.Warn loaded
        loaded

    job.Run(load, interrupt.Token)

let solve
    (terminal: Terminal)
    (round: Round option)
    (prepare: Preparation)
    (variant: Variant)
    (arguments: SolveArgument list)
    : Run =
    solveWith ignore terminal round prepare variant arguments

/// A command's work on a variant.
type Job =
    {
        /// The input, the model and the options, as trap solve takes them.
        Arguments: SolveArgument list
        Run: Variant -> SolveArgument list -> int
        /// What to do when the run is stopped while the script is still compiling.
        Abandon: unit -> int
    }

let create (terminal: Terminal) (arguments: SolveArgument list) (prepare: Preparation) : Job =
    {
        Arguments = arguments
        Run = fun variant given -> solve terminal None prepare variant given |> print terminal
        Abandon = fun () -> (jobOf arguments (SolveArguments.options arguments)).Abandon() |> print terminal
    }
