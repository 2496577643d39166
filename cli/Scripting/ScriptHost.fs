/// The command's second life: inside F# Interactive, where a script's Variant.run has called it.
module internal Trap.Cli.ScriptHost

open System
open System.IO
open System.IO.Pipes
open System.Runtime.InteropServices
open System.Threading
open Trap.Dsl
open Trap.Engine

/// What the command that started the script wants done with its variant.
type Request =
    {
        CommandLine: string[]
        Live: bool
        /// What compiling the script has used of the time limit.
        SecondsSpent: float
    }

/// The environment variable with the handle of the pipe that brings the request. Closing the pipe asks for a stop.
[<Literal>]
let PipeVariable = "TRAP_SCRIPT_PIPE"

/// The line on standard error that ends the script's output and begins the command's.
[<Literal>]
let Greeting = "\u0001trap: the script is ready"

[<Literal>]
let private RequestKey = "Trap.Request"

[<Literal>]
let private Terminate = 15

[<DllImport("libc", EntryPoint = "kill")>]
extern int private signal(int processId, int number)

/// The variant of the script that this process runs, if it runs one.
let variant () : Variant option = Handover.received ()

let secondsSpent () : float =
    match AppContext.GetData RequestKey with
    | :? Request as request -> request.SecondsSpent
    | _ -> 0.0

let send (pipe: Stream) (request: Request) : unit =
    use writer = new BinaryWriter(pipe, Text.Encoding.UTF8, leaveOpen = true)
    writer.Write request.CommandLine.Length
    request.CommandLine |> Array.iter (fun word -> writer.Write word)
    writer.Write request.Live
    writer.Write request.SecondsSpent

/// Ctrl-C at a terminal reaches both processes. A signal sent to the first alone, or its death, is passed on here.
let private stopWhenClosed (pipe: Stream) : unit =
    let signalled = new ManualResetEventSlim()
    use _ = PosixSignalRegistration.Create(PosixSignal.SIGINT, fun _ -> signalled.Set())

    use _ =
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, fun _ -> signalled.Set())

    pipe.ReadByte() |> ignore

    if not (signalled.Wait(TimeSpan.FromSeconds 0.3)) then
        if OperatingSystem.IsWindows() then
            exit ExitCode.Stopped
        else
            signal (Environment.ProcessId, Terminate) |> ignore

/// Tells the waiting command that the script has reached its end, and takes the request.
let connect () : Request =
    let pipe =
        new AnonymousPipeClientStream(PipeDirection.In, Environment.GetEnvironmentVariable PipeVariable)

    Console.Error.WriteLine Greeting
    use reader = new BinaryReader(pipe, Text.Encoding.UTF8, leaveOpen = true)
    let commandLine = Array.init (reader.ReadInt32()) (fun _ -> reader.ReadString())
    let live = reader.ReadBoolean()

    let request =
        {
            CommandLine = commandLine
            Live = live
            SecondsSpent = reader.ReadDouble()
        }

    AppContext.SetData(RequestKey, request)
    Thread((fun () -> stopWhenClosed pipe), IsBackground = true).Start()
    request
