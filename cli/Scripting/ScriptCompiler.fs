/// Turns a script into an assembly in this process, and starts the compiler only for a script that has changed.
module internal Trap.Cli.ScriptCompiler

open System
open System.IO
open System.Reflection
open System.Runtime.InteropServices
open System.Runtime.Loader
open System.Threading
open Trap.Dsl
open Trap.Engine

type Compiled = { Code: Assembly; Warnings: string }

[<Literal>]
let private CodeFile = Mistakes.ScriptAssembly + ".dll"

[<Literal>]
let private WarningsFile = "warnings.txt"

/// The assembly behind a script's fsi object.
[<Literal>]
let private SettingsFile = "FSharp.Compiler.Interactive.Settings.dll"

/// A script shares these with the command, whatever versions it or its packages name.
let private shared () : Assembly list =
    [ typeof<unit>.Assembly; typeof<Factory>.Assembly; typeof<Variant>.Assembly ]

let private options: string list =
    [
        "--nologo"
        "--utf8output"
        "--preferreduilang:en-US"
        "--target:exe"
        "--define:INTERACTIVE"
        // Unoptimised code compiles sooner, and fails at the very line.
        "--optimize-"
        "--tailcalls-"
        "--debug:portable"
        // A script that does nothing gets a better message than this warning.
        "--nowarn:988"
        "--nowin32manifest"
        "--nocopyfsharpcore"
        // The framework is the one that runs this command, whichever the SDK has.
        "--noframework"
        "--simpleresolution"
        "--targetprofile:netcore"
    ]

let private framework () : string list =
    let runtime = Path.GetDirectoryName typeof<obj>.Assembly.Location

    let isFramework (path: string) =
        let name = Path.GetFileName path

        Path.GetDirectoryName path = runtime
        && List.exists
            (fun (start: string) -> name.StartsWith(start, StringComparison.Ordinal))
            [ "System."; "Microsoft."; "netstandard."; "mscorlib." ]

    (string (AppContext.GetData "TRUSTED_PLATFORM_ASSEMBLIES")).Split Path.PathSeparator
    |> Array.filter isFramework
    |> List.ofArray

let private compile
    (script: string)
    (sources: ScriptSources)
    (packages: string list)
    (stop: CancellationToken)
    (entry: string)
    : unit =
    let sdk = Sdk.find (Sdk.hosts ())
    File.Copy(Path.Combine(Path.GetDirectoryName sdk.Compiler, SettingsFile), Path.Combine(entry, SettingsFile))

    for name, text in sources.Texts do
        let path = Path.Combine(entry, name)
        Directory.CreateDirectory(Path.GetDirectoryName path) |> ignore
        File.WriteAllText(path, text)

    let references =
        List.map (fun (assembly: Assembly) -> assembly.Location) (shared ())
        @ framework ()
        @ Path.Combine(entry, SettingsFile) :: packages
        |> List.distinctBy Path.GetFileName
        |> List.map (fun path -> "--reference:" + path)

    let source = Path.Combine(entry, fst (List.last sources.Texts))

    let all =
        options @ references @ [ "--out:" + Path.Combine(entry, CodeFile); source ]

    let inOwnProcess () =
        // The references are too many for a command line on Windows.
        File.WriteAllLines(Path.Combine(entry, "options.txt"), all)
        Sdk.run sdk [ sdk.Compiler; "@options.txt" ] entry stop

    match ResidentCompiler.tryCompile all |> Option.defaultWith inOwnProcess with
    | true, warnings -> File.WriteAllText(Path.Combine(entry, WarningsFile), ScriptFaults.tidy warnings)
    | false, errors -> Command.refuse (ScriptFaults.explain script errors)

/// Reads an assembly into memory, so that its file can be removed while it runs.
let private loadCopy (context: AssemblyLoadContext) (path: string) : Assembly =
    let symbols = Path.ChangeExtension(path, "pdb")
    use code = File.OpenRead path
    use lines = if File.Exists symbols then File.OpenRead symbols else null
    context.LoadFromStream(code, lines)

