/// Finds the files of the packages that a script names with #r "nuget: ...", by restoring a project that has them.
module internal Trap.Cli.ScriptPackages

open System
open System.IO
open System.Runtime.InteropServices
open System.Text.Json
open System.Threading
open System.Xml.Linq

/// The assemblies to compile against, and the managed and native libraries to run with.
type Resolved =
    {
        References: string list
        Libraries: string list
    }

let private kinds =
    [
        "ResolvedCompileFileDefinitions"
        "RuntimeCopyLocalItems"
        "NativeCopyLocalItems"
    ]

/// Takes "Name", "Name, 1.2.3" and "Name, Version=1.2.3", as F# Interactive does.
let private reference (package: string) : XElement =
    let parts = package.Split(',', 2, StringSplitOptions.TrimEntries)

    let value (part: string) =
        part.Substring(part.IndexOf '=' + 1).Trim()

    let version =
        if parts.Length = 2 && parts[1] <> "" then
            value parts[1]
        else
            "*"

    XElement("PackageReference", XAttribute("Include", value parts[0]), XAttribute("Version", version))

let private project (folder: string) (sources: ScriptSources) : XElement =
    let properties =
        [
            "TargetFramework", $"net%d{Environment.Version.Major}.0"
            "RuntimeIdentifier", RuntimeInformation.RuntimeIdentifier
            "NuGetAudit", "false"
            "RestoreRootConfigDirectory", folder
            "RestoreAdditionalProjectSources", String.concat ";" sources.Feeds
        ]

    XElement(
        "Project",
        XAttribute("Sdk", "Microsoft.NET.Sdk"),
        XElement("PropertyGroup", [ for name, value in properties -> XElement(name, value) ]),
        XElement("ItemGroup", sources.Packages |> List.distinct |> List.map reference)
    )

let private restore (script: string) (sources: ScriptSources) (stop: CancellationToken) (entry: string) : unit =
    (project (Path.GetDirectoryName script) sources).Save(Path.Combine(entry, "packages.csproj"))

    let arguments =
        [
            "msbuild"
            "-restore"
            "-nodeReuse:false"
            "-property:ImportDirectoryBuildProps=false;ImportDirectoryBuildTargets=false"
            "-target:ResolvePackageAssets"
            "-getItem:" + String.concat "," kinds
            "-getResultOutputFile:packages.json"
        ]

    match Sdk.run (Sdk.find (Sdk.hosts ())) arguments entry stop with
    | true, _ -> ()
    | false, said ->
        let project = Path.Combine(entry, "packages.csproj")

        let errors =
            said.Replace(project + " : ", "").Split '\n' |> Array.filter _.Contains("error")

        let named = String.concat "; " sources.Packages

        Command.refuse (
            $"%s{Path.GetFileName script}: NuGet cannot get %s{named}. Check each name and version.\n"
            + String.concat "\n" errors
        )

let private read (entry: string) : Resolved =
    use answer =
        JsonDocument.Parse(File.ReadAllText(Path.Combine(entry, "packages.json")))

    let filesOf (kind: string) =
        [
            for item in answer.RootElement.GetProperty("Items").GetProperty(kind).EnumerateArray() do
                let path = item.GetProperty("FullPath").GetString()

                if not (File.Exists path) then
                    raise (FileNotFoundException $"%s{path} is gone from NuGet's folder of packages.")

                path
        ]

    {
        References = filesOf kinds.Head
        Libraries = List.collect filesOf kinds.Tail
    }

let resolve (script: string) (sources: ScriptSources) (stop: CancellationToken) : Resolved =
    if sources.Packages.IsEmpty then
        { References = []; Libraries = [] }
    else
        let key = string (project (Path.GetDirectoryName script) sources)
        ScriptCache.fetch [ key ] (restore script sources stop) read
