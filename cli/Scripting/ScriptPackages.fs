/// Finds the files of the packages that a script names with #r "nuget: ...", by restoring a project that has them.
module internal Trap.Cli.ScriptPackages

open System
open System.IO
open System.Runtime.InteropServices
open System.Text.Json
open System.Text.RegularExpressions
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

/// The options of a reference by their names, as F# Interactive reads "Name, 1.2.3, usePackageTargets=true". The first
/// two without a name are the package and its version. A range of versions has a comma of its own.
let optionsOf (package: string) : Map<string, string> =
    let parts =
        [
            for found in Regex.Matches(package, @"(?:[\[(][^\])]*[\])]|[^,])+") do
                found.Value.Split('=', 2, StringSplitOptions.TrimEntries)
        ]

    let isUnnamed (part: string[]) =
        part.Length = 1 && not (List.contains (part[0].ToLowerInvariant()) [ ""; "bl" ])

    Map
        [
            yield! Seq.zip [ "include"; "version" ] (parts |> List.filter isUnnamed |> List.map Array.head)
            for part in parts do
                if part.Length = 2 && part[1] <> "" then
                    part[0].ToLowerInvariant(), part[1]
        ]

let reference (options: Map<string, string>) : XElement option =
    let usesTargets =
        options.TryFind "usepackagetargets"
        |> Option.exists _.Equals("true", StringComparison.OrdinalIgnoreCase)

    options.TryFind "include"
    |> Option.map (fun name ->
        XElement(
            "PackageReference",
            XAttribute("Include", name),
            XAttribute("Version", defaultArg (options.TryFind "version") "*"),
            XAttribute(
                "ExcludeAssets",
                (if usesTargets then
                     "none"
                 else
                     "build;buildTransitive;buildMultitargeting")
            )
        ))

let private project (folder: string) (sources: ScriptSources) : XElement =
    let packages = sources.Packages |> List.map optionsOf |> List.distinct
    let feeds = sources.Feeds @ List.choose (Map.tryFind "restoresources") packages

    let properties =
        [
            "TargetFramework", $"net%d{Environment.Version.Major}.0"
            "RuntimeIdentifier", RuntimeInformation.RuntimeIdentifier
            "NuGetAudit", "false"
            "RestoreRootConfigDirectory", folder
            "RestoreAdditionalProjectSources", String.concat ";" feeds
        ]

    XElement(
        "Project",
        XAttribute("Sdk", "Microsoft.NET.Sdk"),
        XElement("PropertyGroup", [ for name, value in properties -> XElement(name, value) ]),
        XElement("ItemGroup", List.choose reference packages)
    )

let private restore (script: string) (sources: ScriptSources) (stop: CancellationToken) (entry: string) : unit =
    (project (Path.GetDirectoryName script) sources).Save(Path.Combine(entry, "packages.csproj"))

    // Without this, a global.json in a folder above, such as the user's home, would choose the SDK.
    let sdk = Sdk.find (Sdk.hosts ())
    File.WriteAllText(Path.Combine(entry, "global.json"), $"{{ \"sdk\": {{ \"version\": \"%s{sdk.Version}\" }} }}")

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

    match Sdk.run sdk arguments entry stop with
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
