/// The paper's model, with each row written in one of the ways that mean the same.
module internal Trap.Tests.Spellings

open System
open Trap.Dsl
open Trap.Engine

/// The sum of the terms is at most the limit, or equal to it.
type private Row =
    {
        Terms: Expr list
        Limit: float
        IsEquation: bool
        /// A number that an analyst might divide it by, such as its demand or its capacity.
        Size: float
    }

let private atMost (limit: float) (terms: Expr list) =
    {
        Terms = terms
        Limit = limit
        IsEquation = false
        Size = limit
    }

let private exactly (limit: float) (terms: Expr list) =
    { atMost limit terms with
        IsEquation = true
    }

let private toss (random: Random) = random.Next 2 = 0

/// Scales a row, shuffles its terms, moves some of them across, and may exchange its sides.
let private write (random: Random) (row: Row) : Constraint =
    let divisor =
        List.randomChoiceWith random [ 1.0; 0.5; 3.0; 0.01; 7.0; 1000.0; (if row.Size > 0.0 then row.Size else 1.0) ]

    let kept, moved =
        Expr.Of(-row.Limit) :: row.Terms
        |> List.randomShuffleWith random
        |> List.partition (fun _ -> toss random)

    let left, right = sum kept / divisor, -(sum moved) / divisor

    match row.IsEquation, toss random with
    | true, true -> left == right
    | true, false -> right == left
    | false, true -> left <== right
    | false, false -> right >== left

let private sidesOf (random: Random) (row: Row) : Row list =
    if row.IsEquation && toss random then
        let opposite = atMost -row.Limit [ for term in row.Terms -> -term ]

        [ { row with IsEquation = false }; { opposite with Size = row.Size } ]
        |> List.randomShuffleWith random
    else
        [ row ]

let private family (random: Random) (name: string, rows: Row list) : Constraints =
    let written = rows |> List.collect (sidesOf random) |> List.map (write random)
    constraints name { for place in 0 .. written.Length - 1 -> written[place] }

let private capacityRows (trap: TrapModel) (namesLoad: bool) =
    let factory = trap.Factory
    let places = List.ofSeq (Seq.allPairs factory.Machines factory.Periods)
    let load = variables2 "load" Continuous places

    let hours (k: Machine) (t: Period) =
        [
            for route, period in trap.Work do
                if route.Machine = k && period = t then
                    route.Hours * trap.X[route.Job, k, t]
        ]

    let capacityRow (k: Machine, t: Period) =
        let capacity = factory.Capacity(k, t)
        let used = if namesLoad then [ load[k, t] ] else hours k t

        { atMost (capacity * factory.Threshold k) (-capacity * trap.N[t] :: used) with
            Size = capacity
        }

    [
        "2d", List.map capacityRow places
        "2d limit", [ for k, t in places -> atMost (1.0 - factory.Threshold k) [ trap.N[t] ] ]
        if namesLoad then
            "load", [ for k, t in places -> exactly 0.0 (-load[k, t] :: hours k t) ]
    ]

let private assignmentRows (trap: TrapModel) =
    let factory = trap.Factory

    let onRoutes (variable: Variables<Job, Machine, Period>) (j: Job) (t: Period) =
        [ for route in factory.RoutesOf j -> variable[j, route.Machine, t] ]

    let link (route: Route, t: Period) =
        let j, k, most = route.Job, route.Machine, float (factory.MostPieces(route, t))

        { atMost 0.0 [ trap.X[j, k, t]; -most * trap.S[j, k, t] ] with
            Size = most
        }

    let gate (route: Route, t: Period) =
        let j, k = route.Job, route.Machine

        atMost
            0.0
            (trap.S[j, k, t]
             :: [
                 for earlier in Seq.take (t.Index + 1) factory.Periods -> -trap.Z[j, k, earlier]
             ])

    let candidates = factory.Routes |> Seq.filter (fun route -> not route.Qualified)

    let fewAtOnce (t: Period) =
        atMost factory.Gamma [ for route in candidates -> trap.Z[route.Job, route.Machine, t] ]

    [
        "2a",
        [
            for j, t in trap.Demanded -> exactly (factory.Demand(j, t)) (onRoutes trap.X j t)
        ]
        "2b", [ for work in trap.Work -> link work ]
        "2c", [ for j, t in trap.Demanded -> atMost factory.Tau (onRoutes trap.S j t) ]
        "2e",
        trap.Work
        |> Seq.filter (fun (route, _) -> not route.Qualified)
        |> Seq.map gate
        |> List.ofSeq
        "2f", [ for t in factory.Periods -> fewAtOnce t ]
    ]

/// The domains (2g)-(2j) once more, as rows.
let private domainRows (trap: TrapModel) =
    let binary (variable: Variables<Job, Machine, Period>) =
        [
            for j, k, t in variable.Keys do
                atMost 1.0 [ variable[j, k, t] ]
                atMost 0.0 [ -variable[j, k, t] ]
        ]

    [
        "domain of x", [ for j, k, t in trap.X.Keys -> atMost 0.0 [ -trap.X[j, k, t] ] ]
        "domain of s", binary trap.S
        "domain of z", binary trap.Z
        "domain of n", [ for t in trap.Factory.Periods -> atMost 0.0 [ -trap.N[t] ] ]
    ]

/// The same model as Trap.robust gives, with its families in any order.
let respell (seed: int) (factory: Factory) : Model =
    let random, trap = Random seed, Trap.declare factory
    let declared = [ "2a"; "2b"; "2c"; "2d"; "2d limit"; "2e"; "2f" ]
    let bare = List.foldBack Model.remove declared trap.Robust

    assignmentRows trap
    @ capacityRows trap (toss random)
    @ List.filter (fun _ -> random.Next 4 = 0) (domainRows trap)
    |> List.randomShuffleWith random
    |> List.fold (fun model rows -> Model.add (family random rows) model) bare
