namespace Trap.Dsl

open Trap.Engine

/// How a row of a model stands in a plan.
[<Sealed; StructuredFormatDisplay("{Text}")>]
type RowSlack internal (family: Family, row: int, slack: float) =
    /// The name of its family.
    member _.Family: string = family.Name

    /// Its family with its indices, such as "2d[Lathe,3]".
    member _.Name: string = family.NameOf row

    /// The items of the loops that made it.
    member _.Indices: obj list = List.ofArray (family.IndicesOf.Invoke(row - family.Start))

    /// How far the plan is from the limit: above 0 where there is room, and below 0 where it breaks the row.
    member _.Slack: float = slack

    /// Whether the plan is just at the limit, as it always is in an equation that holds.
    member _.Binds: bool = (slack = 0.0)

    member private this.Text: string =
        match sign slack with
        | 0 -> $"%s{this.Name}: binds"
        | 1 -> $"%s{this.Name}: slack %s{Numbers.Show slack}"
        | _ -> $"%s{this.Name}: broken by %s{Numbers.Show -slack}"

    /// Its name and its slack.
    override this.ToString() : string = this.Text

/// Holds a plan against the rows of a compiled model.
module internal Slacks =
    /// A slack within the tolerance of the engine's own check is 0.
    let ofRow (state: PlanState) (family: Family) (row: int) : RowSlack =
        let slack = -state.Violation row

        RowSlack(
            family,
            row,
            (if abs slack <= state.ToleranceOf row then
                 0.0
             else
                 Numbers.Tidy slack)
        )

    let ofFamily (state: PlanState) (family: Family) : RowSlack list =
        List.init family.Count (fun position -> ofRow state family (family.Start + position))

    /// Whether a row sets some variables against others, and all are 0, as those of an unused route are.
    let private isIdleLink (model: LinearModel) (state: PlanState) (row: int) : bool =
        let coefficients = model.Rows.Values(row).ToArray()

        model.Rows.Indices(row).ToArray()
        |> Array.forall (fun column -> state[column] = 0.0)
        && coefficients
           |> Array.exists (fun coefficient -> sign coefficient <> sign coefficients[0])

    let binding (model: LinearModel) (state: PlanState) : RowSlack list =
        [
            for family in model.RowFamilies do
                for row in family.Start .. family.Start + family.Count - 1 do
                    let isInequality = model.RowLower[row] < model.RowUpper[row]
                    let standing = ofRow state family row

                    if isInequality && standing.Binds && not (isIdleLink model state row) then
                        standing
        ]

    /// The rows that a plan breaks, and then the variables that it puts outside their domains.
    let broken (model: LinearModel) (plan: Assignment) : RowSlack list =
        let state = PlanState.Of(model, plan)

        let domains =
            Family("domain", 0, model.VariableCount, fun column -> [| model.VariableName column |])

        [
            for row in state.BrokenRows() do
                ofRow state (Family.Holding(model.RowFamilies, row)) row
            for column in 0 .. model.VariableCount - 1 do
                let value = state[column]
                let whole = if model.IsInteger[column] then round value else value
                let nearest = whole |> min model.Upper[column] |> max model.Lower[column]

                if value <> nearest then
                    RowSlack(domains, column, -Numbers.Tidy(abs (value - nearest)))
        ]

    /// A solution's values in a model. Those of another model are matched by name, and what they lack is 0.
    let planIn (model: LinearModel) (solution: Solution) : Assignment =
        if obj.ReferenceEquals(model.VariableFamilies, solution.Model.VariableFamilies) then
            solution.Assignment
        else
            let keyOf (name: string) (indices: obj[]) =
                name :: [ for index in indices -> Family.Label("", [| index |]) ]

            let values =
                dict
                    [
                        for struct (name, indices, value) in solution.Nonzeros() -> keyOf name indices, value
                    ]

            let dense = Array.zeroCreate<float> model.VariableCount

            for family in model.VariableFamilies do
                for position in 0 .. family.Count - 1 do
                    values.TryGetValue(
                        keyOf family.Name (family.IndicesOf.Invoke position),
                        &dense[family.Start + position]
                    )
                    |> ignore

            Assignment.FromDense dense
