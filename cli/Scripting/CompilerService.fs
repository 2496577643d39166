/// The SDK's F# compiler as a library in this process. It is called by reflection, since it is no part of Trap.
module internal Trap.Cli.CompilerService

open System
open System.IO
open System.Reflection
open System.Runtime.Loader

/// The compiler has an FSharp.Core of its own, so it gets a context of its own.
let private load (folder: string) : string -> Assembly =
    let context = AssemblyLoadContext "F# compiler"
    let pathOf (name: string) = Path.Combine(folder, name + ".dll")

    context.add_Resolving (fun _ sought ->
        if File.Exists(pathOf sought.Name) then
            context.LoadFromAssemblyPath(pathOf sought.Name)
        else
            null)

    pathOf >> context.LoadFromAssemblyPath

let private assemblies =
    lazy (load (Path.GetDirectoryName (Sdk.find (Sdk.hosts ())).Compiler))

/// A type of the compiler, by its name after "FSharp.Compiler.".
let compilerType (name: string) : Type =
    (assemblies.Value "FSharp.Compiler.Service").GetType("FSharp.Compiler." + name, true)

/// A type of the compiler's FSharp.Core, by its name after "Microsoft.FSharp.".
let coreType (name: string) : Type =
    (assemblies.Value "FSharp.Core").GetType("Microsoft.FSharp." + name, true)

let property (name: string) (owner: obj) : obj =
    owner.GetType().GetProperty(name).GetValue owner

/// Calls a method or a constructor with its optional arguments left out.
let call (method: MethodBase) (owner: obj) (arguments: obj list) : obj =
    let all = Array.zeroCreate<obj>(method.GetParameters().Length)
    List.iteri (Array.set all) arguments

    match method with
    | :? ConstructorInfo as maker -> maker.Invoke all
    | _ -> method.Invoke(owner, all)
