namespace Trap.Dsl

open System.Collections
open System.Collections.Generic
open Trap.Engine

/// Leaves an index free in a slice: x[j, All, t].
type All =
    /// Leaves an index free in a slice: x[j, All, t].
    | All

/// Some variables of one family, each known by the indices that were left free. It may be empty.
[<Sealed; StructuredFormatDisplay("{Text}")>]
type Slice<'Key>
    internal (family: VariableFamily, positions: System.ArraySegment<int>, keyAt: int -> 'Key, weights: float[]) =
    /// The free indices of each variable.
    member _.Keys: 'Key list = [ for position in positions -> keyAt position ]

    /// The variables whose free indices pass a test.
    member _.Where(test: 'Key -> bool) : Slice<'Key> =
        let kept = Array.zeroCreate<int> positions.Count

        let keptWeights =
            if isNull weights then
                null
            else
                Array.zeroCreate<float> kept.Length

        let mutable count = 0

        for i in 0 .. kept.Length - 1 do
            let position = positions[i]

            if test (keyAt position) then
                kept[count] <- position

                if not (isNull weights) then
                    keptWeights[count] <- weights[i]

                count <- count + 1

        Slice(family, System.ArraySegment(kept, 0, count), keyAt, keptWeights)

    member private _.Text: string =
        let termAt i position =
            Algebra.term (if isNull weights then 1.0 else weights[i]) (family.NameAt position)

        $"""%s{Algebra.count positions.Count "variable"} %s{Algebra.list positions.Count (Seq.mapi termAt positions)}"""

    /// The number of its variables, and the first few.
    override this.ToString() : string = this.Text

    member internal _.Total: Expr = SliceSum(family, positions, weights)

    member internal _.Times(weight: 'Key -> float) : Slice<'Key> =
        let products = Array.zeroCreate<float> positions.Count

        for i in 0 .. products.Length - 1 do
            products[i] <- weight (keyAt positions[i]) * (if isNull weights then 1.0 else weights[i])

        Slice(family, positions, keyAt, products)

    interface IEnumerable<Expr> with
        member _.GetEnumerator() : IEnumerator<Expr> =
            let term i position : Expr =
                (if isNull weights then 1.0 else weights[i])
                * (Single(family, position) :> Expr)

            (Seq.mapi term positions).GetEnumerator()

        member this.GetEnumerator() : IEnumerator =
            (this :> IEnumerable<Expr>).GetEnumerator()

    interface ISummable with
        member this.Total: Expr = this.Total

and internal ISummable =
    abstract Total: Expr

/// Numbers by one index, or a slice of numbers by several. A missing index is an error, never 0.
[<Sealed; StructuredFormatDisplay("{Text}")>]
type Parameters<'Key> internal (keys: unit -> 'Key list, value: 'Key -> float) =
    /// The indices that have a number.
    member _.Keys: 'Key list = keys ()

    /// The number at an index.
    member _.Item
        with get (key: 'Key): float = value key

    member private _.Value: 'Key -> float = value

    member private _.Text: string =
        let all = keys ()

        let entry (key: 'Key) =
            $"""%s{Family.Label("", IndexItems.Of key)} = %s{Numbers.Show(value key)}"""

        $"""%s{Algebra.count all.Length "number"} %s{Algebra.list all.Length (Seq.map entry all)}"""

    /// How many numbers there are, and the first few.
    override this.ToString() : string = this.Text

    /// Multiplies each variable by the number with the same index.
    static member (.*)(numbers: Parameters<'Key>, variables: Slice<'Key>) : Slice<'Key> = variables.Times numbers.Value

    /// Multiplies each variable by the number with the same index.
    static member (.*)(variables: Slice<'Key>, numbers: Parameters<'Key>) : Slice<'Key> = numbers .* variables

/// Reads typed keys out of an untyped index. Each function gives a reader from positions to keys.
module internal Keys =
    let one<'A> (index: SparseIndex) (axis: int) : int -> 'A =
        let members = index.MembersOf<'A> axis
        fun position -> members[index.CodeAt(position, axis)]

    let two<'A, 'B> (index: SparseIndex) (first: int) (second: int) : int -> 'A * 'B =
        let firsts, seconds = index.MembersOf<'A> first, index.MembersOf<'B> second
        fun position -> firsts[index.CodeAt(position, first)], seconds[index.CodeAt(position, second)]

    let three<'A, 'B, 'C> (index: SparseIndex) (first: int) (second: int) (third: int) : int -> 'A * 'B * 'C =
        let a, b, c = one<'A> index first, one<'B> index second, one<'C> index third
        fun position -> a position, b position, c position

    let four<'A, 'B, 'C, 'D> (index: SparseIndex) : int -> 'A * 'B * 'C * 'D =
        let a, b, c, d = one<'A> index 0, one<'B> index 1, one<'C> index 2, one<'D> index 3
        fun position -> a position, b position, c position, d position

    let all (index: SparseIndex) (keyAt: int -> 'Key) : 'Key list = List.init index.Count keyAt

    let index (subject: string) (arity: int) (items: 'Item seq) (add: SparseIndex -> 'Item -> unit) : SparseIndex =
        let index = SparseIndex(subject, arity)

        for item in items do
            add index item

        index.Seal()
        index

/// Sums of expressions.
[<AutoOpen>]
module Sums =
    /// The sum of a slice or of any expressions. An empty sum is 0.
    let sum (terms: Expr seq) : Expr =
        match terms with
        | :? ISummable as slice -> slice.Total
        | _ -> Total(Seq.toArray terms)
