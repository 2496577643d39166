/// Enumerates every way to time a tiny factory's qualifications, for models that BruteForce does not know.
module internal Trap.Tests.Schedules

open Trap.Engine

let candidates (factory: Factory) : Route list =
    factory.Routes |> Seq.filter (_.Qualified >> not) |> List.ofSeq

/// Each schedule that obeys (2f): for each period, the candidates that are qualified by then, as a bit mask.
let all (factory: Factory) : int list list =
    let sets = [ 0 .. (1 <<< (candidates factory).Length) - 1 ]

    let extend (schedule: int list) =
        let before = List.tryHead schedule |> Option.defaultValue 0

        let canFollow set =
            set &&& before = before
            && System.Numerics.BitOperations.PopCount(uint (set - before)) <= factory.Gamma

        [ for set in List.filter canFollow sets -> set :: schedule ]

    factory.Periods
    |> Seq.fold (fun schedules _ -> List.collect extend schedules) [ [] ]
    |> List.map List.rev

/// The routes that a schedule qualifies.
let routesOf (factory: Factory) (schedule: int list) : Route list =
    [
        for place, route in List.indexed (candidates factory) do
            if List.last schedule &&& (1 <<< place) <> 0 then
                route
    ]

/// The least excess under a schedule, or None where the work does not fit.
let excessIn (factory: Factory) : int list -> decimal option =
    let least =
        [
            for period in factory.Periods -> BruteForce.leastExcess factory (candidates factory) period
        ]

    fun schedule ->
        List.map2 Array.get least schedule
        |> List.fold (Option.map2 (+)) (Some 0m)
        |> Option.map BruteForce.settle
