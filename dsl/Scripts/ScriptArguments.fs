namespace Trap.Dsl

open System
open Trap.Engine

/// What follows the script's name in: dotnet fsi variant.fsx [INPUT] [--set name=value] [--out DIR]
type internal ScriptArguments =
    {
        Input: string option
        Settings: (string * string) list
        Folder: string option
    }

module internal ScriptArguments =
    /// The script and its arguments in the command line of dotnet fsi. An editor's session has neither.
    let split (commandLine: string list) : (string * string list) option =
        let isScript (word: string) =
            word.EndsWith(".fsx", StringComparison.OrdinalIgnoreCase)
            && not (word.StartsWith '-')

        match List.skipWhile (isScript >> not) commandLine with
        | script :: arguments -> Some(script, arguments)
        | [] -> None

    let parse (arguments: string list) : ScriptArguments =
        let refuse (fault: string) =
            raise (
                InputException
                    $"%s{fault} A script takes [INPUT] [--set name=value] [--out DIR]. For other options, use dotnet trap solve INPUT --model SCRIPT."
            )

        let rec read (found: ScriptArguments) (words: string list) =
            match words with
            | [] -> found
            | "--" :: rest -> read found rest
            | "--out" :: folder :: rest -> read { found with Folder = Some folder } rest
            | "--set" :: setting :: rest ->
                match setting.Split('=', 2) with
                | [| name; value |] ->
                    read
                        { found with
                            Settings = found.Settings @ [ name.Trim(), value ]
                        }
                        rest
                | _ -> refuse $"--set: \"%s{setting}\" has no equals sign."
            | [ "--out" | "--set" as option ] -> refuse $"%s{option} needs a value."
            | option :: _ when option.StartsWith '-' -> refuse $"There is no option %s{option}."
            | second :: _ when found.Input.IsSome -> refuse $"\"%s{second}\" is a second input."
            | input :: rest -> read { found with Input = Some input } rest

        read
            {
                Input = None
                Settings = []
                Folder = None
            }
            arguments
