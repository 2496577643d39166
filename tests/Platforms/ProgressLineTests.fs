module internal Trap.Tests.ProgressLineTests

open System.IO
open Expecto
open Trap.Cli
open Trap.Engine

[<Tests>]
let tests =
    test "on a screen, a note keeps its line and a step does not" {
        use screen = new StringWriter(NewLine = "\n")

        do
            use progress =
                new ProgressLine(
                    {
                        Out = TextWriter.Null
                        Error = screen
                        Live = true
                    },
                    RunClock()
                )

            List.iter progress.Show [ "reading"; "note: Ctrl-C keeps the result"; "solving" ]

        let kept =
            [ for line in (string screen).Split '\n' -> Array.last (line.Split '\r') ]

        Expect.equal kept [ "note: Ctrl-C keeps the result"; "" ] "what stays"
    }
