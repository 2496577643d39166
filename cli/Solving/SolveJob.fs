/// One run of trap solve, from its arguments to its files.
module internal Trap.Cli.SolveJob

open System
open System.Diagnostics
open System.IO
open System.Runtime.InteropServices
open System.Threading
open System.Threading.Tasks
open Trap.Dsl
open Trap.Engine

/// Reading and building cannot be interrupted, so after a stop they get this long to finish.
let private grace = TimeSpan.FromSeconds 1.0

/// The first signal ends the run in good order; a second one ends the process.
let private stopOn (signal: PosixSignal) (interrupt: CancellationTokenSource) : IDisposable =
    PosixSignalRegistration.Create(
        signal,
        fun context ->
            context.Cancel <- not interrupt.IsCancellationRequested
            interrupt.Cancel()
    )

let private loadInTime (load: unit -> Problem) (isStopped: unit -> bool) : Problem option =
    let loading = Task.Factory.StartNew(load, TaskCreationOptions.LongRunning)

    while Task.WaitAny([| loading :> Task |], 50) < 0 && not (isStopped ()) do
        ()

    if Task.WaitAny([| loading :> Task |], grace) < 0 then
        None
    else
        Some(loading.GetAwaiter().GetResult())

let private exitCodeOf (status: Status) : int =
    match status with
    | Status.Complete -> ExitCode.Complete
    | Status.Partial -> ExitCode.Stopped
    | _ -> ExitCode.NoPlan

let run (terminal: Terminal) (variant: Variant) (arguments: SolveArgument list) : int =
    let clock = Stopwatch.StartNew()
    let input, options = Problem.inputOf arguments, SolveArguments.options arguments

    let folder =
        arguments
        |> List.tryPick (function
            | SolveArgument.Out folder -> Some folder
            | _ -> None)
        |> Option.defaultValue "trap-result"

    use interrupt = new CancellationTokenSource()
    use _ = stopOn PosixSignal.SIGINT interrupt
    use _ = stopOn PosixSignal.SIGTERM interrupt
    use progress = new ProgressLine(terminal, clock)

    let inputName =
        Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath input))

    let modelName =
        if Problem.isMop input then
            inputName
        else
            Problem.modelOf arguments |> Option.defaultValue "robust" |> Path.GetFileName

    let isStopped () =
        interrupt.IsCancellationRequested
        || clock.Elapsed.TotalSeconds > options.TimeLimit.GetValueOrDefault infinity

    progress.Show $"reading %s{inputName}"

    let loaded =
        loadInTime (fun () -> Problem.load variant arguments progress.Warn) isStopped

    ResultFolder.Prepare folder
    use _ = FolderLock.Take folder

    let run =
        match loaded with
        | None -> Run(SolveResult.BeforeStart options, null, inputName, modelName, [])
        | Some problem ->
            progress.Show
                $"solving the model (variables: %d{problem.Linear.VariableCount}, rows: %d{problem.Linear.RowCount})"

            options.Progress <- Action<string>(fun step -> progress.Show step)
            options.JournalFolder <- folder
            options.HoldsFolderLock <- true
            options.SecondsSpent <- clock.Elapsed.TotalSeconds
            let result = Diagnosis.solve problem.Factory problem.Linear options interrupt.Token
            result.Statistics.Phases <- [ yield! problem.Phases; yield! result.Statistics.Phases ]

            Run(
                result,
                problem.Factory,
                inputName,
                modelName,
                [ for name, value in problem.Settings -> struct (name, value) ]
            )

    progress.Show $"writing to %s{folder}"
    ResultFolder.WriteLocked(run, folder)
    (progress :> IDisposable).Dispose()
    ResultTable.Write(run, terminal.Out)
    exitCodeOf run.Result.Status
