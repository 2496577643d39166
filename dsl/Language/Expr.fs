namespace Trap.Dsl

open System
open System.Collections.Generic
open Trap.Engine

/// The values that a variable may take.
type Domain =
    /// 0 or 1.
    | Binary
    /// A whole number, 0 or more.
    | Integer
    /// Any number, 0 or more.
    | Continuous
    /// A whole number within these bounds, which may be infinite.
    | IntegerBetween of lower: float * upper: float
    /// Any number within these bounds, which may be infinite.
    | ContinuousBetween of lower: float * upper: float

/// Variables that share a name. Their identity is this object, never the name.
[<Sealed; AllowNullLiteral>]
type internal VariableFamily(name: string, domain: Domain, index: SparseIndex) =
    member _.Name: string = name
    member _.Domain: Domain = domain
    member _.Index: SparseIndex = index

    member _.NameAt(position: int) : string =
        Family.Label(name, index.IndicesOf position)

    /// Such as "12 binary variables".
    member _.Size: string =
        let within (lower: float) (upper: float) =
            $" from %s{Numbers.Show lower} to %s{Numbers.Show upper}"

        match domain with
        | Binary -> Algebra.count index.Count "binary variable"
        | Integer -> Algebra.count index.Count "integer variable"
        | Continuous -> Algebra.count index.Count "continuous variable"
        | IntegerBetween(lower, upper) -> Algebra.count index.Count "integer variable" + within lower upper
        | ContinuousBetween(lower, upper) -> Algebra.count index.Count "continuous variable" + within lower upper

    /// Whether another declaration has the same name, domain and indices.
    member _.IsLike(other: VariableFamily) : bool =
        name = other.Name && domain = other.Domain && index.HasSameTuples other.Index

    override this.ToString() : string =
        $"%s{this.Size} %s{Algebra.list index.Count (Seq.init index.Count this.NameAt)}"

/// Receives the parts of an expression as it is flattened.
[<AbstractClass>]
type internal TermSink() =
    // Parts still to be flattened. A stack in place of recursion lets a sum be as deep as it likes.
    let mutable pending: Pending[] = Array.zeroCreate 16
    let mutable count = 0

    member val Constant: float = 0.0 with get, set
    abstract Term: family: VariableFamily * position: int * coefficient: float -> unit

    /// The terms of a slice. Null weights are all 1.
    abstract Terms: family: VariableFamily * positions: ArraySegment<int> * weights: float[] * factor: float -> unit

    default this.Terms(family: VariableFamily, positions: ArraySegment<int>, weights: float[], factor: float) : unit =
        for i in 0 .. positions.Count - 1 do
            this.Term(family, positions[i], (if isNull weights then factor else factor * weights[i]))

    member _.Push(part: Expr, factor: float) : unit =
        if count = pending.Length then
            pending <- Array.append pending pending

        pending[count] <- Pending(part, factor)
        count <- count + 1

    member this.Add(expression: Expr, factor: float) : unit =
        expression.Open(this, factor)

        while count > 0 do
            count <- count - 1
            let next = pending[count]
            next.Part.Open(this, next.Factor)

/// Adds up the terms on each variable, in the order in which they are first met.
and [<Sealed>] internal MergedTerms() =
    inherit TermSink()
    let coefficients = OrderedDictionary<struct (VariableFamily * int), float>()

    override _.Term(family: VariableFamily, position: int, coefficient: float) : unit =
        let key = struct (family, position)
        coefficients[key] <- coefficients.GetValueOrDefault key + coefficient

    static member Of(expression: Expr) : MergedTerms =
        let merged = MergedTerms()
        merged.Add(expression, 1.0)
        merged

    /// The terms that do not cancel.
    member _.Remaining: (VariableFamily * int * float)[] =
        [|
            for KeyValue(struct (family, position), coefficient) in coefficients do
                if coefficient <> 0.0 then
                    family, position, coefficient
        |]

    override this.ToString() : string =
        let terms = this.Remaining

        let written =
            terms
            |> Seq.map (fun (family, position, factor) -> Algebra.term factor (family.NameAt position))

        Algebra.sum terms.Length written this.Constant

/// A part of an expression, with the factor that it stands under.
and [<Struct; NoEquality; NoComparison>] internal Pending(part: Expr, factor: float) =
    member _.Part: Expr = part
    member _.Factor: float = factor

