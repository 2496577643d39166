namespace Trap.Dsl

open System
open Trap.Engine

/// The numbers behind parameters of any arity.
[<Sealed>]
type internal NumberTable(index: SparseIndex, values: float[]) =
    member _.Index: SparseIndex = index
    member _.At(a: obj, b: obj, c: obj) : float = values[index.Find(a, b, c)]
    member _.At(a: obj, b: obj, c: obj, d: obj) : float = values[index.Find(a, b, c, d)]

    member _.Along(a: obj, b: obj, c: obj, d: obj, keyAt: int -> 'Key, value: 'Key -> float) : Parameters<'Key> =
        Parameters((fun () -> [ for position in index.Slice(a, b, c, d) -> keyAt position ]), value)

    member this.Along(a: obj, b: obj, c: obj, keyAt: int -> 'Key, value: 'Key -> float) : Parameters<'Key> =
        this.Along(a, b, c, null, keyAt, value)

/// Numbers by two indices. A missing index is an error, never 0.
[<Sealed; StructuredFormatDisplay("{Text}")>]
type Parameters<'A, 'B> internal (table: NumberTable) =
    let index = table.Index

    /// The indices that have a number.
    member _.Keys: ('A * 'B) list = Keys.all index (Keys.two index 0 1)

    /// Whether there is a number at these indices.
    member _.Contains(a: 'A, b: 'B) : bool = index.TryFind(a, b, null) >= 0

    /// The number at these indices. With All for an index, the slice along it.
    member _.Item
        with get (a: 'A, b: 'B): float = table.At(a, b, null)

    /// The numbers at the given indices, by those that All leaves free.
    member _.Item
        with get (_: All, b: 'B): Parameters<'A> =
            table.Along(null, b, null, Keys.one index 0, fun a -> table.At(a, b, null))

    /// The numbers at the given indices, by those that All leaves free.
    member _.Item
        with get (a: 'A, _: All): Parameters<'B> =
            table.Along(a, null, null, Keys.one index 1, fun b -> table.At(a, b, null))

    /// The numbers at the given indices, by those that All leaves free.
    member _.Item
        with get (_: All, _: All): Parameters<'A * 'B> =
            table.Along(null, null, null, Keys.two index 0 1, fun (a, b) -> table.At(a, b, null))

    member private this.Text: string = string this[All, All]

    /// How many numbers there are, and the first few.
    override this.ToString() : string = this.Text

/// Numbers by three indices. A missing index is an error, never 0.
[<Sealed; StructuredFormatDisplay("{Text}")>]
type Parameters<'A, 'B, 'C> internal (table: NumberTable) =
    let index = table.Index

    /// The indices that have a number.
    member _.Keys: ('A * 'B * 'C) list = Keys.all index (Keys.three index 0 1 2)

    /// Whether there is a number at these indices.
    member _.Contains(a: 'A, b: 'B, c: 'C) : bool = index.TryFind(a, b, c) >= 0

    /// The number at these indices. With All for one index or for all, the slice along them.
    member _.Item
        with get (a: 'A, b: 'B, c: 'C): float = table.At(a, b, c)

    /// The numbers at the given indices, by those that All leaves free.
    member _.Item
        with get (_: All, b: 'B, c: 'C): Parameters<'A> =
            table.Along(null, b, c, Keys.one index 0, fun a -> table.At(a, b, c))

    /// The numbers at the given indices, by those that All leaves free.
    member _.Item
        with get (a: 'A, _: All, c: 'C): Parameters<'B> =
            table.Along(a, null, c, Keys.one index 1, fun b -> table.At(a, b, c))

    /// The numbers at the given indices, by those that All leaves free.
    member _.Item
        with get (a: 'A, b: 'B, _: All): Parameters<'C> =
            table.Along(a, b, null, Keys.one index 2, fun c -> table.At(a, b, c))

    /// The numbers at the given indices, by those that All leaves free.
    member _.Item
        with get (_: All, _: All, _: All): Parameters<'A * 'B * 'C> =
            table.Along(null, null, null, Keys.three index 0 1 2, fun (a, b, c) -> table.At(a, b, c))

    member private this.Text: string = string this[All, All, All]

    /// How many numbers there are, and the first few.
    override this.ToString() : string = this.Text

/// Numbers by four indices. A missing index is an error, never 0.
[<Sealed; StructuredFormatDisplay("{Text}")>]
type Parameters<'A, 'B, 'C, 'D> internal (table: NumberTable) =
    let index = table.Index

    /// The indices that have a number.
    member _.Keys: ('A * 'B * 'C * 'D) list = Keys.all index (Keys.four index)

    /// Whether there is a number at these indices.
    member _.Contains(a: 'A, b: 'B, c: 'C, d: 'D) : bool = index.TryFind(a, b, c, d) >= 0

    /// The number at these indices. With All for one index or for all, the slice along them.
    member _.Item
        with get (a: 'A, b: 'B, c: 'C, d: 'D): float = table.At(a, b, c, d)

    /// The numbers at the given indices, by those that All leaves free.
    member _.Item
        with get (_: All, b: 'B, c: 'C, d: 'D): Parameters<'A> =
            table.Along(null, b, c, d, Keys.one index 0, fun a -> table.At(a, b, c, d))

    /// The numbers at the given indices, by those that All leaves free.
    member _.Item
        with get (a: 'A, _: All, c: 'C, d: 'D): Parameters<'B> =
            table.Along(a, null, c, d, Keys.one index 1, fun b -> table.At(a, b, c, d))

    /// The numbers at the given indices, by those that All leaves free.
    member _.Item
        with get (a: 'A, b: 'B, _: All, d: 'D): Parameters<'C> =
            table.Along(a, b, null, d, Keys.one index 2, fun c -> table.At(a, b, c, d))

    /// The numbers at the given indices, by those that All leaves free.
    member _.Item
        with get (a: 'A, b: 'B, c: 'C, _: All): Parameters<'D> =
            table.Along(a, b, c, null, Keys.one index 3, fun d -> table.At(a, b, c, d))

    /// The numbers at the given indices, by those that All leaves free.
    member _.Item
        with get (_: All, _: All, _: All, _: All): Parameters<'A * 'B * 'C * 'D> =
            table.Along(null, null, null, null, Keys.four index, fun (a, b, c, d) -> table.At(a, b, c, d))

    member private this.Text: string = string this[All, All, All, All]

    /// How many numbers there are, and the first few.
    override this.ToString() : string = this.Text

/// Declares parameters.
[<AutoOpen>]
module ParameterDeclarations =
    let private table name arity (entries: ('Key * float) seq) (add: SparseIndex -> 'Key -> unit) =
        let values = ResizeArray<float>()

        let index =
            Keys.index $"Parameter %s{name}" arity entries (fun index (key, value) ->
                add index key
                values.Add value)

        match values.FindIndex(fun value -> Double.IsNaN value) with
        | -1 -> NumberTable(index, values.ToArray())
        | position ->
            let label = Family.Label(name, index.IndicesOf position)
            raise (InputException $"Parameter %s{label} is NaN. Look for a division of 0 by 0.")

    /// A number for each key.
    let parameters (name: string) (entries: ('A * float) seq) : Parameters<'A> =
        let numbers = table name 1 entries (fun index a -> index.Add(a, null, null))
        numbers.Along(null, null, null, Keys.one numbers.Index 0, fun a -> numbers.At(a, null, null))

    /// A number for each pair.
    let parameters2 (name: string) (entries: (('A * 'B) * float) seq) : Parameters<'A, 'B> =
        Parameters<'A, 'B>(table name 2 entries (fun index (a, b) -> index.Add(a, b, null)))

    /// A number for each triple.
    let parameters3 (name: string) (entries: (('A * 'B * 'C) * float) seq) : Parameters<'A, 'B, 'C> =
        Parameters<'A, 'B, 'C>(table name 3 entries (fun index (a, b, c) -> index.Add(a, b, c)))

    /// A number for each tuple of four.
    let parameters4 (name: string) (entries: (('A * 'B * 'C * 'D) * float) seq) : Parameters<'A, 'B, 'C, 'D> =
        Parameters<'A, 'B, 'C, 'D>(table name 4 entries (fun index (a, b, c, d) -> index.Add(a, b, c, d)))
