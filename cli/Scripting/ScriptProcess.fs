/// Runs a script in F# Interactive, where its Variant.run carries out the command.
module internal Trap.Cli.ScriptProcess

open System
open System.Diagnostics
open System.IO
open System.IO.Pipes
open System.Runtime.InteropServices
open System.Text
open System.Threading
open System.Threading.Tasks
open Trap.Dsl
open Trap.Engine

let private start (copy: string) (pipe: string) (capturesOut: bool) : Process =
    let interactive = Sdk.find (Sdk.hosts ())

    let arguments =
        [
            interactive.Program
            // Unoptimised code compiles sooner, and fails at the very line.
            "--optimize-"
            "--tailcalls-"
            "--utf8output"
            "--preferreduilang:en-US"
            $"--reference:%s{typeof<Factory>.Assembly.Location}"
            $"--reference:%s{typeof<Variant>.Assembly.Location}"
            copy
        ]

    let info =
        ProcessStartInfo(
            interactive.Host,
            arguments,
            RedirectStandardError = true,
            StandardErrorEncoding = Encoding.UTF8
        )

    if capturesOut then
        info.RedirectStandardOutput <- true
        info.StandardOutputEncoding <- Encoding.UTF8

    info.Environment[Handover.ToolVariable] <- typeof<Terminal>.Assembly.Location
    info.Environment[ScriptHost.PipeVariable] <- pipe
    info.Environment["DOTNET_HOST_PATH"] <- interactive.Host
    // The runtime's settings in trap itself.
    info.Environment["DOTNET_TieredPGO"] <- "0"
    info.Environment["DOTNET_gcServer"] <- "0"
    info.Environment["DOTNET_gcConcurrent"] <- "0"
    Process.Start info

let private inBackground (work: unit -> 'Value) : Task<'Value> =
    Task.Factory.StartNew(work, TaskCreationOptions.LongRunning)

let private relay (source: TextReader) (target: TextWriter) : unit =
    let buffer = Array.zeroCreate<char> 4096
    let mutable count = source.Read(buffer, 0, buffer.Length)

    while count > 0 do
        target.Write(buffer, 0, count)
        count <- source.Read(buffer, 0, buffer.Length)

/// Whether the script reached Variant.run, and what was written to standard error before that.
let rec private awaitGreeting (errors: TextReader) (said: StringBuilder) : bool * string =
    match errors.ReadLine() with
    | null -> false, string said
    | line when line.EndsWith(ScriptHost.Greeting, StringComparison.Ordinal) ->
        true, string (said.Append(line.Replace(ScriptHost.Greeting, "")))
    | line -> awaitGreeting errors (said.AppendLine line)

/// The command's exit code, or None where a signal or the time limit stopped it before it could write a result.
let run (terminal: Terminal) (script: string) (commandLine: string[]) (timeLimit: float) : int option =
    if not (File.Exists script) then
        Command.refuse
            $"--model: there is no file %s{Problems.Printable script}. trap new writes a script to start from."

    let clock = RunClock()
    use signals = new SemaphoreSlim(0)

    let count (signal: PosixSignal) =
        PosixSignalRegistration.Create(
            signal,
            fun context ->
                context.Cancel <- true
                signals.Release() |> ignore
        )

    use _ = count PosixSignal.SIGINT
    use _ = count PosixSignal.SIGTERM
    use copy = new ScriptCopy()

    use pipe =
        new AnonymousPipeServerStream(PipeDirection.Out, HandleInheritability.Inheritable)

    let capturesOut = not (obj.ReferenceEquals(terminal.Out, Console.Out))

    use child =
        start (copy.Add(Path.GetFullPath script)) (pipe.GetClientHandleAsString()) capturesOut

    pipe.DisposeLocalCopyOfClientHandle()

    let out =
        inBackground (fun () ->
            if capturesOut then
                relay child.StandardOutput terminal.Out)

    let greeting =
        inBackground (fun () -> awaitGreeting child.StandardError (StringBuilder()))

    let isStopped () =
        signals.CurrentCount > 0 || clock.Seconds > timeLimit

    do
        use progress = new ProgressLine(terminal, clock)
        progress.Show $"compiling %s{Path.GetFileName script}"

        while not (greeting.Wait 20 || isStopped ()) do
            ()

    if isStopped () then
        child.Kill true
        child.WaitForExit()
        None
    else
        match greeting.Result with
        | false, said ->
            child.WaitForExit()
            out.Wait()

            if signals.Wait 100 then
                None
            elif child.ExitCode <> 0 then
                Command.refuse (ScriptFaults.explain script said)
            else
                terminal.Error.Write said

                Command.refuse
                    $"%s{Path.GetFileName script} defines no variant. End it with Variant.run, as in the script that trap new writes."
        | true, said ->
            terminal.Error.Write said

            ScriptHost.send
                pipe
                {
                    CommandLine = commandLine
                    Live = terminal.Live
                    SecondsSpent = clock.Seconds
                }

            let errors = inBackground (fun () -> relay child.StandardError terminal.Error)

            // The first signal ends the run in good order; a second one ends the process.
            while not (child.WaitForExit 20) do
                match signals.CurrentCount with
                | 0 -> ()
                | 1 -> pipe.Dispose()
                | _ -> child.Kill true

            Task.WaitAll(out, errors)

            match child.ExitCode with
            | code when (code < 0 || code > ExitCode.Stopped) && signals.CurrentCount = 1 -> None
            | code -> Some code
