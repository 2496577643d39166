/// trap solve --watch: solves again whenever a file that the last run has read is saved.
module internal Trap.Cli.Watch

open System
open System.IO
open System.Runtime.InteropServices
open System.Threading
open System.Threading.Tasks
open Trap.Engine

/// The runs of one watch, with what each leaves for the next.
[<Sealed>]
type private Rounds(terminal: Terminal, arguments: SolveArgument list) =
    let carryover = Carryover()
    let mutable last: FrontChange option = None

    let print (run: Run) =
        let code = CommandJob.print terminal run

        for earlier in Option.toList last do
            terminal.Out.WriteLine()
            earlier.To run.Result |> Seq.iter terminal.Out.WriteLine

        last <- Some(FrontChange run.Result)
        code

    /// A run that a save overtakes is ended, and prints nothing.
    member _.Run(files: WatchedFiles, outdated: CancellationToken) : int =
        let round: CommandJob.Round =
            {
                Carryover = carryover
                Outdated = outdated
            }

        let solve variant given =
            match CommandJob.solve terminal (Some round) CommandJob.unprepared variant given with
            | _ when outdated.IsCancellationRequested -> ExitCode.Stopped
            | run -> print run

        FilesRead.Listener.Value <- Action<string> files.Add

        try
            ModelChoice.run
                terminal
                { CommandJob.create terminal arguments CommandJob.unprepared with
                    Run = solve
                }
        with error ->
            Command.report terminal error

let private scriptsOf (arguments: SolveArgument list) : string list =
    Loading.modelsOf arguments |> List.filter Grid.IsScript

/// The paths on the command line. The files that they lead to are added as they are read.
let private named (arguments: SolveArgument list) : string list =
    [
        Loading.inputOf arguments
        yield! Option.toList (SolveArguments.changesFile arguments)
        yield! SolveArguments.added arguments
        yield! scriptsOf arguments
    ]

/// Refuses what no save could mend, such as a name that is mistyped.
let private check (arguments: SolveArgument list) : unit =
    ModelChoice.check arguments

    for path in named arguments |> List.filter (Path.Exists >> not) do
        Command.refuse $"--watch: there is no file or folder \"%s{Problems.Printable path}\"."

    for name in Loading.modelsOf arguments |> List.except (scriptsOf arguments) do
        Published.find name |> ignore

    ResultFolder.Prepare(CommandJob.folderOf arguments)

/// Watches until it is stopped, and gives the exit code of the last run.
let until (stop: CancellationToken) (terminal: Terminal) (arguments: SolveArgument list) : int =
    check arguments
    use _ = ResidentCompiler.keep ()
    let rounds = Rounds(terminal, arguments)
    let mutable code = None

    while code.IsNone || not stop.IsCancellationRequested do
        let files = WatchedFiles(CommandJob.folderOf arguments)
        List.iter files.Add (TableSource.ColumnsPath(Loading.inputOf arguments) :: named arguments)
        use outdated = new CancellationTokenSource()

        let awaitSave () =
            let names = files.WaitForChange stop

            if names.Length > 0 then
                outdated.Cancel()

            names

        let saved = Task.Factory.StartNew(awaitSave, TaskCreationOptions.LongRunning)
        code <- Some(rounds.Run(files, outdated.Token))

        if not saved.IsCompleted then
            // The wait is the time to do what would otherwise hold up the next run.
            GC.Collect()
            scriptsOf arguments |> List.iter ScriptCompiler.warmUp
            terminal.Error.WriteLine "Watching for changes. Ctrl-C ends the watch."

        if saved.Result.Length > 0 then
            let names = ResultTable.Printable(Wording.List saved.Result)
            terminal.Error.WriteLine $"%s{Environment.NewLine}%s{names} changed."

    code.Value

let untilSignal (terminal: Terminal) (arguments: SolveArgument list) : int =
    use stop = new CancellationTokenSource()
    use _ = CommandJob.stopOn PosixSignal.SIGINT stop
    use _ = CommandJob.stopOn PosixSignal.SIGTERM stop
    until stop.Token terminal arguments
