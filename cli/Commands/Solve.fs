module internal Trap.Cli.Solve

open Argu

let private plan (terminal: Terminal) (parsed: ParseResults<SolveArgument>) : ModelChoice.Job =
    CommandJob.create terminal (parsed.GetAllResults()) (fun _ _ -> ())

let command: Command =
    ModelChoice.createCommand "solve" "Find the efficient and robust plans of a factory or a .mop model." plan
