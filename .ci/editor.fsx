// Checks scripts as an editor does, through FSharp.Compiler.Service: dotnet fsi .ci/editor.fsx SCRIPT...
// No script may have an error or a warning. Each name of Trap that they use must have a tooltip, and so must every
// public name of the language.

#r "FSharp.Compiler.Service.dll"

open System.IO
open System.Xml.Linq
open FSharp.Compiler.CodeAnalysis
open FSharp.Compiler.Symbols
open FSharp.Compiler.Text

let checker = FSharpChecker.Create()

let check (script: string) : FSharpCheckFileResults =
    let text = SourceText.ofString (File.ReadAllText script)

    let options, _ =
        checker.GetProjectOptionsFromScript(script, text, assumeDotNetFramework = false, useSdkRefs = true)
        |> Async.RunSynchronously

    match
        checker.ParseAndCheckFileInProject(script, 0, text, options)
        |> Async.RunSynchronously
    with
    | _, FSharpCheckFileAnswer.Succeeded results -> results
    | _ -> failwith $"The check of %s{script} was abandoned."

let results =
    [
        for script in Array.tail fsi.CommandLineArgs -> check (Path.GetFullPath script)
    ]

let assemblies =
    results.Head.ProjectContext.GetReferencedAssemblies()
    |> List.filter (fun assembly -> List.contains assembly.SimpleName [ "Trap.Dsl"; "Trap.Engine" ])

/// An editor looks a name's signature up in the XML file beside its assembly.
let described: Set<string> =
    set
        [
            for assembly in assemblies do
                for entry in XDocument.Load(Path.ChangeExtension(assembly.FileName.Value, "xml")).Descendants "member" do
                    if entry.Value.Trim() <> "" then
                        entry.Attribute("name").Value
        ]

/// None for what has no name of its own in a script, such as a namespace or a member that the compiler adds.
let signatureOf (symbol: FSharpSymbol) : string option =
    match symbol with
    | :? FSharpEntity as entity when not entity.IsNamespace -> Some entity.XmlDocSig
    | :? FSharpUnionCase as case -> Some case.XmlDocSig
    | :? FSharpField as field -> Some field.XmlDocSig
    | :? FSharpMemberOrFunctionOrValue as value when not (value.IsCompilerGenerated || value.IsUnionCaseTester) ->
        Some value.XmlDocSig
    | _ -> None

let rec publicNames (entity: FSharpEntity) : FSharpSymbol list =
    [
        if entity.Accessibility.IsPublic then
            yield entity
            yield! Seq.collect publicNames entity.NestedEntities

            for value in entity.MembersFunctionsAndValues do
                if value.Accessibility.IsPublic && not value.IsExplicitInterfaceImplementation then
                    yield value

            if entity.RepresentationAccessibility.IsPublic then
                yield! Seq.cast entity.UnionCases
                yield! Seq.cast (if entity.IsFSharpRecord then entity.FSharpFields else [||])
    ]

let names: FSharpSymbol list =
    [
        let language =
            assemblies |> List.find (fun assembly -> assembly.SimpleName = "Trap.Dsl")

        yield! Seq.collect publicNames language.Contents.Entities

        for result in results do
            for symbol in result.GetAllUsesOfAllSymbolsInFile() |> Seq.map _.Symbol do
                if
                    assemblies
                    |> List.exists (fun assembly -> assembly.SimpleName = symbol.Assembly.SimpleName)
                then
                    yield symbol
    ]

let faults =
    List.distinct
        [
            for result in results do
                yield! Seq.map string result.Diagnostics

            for symbol in names do
                for signature in signatureOf symbol |> Option.filter (described.Contains >> not) |> Option.toList do
                    yield $"%s{symbol.FullName} has no tooltip (%s{signature})."
        ]

List.iter (printfn "%s") faults
printfn $"%d{results.Length} scripts, %d{names.Length} names, %d{faults.Length} faults"
exit (min 1 faults.Length)
