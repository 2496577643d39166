namespace Trap.Dsl

/// Machine time.
[<Measure>]
type hour

/// A quantity of a job.
[<Measure>]
type piece

/// An expression with a unit of measure, as withUnit gives it. The compiler refuses sums and constraints that mix units.
[<Struct; NoComparison>]
type Measured<[<Measure>] 'u> =
    {
        /// The expression without its unit.
        Expr: Expr
    }

    /// The empty sum.
    static member Zero: Measured<'u> = { Expr = Expr.Zero }

    /// The sum.
    static member (+)(left: Measured<'u>, right: Measured<'u>) : Measured<'u> = { Expr = left.Expr + right.Expr }
    /// The difference.
    static member (-)(left: Measured<'u>, right: Measured<'u>) : Measured<'u> = { Expr = left.Expr - right.Expr }
    /// The sum.
    static member (+)(left: Measured<'u>, right: float<'u>) : Measured<'u> = { Expr = left.Expr + float right }
    /// The difference.
    static member (-)(left: Measured<'u>, right: float<'u>) : Measured<'u> = { Expr = left.Expr - float right }
    /// The expression with the other sign.
    static member (~-)(inner: Measured<'u>) : Measured<'u> = { Expr = -inner.Expr }
    /// The expression divided by a number.
    static member (/)(inner: Measured<'u>, by: float<'v>) : Measured<'u / 'v> = { Expr = inner.Expr / float by }
    /// The product of a number and an expression.
    static member (*)(factor: float<'v>, inner: Measured<'u>) : Measured<'v 'u> = { Expr = float factor * inner.Expr }
    /// The product of a number and an expression.
    static member (*)(inner: Measured<'u>, factor: float<'v>) : Measured<'u 'v> = { Expr = float factor * inner.Expr }
    /// The row: the left side is at most the right.
    static member (<==)(left: Measured<'u>, right: Measured<'u>) : Constraint = left.Expr <== right.Expr
    /// The row: the left side is at most the right.
    static member (<==)(left: Measured<'u>, right: float<'u>) : Constraint = left.Expr <== float right
    /// The row: the left side is at least the right.
    static member (>==)(left: Measured<'u>, right: Measured<'u>) : Constraint = left.Expr >== right.Expr
    /// The row: the left side is at least the right.
    static member (>==)(left: Measured<'u>, right: float<'u>) : Constraint = left.Expr >== float right
    /// The row: the two sides are equal.
    static member (==)(left: Measured<'u>, right: Measured<'u>) : Constraint = left.Expr == right.Expr
    /// The row: the two sides are equal.
    static member (==)(left: Measured<'u>, right: float<'u>) : Constraint = left.Expr == float right

/// Puts units of measure on expressions.
[<AutoOpen>]
module Units =
    /// Gives an expression a unit of measure: withUnit<piece> (x[j, k, t]).
    let withUnit<[<Measure>] 'u> (expression: Expr) : Measured<'u> = { Expr = expression }
