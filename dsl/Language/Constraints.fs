namespace Trap.Dsl

open System
open System.Collections.Generic
open Trap.Engine

/// An array of these is written without the type check that an array of objects has.
[<Struct; NoEquality; NoComparison>]
type internal LoopItem(item: obj) =
    member _.Item: obj = item

/// Receives a family's rows, and knows the loop indices of the one at hand.
[<Sealed>]
type internal RowSink(receive: Action<RowSink, Constraint>) =
    let mutable loops: LoopItem[] = Array.zeroCreate 4
    let mutable depth = 0

    member this.Add(row: Constraint) : unit = receive.Invoke(this, row)

    /// Goes into a loop's body with one of its items.
    member _.Enter(item: obj) : unit =
        if depth = loops.Length then
            loops <- Array.append loops loops

        loops[depth] <- LoopItem item
        depth <- depth + 1

    member _.Leave() : unit = depth <- depth - 1

    /// The loops' items with tuples spread out, and a route as its job and machine.
    member _.Indices: obj[] =
        Array.take depth loops |> Array.collect (fun loop -> IndexItems.Of loop.Item)

/// The body of a constraint family.
[<Sealed>]
type Rows internal (write: RowSink -> unit) =
    member internal _.WriteTo(sink: RowSink) : unit = write sink

/// A named family of constraints. Its body runs when the model is compiled.
[<Sealed; StructuredFormatDisplay("{Text}")>]
type Constraints internal (name: string, rows: Rows, isPure: bool) =
    /// The name by which a variant replaces or removes it.
    member _.Name: string = name

    /// Runs the body. A slip in it is refused with the indices at which it happened.
    member internal _.WriteTo(sink: RowSink) : unit =
        try
            rows.WriteTo sink
        with
        | :? InputException
        | :? KeyNotFoundException
        | :? ArgumentException
        | :? IndexOutOfRangeException
        | :? DivideByZeroException as error ->
            raise (InputException $"Constraint %s{Family.Label(name, sink.Indices)}: %s{error.Message}")

    /// Visits each row, and gives their number or else the slip that ended the body.
    member internal this.Survey(visit: RowSink -> Constraint -> unit) : Result<int, string> =
        let count = ref 0

        try
            this.WriteTo(
                RowSink(fun sink row ->
                    visit sink row
                    count.Value <- count.Value + 1)
            )

            Ok count.Value
        with :? InputException as error ->
            Error error.Message

    member private this.Text: string =
        let mostShown = 4
        let shown = ResizeArray<string>()

        let show (sink: RowSink) (row: Constraint) =
            if shown.Count < mostShown then
                shown.Add $"\n  %s{Family.Label(name, sink.Indices)}: %O{row}"

        match this.Survey show with
        | Ok count ->
            let rest = if count > mostShown then "\n  ..." else ""
            $"""%s{name}: %s{Algebra.count count "row"}%s{String.Concat shown}%s{rest}"""
        | Error fault -> fault

    /// Its name, the number of its rows, and the first few.
    override this.ToString() : string = this.Text

    /// Whether its body may run on another thread, beside others. A script's may have side effects, and never does.
    member internal _.IsPure: bool = isPure

    member internal _.AsPure() : Constraints = Constraints(name, rows, true)

/// The builder behind constraints "name" { ... }.
[<Sealed>]
type ConstraintsBuilder internal (name: string) =
    /// One row.
    member _.Yield(row: Constraint) : Rows = Rows(fun sink -> sink.Add row)

    /// No row.
    member _.Zero() : Rows = Rows ignore

    /// Puts off the body until the rows are needed.
    member _.Delay(body: unit -> Rows) : Rows = Rows(fun sink -> body().WriteTo sink)

    /// Some rows after others.
    member _.Combine(first: Rows, second: Rows) : Rows =
        Rows(fun sink ->
            first.WriteTo sink
            second.WriteTo sink)

    /// Rows for each item, which are named after it.
    member _.For(items: 'Item seq, body: 'Item -> Rows) : Rows =
        Rows(fun sink ->
            for item in items do
                sink.Enter item
                body(item).WriteTo sink
                sink.Leave())

    /// The family of these rows.
    member _.Run(rows: Rows) : Constraints = Constraints(name, rows, false)

/// Declares constraints.
[<AutoOpen>]
module ConstraintDeclarations =
    /// A family of rows, each named after its loop indices: constraints "2f" { for t in periods -> sum (z[All, All, t]) <== 4 }
    let constraints (name: string) : ConstraintsBuilder = ConstraintsBuilder name