/// A linear expression. Build it with +, -, * and /, and compare it with <==, >== or == to get a constraint.
and [<AbstractClass; StructuredFormatDisplay("{Text}")>] Expr internal () =
    /// Gives the sink its own terms, and pushes its parts.
    member internal this.Open(sink: TermSink, factor: float) : unit =
        match this with
        | :? Single as single -> sink.Term(single.Family, single.Position, factor)
        | :? Scaled as scaled -> sink.Push(scaled.Inner, factor * scaled.Factor)
        | :? Constant as constant -> sink.Constant <- sink.Constant + factor * constant.Value
        | :? SliceSum as run -> sink.Terms(run.Family, run.Positions, run.Weights, factor)
        | _ ->
            let parts = (this :?> Total).Parts

            for i in parts.Length - 1 .. -1 .. 0 do
                sink.Push(parts[i], factor)

    member internal this.Text: string = MergedTerms.Of(this).ToString()

    /// Its first terms and its constant, such as "2 x[1] + x[2] - 5".
    override this.ToString() : string = this.Text

    /// The empty sum.
    static member Zero: Expr = Constant 0.0

    /// A number as an expression.
    static member Of(value: float) : Expr = Constant value

    /// The sum.
    static member (+)(left: Expr, right: Expr) : Expr = Total [| left; right |]
    /// The sum.
    static member (+)(left: Expr, right: float) : Expr = left + Expr.Of right
    /// The sum.
    static member (+)(left: Expr, right: int) : Expr = left + float right
    /// The sum.
    static member (+)(left: float, right: Expr) : Expr = Expr.Of left + right
    /// The sum.
    static member (+)(left: int, right: Expr) : Expr = float left + right
    /// The product of a number and an expression.
    static member (*)(factor: float, inner: Expr) : Expr = Scaled(factor, inner)
    /// The product of a number and an expression.
    static member (*)(factor: int, inner: Expr) : Expr = Scaled(float factor, inner)
    /// The product of a number and an expression.
    static member (*)(inner: Expr, factor: float) : Expr = Scaled(factor, inner)
    /// The product of a number and an expression.
    static member (*)(inner: Expr, factor: int) : Expr = Scaled(float factor, inner)
    /// The expression divided by a number.
    static member (/)(inner: Expr, divisor: float) : Expr = Scaled(1.0 / divisor, inner)
    /// The expression divided by a number.
    static member (/)(inner: Expr, divisor: int) : Expr = inner / float divisor
    /// The expression with the other sign.
    static member (~-)(inner: Expr) : Expr = Scaled(-1.0, inner)
    /// The difference.
    static member (-)(left: Expr, right: Expr) : Expr = left + -right
    /// The difference.
    static member (-)(left: Expr, right: float) : Expr = left + -right
    /// The difference.
    static member (-)(left: Expr, right: int) : Expr = left - float right
    /// The difference.
    static member (-)(left: float, right: Expr) : Expr = left + -right
    /// The difference.
    static member (-)(left: int, right: Expr) : Expr = float left - right
    /// The row: the left side is at most the right.
    static member (<==)(left: Expr, right: Expr) : Constraint = Constraint(left, -1, right)
    /// The row: the left side is at most the right.
    static member (<==)(left: Expr, right: float) : Constraint = left <== Expr.Of right
    /// The row: the left side is at most the right.
    static member (<==)(left: Expr, right: int) : Constraint = left <== float right
    /// The row: the left side is at most the right.
    static member (<==)(left: float, right: Expr) : Constraint = right >== left
    /// The row: the left side is at most the right.
    static member (<==)(left: int, right: Expr) : Constraint = right >== left
    /// The row: the left side is at least the right.
    static member (>==)(left: Expr, right: Expr) : Constraint = Constraint(left, 1, right)
    /// The row: the left side is at least the right.
    static member (>==)(left: Expr, right: float) : Constraint = left >== Expr.Of right
    /// The row: the left side is at least the right.
    static member (>==)(left: Expr, right: int) : Constraint = left >== float right
    /// The row: the left side is at least the right.
    static member (>==)(left: float, right: Expr) : Constraint = right <== left
    /// The row: the left side is at least the right.
    static member (>==)(left: int, right: Expr) : Constraint = right <== left
    /// The row: the two sides are equal.
    static member (==)(left: Expr, right: Expr) : Constraint = Constraint(left, 0, right)
    /// The row: the two sides are equal.
    static member (==)(left: Expr, right: float) : Constraint = left == Expr.Of right
    /// The row: the two sides are equal.
    static member (==)(left: Expr, right: int) : Constraint = left == float right
    /// The row: the two sides are equal.
    static member (==)(left: float, right: Expr) : Constraint = right == left
    /// The row: the two sides are equal.
    static member (==)(left: int, right: Expr) : Constraint = right == left

and [<Sealed>] internal Single(family: VariableFamily, position: int) =
    inherit Expr()
    member _.Family: VariableFamily = family
    member _.Position: int = position

and [<Sealed>] internal Constant(value: float) =
    inherit Expr()
    member _.Value: float = value

and [<Sealed>] internal Scaled(factor: float, inner: Expr) =
    inherit Expr()
    member _.Factor: float = factor
    member _.Inner: Expr = inner

and [<Sealed>] internal Total(parts: Expr[]) =
    inherit Expr()
    member _.Parts: Expr[] = parts

/// The sum of a slice. Null weights are all 1.
and [<Sealed>] internal SliceSum(family: VariableFamily, positions: ArraySegment<int>, weights: float[]) =
    inherit Expr()
    member _.Family: VariableFamily = family
    member _.Positions: ArraySegment<int> = positions
    member _.Weights: float[] = weights

/// One row of a model, as <==, >== and == give it.
and [<Sealed; StructuredFormatDisplay("{Text}")>] Constraint internal (left: Expr, sense: int, right: Expr) =
    member internal _.Left: Expr = left

    /// The sign that left - right may have besides 0.
    member internal _.Sense: int = sense

    member internal _.Right: Expr = right

    member private _.Text: string =
        let relation =
            match sense with
            | -1 -> "<="
            | 1 -> ">="
            | _ -> "="

        $"%O{left} %s{relation} %O{right}"

    /// Its two sides, such as "2 x[1] + x[2] <= 5".
    override this.ToString() : string = this.Text
