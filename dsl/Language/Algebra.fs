/// Short algebra for people. However long a sum or a list is, only its beginning is written.
module internal Trap.Dsl.Algebra

open System
open System.Globalization
open Trap.Engine

[<Literal>]
let private MostShown = 6

/// Such as "1 row" or "1,200 rows".
let count (number: int) (noun: string) : string =
    let figure = number.ToString("N0", CultureInfo.InvariantCulture)

    if number = 1 then
        $"1 %s{noun}"
    else
        $"%s{figure} %s{noun}s"

/// Such as "x[1]" or "-2.5 x[1]".
let term (coefficient: float) (name: string) : string =
    match coefficient with
    | 1.0 -> name
    | -1.0 -> "-" + name
    | _ -> $"%s{Numbers.Show coefficient} %s{name}"

/// The first of so many items.
let list (number: int) (items: string seq) : string =
    let shown = String.Join("; ", Seq.truncate MostShown items)

    if number > MostShown then
        $"[%s{shown}; ...]"
    else
        $"[%s{shown}]"

/// The sum of so many terms and a constant.
let sum (number: int) (terms: string seq) (constant: float) : string =
    let parts =
        [
            yield! Seq.truncate MostShown terms
            if number > MostShown then
                $"""... (%s{count number "term"})"""
            if constant <> 0.0 || number = 0 then
                Numbers.Show constant
        ]

    let joined (part: string) =
        if part.StartsWith '-' then
            " - " + part[1..]
        else
            " + " + part

    String.Concat(parts.Head :: List.map joined parts.Tail)
