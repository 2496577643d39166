namespace Trap.Cli

open System
open System.Globalization
open System.Threading
open Trap.Engine

/// Shows the progress of a run: on a screen one line with a running clock, elsewhere a plain line for each step.
[<Sealed>]
type internal ProgressLine(terminal: Terminal, clock: RunClock) =
    let gate = obj ()
    let mutable latest = ""
    let mutable drawn = 0
    let mutable isDone = false

    let stamped () =
        let seconds = clock.Seconds.ToString("0.0", CultureInfo.InvariantCulture)

        $"[%s{seconds} s] %s{latest}"

    let draw (line: string) =
        let line = line.Substring(0, min line.Length (max 20 (Console.WindowWidth - 1)))
        terminal.Error.Write("\r" + line.PadRight drawn + (if line = "" then "\r" else ""))
        drawn <- line.Length

    let redraw () =
        lock gate (fun () ->
            if not isDone then
                draw (stamped ()))

    let timer =
        if terminal.Live then
            new Timer((fun _ -> redraw ()), null, 100, 100)
        else
            null

    member _.Show(step: string) : unit =
        lock gate (fun () ->
            latest <- ResultTable.Printable step

            if not terminal.Live && not isDone then
                terminal.Error.WriteLine(stamped ()))

    /// A line that stays on the screen.
    member _.Tell(line: string) : unit =
        lock gate (fun () ->
            if terminal.Live then
                draw ""

            terminal.Error.WriteLine(ResultTable.Printable line))

    member this.Warn(warning: string) : unit = this.Tell $"warning: %s{warning}"

    interface IDisposable with
        member _.Dispose() : unit =
            lock gate (fun () ->
                if terminal.Live && not isDone then
                    timer.Dispose()
                    draw ""

                isDone <- true)
