/// Puts what the compiler says of a script in the analyst's terms.
module internal Trap.Cli.ScriptFaults

open System
open System.IO
open System.Text.RegularExpressions

[<Literal>]
let private UnknownIndex =
    "A unique overload for method 'Item' could not be determined"

let private indexHint =
    "Hint: F# cannot tell whether an index is All or one member. Give the function's parameters their types, as in\n"
    + "    let load (k: Machine) (t: Period) = sum (trap.Hours[All, k] .* trap.X[All, k, t])\n"
    + "The types Job, Machine and Period need the line \"open Trap.Engine\"."

/// The compiler's messages without their blank lines.
let tidy (output: string) : string =
    Regex.Replace(output.ReplaceLineEndings("\n").Trim(), @"\n\s*\n", "\n").ReplaceLineEndings Environment.NewLine

let explain (script: string) (output: string) : string =
    let messages =
        if output.Contains UnknownIndex then
            // The list of every way to take a slice would bury the hint.
            Regex.Replace(output, @"(?m)^Candidates:\s*(^ - member \S*\.Item\b.*\n)+", "")
            + "\n"
            + indexHint
        else
            output

    tidy $"%s{Path.GetFileName script} cannot be run.\n%s{messages}"
