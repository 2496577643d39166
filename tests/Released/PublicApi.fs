/// Lists what is public, one line for each type, member and option. A caller can notice any change to a line.
module Trap.Tests.PublicApi

open System
open System.IO
open System.Text.RegularExpressions
open Microsoft.CodeAnalysis
open Microsoft.CodeAnalysis.CSharp

let private format =
    SymbolDisplayFormat(
        typeQualificationStyle = SymbolDisplayTypeQualificationStyle.NameAndContainingTypes,
        genericsOptions =
            (SymbolDisplayGenericsOptions.IncludeTypeParameters
             ||| SymbolDisplayGenericsOptions.IncludeTypeConstraints),
        memberOptions =
            (SymbolDisplayMemberOptions.IncludeType
             ||| SymbolDisplayMemberOptions.IncludeParameters
             ||| SymbolDisplayMemberOptions.IncludeAccessibility
             ||| SymbolDisplayMemberOptions.IncludeConstantValue
             ||| SymbolDisplayMemberOptions.IncludeRef),
        parameterOptions =
            (SymbolDisplayParameterOptions.IncludeType
             ||| SymbolDisplayParameterOptions.IncludeName
             ||| SymbolDisplayParameterOptions.IncludeDefaultValue
             ||| SymbolDisplayParameterOptions.IncludeExtensionThis
             ||| SymbolDisplayParameterOptions.IncludeModifiers),
        miscellaneousOptions = SymbolDisplayMiscellaneousOptions.UseSpecialTypes
    )

let private isVisible (symbol: ISymbol) : bool =
    List.contains
        symbol.DeclaredAccessibility
        [
            Accessibility.Public
            Accessibility.Protected
            Accessibility.ProtectedOrInternal
        ]

/// The attributes that decide how a script may write a name or a call.
let private marks (symbol: ISymbol) : string =
    let matters =
        [
            "AutoOpen"
            "RequireQualifiedAccess"
            "CompilationArgumentCounts"
            "Measure"
            "CompilationSourceName"
        ]

    String.concat
        ""
        [
            for attribute in symbol.GetAttributes() do
                let name = attribute.AttributeClass.Name.Replace("Attribute", "")

                if List.contains name matters then
                    let values =
                        attribute.ConstructorArguments
                        |> Seq.map (fun value -> " " + value.ToCSharpString())

                    $"""[%s{name}%s{String.concat "" values}] """
        ]

/// What a caller must supply. Adding to it breaks that caller.
let private obligations (holder: INamedTypeSymbol) : string list =
    [
        for item in holder.GetMembers() do
            match item with
            | :? IPropertySymbol as property when property.IsRequired -> item.Name
            | _ when item.IsAbstract && isVisible item -> item.Name
            | _ -> ()
    ]
    |> List.sort

let rec private describe (holder: INamedTypeSymbol) : string list =
    let name = holder.ToDisplayString()
    let isOpen = not (holder.IsSealed || holder.IsStatic)
    let nested = holder.GetTypeMembers() |> Seq.filter isVisible |> Seq.collect describe

    [
        $"""%s{name}: %s{marks holder}%O{holder.TypeKind}, requires [%s{String.concat ", " (obligations holder)}]"""
        if isOpen then
            $"%s{name}: is not sealed"
        for ancestor in Seq.append (Option.toList (Option.ofObj holder.BaseType)) holder.AllInterfaces do
            if isVisible ancestor && ancestor.SpecialType <> SpecialType.System_Object then
                $"%s{name}: is %s{ancestor.ToDisplayString format}"
        yield! nested
        for item in holder.GetMembers() |> Seq.filter isVisible do
            match item with
            | :? INamedTypeSymbol -> ()
            // Each accessor has its own line, so that a property may gain one.
            | :? IPropertySymbol -> ()
            | _ ->
                let kind = if item.IsStatic then "static " else ""
                $"%s{name}: %s{marks item}%s{kind}%s{item.ToDisplayString format}"
    ]

let rec private typesIn (space: INamespaceSymbol) : INamedTypeSymbol seq =
    space.GetNamespaceMembers()
    |> Seq.collect typesIn
    |> Seq.append (space.GetTypeMembers())

/// The API of the assembly with this name in a folder that also holds what it depends on.
let lines (folder: string) (assembly: string) : string list =
    let runtime = Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory()

    let references =
        [
            yield! Directory.GetFiles(runtime, "System.*.dll")
            Path.Combine(runtime, "netstandard.dll")
            for name in [ "FSharp.Core"; "Trap.Engine"; "Trap.Dsl" ] do
                Path.Combine(folder, $"%s{name}.dll")
        ]
        |> List.map (fun path -> MetadataReference.CreateFromFile path :> MetadataReference)

    let library =
        CSharpCompilation.Create("caller", [], references).SourceModule.ReferencedAssemblySymbols
        |> Seq.find (fun found -> found.Name = assembly)

    typesIn library.GlobalNamespace
    |> Seq.filter isVisible
    |> Seq.collect describe
    // F# numbers its unnamed parameters through the file.
    |> Seq.map (fun line -> Regex.Replace(line, @"\b_arg\d+", "_"))
    |> Seq.distinct
    |> Seq.sortWith (fun left right -> String.CompareOrdinal(left, right))
    |> List.ofSeq

let assemblies = [ "Trap.Engine"; "Trap.Dsl" ]

/// A line for each command, with its options after it. `print` runs the program and gives its output.
let commands (print: string list -> string) : string list =
    let listed (pattern: string) (arguments: string list) =
        [ for found in Regex.Matches(print arguments, pattern) -> found.Value ]

    [
        for command in listed @"(?m)(?<=^  )[a-z]\S*" [ "--help" ] ->
            String.concat " " (command :: listed @"(?m)(?<=^    )--[\w-]+" [ command; "--help" ])
    ]

/// Each command and each of its options on a line of its own.
let options (commands: string seq) : string list =
    [
        for line in commands do
            let words = line.Split ' '
            $"trap %s{words[0]}"

            for option in words[1..] do
                $"trap %s{words[0]} %s{option}"
    ]

/// What is public in the program in a folder, and in none of the releases that are recorded beside this file.
let additions (folder: string) (print: string list -> string) : string list =
    let released =
        [
            for record in Directory.GetDirectories __SOURCE_DIRECTORY__ do
                yield! options (File.ReadLines(Path.Combine(record, "commands.txt")))

                for assembly in assemblies do
                    yield! File.ReadLines(Path.Combine(record, $"%s{assembly}.txt"))
        ]

    let current = options (commands print) @ List.collect (lines folder) assemblies
    Set.toList (set current - set released)

/// The file that lists the additions.
let unreleased = Path.Combine(__SOURCE_DIRECTORY__, "unreleased.txt")
