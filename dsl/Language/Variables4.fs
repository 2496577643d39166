namespace Trap.Dsl

/// Variables by four indices. Only the tuples that were declared exist.
[<Sealed; StructuredFormatDisplay("{Text}")>]
type Variables<'A, 'B, 'C, 'D> internal (family: VariableFamily) =
    let index = family.Index

    member private _.Along(a: obj, b: obj, c: obj, d: obj, keyAt: int -> 'Key) : Slice<'Key> =
        Slice(family, index.Slice(a, b, c, d), keyAt, null)

    member private _.Text: string = string family

    /// Their name, number and domain, with the first few.
    override this.ToString() : string = this.Text

    /// The indices that have a variable.
    member _.Keys: ('A * 'B * 'C * 'D) list = Keys.all index (Keys.four index)

    /// Whether there is a variable at these indices.
    member _.Contains(a: 'A, b: 'B, c: 'C, d: 'D) : bool = index.TryFind(a, b, c, d) >= 0

    /// The variable at these indices. With All for an index, the slice along it.
    member _.Item
        with get (a: 'A, b: 'B, c: 'C, d: 'D): Expr = Single(family, index.Find(a, b, c, d))

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (_: All, b: 'B, c: 'C, d: 'D): Slice<'A> = this.Along(null, b, c, d, Keys.one index 0)

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (a: 'A, _: All, c: 'C, d: 'D): Slice<'B> = this.Along(a, null, c, d, Keys.one index 1)

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (a: 'A, b: 'B, _: All, d: 'D): Slice<'C> = this.Along(a, b, null, d, Keys.one index 2)

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (a: 'A, b: 'B, c: 'C, _: All): Slice<'D> = this.Along(a, b, c, null, Keys.one index 3)

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (_: All, _: All, c: 'C, d: 'D): Slice<'A * 'B> = this.Along(null, null, c, d, Keys.two index 0 1)

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (_: All, b: 'B, _: All, d: 'D): Slice<'A * 'C> = this.Along(null, b, null, d, Keys.two index 0 2)

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (_: All, b: 'B, c: 'C, _: All): Slice<'A * 'D> = this.Along(null, b, c, null, Keys.two index 0 3)

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (a: 'A, _: All, _: All, d: 'D): Slice<'B * 'C> = this.Along(a, null, null, d, Keys.two index 1 2)

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (a: 'A, _: All, c: 'C, _: All): Slice<'B * 'D> = this.Along(a, null, c, null, Keys.two index 1 3)

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (a: 'A, b: 'B, _: All, _: All): Slice<'C * 'D> = this.Along(a, b, null, null, Keys.two index 2 3)

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (_: All, _: All, _: All, d: 'D): Slice<'A * 'B * 'C> =
            this.Along(null, null, null, d, Keys.three index 0 1 2)

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (_: All, _: All, c: 'C, _: All): Slice<'A * 'B * 'D> =
            this.Along(null, null, c, null, Keys.three index 0 1 3)

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (_: All, b: 'B, _: All, _: All): Slice<'A * 'C * 'D> =
            this.Along(null, b, null, null, Keys.three index 0 2 3)

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (a: 'A, _: All, _: All, _: All): Slice<'B * 'C * 'D> =
            this.Along(a, null, null, null, Keys.three index 1 2 3)

    /// The variables at the given indices, by those that All leaves free.
    member this.Item
        with get (_: All, _: All, _: All, _: All): Slice<'A * 'B * 'C * 'D> =
            this.Along(null, null, null, null, Keys.four index)

/// Declares variables by four indices.
[<AutoOpen>]
module FourIndexDeclarations =
    /// A variable for each tuple of four.
    let variables4 (name: string) (domain: Domain) (keys: ('A * 'B * 'C * 'D) seq) : Variables<'A, 'B, 'C, 'D> =
        let index =
            Keys.index $"Variable %s{name}" 4 keys (fun index (a, b, c, d) -> index.Add(a, b, c, d))

        Variables<'A, 'B, 'C, 'D>(VariableFamily(name, domain, index))
