/// Small factories, and changes to their models that a decomposition cannot read or that strain its arithmetic.
module internal Trap.Tests.Rules

open System
open Trap.Dsl
open Trap.Engine

/// A change to a factory's model, drawn at random.
type Rule = Random -> TrapModel -> Model -> Model

let pick (random: Random) (items: 'T list) : 'T = List.randomChoiceWith random items

/// One with two periods, few enough routes for any rule to be enumerated, and a choice of plans.
let smallFactory (random: Random) : Factory =
    let suits (factory: Factory) =
        factory.Periods.Count = 2
        && factory.Routes.Count <= 8
        && (BruteForce.efficientPoints factory).Length > 2

    Seq.initInfinite (fun _ -> TinyFactories.create (random.Next()))
    |> Seq.find suits

/// A large job has more old machines than τ lets it use, and fits only just or not at all without a new one.
let tightFactory (random: Random) : Factory =
    let tau = random.Next(1, 4)
    let jobs = List.init (random.Next(2, 5)) (fun j -> Job($"J%d{j}", j))
    let machines = List.init (5 + tau) (fun k -> Machine($"M%d{k}", k))
    let home, spare, small, large = machines[0], machines[1], machines[2], machines[3]
    let oldHours = random.Next(3, 6)
    let pieces = tau * oldHours + random.Next(-1, 3)

    let candidate job machine (hours: int) (cost: int) =
        Route(job, machine, float hours, false, [| float cost; float (cost + random.Next(cost + 1)) |])

    let routes =
        [
            for old in machines[4..] do
                Route(jobs[0], old, 1.0, true, [||])

            candidate jobs[0] small 1 1
            candidate jobs[0] large 1 (random.Next(5, 60))

            for job in jobs.Tail do
                Route(job, home, float (1 <<< job.Index), true, [||])
                candidate job spare (1 <<< job.Index) (random.Next(1, 11) <<< job.Index)
        ]

    let hours =
        [ 16; 200; oldHours + random.Next 3; 40 ] @ List.replicate (tau + 1) oldHours

    Factory(
        jobs,
        machines,
        [ Period("1", 0) ],
        [ "nominal"; "worst" ],
        routes,
        Array2D.init jobs.Length 1 (fun j _ -> if j = 0 then pieces else 1),
        Array2D.init machines.Length 1 (fun k _ -> float hours[k]),
        Array.create machines.Length 0.2
    )
        .WithTau(tau)

/// Each cost is one of a few round sums up to the size, and up to two cents more.
let withNearTies (random: Random) (size: float) (factory: Factory) : Factory =
    let redraw (route: Route) =
        let costs =
            [| for _ in route.Costs -> LargeNumberModels.nearlyTied random (100.0 * size) |]

        Route(route.Job, route.Machine, route.Hours, route.Qualified, Array.sort costs)

    factory.WithRoutes(Seq.map redraw factory.Routes)

/// Makes room in (2b) for more pieces than are demanded.
let private meeting (trap: TrapModel) (demand: Job -> Period -> Constraint) : Model -> Model =
    let room =
        constraints "2b" {
            for j, k, t in trap.X.Keys -> trap.X[j, k, t] <== (trap.Factory.Demand(j, t) + 1) * trap.S[j, k, t]
        }

    Model.replace (constraints "2a" { for j, t in trap.Demanded -> demand j t })
    >> Model.replace room

let yields: Rule =
    fun random trap ->
        let share = pick random [ 0.5; 0.8; 0.95 ]

        let good (route: Route) (t: Period) =
            (if route.Qualified then 1.0 else share) * trap.X[route.Job, route.Machine, t]

        meeting trap (fun j t ->
            sum [ for route in trap.Factory.RoutesOf j -> good route t ]
            >== trap.Factory.Demand(j, t))

let pallets: Rule =
    fun random trap ->
        let size = random.Next(2, 4)

        let keys =
            [
                for route, t in trap.Work do
                    if not route.Qualified then
                        route.Job, route.Machine, t
            ]

        let full = variables3 "pallets" Integer keys
        Model.add (constraints "pallets" { for j, k, t in keys -> trap.X[j, k, t] == size * full[j, k, t] })

/// A piece of the first period may be made in the second, at a price.
let backlog: Rule =
    fun random trap ->
        let isSteady j =
            trap.Factory.Periods |> Seq.forall (fun t -> trap.Factory.Demand(j, t) > 0)

        let late =
            variables2 "late" Binary (trap.Demanded |> Seq.filter (fun (j, t) -> isSteady j && t.Index = 0))

        let put (j: Job) (t: Period) = (1 - 2 * t.Index) * sum late[j, All]

        meeting trap (fun j t -> sum trap.X[j, All, t] + put j t == trap.Factory.Demand(j, t))
        >> Model.addToScenarios (pick random [ 0.0; 0.5; 2.0 ] * sum late[All, All])

let acrossPeriods: Rule =
    fun random trap ->
        let first, second, spelling =
            trap.Factory.Periods[0], trap.Factory.Periods[1], random.Next 3

        let row (j: Job) (k: Machine) =
            match spelling with
            | 0 -> trap.S[j, k, first] == trap.S[j, k, second]
            | 1 -> trap.X[j, k, second] <== trap.X[j, k, first] + 1
            | _ -> sum trap.X[j, k, All] <== 4

        Model.add (
            constraints "across periods" {
                for j, k, t in trap.X.Keys do
                    if t = first && trap.X.Contains(j, k, second) then
                        row j k
            }
        )

let private underCeiling (random: Random) (trap: TrapModel) : Model -> Model =
    let most = pick random [ 0.2; 0.3; 0.5 ]

    Model.removeObjective "excess"
    >> Model.add (constraints "ceiling" { for t in trap.Factory.Periods -> trap.N[t] <== most })

/// The costs alone count, or the excess under a budget, or one cost.
let fewerObjectives: Rule =
    fun random trap ->
        let budget =
            0.5 * (trap.Factory.Routes |> Seq.sumBy (_.Costs >> Seq.truncate 1 >> Seq.sum))

        match random.Next 3 with
        | 0 -> underCeiling random trap
        | 1 -> underCeiling random trap >> Model.removeObjective "worst"
        | _ ->
            Model.removeObjective "worst"
            >> Model.removeObjective "nominal"
            >> Model.add (constraints "budget" { trap.Cost "nominal" <== budget })

let constants: Rule =
    fun random trap ->
        Model.addToScenarios (Expr.Of(pick random [ -7.25; 0.1; 12.0; 1e6; -1e6 ]))
        >> Model.replaceObjective "excess" (trap.Excess + pick random [ 0.0; -0.3; 1000.0 ])

/// A variable without an upper bound records a cost. It counts in no objective, or in place of that cost.
let recordedSpend: Rule =
    fun random trap ->
        let spend, scenario =
            variable "spend" Continuous, pick random [ "nominal"; "worst" ]

        Model.add (constraints "spend" { trap.Cost scenario <== spend })
        >> pick random [ id; Model.replaceObjective scenario spend ]

/// In place of the worst case, the mean of the two dearest of five sampled costs.
let valueAtRisk: Rule =
    fun random trap ->
        let sample () =
            sum
                [
                    for route in Schedules.candidates trap.Factory ->
                        route.Costs[random.Next 2] * sum trap.Z[route.Job, route.Machine, All]
                ]

        let costs = List.init 5 (fun _ -> sample ())
        let level, tail = variable "level" Continuous, variables "tail" Continuous [ 0..4 ]

        Model.add (constraints "tail" { for i in 0..4 -> costs[i] - level <== tail[i] })
        >> Model.replaceObjective "worst" (level + sum tail[All] / 2.0)
