/// The front of any small model, without a solver. The variables get their values one by one, and assignments that
/// leave the same sums in the unfinished rows are merged. It shares no code with the engine's algorithms.
///
/// A continuous variable takes only its bounds and the values at which one of its rows is tight. That is exact for one
/// that records a load or a cost, and for the level and the tails of a CVaR. A continuous front is only sampled.
module internal Trap.Tests.DynamicProgramme

open System
open System.Collections.Generic
open System.Runtime.InteropServices
open Trap.Engine

type private Row =
    {
        Terms: (int * float) array
        Lower: float
        Upper: float
    }

/// What one row asks of the variable at hand.
type private Demand =
    {
        /// The place of the row's sum so far; -1 where the row begins here.
        Sum: int
        Coefficient: float
        Sides: float list
        /// The row's limits, less what its later variables can add.
        Least: float
        Most: float
    }

let private sameSums =
    { new IEqualityComparer<float array> with
        member _.Equals(first, second) =
            ReadOnlySpan(first).SequenceEqual(ReadOnlySpan second)

        member _.GetHashCode sums =
            let mutable hash = HashCode()
            hash.AddBytes(MemoryMarshal.AsBytes(ReadOnlySpan sums))
            hash.ToHashCode()
    }

let private rowsOf (model: LinearModel) : Row array =
    Array.init model.RowCount (fun row ->
        {
            Terms =
                Array.zip (model.Rows.Indices(row).ToArray()) (model.Rows.Values(row).ToArray())
                |> Array.filter (fun (_, coefficient) -> coefficient <> 0.0)
            Lower = model.RowLower[row]
            Upper = model.RowUpper[row]
        })

let private coefficientIn (terms: (int * float) array) (variable: int) : float =
    terms |> Array.sumBy (fun (own, value) -> if own = variable then value else 0.0)

