module internal Trap.Tests.GeneratorTests

open System
open System.IO
open Expecto
open Trap.Engine
open Trap.Tests.Workspace

let private unqualified (factory: Factory) =
    factory.Routes |> Seq.filter (_.Qualified >> not) |> List.ofSeq

let private share test items =
    items |> Seq.averageBy (fun item -> if test item then 1.0 else 0.0)

let private expectNear (target: float) (margin: float) (name: string) (value: float) =
    Expect.isLessThanOrEqual (abs (value - target)) margin $"%s{name} is %f{value}"

[<Tests>]
let tests =
    testList
        "generator"
        [
            test "a factory has the shape of the real one" {
                for seed in 1..3 do
                    let factory = FactoryGenerator.Generate(GeneratorOptions(Seed = seed))

                    let qualified job =
                        factory.RoutesOf job |> Seq.filter _.Qualified |> Seq.length

                    let cells = Seq.allPairs factory.Jobs factory.Periods

                    Expect.equal
                        (factory.Jobs.Count, factory.Machines.Count, factory.Periods.Count)
                        (510, 125, 8)
                        "size"

                    float factory.Routes.Count / 510.0 |> expectNear 94 6 "machines of a job"

                    factory.Routes
                    |> share (fun route -> route.Qualified)
                    |> expectNear 0.38 0.03 "qualified"

                    factory.Jobs
                    |> share (fun job -> qualified job = 1)
                    |> expectNear 0.21 0.03 "single"

                    cells
                    |> share (fun (j, t) -> factory.Demand(j, t) > 0)
                    |> expectNear 0.56 0.08 "in demand"

                    Expect.equal (factory.Jobs |> Seq.filter (fun job -> qualified job = 0) |> Seq.length) 7 "new jobs"

                    let hours =
                        cells
                        |> Seq.sumBy (fun (j, t) ->
                            float (factory.Demand(j, t)) * (Seq.head (factory.RoutesOf j)).Hours)

                    hours / (125.0 * 8.0 * 1250.0) |> expectNear 0.3 0.03 "load"
            }

            test "a busy shape has the load that was asked for, and fits without any qualification" {
                for shape in [ FactoryShape.JobShop; FactoryShape.Cells; FactoryShape.HighMix ] do
                    for load in [ 0.4; 0.7; 0.8 ] do
                        let factory =
                            FactoryGenerator.Generate(GeneratorOptions(Shape = shape, Load = load))

                        let homeLoad (machine: Machine, period) =
                            factory.Routes
                            |> Seq.filter (fun route -> route.Machine = machine && route.Qualified)
                            |> Seq.filter (fun route -> route.Job.Index % factory.Machines.Count = machine.Index)
                            |> Seq.sumBy (fun route -> route.Hours * float (factory.Demand(route.Job, period)))

                        let loads =
                            [
                                for slot in Seq.allPairs factory.Machines factory.Periods ->
                                    homeLoad slot / factory.Capacity slot
                            ]

                        List.average loads |> expectNear load 0.02 $"the load of %O{shape}"
                        Expect.isLessThan (List.max loads) 1.0 "the fullest machine"
            }

            test "the size is a factor on the routes" {
                let routes size =
                    float (FactoryGenerator.Generate(GeneratorOptions(Size = size)).Routes.Count)

                routes 2.0 / routes 0.2 |> expectNear 10 1 "ratio"
            }

            test "costs follow the paper's five distributions" {
                // The frequencies of §5.1 for six levels, worked out by hand.
                for costs, frequencies in
                    [
                        CostDistribution.Uniform, [ 1; 1; 1; 1; 1; 1 ]
                        CostDistribution.Right, [ 1; 2; 3; 4; 5; 6 ]
                        CostDistribution.Left, [ 6; 5; 4; 3; 2; 1 ]
                        CostDistribution.Symmetric, [ 1; 2; 3; 3; 2; 1 ]
                        CostDistribution.Bimodal, [ 1; 2; 1; 1; 2; 1 ]
                    ] do
                    let routes =
                        unqualified (
                            FactoryGenerator.Generate(GeneratorOptions(Size = 0.3, Costs = costs, MaxCost = 6))
                        )

                    for level, frequency in List.indexed frequencies do
                        routes
                        |> share (fun route -> route.Costs[0] = float (level + 1))
                        |> expectNear (float frequency / float (List.sum frequencies)) 0.015 $"%O{costs} %d{level + 1}"

                    Expect.equal
                        (set [ for route in routes -> route.Costs[1] - route.Costs[0] ])
                        (set [ 0.0 .. 10.0 ])
                        "surcharges"
            }

            test "redrawing skews the hours of unqualified routes and keeps the rest" {
                let like = FactoryGenerator.Generate(GeneratorOptions(Size = 0.2)).WithTau 2

                let kept (factory: Factory) =
                    Factories.describe factory
                    |> List.filter (fun line -> not (line.Contains "costs"))

                // A skew normal of shape 4 lies above its location with probability 1/2 + atan(4)/π.
                for skew, slower in [ Skew.Positive, 0.922; Skew.Zero, 0.5; Skew.Negative, 0.078 ] do
                    let drawn = FactoryGenerator.Redraw(like, GeneratorOptions(Seed = 9, Skew = skew))
                    Expect.equal (kept drawn) (kept like) "the rest"

                    [
                        for route in unqualified drawn do
                            for usual in drawn.RoutesOf route.Job |> Seq.filter _.Qualified |> Seq.truncate 1 ->
                                route.Hours > usual.Hours
                    ]
                    |> share id
                    |> expectNear slower 0.025 (string skew)
            }

            test "a seed gives the same files on every platform" {
                use scratch = new Scratch()

                let digest (seed: string) =
                    let outcome =
                        trap
                            [
                                "generate"
                                "--size"
                                "0.05"
                                "--seed"
                                seed
                                "--costs"
                                "Left"
                                "--out"
                                scratch.Path seed
                            ]

                    Expect.equal outcome.Code 0 outcome.Error

                    [| "routings"; "demand" |]
                    |> Array.collect (fun table -> File.ReadAllBytes(scratch.Path $"%s{seed}/%s{table}.csv"))
                    |> Security.Cryptography.SHA256.HashData
                    |> Convert.ToHexString

                Expect.stringStarts (digest "1") "AC23F7D4BB7D3C24" "published figures rest on these draws"
                Expect.notEqual (digest "2") (digest "3") "other seeds"
            }

            test "bad options are refused" {
                for options, message in
                    [
                        [ "--size"; "0" ], "from 0.01 to 40"
                        [ "--load"; "70" ], "from 0.1 to 0.8"
                        [ "--shape"; "round" ], "aerospace, job-shop, cells, high-mix"
                        [ "--costs"; "normal" ], "uniform, left, right, symmetric, bimodal"
                        [ "--max-cost"; "0" ], "from 2 to 1000"
                        [ "--like"; "x"; "--size"; "2" ], "Leave one out"
                    ] do
                    let outcome = trap ("generate" :: options)
                    Expect.equal outcome.Code 2 "exit code"
                    Expect.stringContains outcome.Error message "message"
            }
        ]
