/// Tiny factories with several demands, and their right answers by enumeration.
module internal Trap.Tests.DemandTruth

open System
open Trap.Cli
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Workspace

/// A tiny factory with one to three other demands, each of which moves every figure by a piece either way.
let create (seed: int) : Factory =
    let factory = TinyFactories.create seed
    let random = Random seed

    // Some room beyond the forecast's keeps most of them feasible.
    let roomy = factory.WithCapacity(fun k t -> 1.25 * factory.Capacity(k, t))

    let draw number =
        let highest = if random.Next 5 = 0 then 0 else 1

        let pieces =
            Array2D.init factory.Jobs.Count factory.Periods.Count (fun j t ->
                max
                    0
                    (factory.Demand(factory.Jobs[j], factory.Periods[t])
                     + random.Next(-1, highest + 1)))

        DemandScenario($"D%d{number}", pieces)

    roomy.WithOtherDemands [ for number in 1 .. 1 + seed % 3 -> draw number ]

/// The published variant's model, with the demands read from a table.
let modelOf (factory: Factory) : Model =
    use scratch = new Scratch()
    FactoryWriter.Write(factory, scratch.Root)
    let read = FactoryReader.Read(scratch.Root, ReadOptions.Default, fun _ -> ())
    (Published.find "uncertain-demand").Build(read, Some scratch.Root, [])

let under (factory: Factory) (demand: DemandScenario) : Factory =
    factory.WithDemand(fun j t -> demand.Demand(j, t))

/// Every efficient point, as excess, nominal cost, worst-case cost and worst excess.
let efficientPoints (factory: Factory) : decimal list list =
    let excesses =
        [
            Schedules.excessIn factory
            for demand in factory.OtherDemands do
                Schedules.excessIn (under factory demand)
        ]

    [
        for schedule in Schedules.all factory do
            let own = List.choose (fun excess -> excess schedule) excesses

            if own.Length = excesses.Length then
                own.Head :: BruteForce.costsOf factory (Schedules.routesOf factory schedule)
                @ [ List.max own ]
    ]
    |> BruteForce.unbeaten id

let nominalAxes, worstAxes = [ 0; 1 ], [ 3; 2 ]

/// The sets among efficient points, by name, where each box has this size.
let sets (epsilon: decimal list) (points: decimal list list) : Map<string, decimal list list> =
    let frontIn (axes: int list) =
        BruteForce.unbeaten (fun (point: decimal list) -> [ for axis in axes -> point[axis] ])

    let nominal, worst = frontIn nominalAxes points, frontIn worstAxes points

    let box (centre: decimal list) =
        points
        |> List.filter (fun point ->
            nominalAxes
            |> List.forall (fun axis -> centre[axis] <= point[axis] && point[axis] <= centre[axis] + epsilon[axis]))

    let safest =
        List.minBy (fun (point: decimal list) -> point[2], List.sum (List.take 3 point), point)

    Map
        [
            "efficient:nominal", nominal
            "efficient:worst", worst
            "flimsily", nominal @ worst
            "highly", List.filter (fun point -> List.contains point worst) nominal
            "lightly", List.collect (box >> frontIn worstAxes) nominal
            "representative", List.map (box >> safest) nominal
        ]
    |> Map.map (fun _ members -> List.distinct members)
