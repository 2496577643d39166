/// Factories with many like machines, and arbitrary changes to their models.
module internal Trap.Tests.RandomVariants

open System
open Trap.Dsl
open Trap.Engine

/// With at least so many machines.
let factoryOn (fewest: int) (seed: int) =
    let random = Random seed
    let jobs = [| for j in 0 .. random.Next(2, 5) -> Job($"j%d{j}", j) |]

    let machines =
        [| for k in 0 .. fewest + random.Next(-1, 2) -> Machine($"m%d{k}", k) |]

    let periods = [| for t in 0 .. random.Next(0, 3) -> Period($"%d{t + 1}", t) |]

    let routes =
        [|
            for job in jobs do
                let home = if random.Next 6 = 0 then -1 else random.Next 2

                for machine in machines do
                    let nominal = float (random.Next(1, 5))
                    let isQualified = machine.Index = home || (home >= 0 && random.Next 12 = 0)

                    let costs =
                        if isQualified then
                            [||]
                        else
                            [| nominal; nominal + float (random.Next 4) |]

                    if isQualified || random.Next 5 > 0 then
                        Route(job, machine, float (random.Next(1, 4)), isQualified, costs)
        |]

    let demand = Array2D.init jobs.Length periods.Length (fun _ _ -> random.Next 6)

    let capacity =
        Array2D.init machines.Length periods.Length (fun _ _ ->
            [| 0.0; 8.0; 20.0; 20.0; 20.0; 20.0; 25.0; 25.0 |][random.Next 8])

    Factory(
        jobs,
        machines,
        periods,
        [| "nominal"; "worst" |],
        routes,
        demand,
        capacity,
        Array.create machines.Length 0.4
    )
        .WithTau(random.Next(1, 4))
        .WithGamma(random.Next(2, 5))

/// Too large for brute force, but with enough idle candidates that the master drops most of them.
let roomyFactory (seed: int) = factoryOn 5 seed

/// Jobs that are too large for one machine, with many like candidates and a minimum lot on some routes.
let crowdedModel (seed: int) =
    let random = Random seed
    let pick (items: 'a list) = items[random.Next items.Length]
    let jobs = [| for j in 0 .. random.Next(0, 3) -> Job($"j%d{j}", j) |]
    let machines = [| for k in 0 .. random.Next(4, 8) -> Machine($"m%d{k}", k) |]
    let periods = [| for t in 0 .. random.Next(0, 2) -> Period($"%d{t + 1}", t) |]

    let routes =
        [|
            for job in jobs do
                for machine in machines do
                    let nominal = float (random.Next(1, 4))
                    let costs = [| nominal; nominal + float (random.Next 2) |]
                    let isHome = machine.Index = job.Index
                    Route(job, machine, pick [ 2.0; 2.0; 2.0; 2.5; 3.0 ], isHome, (if isHome then [||] else costs))
        |]

    let demand =
        Array2D.init jobs.Length periods.Length (fun j _ -> if j = 0 then random.Next(7, 16) else random.Next 8)

    let sizes =
        [| for _ in machines -> pick [ 20.0; 20.0; 20.0; 20.0; 25.0; 40.0; 80.0 ] |]

    let capacity = Array2D.init machines.Length periods.Length (fun k _ -> sizes[k])
    let thresholds = [| for _ in machines -> pick [ 0.3; 0.3; 0.3; 0.5 ] |]

    let trap =
        Factory(jobs, machines, periods, [| "nominal"; "worst" |], routes, demand, capacity, thresholds)
            .WithTau(random.Next(2, 5))
            .WithGamma(4)
        |> Trap.declare

    let lots = pick [ [ 0 ]; [ 0 ]; [ 3 ]; [ 5 ]; [ 0; 4; 6 ] ]

    let minimumLot =
        [
            for j, k, t in trap.X.Keys -> trap.X[j, k, t] >== min (pick lots) demand[j.Index, t.Index] * trap.S[j, k, t]
        ]

    trap.Robust
    |> Model.add (constraints "minimum lot" { for row in minimumLot -> row })

/// The robust model with a few random rows and cost changes.
let change (seed: int) (factory: Factory) =
    let random = Random(seed * 7 + 1)
    let trap = Trap.declare factory

    let pick (items: 'a seq) =
        Seq.item (random.Next(Seq.length items)) items

    // Rows on one route, job, machine or period are what the reduction tells apart, so each scope must occur.
    let randomSum () =
        let job, machine, period =
            pick factory.Jobs, pick factory.Machines, pick factory.Periods

        let scope = random.Next 8
        let share = pick [ 1.0; 1.0; 0.5; 0.2 ]
        let uniform = pick [ Some 1.0; Some 1.0; Some -1.0; None; None ]

        let coefficient () =
            uniform |> Option.defaultWith (fun () -> float (random.Next(-2, 4)))

        let terms (family: Variables<Job, Machine, Period>) =
            [
                for j, k, t in family.Keys do
                    if
                        (scope &&& 1 = 0 || j = job)
                        && (scope &&& 2 = 0 || k = machine)
                        && (scope &&& 4 = 0 || t = period)
                    then
                        if random.NextDouble() < share then
                            coefficient () * family[j, k, t]
            ]

        let families =
            pick
                [
                    [ trap.X ]
                    [ trap.S ]
                    [ trap.Z ]
                    [ trap.Z ]
                    [ trap.X; trap.S ]
                    [ trap.S; trap.Z ]
                    [ trap.X; trap.Z ]
                ]

        sum (List.collect terms families)
        + (if random.Next 6 = 0 then
               float (random.Next(-5, 6)) * trap.N[period]
           else
               Expr.Zero)

    let addRow (model: Model) number =
        let left, side = randomSum (), random.Next(-1, 4)
        let row = pick [ left <== side + 1; left <== side + 1; left >== side; left == side ]
        Model.add (constraints $"random %d{number}" { row }) model

    let changeCost (model: Model) scenario =
        let extra =
            match random.Next 8 with
            | 0 -> randomSum ()
            | 1 -> sum [ for j, k, t in trap.Z.Keys -> float (random.Next 3) * trap.Z[j, k, t] ]
            | _ -> Expr.Zero

        // n would make a second continuous objective, and so an infinite front.
        let mentionsExcess =
            let alone = Model.empty |> Model.minimise "extra" extra |> Model.compile
            alone.VariableFamilies |> Seq.exists (fun family -> family.Name = "n")

        if mentionsExcess then
            model
        else
            Model.replaceObjective scenario (trap.Cost scenario + extra) model

    List.fold changeCost (List.fold addRow trap.Robust [ 1 .. random.Next(1, 4) ]) [ "nominal"; "worst" ]
