namespace Trap.Cli

open System
open System.Collections.Generic
open System.IO
open System.Text.RegularExpressions
open Trap.Engine

/// A script and those that it loads, as the compiler gets them. Their references to Trap are left out, since they may
/// name another machine's paths, and the command gives its own. Each text opens with a line directive, by which
/// messages and __SOURCE_DIRECTORY__ still speak of the original.
[<Sealed>]
type internal ScriptSources private () =
    static let directive =
        Regex
            "^(?<start>\\s*#(?<kind>r|load|I|i))(\\s*(?<text>\"\"\".*?\"\"\"|@\"(\"\"|[^\"])*\"|\"(\\\\.|[^\"\\\\])*\"))+(?<rest>.*)$"

    static let trapReference =
        Regex(
            @"^\s*nuget\s*:\s*Trap\.(Dsl|Engine)\s*(,|$)|(^|[\\/])Trap\.(Dsl|Engine)(\.dll)?$",
            RegexOptions.IgnoreCase
        )

    let names = Dictionary<string, string>()
    let texts = ResizeArray<string * string>()
    let files, folders = ResizeArray<string>(), ResizeArray<string>()
    let packages, feeds = ResizeArray<string>(), ResizeArray<string>()

    let valueOf (literal: string) =
        if literal.StartsWith '@' then
            literal[2 .. literal.Length - 2].Replace("\"\"", "\"")
        elif literal.StartsWith("\"\"\"", StringComparison.Ordinal) then
            literal[3 .. literal.Length - 4]
        else
            Regex.Replace(literal[1 .. literal.Length - 2], "\\\\([\\\\\"'])", "$1")

    /// The checkout's scripts/build.fsx, or what a script copied from there still takes for it.
    let isBootstrap (path: string) =
        Path.GetFileName path = "build.fsx"
        && (not (File.Exists path)
            || File.ReadAllText(path).StartsWith("// Builds Trap", StringComparison.Ordinal))

    let needsRewriting (path: string) =
        Grid.IsScript path
        || File.Exists path
           && File.ReadLines path
              |> Seq.exists (fun line -> Directives.withoutCompiled line <> line)

    let (|NuGet|_|) (target: string) =
        match target.Split(':', 2, StringSplitOptions.TrimEntries) with
        | [| "nuget"; named |] -> Some named
        | _ -> None

    /// Beside the script, or else in a folder that #I has named.
    let locate (folder: string) (target: string) =
        let within (place: string) =
            Path.GetFullPath(target.Replace('\\', '/'), place)

        Seq.append [ folder ] folders
        |> Seq.map within
        |> Seq.tryFind Path.Exists
        |> Option.defaultValue (within folder)

    /// A path as a string in F# source.
    static member Literal(path: string) : string =
        "@\"" + path.Replace("\"", "\"\"") + "\""

    /// The path by which the compiled code knows a script. It cannot hold a double quote, so a folder with one is
    /// reached by a link.
    static member PathInCode(script: string) : string =
        let folder = Path.GetDirectoryName script
        let linkIn (entry: string) = Path.Combine(entry, "folder")

        let reachable =
            if folder.Contains '"' then
                let link entry =
                    Directory.CreateSymbolicLink(linkIn entry, folder) |> ignore

                ScriptCache.fetch [ "link"; folder ] link linkIn
            else
                folder

        Path.Combine(reachable, Path.GetFileName(script).Replace('"', '\''))

    /// Reads a script, given by its full path.
    static member Of(script: string) : ScriptSources =
        let sources = ScriptSources()
        sources.Add script |> ignore
        sources

    /// Each text under a relative path of its own. The script itself is the last.
    member _.Texts: (string * string) list = List.ofSeq texts

    /// The assemblies and other files that the compiler reads where they are.
    member _.Files: string list = List.ofSeq files

    /// The folders that #I names.
    member _.Folders: string list = List.ofSeq folders

    /// What follows "nuget:" in #r.
    member _.Packages: string list = List.ofSeq packages

    /// What follows "nuget:" in #i, less the folders that this machine lacks.
    member _.Feeds: string list = List.ofSeq feeds

    /// Takes note of a directive's argument, and gives what it becomes in the text, if it stays.
    member private this.Retarget(folder: string, kind: string, target: string) : string option =
        match kind, target with
        | "r", _ when trapReference.IsMatch target -> None
        | "r", NuGet package ->
            packages.Add package
            None
        | "i", NuGet feed ->
            if feed.Contains "://" || Directory.Exists feed then
                feeds.Add feed

            None
        | _ ->
            let located = locate folder target

            if not (Directory.Exists located) then
                FilesRead.Note located

            match located with
            | path when kind = "load" && isBootstrap path -> None
            | path when not (Path.Exists path) -> Some target
            | path when kind = "load" && needsRewriting path -> Some("../" + this.Add path)
            | path ->
                (if File.Exists path then files else folders).Add path
                Some path

    member private this.Rewrite(folder: string, line: string) : string =
        let found = directive.Match line

        if found.Success then
            let part (name: string) = found.Groups[name].Value

            let targets =
                found.Groups["text"].Captures
                |> Seq.choose (fun text -> this.Retarget(folder, part "kind", valueOf text.Value))
                |> Seq.map ScriptSources.Literal
                |> String.concat " "

            if targets = "" then
                ""
            else
                part "start" + " " + targets + part "rest"
        elif line.StartsWith("#!", StringComparison.Ordinal) then
            ""
        else
            Directives.withoutCompiled line

    member private this.Add(script: string) : string =
        if not (names.ContainsKey script) then
            // A file's name is its module's, and a script may well load one of its own name.
            let file =
                if names.Count = 0 then
                    "TrapScript.fsx"
                else
                    Path.GetFileName script

            names.Add(script, string names.Count + "/" + file)

            let original = File.ReadAllLines script
            let directives = Directives.find original

            let lines =
                original
                |> Array.mapi (fun number line ->
                    if directives.Contains number then
                        this.Rewrite(Path.GetDirectoryName script, line)
                    else
                        line)

            let origin = "# 1 " + ScriptSources.Literal(ScriptSources.PathInCode script)
            texts.Add(names[script], String.concat "\n" (Array.append [| origin |] lines) + "\n")

        names[script]
