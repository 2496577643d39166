/// Factories of 6 to 14 like machines and two periods, with jobs too large for one machine and random rows across the
/// periods. The front follows from trying every set of machines in use, so quantities may be of any size.
module internal Trap.Tests.MediumFactories

open System
open System.Collections.Generic
open System.Numerics
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Case

/// A set of routes is a bit mask over their places in the factory's list.
type private Rules =
    {
        /// Routes that take work in the second period only if they were set up in the first.
        WarmUp: int
        /// Terms (route, period, coefficient) on the switches, and the most that they may add up to.
        OnSwitches: ((int * int * int) list * int) list
        /// What a qualification in the second period costs, as a share of one in the first.
        Discount: float
    }

let private membersOf (set: int) =
    [
        for place in 0..30 do
            if set &&& (1 <<< place) <> 0 then
                place
    ]

let private countOf (set: int) = BitOperations.PopCount(uint set)

/// The first two jobs take the same hours on a machine. The third is a single piece with hours of its own.
let private drawFactory (random: Random) (pieces: float) (cents: float) =
    let pick (items: 'T list) = List.randomChoiceWith random items
    let machines = List.init (random.Next(6, 15)) (fun k -> Machine($"M%d{k}", k))
    let jobs = List.init 3 (fun j -> Job($"J%d{j}", j))
    let tau = if machines.Length <= 8 then pick [ 2; 2; 2; 3 ] else 2
    let unit = pick [ 1m; 0.1m; 0.01m ]
    let hours = [ for _ in machines -> unit * pick [ 9.2m; 9.2m; 9.2m; 8.5m ] ]
    let large = max 4.0 pieces

    let capacities =
        [
            for _ in machines -> ceil (float unit * 9.2 * large * float (random.Next(90, 100)) / 100.0)
        ]

    // Most factories have one cost for both scenarios, which keeps their fronts short.
    let surcharges =
        if random.Next 5 = 0 then
            [ 0.0; 0.0; 0.01; ceil (cents / 5.0) / 100.0 ]
        else
            [ 0.0 ]

    let route job (machine: Machine) isQualified =
        let nominal = LargeNumberModels.nearlyTied random cents

        let worst = Math.Round(nominal + pick surcharges, 2)
        let costs = if isQualified then [||] else [| nominal; worst |]
        Route(job, machine, float hours[machine.Index], isQualified, costs)

    let routes =
        [
            for machine in machines do
                route jobs[0] machine (machine.Index = 0)
            for k in 1 .. pick [ 1; 1; 1; 2 ] do
                route jobs[1] machines[k] (k = 1)
            for k in 0..1 do
                Route(jobs[2], machines[k], ceil (capacities[k] / 13.0), true, [||])
        ]

    let demand j _ =
        match j with
        | 0 -> int (large * (0.7 + 0.3 * random.NextDouble()))
        | 1 -> int (near random (large / 3.0))
        | _ -> random.Next 2

    Factory(
        jobs,
        machines,
        [ Period("1", 0); Period("2", 1) ],
        [ "nominal"; "worst" ],
        routes,
        Array2D.init 3 2 demand,
        Array2D.init machines.Length 2 (fun k _ -> capacities[k]),
        Array.create machines.Length 0.3
    )
        .WithTau(tau)
        .WithGamma(4)

let private drawRules (random: Random) (factory: Factory) discount =
    let anyRoute () = random.Next factory.Machines.Count

    let row _ =
        let route = anyRoute ()

        match random.Next 3 with
        | 0 -> [ route, 0, 1; route, 1, -1 ], 0
        | 1 -> [ route, 0, 1; anyRoute (), 1, 1 ], 1
        | _ -> List.init 4 (fun i -> anyRoute (), i % 2, random.Next(-1, 3)), random.Next 2

    {
        WarmUp =
            if random.Next 3 = 0 then
                random.Next(1 <<< factory.Machines.Count)
            else
                0
        OnSwitches = List.init (random.Next 3) row
        Discount = discount
    }

let private declare (factory: Factory) (rules: Rules) =
    let trap, first, second =
        Trap.declare factory, factory.Periods[0], factory.Periods[1]

    let switch route period =
        trap.S[factory.Routes[route].Job, factory.Routes[route].Machine, factory.Periods[period]]

    let rows =
        constraints "across periods" {
            for place in membersOf rules.WarmUp do
                let route = factory.Routes[place]

                trap.X[route.Job, route.Machine, second]
                <== factory.Demand(route.Job, second) * switch place 0

            for terms, most in rules.OnSwitches do
                sum [ for route, period, coefficient in terms -> coefficient * switch route period ]
                <== most
        }

    let discounted (model: Model) scenario =
        let spend (period: Period) =
            sum (trap.Costs(scenario)[All, All] .* trap.Z[All, All, period])

        Model.replaceObjective scenario (spend first + rules.Discount * spend second) model

    Seq.fold discounted (Model.add rows trap.Robust) factory.Scenarios
    |> Model.compile

/// The least excess at which some machines take so many like pieces, beside the load that they have already.
let private leastExcess (factory: Factory) period (load: Machine -> decimal) (routes: Route list) (pieces: int) =
    let routes = List.distinctBy (fun (route: Route) -> route.Machine) routes

    let capacity (route: Route) =
        decimal (factory.Capacity(route.Machine, period))

    let shareWith (route: Route) (count: decimal) =
        (load route.Machine + count * decimal route.Hours) / capacity route

    // Start just below the level at which split pieces would fit, and give each further piece to the emptiest machine.
    let level =
        (decimal pieces
         + List.sumBy (fun (route: Route) -> load route.Machine / decimal route.Hours) routes)
        / List.sumBy (fun route -> capacity route / decimal route.Hours) routes

    let counts =
        [|
            for route in routes ->
                max 0m (floor ((level * capacity route - load route.Machine) / decimal route.Hours) - 1m)
        |]

    let mutable highest = 0m

    while Array.sum counts < decimal pieces do
        let next =
            [ 0 .. routes.Length - 1 ]
            |> List.minBy (fun i -> shareWith routes[i] (counts[i] + 1m))

        counts[next] <- counts[next] + 1m
        highest <- shareWith routes[next] counts[next]

    float (max 0m (highest - 0.3m))

/// A period's least excess with these routes at work. By Hall's theorem, like pieces fit if those of each set of jobs do.
let private excessIn (factory: Factory) (period: Period) (atWork: int) =
    let routesOf (job: Job) =
        [
            for place in membersOf atWork do
                if factory.Routes[place].Job = job then
                    factory.Routes[place]
        ]

    let first, second, single = factory.Jobs[0], factory.Jobs[1], factory.Jobs[2]

    let withSingleOn (route: Route) =
        let load machine =
            if machine = route.Machine then
                decimal route.Hours * decimal (factory.Demand(single, period))
            else
                0m

        let alone =
            float (load route.Machine) / factory.Capacity(route.Machine, period) - 0.3

        [ [ first ]; [ second ]; [ first; second ] ]
        |> List.map (fun jobs ->
            let pieces = List.sumBy (fun job -> factory.Demand(job, period)) jobs
            leastExcess factory period load (List.collect routesOf jobs) pieces)
        |> List.fold max alone

    if List.isEmpty (routesOf first) || List.isEmpty (routesOf second) then
        infinity
    else
        factory.RoutesOf single |> Seq.map withSingleOn |> Seq.min

let private front (factory: Factory) (rules: Rules) =
    let routesWhere wanted =
        factory.Routes
        |> Seq.mapi (fun place route -> if wanted route then 1 <<< place else 0)
        |> Seq.sum

    let ofJob j =
        routesWhere (fun route -> route.Job.Index = j)

    let unqualified = routesWhere (fun route -> not route.Qualified)

    let switchSets =
        [|
            for set in 0 .. ofJob 0 + ofJob 1 do
                if
                    countOf (set &&& ofJob 0) <= factory.Tau
                    && countOf (set &&& ofJob 1) <= factory.Tau
                then
                    set
        |]

    let excesses =
        [|
            for period in factory.Periods -> dict [ for set in switchSets -> set, excessIn factory period set ]
        |]

    // By what is qualified in each period. No period can need more than γ, which is τ + 1 or more.
    let least = Dictionary<struct (int * int), float>()

    for early in switchSets do
        for late in switchSets do
            let holds (terms, most) =
                let valueOf (route, period, coefficient) =
                    coefficient * (((if period = 0 then early else late) >>> route) &&& 1)

                List.sumBy valueOf terms <= most

            let cold = rules.WarmUp &&& ~~~early
            let first, second = excesses[0][early], excesses[1][late &&& ~~~cold]

            if max first second <= 0.7 && List.forall holds rules.OnSwitches then
                let key = struct (early &&& unqualified, late &&& ~~~early &&& unqualified)
                least[key] <- min (first + second) (least.GetValueOrDefault(key, infinity))

    let cost scenario set =
        membersOf set |> List.sumBy (fun place -> factory.Routes[place].Costs[scenario])

    let keep kept point =
        if kept |> List.exists (fun other -> List.forall2 (<=) other point) then
            kept
        else
            point :: kept

    [
        for KeyValue(struct (early, late), excess) in least ->
            excess :: [ for q in 0..1 -> cost q early + rules.Discount * cost q late ]
    ]
    |> List.sort
    |> List.fold keep []

/// The size is that of the demand, of the costs in cents, or of both. The other is smaller.
let create (random: Random) (size: float) =
    let smaller = ceil (size ** random.NextDouble())

    let pieces, cents =
        List.randomChoiceWith random [ size, smaller; smaller, size; size, size ]

    let factory = drawFactory random pieces cents

    let discount =
        List.randomChoiceWith random [ 1.0; 1.0; 1.0; 0.95; 0.9025; 1.0 / 1.07 ** 0.25 ]

    let rules = drawRules random factory discount
    let hasNoStep = Math.Round(discount, 4) <> discount

    {
        Model = declare factory rules
        Truth = front factory rules
        IsContinuous = [ true; hasNoStep; hasNoStep ]
    }
