/// The SDK's F# compiler inside this process. Its first script takes as long as in a process of its own, and each
/// further one a fraction of that, so a watch keeps it.
module internal Trap.Cli.ResidentCompiler

open System
open System.Threading
open Trap.Cli.CompilerService

let private wanted = AsyncLocal<bool>()

/// Asks for the resident compiler until the result is disposed.
let keep () : IDisposable =
    wanted.Value <- true

    { new IDisposable with
        member _.Dispose() = wanted.Value <- false
    }

let private isError (diagnostic: obj) : bool =
    string (property "Severity" diagnostic) = "Error"

/// In the form in which the compiler's own process prints it.
let private describe (diagnostic: obj) : string =
    let part (name: string) = string (property name diagnostic)
    let column = unbox<int>(property "StartColumn" diagnostic) + 1
    let place = $"""%s{part "FileName"}(%s{part "StartLine"},%d{column})"""
    let severity = if isError diagnostic then "error" else "warning"
    $"""%s{place}: %s{severity} %s{part "ErrorNumberText"}: %s{part "Message"}"""

let private start () : string[] -> bool * string =
    let asyncs = coreType "Control.FSharpAsync"
    let checkers = compilerType "CodeAnalysis.FSharpChecker"
    let checker = call (checkers.GetMethod "Create") null []
    let compile = checkers.GetMethod "Compile"

    let await =
        asyncs.GetMethod("RunSynchronously").MakeGenericMethod compile.ReturnType.GenericTypeArguments

    fun options ->
        let outcome =
            call await null [ call compile checker [ Array.append [| "fsc" |] options ] ]

        let diagnostics = property "Item1" outcome :?> obj[]

        let hasSucceeded =
            isNull (property "Item2" outcome) && not (Array.exists isError diagnostics)

        hasSucceeded, diagnostics |> Array.map describe |> String.concat "\n"

let private compiler = lazy (start ())

let private gate = obj ()

let hasStarted () : bool = compiler.IsValueCreated

/// Whether the compiler succeeded, and what it said. None where it is not wanted, or where this SDK's cannot be called.
let tryCompile (options: string list) : (bool * string) option =
    try
        if wanted.Value then
            Some(lock gate (fun () -> compiler.Value(Array.ofList options)))
        else
            None
    with _ ->
        None
