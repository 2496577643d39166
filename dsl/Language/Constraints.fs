namespace Trap.Dsl

open System
open System.Runtime.CompilerServices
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
        let rec spread (item: obj) =
            match item with
            | :? ITuple as tuple -> Array.init tuple.Length (fun i -> tuple[i]) |> Array.collect spread
            | :? Route as route -> [| box route.Job; route.Machine |]
            | _ -> [| item |]

        Array.take depth loops |> Array.collect (fun loop -> spread loop.Item)

/// The body of a constraint family.
[<Sealed>]
type Rows internal (write: RowSink -> unit) =
    member internal _.WriteTo(sink: RowSink) : unit = write sink

/// A named family of constraints. Its body runs when the model is compiled.
[<Sealed>]
type Constraints internal (name: string, rows: Rows, isPure: bool) =
    /// The name by which a variant replaces or removes it.
    member _.Name: string = name

    member internal _.Rows: Rows = rows

    /// Whether its body may run on another thread, beside others. A script's may have side effects, and never does.
    member internal _.IsPure: bool = isPure

    member internal _.AsPure() : Constraints = Constraints(name, rows, true)

/// The builder behind constraints "name" { ... }.
[<Sealed>]
type ConstraintsBuilder internal (name: string) =
    member _.Yield(row: Constraint) : Rows = Rows(fun sink -> sink.Add row)
    member _.Zero() : Rows = Rows ignore

    member _.Delay(body: unit -> Rows) : Rows = Rows(fun sink -> body().WriteTo sink)

    member _.Combine(first: Rows, second: Rows) : Rows =
        Rows(fun sink ->
            first.WriteTo sink
            second.WriteTo sink)

    member _.For(items: 'Item seq, body: 'Item -> Rows) : Rows =
        Rows(fun sink ->
            for item in items do
                sink.Enter item
                body(item).WriteTo sink
                sink.Leave())

    member _.Run(rows: Rows) : Constraints = Constraints(name, rows, false)

[<AutoOpen>]
module ConstraintDeclarations =
    /// A family of rows, each named after its loop indices: constraints "2f" { for t in periods -> sum (z[All, All, t]) <== 4 }
    let constraints (name: string) : ConstraintsBuilder = ConstraintsBuilder name
