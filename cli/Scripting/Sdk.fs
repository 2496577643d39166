/// Finds and runs the F# compiler, which comes with the .NET SDK.
module internal Trap.Cli.Sdk

open System
open System.Diagnostics
open System.IO
open System.Runtime.InteropServices
open System.Text
open System.Threading

/// The dotnet program and the fsc.dll that it is to run, with that SDK's version.
type Installation =
    {
        Host: string
        Compiler: string
        Version: string
    }

let private hostName =
    if OperatingSystem.IsWindows() then
        "dotnet.exe"
    else
        "dotnet"

/// The places where a dotnet program may be, the likeliest first.
let hosts () : string list =
    let variable (name: string) =
        Environment.GetEnvironmentVariable name |> Option.ofObj |> Option.toList

    [
        yield! variable "DOTNET_HOST_PATH"
        for root in variable "DOTNET_ROOT" do
            Path.Combine(root, hostName)
        Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", hostName))
        for path in variable "PATH" do
            for folder in path.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries) do
                Path.Combine(folder.Trim '"', hostName)
    ]

let private installedBeside (host: string) : (Version * Installation) list =
    let real =
        match File.ResolveLinkTarget(host, true) with
        | null -> Path.GetFullPath host
        | target -> target.FullName

    let sdks = DirectoryInfo(Path.Combine(Path.GetDirectoryName real, "sdk"))

    [
        for sdk in (if sdks.Exists then sdks.GetDirectories() else [||]) do
            let compiler = Path.Combine(sdk.FullName, "FSharp", "fsc.dll")

            match Version.TryParse(sdk.Name.Split('-')[0]) with
            | true, version when version.Major >= Environment.Version.Major && File.Exists compiler ->
                version,
                {
                    Host = real
                    Compiler = compiler
                    Version = sdk.Name
                }
            | _ -> ()
    ]

/// The newest SDK of this program's own .NET, or else of a later one, at the first host that has any.
let find (hosts: string list) : Installation =
    hosts
    |> Seq.filter File.Exists
    |> Seq.map installedBeside
    |> Seq.tryFind (List.isEmpty >> not)
    |> Option.map (List.maxBy (fun (version, _) -> -version.Major, version) >> snd)
    |> Option.defaultWith (fun () ->
        Command.refuse
            $"A script needs the .NET SDK, version %d{Environment.Version.Major} or later, and none was found. Install it, or set DOTNET_ROOT to its folder. The variants in dotnet trap list run without it.")

/// Runs dotnet in a folder, and gives whether it succeeded and what it said. A stop kills it.
let run (sdk: Installation) (arguments: string list) (folder: string) (stop: CancellationToken) : bool * string =
    let start =
        ProcessStartInfo(
            sdk.Host,
            arguments,
            WorkingDirectory = folder,
            // On Windows it would otherwise share the user's console, and change its code page.
            CreateNoWindow = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8
        )

    // A short run gains nothing from these.
    for feature in [ "DOTNET_TieredPGO"; "DOTNET_gcServer"; "DOTNET_gcConcurrent" ] do
        start.Environment[feature] <- "0"

    use child = Process.Start start
    use _ = stop.Register(fun () -> child.Kill(entireProcessTree = true))
    let errors = child.StandardError.ReadToEndAsync()
    let output = child.StandardOutput.ReadToEnd()
    child.WaitForExit()
    child.ExitCode = 0, output + errors.Result
