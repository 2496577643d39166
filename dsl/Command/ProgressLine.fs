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

    /// Windows has no width to give where standard output is redirected, though standard error is a screen.
    let screenWidth () =
        let usual = 80

        try
            if Console.WindowWidth > 0 then
                Console.WindowWidth
            else
                usual
        with :? IO.IOException ->
            usual

    let draw (line: string) =
        let line = line.Substring(0, min line.Length (max 20 (screenWidth () - 1)))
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

    /// A line that stays on the screen.
    member _.Tell(line: string) : unit =
        lock gate (fun () ->
            if terminal.Live then
                draw ""

            terminal.Error.WriteLine(ResultTable.Printable line))

    /// Shows the step at hand. One that starts with "note: " stays on the screen, as a warning does.
    member this.Show(step: string) : unit =
        lock gate (fun () ->
            if isDone then
                ()
            elif step.StartsWith("note: ", StringComparison.Ordinal) then
                this.Tell step
            else
                latest <- ResultTable.Printable step

                if not terminal.Live then
                    terminal.Error.WriteLine(stamped ()))

    member this.Warn(warning: string) : unit = this.Tell $"warning: %s{warning}"

    interface IDisposable with
        member _.Dispose() : unit =
            lock gate (fun () ->
                if terminal.Live && not isDone then
                    timer.Dispose()
                    draw ""

                isDone <- true)
