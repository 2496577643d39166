module internal Trap.Tests.SimplexTests

open System
open Expecto
open Google.OrTools.LinearSolver
open Trap.Engine

let private accuracy = 1e-6

/// A linear programme that the simplex method keeps its basis for, while the test changes it.
type private Programme =
    {
        Columns: GubColumns
        Matrix: ILpMatrix
        Simplex: DualSimplex
        /// Adds a row to a dense matrix, and moves a limit of a sparse one, as their owners do.
        ChangeRows: unit -> unit
    }

let private setsOf (columns: GubColumns) =
    [ for first, next in Array.pairwise columns.SetStarts -> [ first .. next - 1 ] ]

let private dot (first: float[]) (second: float[]) =
    Array.map2 (*) first second |> Array.sum

let private rowsOf (lp: Programme) =
    [|
        for row, limit in Array.indexed (lp.Matrix.Limits.ToArray()) ->
            Array.init lp.Columns.Count (fun column -> lp.Matrix.Entry(row, column)), limit
    |]

/// Half the programmes have small whole numbers, which make ties and degenerate bases.
let private drawNumber (random: Random) (isWhole: bool) =
    if isWhole then
        float (random.Next(-2, 4))
    else
        5.0 * random.NextDouble() - 2.0

/// One member of each set can take all of it, as the method requires.
let private drawBounds (random: Random) (columns: GubColumns) (chance: float) =
    for members in setsOf columns do
        if random.NextDouble() < chance then
            for column in members do
                columns.SetUpper(column, List.randomChoiceWith random [ 0.0; 0.25; 0.6; 1.0; 1.0 ])

            columns.SetUpper(List.randomChoiceWith random members, 1.0)

    for column in Array.last columns.SetStarts .. columns.Count - 1 do
        if random.NextDouble() < chance then
            columns.Lower[column] <- List.randomChoiceWith random [ 0.0; 0.0; 1.0; -2.0 ]
            columns.SetUpper(column, columns.Lower[column] + float (random.Next 4))

let private create (random: Random) (isWhole: bool) (isDense: bool) =
    let setStarts =
        Array.init (random.Next 7) (fun _ -> random.Next(1, 6)) |> Array.scan (+) 0

    let columns = GubColumns(setStarts, Array.last setStarts + random.Next(1, 12))
    drawBounds random columns 1.0

    let drawRow _ =
        Array.init columns.Count (fun _ -> if random.Next 2 = 0 then drawNumber random isWhole else 0.0)

    // A limit lies near the row's value in the middle of the bounds, so that it matters and can mostly be kept.
    let drawLimit (row: float[]) =
        let middle (column: int) =
            match columns.SetOf[column] with
            | -1 -> (columns.Lower[column] + columns.Upper[column]) / 2.0
            | set -> 1.0 / float (setStarts[set + 1] - setStarts[set])

        Math.Round(dot row (Array.init columns.Count middle))
        + drawNumber random isWhole

    let rows = Array.init (random.Next(1, 12)) drawRow
    let limits = Array.map drawLimit rows

    let matrix, changeRows =
        if isDense then
            let dense = DenseRows columns.Count
            let add (row: float[]) = dense.Add(row, drawLimit row)
            Array.iter add rows
            dense :> ILpMatrix, (fun () -> add (drawRow ()))
        else
            let lines = RowBuffer()

            for line in Array.transpose rows do
                Array.iteri (fun row entry -> lines.Add(row, entry)) line
                lines.EndRow(0.0, 0.0)

            let moveLimit (row: int) = limits[row] <- drawLimit rows[row]
            SparseColumns(lines.ToMatrix(), limits), (fun () -> moveLimit (random.Next rows.Length))

    {
        Columns = columns
        Matrix = matrix
        Simplex = DualSimplex(matrix, columns)
        ChangeRows = changeRows
    }