let private load (sources: ScriptSources) (libraries: string list) (entry: string) : Compiled =
    let context = AssemblyLoadContext Mistakes.ScriptAssembly
    let settings = File.ReadAllBytes(Path.Combine(entry, SettingsFile))

    let find (names: string list) =
        let neighbours =
            [
                for folder in
                    sources.Folders
                    @ List.map (fun file -> FileInfo(file).DirectoryName) sources.Files do
                    for name in names -> Path.Combine(folder, name)
            ]

        libraries @ neighbours
        |> List.tryFind (fun path -> List.contains (Path.GetFileName path) names && File.Exists path)

    context.add_Resolving (fun _ wanted ->
        match wanted.Name + ".dll" with
        | SettingsFile -> context.LoadFromStream(new MemoryStream(settings))
        | file ->
            shared ()
            |> List.tryFind (fun assembly -> assembly.GetName().Name = wanted.Name)
            |> Option.orElseWith (fun () -> find [ file ] |> Option.map context.LoadFromAssemblyPath)
            |> Option.toObj)

    context.add_ResolvingUnmanagedDll (fun _ name ->
        let ending =
            if OperatingSystem.IsWindows() then ".dll"
            elif OperatingSystem.IsMacOS() then ".dylib"
            else ".so"

        find [ name; name + ending; "lib" + name + ending ]
        |> Option.map NativeLibrary.Load
        |> Option.defaultValue 0n)

    {
        Code = loadCopy context (Path.Combine(entry, CodeFile))
        Warnings = File.ReadAllText(Path.Combine(entry, WarningsFile))
    }

/// Sets what a script's code finds in fsi.CommandLineArgs.
let setCommandLine (code: Assembly) (arguments: string list) : unit =
    let settings =
        AssemblyLoadContext
            .GetLoadContext(code)
            .LoadFromAssemblyName(AssemblyName(Path.GetFileNameWithoutExtension SettingsFile))

    let fsi =
        settings.GetType("FSharp.Compiler.Interactive.Settings", true).GetProperty("fsi").GetValue null

    fsi.GetType().GetProperty("CommandLineArgs").SetValue(fsi, Array.ofList arguments)

/// All that the compiled code depends on. An assembly's id changes with every change to its code.
let private keyOf (sources: ScriptSources) : string list =
    [
        Environment.Version.ToString()
        for assembly in typeof<ScriptSources>.Assembly :: shared () do
            assembly.ManifestModule.ModuleVersionId.ToString()
        for name, text in sources.Texts do
            name
            text
        for file in sources.Files do
            ScriptCache.hash (File.ReadAllBytes file)
    ]

/// Gives the code of a script, given by its full path. Calls announce before it starts to compile.
let obtain (script: string) (sources: ScriptSources) (announce: unit -> unit) (stop: CancellationToken) : Compiled =
    if sources.Packages.IsEmpty then
        let write (entry: string) =
            announce ()
            compile script sources [] stop entry

        ScriptCache.fetch (keyOf sources) write (load sources [])
    else
        // A package's type provider may read any file while the script compiles, so no key could be trusted.
        announce ()
        let packages = ScriptPackages.resolve script sources stop

        ScriptCache.inDraft (fun draft ->
            compile script sources packages.References stop draft
            load sources packages.Libraries draft)

/// Where a watch has found its script in the cache, has the resident compiler's slow first run done before any save.
let warmUp (script: string) : unit =
    let compileToNowhere () =
        let path = Path.GetFullPath script
        ScriptCache.inDraft (compile path (ScriptSources.Of path) [] CancellationToken.None)

    // A fault in the script is left for the run that meets it.
    if not (ResidentCompiler.hasStarted ()) then
        Tasks.Task.Run compileToNowhere |> ignore
