// The main job: dotnet fsi scripts/run.fsx [INPUT]
// With no input it solves a generated factory of the paper's size. The options of dotnet trap solve may follow.

#load "build.fsx"

open System.IO
open System.Reflection

let built = Path.Combine(Path.GetDirectoryName __SOURCE_DIRECTORY__, ".build")

/// Runs the trap command in this process, so that Ctrl-C and the exit code are its own.
let trap (arguments: string list) : unit =
    let program = Assembly.LoadFrom(Path.Combine(built, "trap.dll"))

    match program.EntryPoint.Invoke(null, [| box (Array.ofList arguments) |]) :?> int with
    | 0 -> ()
    | code -> exit code

match List.tail (List.ofArray fsi.CommandLineArgs) with
| input :: options when not (input.StartsWith '-') -> trap ("solve" :: input :: options)
| options ->
    let factory = Path.Combine(built, "generated-factory")
    trap [ "generate"; "--out"; factory; "--force" ]
    trap ("solve" :: factory :: options)