/// GLOP's least value of some costs within the bounds, the sets and some rows. None where nothing is feasible.
let private minimum (columns: GubColumns) (costs: float[]) (rows: (float[] * float)[]) =
    use solver = Solver.CreateSolver "GLOP"

    let variables =
        Array.init columns.Count (fun column -> solver.MakeNumVar(columns.Lower[column], columns.Upper[column], ""))

    for members in setsOf columns do
        let whole = solver.MakeConstraint(1.0, 1.0)

        members
        |> List.iter (fun column -> whole.SetCoefficient(variables[column], 1.0))

    for entries, limit in rows do
        let row = solver.MakeConstraint(-infinity, limit)
        Array.iter2 (fun variable entry -> row.SetCoefficient(variable, entry)) variables entries

    Array.iter2 (fun variable cost -> solver.Objective().SetCoefficient(variable, cost)) variables costs

    match solver.Solve() with
    | Solver.ResultStatus.OPTIMAL -> Some(solver.Objective().Value())
    | Solver.ResultStatus.INFEASIBLE -> None
    | status -> failtest $"GLOP ended as %O{status}"

/// The bound that the last solve's multipliers prove for some costs, as the method's callers compute it.
let private lagrangianBound (lp: Programme) (costs: float[]) =
    let rows = rowsOf lp

    let duals =
        [ for struct (row, multiplier) in lp.Simplex.Duals -> multiplier, rows[row] ]

    let priced =
        costs
        |> Array.mapi (fun column cost -> cost + List.sumBy (fun (y, (row: float[], _)) -> y * row[column]) duals)

    Option.get (minimum lp.Columns priced [||])
    - List.sumBy (fun (y, (_, limit)) -> y * limit) duals

let private expectFeasible (lp: Programme) context =
    let columns, values = lp.Columns, lp.Columns.Values

    let breaches =
        [
            for column, value in Array.indexed values do
                max (columns.Lower[column] - value) (value - columns.Upper[column])
            for members in setsOf columns do
                abs (List.sumBy (Array.get values) members - 1.0)
            for entries, limit in rowsOf lp do
                dot entries values - limit
        ]

    Expect.isLessThan (List.max breaches) accuracy $"%s{context}: the solution keeps every bound and row"

let private expectAsGlop (lp: Programme) context =
    let costs = lp.Columns.Costs
    let outcome = lp.Simplex.Solve(10_000, infinity)

    match minimum lp.Columns costs (rowsOf lp) with
    | Some optimum ->
        let expectOptimum value what =
            Expect.floatClose { absolute = accuracy; relative = 0.0 } value optimum $"%s{context}: %s{what}"

        Expect.equal outcome LpOutcome.Optimal context
        expectFeasible lp context
        expectOptimum lp.Simplex.Objective "the objective"
        expectOptimum (dot costs lp.Columns.Values) "the solution's cost"
        expectOptimum (lagrangianBound lp costs) "the multipliers' bound"
    | None ->
        Expect.equal outcome LpOutcome.Infeasible context
        Expect.isGreaterThan (lagrangianBound lp (Array.zeroCreate costs.Length)) 0.0 $"%s{context}: the Farkas ray"

    outcome

/// A cold solve, and then warm ones after new bounds, rows or costs, or after a solve that was cut short.
let private solveInTurn (seed: int) =
    let random, isWhole = Random seed, seed % 2 = 0
    let lp = create random isWhole (seed % 4 < 2)

    let drawCosts () =
        for column in 0 .. lp.Columns.Count - 1 do
            lp.Columns.Costs[column] <- drawNumber random isWhole

        lp.Simplex.Basis.Clear()

    [
        for turn in 0..7 do
            match (if turn = 0 then 0 else random.Next 5) with
            | 0 -> drawCosts ()
            | 1
            | 2 -> lp.ChangeRows()
            | _ -> drawBounds random lp.Columns 0.3

            if random.Next 4 = 0 then
                lp.Simplex.Solve(random.Next 3, infinity) |> ignore

            expectAsGlop lp $"seed %d{seed}, turn %d{turn}"
    ]

[<Tests>]
let tests =
    testList
        "search: simplex"
        [
            test "random linear programmes end as they do in GLOP, from cold and warm starts" {
                let outcomes = List.collect solveInTurn (Decomposed.seeds 120)

                for outcome in [ LpOutcome.Optimal; LpOutcome.Infeasible ] do
                    let count = outcomes |> List.filter ((=) outcome) |> List.length
                    Expect.isGreaterThan count (outcomes.Length / 10) $"%O{outcome} is common among them"
            }
        ]
