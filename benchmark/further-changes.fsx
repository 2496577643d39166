// Twenty changes that a factory might ask for, written with the engine in view. The suite further-changes runs
// each on a GKN instance, by --set kind=NAME.
#r "../.build/Trap.Engine.dll"
#r "../.build/Trap.Dsl.dll"

open Trap.Engine
open Trap.Dsl

let kind = Setting.text "kind" "overtime" "the change"

let build (input: Input) : Model =
    let factory = input.Factory
    let trap = Trap.declare factory
    let slots = Seq.allPairs factory.Machines factory.Periods
    let last = Seq.last factory.Periods
    let newRoutes = factory.Routes |> Seq.filter (fun route -> not route.Qualified)

    let group (first: int) =
        factory.Machines |> Seq.skip first |> Seq.truncate 10

    let steps = Seq.pairwise factory.Periods
    let add (rows: Constraints) = Model.add rows trap.Robust

    let withRoom (room: Machine -> Period -> Expr) =
        trap.Robust
        |> Model.replace (constraints "2d" { for k, t in slots -> trap.Load(k, t) <== trap.Allowance(k, t) + room k t })

    match input.Get kind with
    | "overtime" ->
        let hours = variables2 "overtime" (ContinuousBetween(0.0, 100.0)) slots

        withRoom (fun k t -> hours[k, t])
        |> Model.addToScenarios (0.02 * sum (hours[All, All]))
    | "second-shift" ->
        let shift = variables2 "shift" Binary slots

        withRoom (fun k t -> 0.3 * factory.Capacity(k, t) * shift[k, t])
        |> Model.addToScenarios (3 * sum (shift[All, All]))
    | "trial-runs" -> withRoom (fun k t -> -40 * sum (trap.Z[All, k, t]))
    | "subcontract" ->
        let bought = variables2 "bought" Integer trap.Demanded

        trap.Robust
        |> Model.replace (
            constraints "2a" {
                for j, t in trap.Demanded -> sum (trap.X[j, All, t]) + bought[j, t] == factory.Demand(j, t)
            }
        )
        |> Model.addToScenarios (0.2 * sum (bought[All, All]))
    | "jobs-per-machine" -> add (constraints "few jobs" { for k, t in slots -> sum (trap.S[All, k, t]) <== 25 })
    | "machines-per-job" ->
        let used =
            variables2 "used" Binary (factory.Routes |> Seq.map (fun route -> route.Job, route.Machine))

        add (constraints "used" { for j, k, t in trap.S.Keys -> trap.S[j, k, t] <== used[j, k] })
        |> Model.add (constraints "few machines" { for j in factory.Jobs -> sum (used[j, All]) <== 3 })
    | "close-machines" ->
        let running = variables "running" Binary factory.Machines

        add (constraints "running" { for k, t in slots -> trap.Load(k, t) <== factory.Capacity(k, t) * running[k] })
        |> Model.addToScenarios (0.2 * sum (running[All]))
    | "changeover-cost" ->
        let pairs = steps |> Seq.map (fun (before, t) -> t, before) |> dict

        let isDue (j: Job) (t: Period) =
            pairs.ContainsKey t && factory.Demand(j, pairs[t]) > 0

        let moved =
            variables3 "moved" Binary (trap.S.Keys |> Seq.filter (fun (j, _, t) -> isDue j t))

        add (
            constraints "moved" {
                for j, k, t in moved.Keys -> trap.S[j, k, t] - trap.S[j, k, pairs[t]] <== moved[j, k, t]
            }
        )
        |> Model.addToScenarios (0.05 * sum (moved[All, All, All]))
    | "smooth-load" ->
        add (
            constraints "smooth" {
                for k in group 20 do
                    for before, t in steps -> trap.Load(k, t) - trap.Load(k, before) <== 0.4 * factory.Capacity(k, t)
            }
        )
    | "least-load" ->
        let busy = trap.Demanded |> Seq.map snd |> Seq.distinct

        add (
            constraints "least" {
                for k, t in Seq.allPairs (group 30) busy -> trap.Load(k, t) >== 0.1 * factory.Capacity(k, t)
            }
        )
    | "operators" ->
        add (constraints "team" { for t in factory.Periods -> sum [ for k in group 40 -> trap.Load(k, t) ] <== 6000 })
    | "energy-cap" ->
        let used (t: Period) =
            sum
                [
                    for k in factory.Machines -> (1.0 + 0.1 * float (k.Index % 4)) * trap.Load(k, t)
                ]

        let least (j: Job) (t: Period) =
            float (factory.Demand(j, t))
            * (factory.RoutesOf j |> Seq.map _.Hours |> Seq.min)

        let cap (t: Period) =
            1.17 * (factory.Jobs |> Seq.sumBy (fun j -> least j t))

        add (constraints "energy" { for t in factory.Periods -> used t <== cap t })
    | "peak" ->
        let peak = variable "peak" Continuous

        add (constraints "peak" { for t in factory.Periods -> trap.N[t] <== peak })
        |> Model.replaceObjective "excess" peak
    | "hours-over" ->
        let over = variables2 "over" Continuous slots

        add (
            constraints "over" {
                for k, t in slots -> trap.Load(k, t) - factory.Threshold k * factory.Capacity(k, t) <== over[k, t]
            }
        )
        |> Model.replaceObjective "excess" (0.001 * sum (over[All, All]))
    | "count-too" -> trap.Robust |> Model.minimise "count" (sum (trap.Z[All, All, All]))
    | "discount" ->
        let present (scenario: string) =
            sum [ for t in factory.Periods -> 0.97 ** float t.Index * trap.Cost(scenario, t) ]

        factory.Scenarios
        |> Seq.fold (fun model q -> Model.replaceObjective q (present q) model) trap.Robust
    | "expiry" ->
        let recent (route: Route) (t: Period) =
            sum (trap.Z[route.Job, route.Machine, All].Where(fun u -> u.Index <= t.Index && u.Index > t.Index - 4))

        trap.Robust
        |> Model.replace (
            constraints "2e" {
                for route, t in trap.Work do
                    if not route.Qualified then
                        recent route t >== trap.S[route.Job, route.Machine, t]
            }
        )
    | "learning" ->
        add (
            constraints "first lot" {
                for route, t in trap.Work do
                    if not route.Qualified then
                        let demand = float (factory.Demand(route.Job, t))

                        trap.X[route.Job, route.Machine, t]
                        <== demand - 0.5 * demand * trap.Z[route.Job, route.Machine, t]
            }
        )
    | "tool-wear" ->
        let onNew =
            sum [ for route in newRoutes -> sum (trap.X[route.Job, route.Machine, All]) ]

        trap.Robust |> Model.addToScenarios (0.01 * onNew)
    | "one-site" ->
        let onGroup (j: Job) =
            sum [ for k in group 60 -> trap.QualifiedBy(j, k, last) ]

        let given (j: Job) =
            group 60
            |> Seq.filter (fun k ->
                factory.RoutesOf j
                |> Seq.exists (fun route -> route.Machine = k && route.Qualified))

        add (constraints "one site" { for j in factory.Jobs -> onGroup j <== max 1 (Seq.length (given j)) })
    | other -> failwith $"There is no change \"%s{other}\"."

Variant.run (Variant.define "Further ordinary changes." [ kind ] build)
