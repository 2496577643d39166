/// Changes to a factory's model that spell a rule in another way, or add variables beside the qualifications.
module internal Trap.Tests.Auxiliaries

open System
open Trap.Dsl
open Trap.Engine

let private candidatesOf (trap: TrapModel) =
    [
        for route in trap.Factory.Routes do
            if not route.Qualified then
                route
    ]

let private qualifications (trap: TrapModel) (route: Route) =
    sum trap.Z[route.Job, route.Machine, All]

let private plus (trap: TrapModel) (extra: Expr) (model: Model) =
    Seq.fold (fun model q -> Model.replaceObjective q (trap.Cost q + extra) model) model trap.Factory.Scenarios

/// A part's fixture on a machine is paid once, for all of the part's jobs.
let fixtures (partOf: Job -> string) (priceOn: Machine -> float) (trap: TrapModel) =
    let routes = candidatesOf trap

    let fixture =
        variables2 "fixture" Binary (List.distinct [ for r in routes -> partOf r.Job, r.Machine ])

    let needs =
        constraints "fixture" {
            for j, k in [ for r in routes -> r.Job, r.Machine ] -> sum trap.Z[j, k, All] <== fixture[partOf j, k]
        }

    Model.add needs
    >> plus trap (sum [ for part, k in fixture.Keys -> priceOn k * fixture[part, k] ])

/// At most so many qualifications reach their worst cost, in the dual form of Bertsimas and Sim.
let overruns (budget: int) (trap: TrapModel) =
    let level = variable "level" Continuous

    let each =
        variables2 "each" Continuous [ for r in candidatesOf trap -> r.Job, r.Machine ]

    let nominal, worst = trap.Costs "nominal", trap.Costs "worst"

    let covers =
        constraints "overrun" {
            for j, k in each.Keys -> each[j, k] + level >== (worst[j, k] - nominal[j, k]) * sum trap.Z[j, k, All]
        }

    Model.add covers
    >> Model.replaceObjective "worst" (trap.Cost "nominal" + budget * level + sum each[All, All])

/// (2e) as a big-M row on the amounts or the switches, of one period or of all so far. Some M limit the work too.
let private bigM (random: Random) (trap: TrapModel) =
    let spelling, tightShare =
        random.Next 3, List.randomChoiceWith random [ 0.0; 0.0; 0.3 ]

    let row (route: Route, t: Period) =
        let j, k = route.Job, route.Machine
        let soFar (period: Period) = period.Index <= t.Index

        let work =
            [
                trap.X[j, k, t]
                sum (trap.X[j, k, All].Where soFar)
                sum (trap.S[j, k, All].Where soFar)
            ]

        let most = if random.NextDouble() < tightShare then 2 else 20
        work[spelling] <== most * sum (trap.Z[j, k, All].Where soFar)

    let rows =
        [
            for route, t in trap.Work do
                if not route.Qualified then
                    row (route, t)
        ]

    Model.replace (constraints "2e" { for row in rows -> row })

/// A tool is bought for a route or for a part on a machine, and the qualifications or the work need it.
let private tools (random: Random) (trap: TrapModel) =
    let routes = candidatesOf trap
    let ofRoute = variables2 "tool" Binary [ for r in routes -> r.Job, r.Machine ]

    let ofPart =
        variables2 "jig" Binary (List.distinct [ for r in routes -> string (r.Job.Index / 2), r.Machine ])

    let isOfPart, spelling = random.Next 2 = 0, random.Next 3

    let toolOf (r: Route) =
        if isOfPart then
            ofPart[string (r.Job.Index / 2), r.Machine]
        else
            ofRoute[r.Job, r.Machine]

    let rows =
        [
            for r in routes do
                match spelling with
                | 0 -> qualifications trap r <== toolOf r
                | 1 -> sum trap.X[r.Job, r.Machine, All] <== 20 * toolOf r
                | _ -> sum trap.S[r.Job, r.Machine, All] <== 3 * toolOf r
        ]

    let price = sum [ for r in routes -> float (random.Next 3) * toolOf r ]
    Model.add (constraints "tool" { for row in rows -> row }) >> plus trap price

/// A route takes work only if it was set up in the period before.
let private warmUp (random: Random) (trap: TrapModel) =
    let keys = Collections.Generic.HashSet trap.X.Keys

    let rows =
        [
            for j, k, t in trap.X.Keys do
                if
                    t.Index > 0
                    && keys.Contains((j, k, trap.Factory.Periods[t.Index - 1]))
                    && random.Next 2 = 0
                then
                    trap.X[j, k, t] <== 5 * trap.S[j, k, trap.Factory.Periods[t.Index - 1]]
        ]

    Model.add (constraints "warm up" { for row in rows -> row })

/// From one period to the next, a job starts on at most so many further machines.
let steadyRouting (most: int) (trap: TrapModel) =
    let before (t: Period) = trap.Factory.Periods[t.Index - 1]

    let starts =
        variables3
            "starts"
            Binary
            [
                for j, k, t in trap.S.Keys do
                    if t.Index > 0 && trap.S.Contains(j, k, before t) then
                        j, k, t
            ]

    let records =
        constraints "start" {
            for j, k, t in starts.Keys -> starts[j, k, t] >== trap.S[j, k, t] - trap.S[j, k, before t]
        }

    Model.add records
    >> Model.add (constraints "steady" { for j, t in trap.Demanded -> sum starts[j, All, t] <== most })

/// Over the whole horizon a job uses at most so many machines.
let fewMachines (most: int) (trap: TrapModel) =
    let used =
        variables2 "used" Binary [ for r in trap.Factory.Routes -> r.Job, r.Machine ]

    Model.add (constraints "used" { for j, k, t in trap.S.Keys -> trap.S[j, k, t] <== used[j, k] })
    >> Model.add (constraints "few" { for j in trap.Factory.Jobs -> sum used[j, All] <== most })

/// Each piece on a new route costs something, or each period in which such a route is in use.
let wear (isByPiece: bool) (trap: TrapModel) =
    let work = if isByPiece then trap.X else trap.S
    plus trap (0.5 * sum [ for r in candidatesOf trap -> sum work[r.Job, r.Machine, All] ])

/// The robust model with one or two of these changes.
let change (seed: int) (factory: Factory) =
    let random, trap = Random(seed * 13 + 5), Trap.declare factory
    let prices = [ for _ in factory.Machines -> float (random.Next(1, 4)) ]

    let first =
        match seed % 9 with
        | 0 -> bigM random trap
        | 1 -> fixtures (fun job -> string (job.Index / 2)) (fun machine -> prices[machine.Index]) trap
        | 2 -> overruns (random.Next(1, 3)) trap
        | 3 -> tools random trap
        | 4 -> steadyRouting (random.Next 2) trap
        | 5 -> fewMachines (random.Next(1, 3)) trap
        | 6
        | 7 -> wear (seed % 9 = 6) trap
        | _ -> warmUp random trap

    let second =
        if seed % 9 > 0 && random.Next 3 = 0 then
            bigM random trap
        else
            id

    trap.Robust |> first |> second
