module internal Trap.Cli.Solve

open Argu

let private run (terminal: Terminal) (parsed: ParseResults<SolveArgument>) : int =
    let arguments = parsed.GetAllResults()

    if List.contains SolveArgument.Watch arguments then
        Watch.untilSignal terminal arguments
    else
        ModelChoice.run terminal (CommandJob.create terminal arguments CommandJob.unprepared)

let command: Command =
    Command.create "solve" "Find the efficient and robust plans of a factory or a .mop model." run
