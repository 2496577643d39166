/// Holds the engine's dependencies to one direction. The C# compiler says what each name refers to.
module internal Trap.Tests.DependencyTests

open System
open System.IO
open Expecto
open Microsoft.CodeAnalysis
open Microsoft.CodeAnalysis.CSharp
open Microsoft.CodeAnalysis.CSharp.Syntax
open Trap.Tests.Workspace

/// Each part may use only those before it.
let private parts =
    [ "Model"; "Search"; "Factories"; "Formats"; "Reports"; "Solving"; "Studies" ]

/// A use of a symbol that another file declares. Paths are relative to engine, with forward slashes.
type private Reference =
    {
        From: string
        Line: int
        Symbol: string
        To: string
    }

let private libraries =
    lazy
        [
            for path in (string (AppContext.GetData "TRUSTED_PLATFORM_ASSEMBLIES")).Split Path.PathSeparator do
                if not (Path.GetFileName(path).StartsWith("trap", StringComparison.OrdinalIgnoreCase)) then
                    MetadataReference.CreateFromFile path :> MetadataReference
        ]

let private implicitUsings =
    [ ""; ".Collections.Generic"; ".IO"; ".Linq"; ".Threading"; ".Threading.Tasks" ]
    |> List.map (fun name -> $"global using System%s{name};")
    |> String.concat "\n"

let private referencesIn (compilation: CSharpCompilation) (tree: SyntaxTree) : Reference list =
    let meaning = compilation.GetSemanticModel(tree, false)

    [
        for node in tree.GetRoot().DescendantNodes() do
            if node :? SimpleNameSyntax || node :? ImplicitObjectCreationExpressionSyntax then
                let found = meaning.GetSymbolInfo node

                for symbol in Seq.append (Option.toList (Option.ofObj found.Symbol)) found.CandidateSymbols do
                    for place in symbol.OriginalDefinition.Locations do
                        if
                            place.IsInSource
                            && symbol.Kind <> SymbolKind.Namespace
                            && place.SourceTree <> tree
                        then
                            {
                                From = tree.FilePath
                                Line = tree.GetLineSpan(node.Span).StartLinePosition.Line + 1
                                Symbol =
                                    match symbol with
                                    | :? ITypeSymbol -> symbol.Name
                                    | _ -> $"%s{symbol.ContainingSymbol.Name}.%s{symbol.Name}"
                                To = place.SourceTree.FilePath
                            }
    ]

let private bind (files: (string * string) list) : Reference list =
    let trees =
        [
            for path, text in ("", implicitUsings) :: files -> CSharpSyntaxTree.ParseText(text, path = path)
        ]

    trees
    |> List.collect (referencesIn (CSharpCompilation.Create("engine", trees, libraries.Value)))

/// The folder in which a reference's two paths part, and the branch that each takes there.
let private crossing (reference: Reference) : (string * (string * string)) option =
    let folders (path: string) =
        path.Split '/' |> Array.rev |> Array.tail |> Array.rev |> List.ofArray

    let branch (folders: string list) =
        List.tryHead folders |> Option.defaultValue "(its own files)"

    let rec descend (parent: string) (source: string list) (target: string list) =
        match source, target with
        | [], [] -> None
        | first :: below, other :: beneath when first = other -> descend $"%s{parent}/%s{first}" below beneath
        | _ -> Some(parent, (branch source, branch target))

    descend "engine" (folders reference.From) (folders reference.To)

/// The edges of a shortest cycle that begins with the given edge, by breadth-first search.
let private cycleThrough (edges: (string * string) list) (start: string, next: string) : (string * string) list option =
    let rec search (seen: Set<string>) (paths: (string * string) list list) =
        match paths with
        | [] -> None
        | path :: _ when snd path.Head = start -> Some(List.rev path)
        | path :: rest ->
            let onward =
                edges
                |> List.filter (fun (source, target) -> source = snd path.Head && not (seen.Contains target))

            search (seen + set (List.map snd onward)) (rest @ [ for edge in onward -> edge :: path ])

    search (set [ next ]) [ [ (start, next) ] ]

