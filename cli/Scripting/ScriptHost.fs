/// Runs a script in this process as far as its Variant.run, and takes the variant from there.
module internal Trap.Cli.ScriptHost

open System
open System.Diagnostics
open System.IO
open System.Reflection
open System.Runtime.InteropServices
open System.Threading
open System.Threading.Tasks
open Trap.Dsl
open Trap.Engine

/// Ends a script at its Variant.run, so that the lines below it are not run.
exception private VariantGivenException

let private poll = TimeSpan.FromMilliseconds 20.0

/// Ctrl-C reaches the compiler too, whose failure may be seen this much before the signal is.
let private signalDelay = TimeSpan.FromMilliseconds 100.0

/// A stopped compiler gets this long to end and to have its files removed.
let private grace = TimeSpan.FromMilliseconds 300.0

let private noVariant (script: string) : string =
    $"%s{Path.GetFileName script} defines no variant. End it with Variant.run, as in the script that dotnet trap new writes."

let private execute (script: string) (sources: ScriptSources) (code: Assembly) : Variant =
    let given: Variant option ref = ref None

    // A loaded variant is there to be built on. Only the script that was named may give one.
    let isCalledByScript () =
        sources.Texts.Length = 1
        || Mistakes.inScript (StackTrace(true).GetFrames())
           |> Option.exists (fun frame -> frame.GetFileName() = ScriptSources.PathInCode script)

    Handover.receiver.Value <-
        Some(fun variant ->
            if isCalledByScript () then
                given.Value <- given.Value |> Option.orElse (Some variant)
                raise VariantGivenException)

    let arguments =
        [| for _ in code.EntryPoint.GetParameters() -> box Array.empty<string> |]

    try
        code.EntryPoint.Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null)
        |> ignore
    with
    | _ when given.Value.IsSome -> ()
    | error -> Command.refuse (Mistakes.explain (Path.GetFileName script) error)

    given.Value |> Option.defaultWith (fun () -> Command.refuse (noVariant script))

let private compileAndRun
    (terminal: Terminal)
    (commandLine: string list)
    (clock: RunClock)
    (stop: CancellationToken)
    : Variant =
    let script = Path.GetFullPath commandLine.Head
    let sources = ScriptSources.Of script

    let compiled =
        let progress = lazy (new ProgressLine(terminal, clock))

        try
            let announce () =
                progress.Value.Show $"compiling %s{Path.GetFileName script}"

            ScriptCompiler.obtain script sources announce stop
        finally
            if progress.IsValueCreated then
                (progress.Value :> IDisposable).Dispose()

    if compiled.Warnings <> "" then
        terminal.Error.WriteLine compiled.Warnings

    stop.ThrowIfCancellationRequested()
    ScriptCompiler.setCommandLine compiled.Code commandLine
    execute script sources compiled.Code

/// A script's variant, or None where a signal or the time limit came first. The script sees the arguments as its own.
let load (terminal: Terminal) (script: string) (arguments: string list) (timeLimit: float) : Variant option =
    if not (File.Exists script) then
        Command.refuse $"--model: there is no file %s{Problems.Printable script}. To start one, run dotnet trap new."

    let clock = RunClock CommandJob.secondsSpent.Value
    use stop = new CancellationTokenSource()

    let stopOn (signal: PosixSignal) =
        PosixSignalRegistration.Create(
            signal,
            fun context ->
                context.Cancel <- true
                stop.Cancel()
        )

    use _ = stopOn PosixSignal.SIGINT
    use _ = stopOn PosixSignal.SIGTERM

    let token = stop.Token

    let loading =
        Task.Factory.StartNew(
            (fun () -> compileAndRun terminal (script :: arguments) clock token),
            TaskCreationOptions.LongRunning
        )

    let endsWithin (time: TimeSpan) =
        Task.WaitAny([| loading :> Task |], time) >= 0

    while not (endsWithin poll || stop.IsCancellationRequested) do
        if clock.Seconds > timeLimit then
            stop.Cancel()

    if loading.IsFaulted then
        token.WaitHandle.WaitOne signalDelay |> ignore

    CommandJob.secondsSpent.Value <- clock.Seconds

    if stop.IsCancellationRequested then
        endsWithin grace |> ignore
        None
    else
        Some(loading.GetAwaiter().GetResult())

/// Runs a command's work with scripts, and forgets afterwards what they have used of the time limit.
let within (terminal: Terminal) (scripts: string list) (work: unit -> int) : int =
    let names =
        String.Join(" or ", [ for script in scripts -> Path.GetFileName script ])

    // A script that calls exit, at its top or while it builds its model, must not pass for a run with a result.
    use _ =
        AppDomain.CurrentDomain.ProcessExit.Subscribe(fun _ ->
            terminal.Error.WriteLine
                $"trap: %s{names} called exit, so nothing was solved. To refuse an input, use failwith."

            Environment.ExitCode <- ExitCode.BadInput)

    try
        work ()
    finally
        CommandJob.secondsSpent.Value <- 0.0
