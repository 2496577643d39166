// Builds Trap into .build when a source file is newer than the last build.
// A script in this checkout loads this file, and then refers to the assemblies there.
// The trap command knows this file by its first words, and skips it.

open System
open System.Diagnostics
open System.IO

let private root = Path.GetDirectoryName __SOURCE_DIRECTORY__
let private output = Path.Combine(root, ".build")
let private stamp = Path.Combine(output, "stamp")

let rec private newest (folder: string) : DateTime =
    let isSource (path: string) =
        not (List.contains (Path.GetFileName path) [ "bin"; "obj" ])

    Directory.GetFiles folder
    |> Array.map File.GetLastWriteTimeUtc
    |> Array.append (Directory.GetDirectories folder |> Array.filter isSource |> Array.map newest)
    |> Array.fold max DateTime.MinValue

let private changed =
    [
        for folder in [ "engine"; "dsl"; "cli"; "scripts/variants" ] -> newest (Path.Combine(root, folder))
    ]
    |> List.fold max (File.GetLastWriteTimeUtc(Path.Combine(root, "paket.lock")))

if File.GetLastWriteTimeUtc stamp < changed then
    eprintfn "Building Trap. The first time takes a minute or two."

    let arguments =
        [
            "publish"
            "cli"
            "--output"
            output
            "--disable-build-servers"
            "-p:RunAnalyzers=false"
            "-p:PublishReadyToRun=false" // It would add more to the first run than it saves on the next ten.
        ]

    let start =
        ProcessStartInfo(Environment.ProcessPath, arguments, WorkingDirectory = root, RedirectStandardOutput = true)

    use build = Process.Start start
    let log = build.StandardOutput.ReadToEnd()
    build.WaitForExit()

    if build.ExitCode <> 0 then
        eprintfn $"%s{log}"
        exit 1

    File.WriteAllText(stamp, "")