let private describe (source: string, target: string) (references: Reference list) : string =
    let shown = 4
    let uses = references |> List.distinctBy (fun found -> found.From, found.To)

    String.concat
        "\n"
        [
            $"  %s{source} uses %s{target}:"
            for found in List.truncate shown uses do
                $"    %s{found.From}:%d{found.Line} names %s{found.Symbol} of %s{found.To}"
            if uses.Length > shown then
                $"    and %d{uses.Length - shown} more pairs of files"
        ]

/// Every cycle and every use of a later part, each with the references that make it.
let private faults (references: Reference list) : string list =
    let crossings =
        references
        |> List.choose (fun found -> crossing found |> Option.map (fun (parent, edge) -> parent, (edge, found)))

    let rank (part: string) = List.tryFindIndex ((=) part) parts

    [
        for parent, inside in List.groupBy fst crossings do
            let uses = inside |> List.map snd |> List.groupBy fst |> Map.ofList
            let edges = List.ofSeq uses.Keys
            let explain edge = describe edge (List.map snd uses[edge])

            if parent = "engine" then
                for source, target in edges do
                    match rank source, rank target with
                    | Some user, Some used when used < user -> ()
                    | _ ->
                        $"""The parts must keep the order %s{String.concat ", " parts}.%s{"\n"}%s{explain (source, target)}"""
            else
                for cycle in edges |> List.choose (cycleThrough edges) |> List.distinctBy set do
                    String.concat "\n" ($"The folders in %s{parent} form a cycle." :: List.map explain cycle)
    ]

let private engineFiles () : (string * string) list =
    let root = Path.Combine(checkout, "engine")

    [
        for file in Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories) |> Array.sort do
            let path = Path.GetRelativePath(root, file).Replace('\\', '/')

            if not (List.contains (path.Split('/')[0]) [ "bin"; "obj" ]) then
                path, File.ReadAllText file
    ]

let private refuses (name: string) (files: (string * string) list) (expected: string list) : Test =
    test name {
        let found = faults (bind files)
        Expect.hasLength found 1 (String.concat "\n" found)

        for part in expected do
            Expect.stringContains found.Head part "the message"
    }

[<Tests>]
let tests =
    testList
        "architecture"
        [
            test "the engine's dependencies run one way" {
                let references = bind (engineFiles ())
                let crossed = references |> List.choose crossing
                Expect.contains crossed ("engine", ("Search", "Model")) "names are bound"

                match faults references with
                | [] -> ()
                | found -> failtest (String.concat "\n\n" found)
            }
            refuses
                "a part may not use a later one, even for a constant"
                [
                    "Model/Row.cs", "class Row {\n int Width => Page.Width; }"
                    "Reports/Page.cs", "class Page { public const int Width = 3; }"
                ]
                [ "Model/Row.cs:2 names Page of Reports/Page.cs" ]
            refuses
                "a part that is not in the order is refused"
                [ "Misc/A.cs", "class A : Row;"; "Model/Row.cs", "class Row;" ]
                [ "Misc uses Model" ]
            refuses
                "a cycle of three folders is found, though one step is an extension method"
                [
                    "Search/Deep/A/A.cs", "class A { int Size => 1.Twice(); }"
                    "Search/Deep/B/B.cs", "static class B { public static int Twice(this int n) => (int)C.One; }"
                    "Search/Deep/C/C.cs", "enum C { One } interface I { A Next { get; } }"
                ]
                [ "engine/Search/Deep form"; "names B.Twice"; "B uses C"; "C uses A" ]
            refuses
                "the files directly in a folder count as a folder"
                [
                    "Studies/Study.cs", "class Study { Queue queue; }"
                    "Studies/Plan.cs", "class Plan;"
                    "Studies/Slurm/Queue.cs", "class Queue { Plan plan; }"
                ]
                [ "Slurm uses (its own files)"; "Studies/Study.cs:1 names Queue" ]
            test "a name that only looks like another folder's type is no reference" {
                let files =
                    [
                        "Model/Row.cs",
                        "/// See Page.\nclass Row { int Page => 1; int Next => Page + \"Page\".Length; }"
                        "Reports/Page.cs", "class Page : Row;"
                    ]

                Expect.isEmpty (faults (bind files)) "faults"
            }
        ]
