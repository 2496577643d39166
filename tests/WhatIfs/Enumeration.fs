/// The right answers to what-ifs on tiny factories, from the brute force of the plain problem.
module internal Trap.Tests.Enumeration

open System
open Trap.Engine

/// The least excess of one period when just these routes are qualified besides today's; None where nothing fits.
let private leastExcessIn (factory: Factory) (period: Period) (opened: Route list) : float option =
    let routes =
        [
            for r in factory.Routes do
                if r.Qualified || List.contains r opened then
                    Route(r.Job, r.Machine, r.Hours, true, [||])
        ]

    factory.WithRoutes(routes).WithDemand(fun j t -> if t = period then factory.Demand(j, t) else 0)
    |> BruteForce.efficientPoints
    |> List.tryHead
    |> Option.map List.head

/// Gives the excess and the costs of a schedule of qualifications, or None where it is infeasible.
let scorer (factory: Factory) : (Route * Period) list -> float list option =
    let known = Collections.Generic.Dictionary<string, float option>()

    let excessIn (schedule: (Route * Period) list) (period: Period) =
        let opened =
            [
                for route, due in schedule do
                    if due.Index <= period.Index then
                        route
            ]

        let key =
            String.Join(' ', period.Name :: [ for route in opened -> $"%O{route.Job}/%O{route.Machine}" ])

        if not (known.ContainsKey key) then
            known[key] <- leastExcessIn factory period opened

        known[key]

    fun schedule ->
        let excesses = [ for period in factory.Periods -> excessIn schedule period ]

        let obeysGamma =
            schedule
            |> List.countBy snd
            |> List.forall (fun (_, count) -> count <= factory.Gamma)

        let costs =
            List.init factory.Scenarios.Count (fun q -> schedule |> List.sumBy (fun (route, _) -> route.Costs[q]))

        if obeysGamma && List.forall Option.isSome excesses then
            Some(List.sumBy Option.get excesses :: costs)
        else
            None

let candidates (factory: Factory) : Route list =
    factory.Routes |> Seq.filter (_.Qualified >> not) |> List.ofSeq

/// Every way to qualify each candidate in some period, or never.
let schedules (factory: Factory) : (Route * Period) list list =
    let extend (rests: (Route * Period) list list) (route: Route) =
        rests
        @ [
            for rest in rests do
                for period in factory.Periods -> (route, period) :: rest
        ]

    List.fold extend [ [] ] (candidates factory)

let rounded (point: float seq) : float list =
    [ for value in point -> Math.Round(value, 7) + 0.0 ]

let undominated (points: float list list) : float list list =
    let distinct = points |> List.map rounded |> List.distinct

    distinct
    |> List.filter (fun point ->
        not (
            distinct
            |> List.exists (fun other -> other <> point && List.forall2 (<=) other point)
        ))
    |> List.sort