/// Period by period and job by job, so that few rows are unfinished at a time. A continuous variable follows the
/// integer ones of its rows. Those that share a row come last, a level before its tails.
let private orderOf (model: LinearModel) (rows: Row array) : int list =
    let placeOf variable =
        let family = Family.Holding(model.VariableFamilies, variable)
        let indices = family.IndicesOf.Invoke(variable - family.Start)

        let index (number: 'T -> int) =
            Linq.Enumerable.OfType<'T> indices
            |> Seq.map number
            |> Seq.fold min Int32.MaxValue

        [
            index (fun (t: Period) -> t.Index)
            index (fun (j: Job) -> j.Index)
            index (fun (k: Machine) -> k.Index)
            variable
        ]

    let rank variable =
        let own = rows |> Array.filter (fun row -> coefficientIn row.Terms variable <> 0.0)

        let integer, continuous =
            own
            |> Array.collect (_.Terms >> Array.map fst)
            |> Array.distinct
            |> Array.partition (Array.get model.IsInteger)

        if model.IsInteger[variable] then
            false, placeOf variable, 0
        elif continuous.Length > 1 then
            true, [], -own.Length
        else
            false, integer |> Array.map placeOf |> Array.fold max [], 1

    List.sortBy rank [ 0 .. model.VariableCount - 1 ]

/// The limits on one term of a row that some other terms leave, with room for the rounding of a sum of doubles.
let private roomIn (row: Row) (others: (int * float) array) (bounds: (float * float) array) : float * float =
    let reach pick =
        others
        |> Array.sumBy (fun (variable, value) -> pick (value * fst bounds[variable]) (value * snd bounds[variable]))

    let slack side = 1e-8 + 1e-14 * abs side
    row.Lower - slack row.Lower - reach max, row.Upper + slack row.Upper - reach min

let private narrow (lower: float, upper: float) (least: float, most: float) (coefficient: float) : float * float =
    let first, second = least / coefficient, most / coefficient
    max lower (min first second), min upper (max first second)

/// An integer variable without an upper bound gets the one that its rows imply.
let private boundsOf (model: LinearModel) (rows: Row array) : (float * float) array =
    let bounds = Array.zip model.Lower model.Upper

    for row in Array.append rows rows do
        for variable, coefficient in row.Terms do
            if model.IsInteger[variable] && Double.IsInfinity(snd bounds[variable]) then
                let others = row.Terms |> Array.filter (fst >> (<>) variable)
                bounds[variable] <- narrow bounds[variable] (roomIn row others bounds) coefficient

    bounds

let private keepUnbeaten (front: List<float array>) (point: float array) : unit =
    let isAsGood = Array.forall2 (fun (own: float) other -> own <= other)

    if not (front.Exists(fun other -> isAsGood other point)) then
        front.RemoveAll(fun other -> isAsGood point other) |> ignore
        front.Add point

let private sumAt (sums: float array) (place: int) : float = if place < 0 then 0.0 else sums[place]

let private valuesOf (isInteger: bool) (bounds: float * float) (demands: Demand list) (sums: float array) : float list =
    let within range demand =
        let sum = sumAt sums demand.Sum
        narrow range (demand.Least - sum, demand.Most - sum) demand.Coefficient

    let tight demand =
        [
            for side in demand.Sides -> (side - sumAt sums demand.Sum) / demand.Coefficient
        ]

    let least, most = List.fold within bounds demands

    if not isInteger then
        fst bounds :: snd bounds :: List.collect tight demands
        |> List.filter (fun value -> Double.IsFinite value && least <= value && value <= most)
    elif least > most then
        []
    else
        [
            for value in Checked.int (ceil least) .. Checked.int (floor most) -> float value
        ]

let private frontWithin (model: LinearModel) (rows: Row array) (order: int list) (bounds: (float * float) array) =
    let isDone = Array.create model.VariableCount false

    let laterIn row =
        rows[row].Terms |> Array.filter (fun (variable, _) -> not isDone[variable])

    let assign (unfinished: int array, states: Dictionary<float array, List<float array>>) variable =
        isDone[variable] <- true
        let share row = coefficientIn rows[row].Terms variable
        let placeOf row = Array.IndexOf(unfinished, row)

        let own =
            model.Columns.Indices(variable).ToArray()
            |> Array.filter (fun row -> share row <> 0.0)

        let demands =
            [
                for row in own do
                    let least, most = roomIn rows[row] (laterIn row) bounds

                    {
                        Sum = placeOf row
                        Coefficient = share row
                        Sides = [ rows[row].Lower; rows[row].Upper ]
                        Least = least
                        Most = most
                    }
            ]

        let stillOpen =
            Array.append unfinished own
            |> Array.distinct
            |> Array.filter (laterIn >> Array.isEmpty >> not)

        let places, shares = Array.map placeOf stillOpen, Array.map share stillOpen

        let costs =
            [|
                for goal in model.Objectives ->
                    goal.Sign * coefficientIn (Array.zip goal.Columns goal.Coefficients) variable
            |]

        let next = Dictionary sameSums

        for KeyValue(sums, front) in states do
            for value in valuesOf model.IsInteger[variable] bounds[variable] demands sums do
                let added place coefficient =
                    Math.Round(sumAt sums place + coefficient * value, 10) + 0.0

                let key = Array.map2 added places shares
                next.TryAdd(key, List()) |> ignore

                for point in front do
                    keepUnbeaten next[key] (Array.map2 (fun sum cost -> sum + cost * value) point costs)

        stillOpen, next

    let start = Dictionary sameSums

    let isBroken row =
        Array.isEmpty row.Terms && (row.Lower > 0.0 || row.Upper < 0.0)

    if not (Array.exists isBroken rows) then
        start[[||]] <- List [ [| for goal in model.Objectives -> goal.Sign * goal.Constant |] ]

    let _, ends = List.fold assign ([||], start) order
    ends.Values |> Seq.collect id |> Seq.map List.ofArray |> Seq.sort |> List.ofSeq

/// The undominated values of a model, all minimised and with their constants.
let front (model: LinearModel) : float list list =
    let rows = rowsOf model
    frontWithin model rows (orderOf model rows) (boundsOf model rows)

/// The same with the integer variables fixed as in a solution. There are none where it breaks a row.
let valuesOfDecisions (model: LinearModel) : Solution -> float list list =
    let rows = rowsOf model
    let order = orderOf model rows

    fun solution ->
        let fix variable (lower: float, upper: float) =
            if model.IsInteger[variable] then
                max lower solution[variable], min upper solution[variable]
            else
                lower, upper

        frontWithin model rows order (Array.zip model.Lower model.Upper |> Array.mapi fix)
