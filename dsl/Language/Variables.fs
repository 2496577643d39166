namespace Trap.Dsl

open Trap.Engine

/// Variables by one index.
[<Sealed; StructuredFormatDisplay("{Text}")>]
type Variables<'A> internal (family: VariableFamily) =
    let index = family.Index

    member private _.Text: string = string family

    /// Their name, number and domain, with the first few.
    override this.ToString() : string = this.Text

    /// The indices that have a variable.
    member _.Keys: 'A list = Keys.all index (Keys.one index 0)

    /// Whether there is a variable at an index.
    member _.Contains(a: 'A) : bool = index.TryFind(a, null, null) >= 0

    /// The variable at an index.
    member _.Item
        with get (a: 'A): Expr = Single(family, index.Find(a, null, null))

    /// All the variables.
    member _.Item
        with get (_: All): Slice<'A> = Slice(family, index.Slice(null, null, null), Keys.one index 0, null)

/// Variables by two indices. Only the pairs that were declared exist.
[<Sealed; StructuredFormatDisplay("{Text}")>]
type Variables<'A, 'B> internal (family: VariableFamily) =
    let index = family.Index

    member private _.Text: string = string family

    /// Their name, number and domain, with the first few.
    override this.ToString() : string = this.Text

    /// The indices that have a variable.
    member _.Keys: ('A * 'B) list = Keys.all index (Keys.two index 0 1)

    /// Whether there is a variable at these indices.
    member _.Contains(a: 'A, b: 'B) : bool = index.TryFind(a, b, null) >= 0

    /// The variable at these indices. With All for an index, the slice along it.
    member _.Item
        with get (a: 'A, b: 'B): Expr = Single(family, index.Find(a, b, null))

    /// The variables at the given indices, by those that All leaves free.
    member _.Item
        with get (_: All, b: 'B): Slice<'A> = Slice(family, index.Slice(null, b, null), Keys.one index 0, null)

    /// The variables at the given indices, by those that All leaves free.
    member _.Item
        with get (a: 'A, _: All): Slice<'B> = Slice(family, index.Slice(a, null, null), Keys.one index 1, null)

    /// The variables at the given indices, by those that All leaves free.
    member _.Item
        with get (_: All, _: All): Slice<'A * 'B> =
            Slice(family, index.Slice(null, null, null), Keys.two index 0 1, null)

/// Variables by three indices. Only the triples that were declared exist.
[<Sealed; StructuredFormatDisplay("{Text}")>]
type Variables<'A, 'B, 'C> internal (family: VariableFamily) =
    let index = family.Index

    // A large model takes a slice along one index for nearly every row.
    let first = Keys.one<'A> index 0
    let second = Keys.one<'B> index 1
    let third = Keys.one<'C> index 2

    member private _.Along(a: obj, b: obj, c: obj, keyAt: int -> 'Key) : Slice<'Key> =
        Slice(family, index.Slice(a, b, c), keyAt, null)

    member internal _.Family: VariableFamily = family

    /// Other variables with the same keys.
    member internal _.Twin(name: string, domain: Domain) : Variables<'A, 'B, 'C> =
        Variables<'A, 'B, 'C>(VariableFamily(name, domain, index.As $"Variable %s{name}"))

    member private _.Text: string = string family

    /// Their name, number and domain, with the first few.
    override this.ToString() : string = this.Text

    /// The indices that have a variable.
    member _.Keys: ('A * 'B * 'C) list = Keys.all index (Keys.three index 0 1 2)

    /// Whether there is a variable at these indices.
    member _.Contains(a: 'A, b: 'B, c: 'C) : bool = index.TryFind(a, b, c) >= 0

    /// The variable at these indices. With All for an index, the slice along it.
    member _.Item
        with get (a: 'A, b: 'B, c: 'C): Expr = Single(family, index.Find(a, b, c))

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (_: All, b: 'B, c: 'C): Slice<'A> = Slice(family, index.Slice(null, b, c), first, null)

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (a: 'A, _: All, c: 'C): Slice<'B> = Slice(family, index.Slice(a, null, c), second, null)

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (a: 'A, b: 'B, _: All): Slice<'C> = Slice(family, index.Slice(a, b, null), third, null)

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (_: All, _: All, c: 'C): Slice<'A * 'B> = this.Along(null, null, c, Keys.two index 0 1)

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (_: All, b: 'B, _: All): Slice<'A * 'C> = this.Along(null, b, null, Keys.two index 0 2)

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (a: 'A, _: All, _: All): Slice<'B * 'C> = this.Along(a, null, null, Keys.two index 1 2)

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (_: All, _: All, _: All): Slice<'A * 'B * 'C> = this.Along(null, null, null, Keys.three index 0 1 2)

/// Declares variables.
[<AutoOpen>]
module VariableDeclarations =
    let private family name domain arity (keys: 'Key seq) (add: SparseIndex -> 'Key -> unit) =
        VariableFamily(name, domain, Keys.index $"Variable %s{name}" arity keys add)

    /// One variable.
    let variable (name: string) (domain: Domain) : Expr =
        Single(family name domain 0 [ () ] (fun index () -> index.Add(null, null, null)), 0)

    /// A variable for each key.
    let variables (name: string) (domain: Domain) (keys: 'A seq) : Variables<'A> =
        Variables<'A>(family name domain 1 keys (fun index a -> index.Add(a, null, null)))

    /// A variable for each pair.
    let variables2 (name: string) (domain: Domain) (keys: ('A * 'B) seq) : Variables<'A, 'B> =
        Variables<'A, 'B>(family name domain 2 keys (fun index (a, b) -> index.Add(a, b, null)))

    /// A variable for each triple.
    let variables3 (name: string) (domain: Domain) (keys: ('A * 'B * 'C) seq) : Variables<'A, 'B, 'C> =
        Variables<'A, 'B, 'C>(family name domain 3 keys (fun index (a, b, c) -> index.Add(a, b, c)))
