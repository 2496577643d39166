namespace Trap.Dsl

open System
open System.Collections.Generic

/// Notes whose variables the terms are.
[<Sealed>]
type internal Census() =
    inherit TermSink()
    let families = ResizeArray<VariableFamily>()
    let known = HashSet<VariableFamily>(HashIdentity.Reference)

    let note (family: VariableFamily) =
        if known.Add family then
            families.Add family

    /// In the order in which they were first met.
    member _.Families: VariableFamily list = List.ofSeq families

    override _.Term(family: VariableFamily, _: int, _: float) : unit = note family

    override _.Terms(family: VariableFamily, positions: ArraySegment<int>, _: float[], _: float) : unit =
        if positions.Count > 0 then
            note family

    member this.Add(row: Constraint) : unit =
        this.Add(row.Left, 1.0)
        this.Add(row.Right, 1.0)

/// What a model is made of, as a table.
module internal Listing =
    let private table (heading: string) (lines: (string * string) list) : string list =
        let width = lines |> List.fold (fun most (name, _) -> max most name.Length) 0
        heading :: [ for name, text in lines -> $"  %s{name.PadRight width}  %s{text}" ]

    let describe (objectives: (string * string * Expr) list) (families: Constraints list) : string =
        let census = Census()

        let sizeOf (family: Constraints) =
            match family.Survey(fun _ row -> census.Add row) with
            | Ok rows -> Algebra.count rows "row"
            | Error fault -> fault

        let rows = [ for family in families -> family.Name, sizeOf family ]

        for _, _, value in objectives do
            census.Add(value, 1.0)

        let variables =
            census.Families |> List.map (fun own -> own.Name, own.Size) |> List.distinct

        [
            yield! table "Objectives" [ for name, aim, value in objectives -> name, $"%s{aim} %O{value}" ]
            yield! table "Constraints" rows
            yield! table "Variables" variables
        ]
        |> String.concat "\n"
