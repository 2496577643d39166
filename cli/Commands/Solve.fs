module internal Trap.Cli.Solve

open System
open System.IO
open System.Runtime.InteropServices
open System.Threading
open Argu
open Trap.Dsl
open Trap.Engine

/// The first signal ends the run in good order; a second one ends the process.
let private stopOn (signal: PosixSignal) (interrupt: CancellationTokenSource) : IDisposable =
    PosixSignalRegistration.Create(
        signal,
        fun context ->
            context.Cancel <- not interrupt.IsCancellationRequested
            interrupt.Cancel()
    )

let private jobOf (arguments: SolveArgument list) (options: SolveOptions) : SolveJob =
    let input = Loading.inputOf arguments

    let modelName =
        if Loading.isMop input then
            SolveJob.NameOf input
        else
            Loading.modelOf arguments |> Option.defaultValue "robust" |> Path.GetFileName

    let folder =
        arguments
        |> List.tryPick (function
            | SolveArgument.Out folder -> Some folder
            | _ -> None)
        |> Option.defaultValue "trap-result"

    SolveJob(
        SolveJob.NameOf input,
        modelName,
        options,
        ResultFolderPath = folder,
        Clock = RunClock(ScriptHost.secondsSpent ())
    )

let private print (terminal: Terminal) (run: Run) : int =
    ResultTable.Write(run, terminal.Out)
    ExitCode.Of run.Result.Status

let private solve (terminal: Terminal) (variant: Variant) (arguments: SolveArgument list) : Run =
    let options = SolveArguments.options arguments
    let job = jobOf arguments options
    use interrupt = new CancellationTokenSource()
    use _ = stopOn PosixSignal.SIGINT interrupt
    use _ = stopOn PosixSignal.SIGTERM interrupt
    use progress = new ProgressLine(terminal, job.Clock)
    options.Progress <- Action<string> progress.Show
    progress.Show $"reading %s{SolveJob.NameOf(Loading.inputOf arguments)}"
    job.Run((fun () -> Loading.load variant arguments progress.Warn progress.Tell), interrupt.Token)

let private plan (terminal: Terminal) (parsed: ParseResults<SolveArgument>) : ModelChoice.Job =
    let arguments = parsed.GetAllResults()

    {
        Arguments = arguments
        Run = fun variant given -> solve terminal variant given |> print terminal
        Abandon = fun () -> (jobOf arguments (SolveArguments.options arguments)).Abandon() |> print terminal
    }

let command: Command =
    ModelChoice.createCommand "solve" "Find the efficient and robust plans of a factory or a .mop model." plan
