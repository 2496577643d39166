module internal Trap.Cli.Commands.ListVariants

open Trap.Cli
open Trap.Engine

let private describe (terminal: Terminal) : unit =
    let variants = Published.all ()
    let width = 2 + (variants |> List.map (fst >> String.length) |> List.max)

    for name, variant in variants do
        terminal.Out.WriteLine(name.PadRight width + variant.Description)

        for setting in variant.Settings do
            let value = if setting.Default = "" then "..." else setting.Default

            terminal.Out.WriteLine(
                "".PadRight width
                + $"  --set %s{setting.Name}=%s{value}  %s{setting.Description}"
            )

[<Literal>]
let private Summary =
    "Show the published variants of the model, with their options."

let command: Command =
    {
        Name = "list"
        Summary = Summary
        Run =
            fun terminal arguments ->
                match arguments with
                | [||] -> describe terminal
                | [| "--help" | "-h" |] ->
                    terminal.Out.WriteLine $"%s{Summary} Run one with dotnet trap solve INPUT --model NAME."
                | _ -> Command.refuse "dotnet trap list takes no arguments."

                ExitCode.Complete
    }
