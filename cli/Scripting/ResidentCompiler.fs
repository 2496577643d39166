/// The SDK's F# compiler inside this process. Its first script takes as long as in a process of its own, and each
/// further one a fraction of that, so a watch keeps it. It is called by reflection, since it is no part of Trap.
module internal Trap.Cli.ResidentCompiler

open System
open System.IO
open System.Reflection
open System.Runtime.Loader
open System.Threading

let private wanted = AsyncLocal<bool>()

/// Asks for the resident compiler until the result is disposed.
let keep () : IDisposable =
    wanted.Value <- true

    { new IDisposable with
        member _.Dispose() = wanted.Value <- false
    }

let private property (name: string) (owner: obj) : obj =
    owner.GetType().GetProperty(name).GetValue owner

/// Calls a method with its optional arguments left out.
let private call (method: MethodInfo) (owner: obj) (arguments: obj list) : obj =
    let all = Array.zeroCreate<obj>(method.GetParameters().Length)
    List.iteri (Array.set all) arguments
    method.Invoke(owner, all)

let private isError (diagnostic: obj) : bool =
    string (property "Severity" diagnostic) = "Error"

/// In the form in which the compiler's own process prints it.
let private describe (diagnostic: obj) : string =
    let part (name: string) = string (property name diagnostic)
    let column = unbox<int>(property "StartColumn" diagnostic) + 1
    let place = $"""%s{part "FileName"}(%s{part "StartLine"},%d{column})"""
    let severity = if isError diagnostic then "error" else "warning"
    $"""%s{place}: %s{severity} %s{part "ErrorNumberText"}: %s{part "Message"}"""

/// The compiler has an FSharp.Core of its own, so it gets a context of its own.
let private load (folder: string) : string[] -> bool * string =
    let context = AssemblyLoadContext "F# compiler"

    let assembly (name: string) =
        context.LoadFromAssemblyPath(Path.Combine(folder, name + ".dll"))

    context.add_Resolving (fun _ sought ->
        if File.Exists(Path.Combine(folder, sought.Name + ".dll")) then
            assembly sought.Name
        else
            null)

    let asyncs =
        (assembly "FSharp.Core").GetType("Microsoft.FSharp.Control.FSharpAsync", true)

    let checkers =
        (assembly "FSharp.Compiler.Service").GetType("FSharp.Compiler.CodeAnalysis.FSharpChecker", true)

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

let private compiler =
    lazy (load (Path.GetDirectoryName (Sdk.find (Sdk.hosts ())).Compiler))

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
