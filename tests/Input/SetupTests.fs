/// The standard model with setup hours, against an enumeration of every plan of tiny factories.
module internal Trap.Tests.SetupTests

open System
open System.IO
open System.Text.Json.Nodes
open Expecto
open Trap.Engine
open Trap.Tests.Workspace
open Trap.Tests.Factories

let private randomTables (random: Random) =
    let machines, jobs = [ "M1"; "M2"; "M3" ], [ "A"; "B" ]
    let table (header: string) (rows: string list) = String.concat "\n" (header :: rows)

    let routes =
        [
            for job in jobs do
                for machine in machines do
                    let cost = random.Next(1, 9)

                    let state =
                        if machine = "M1" then
                            "yes,,"
                        else
                            $"no,%d{cost},%d{cost + random.Next 6}"

                    $"%s{job},%s{machine},%d{random.Next(2, 5)},%d{random.Next 9},%s{state}"
        ]

    [
        "routings", table "job,machine,hours,setup_hours,qualified,nominal_cost,worst_cost" routes
        "demand", table "job,1,2" [ for job in jobs -> $"%s{job},%d{random.Next(2, 6)},%d{random.Next 5}" ]
        "capacity", table "machine,1,2" [ for machine in machines -> $"%s{machine},%d{random.Next(25, 45)},40" ]
        "settings", $"name,value\nthreshold,0.2\ngamma,4\ntau,%d{random.Next(1, 4)}"
    ]

/// Every way to share pieces among routes, as the routes in use with their pieces.
let rec private splits (pieces: int) (routes: Route list) : (Route * int) list list =
    match routes with
    | _ when pieces = 0 -> [ [] ]
    | [] -> []
    | route :: rest ->
        [
            yield! splits pieces rest
            for own in 1..pieces do
                for others in splits (pieces - own) rest -> (route, own) :: others
        ]

/// The least excess of a period with these routes, or infinity where its demand does not fit.
let private leastExcess (factory: Factory) (usable: Route list) (t: Period) =
    let choices (job: Job) =
        splits (factory.Demand(job, t)) (usable |> List.filter (fun route -> route.Job = job))
        |> List.filter (fun split -> split.Length <= factory.Tau)

    let excess (work: (Route * int) list) =
        let hours (route: Route, pieces: int) =
            route.SetupHours + route.Hours * float pieces

        let loads =
            [
                for k, own in List.groupBy (fun (route: Route, _) -> route.Machine) work ->
                    List.sumBy hours own / factory.Capacity(k, t)
            ]

        let highest = List.max (0.0 :: loads)

        if highest > 1.0 then
            infinity
        else
            max 0.0 (highest - factory.Threshold factory.Machines[0])

    List.allPairs (choices factory.Jobs[0]) (choices factory.Jobs[1])
    |> List.fold (fun least (first, second) -> min least (excess (first @ second))) infinity

/// The front in excess and one scenario's cost. Gamma lets every route be qualified in the first period.
let private front (factory: Factory) (scenario: int) =
    let qualified, candidates =
        List.partition (fun (route: Route) -> route.Qualified) (List.ofSeq factory.Routes)

    let subsets =
        List.fold (fun sets route -> sets @ [ for set in sets -> route :: set ]) [ [] ] candidates

    let points =
        [
            for chosen in subsets do
                let excess = Seq.sumBy (leastExcess factory (qualified @ chosen)) factory.Periods

                if Double.IsFinite excess then
                    Math.Round(excess, 6), chosen |> List.sumBy (fun (route: Route) -> route.Costs[scenario])
        ]

    let isDominated point =
        points
        |> List.exists (fun other -> other <> point && fst other <= fst point && snd other <= snd point)

    points |> List.filter (isDominated >> not) |> List.distinct |> List.sort

let private solvedFront (out: string) (scenario: int) (name: string) =
    let result = JsonNode.Parse(File.ReadAllText(Path.Combine(out, "result.json")))

    [
        for solution in result["solutions"].AsArray() do
            if
                solution["sets"].AsArray()
                |> Seq.exists (fun set -> string set = $"efficient:%s{name}")
            then
                let values = solution["values"]
                Math.Round(values[0].GetValue<float>(), 6), values[1 + scenario].GetValue<float>()
    ]
    |> List.distinct
    |> List.sort

let private seeds =
    match Int32.TryParse(Environment.GetEnvironmentVariable "TRAP_SEEDS") with
    | true, count -> count
    | _ -> 3

[<Tests>]
let tests =
    testList
        "setups"
        [
            for seed in 1..seeds do
                for options in [ []; [ "--no-reduction" ] ] do
                    test $"""factory %d{seed} has the enumerated fronts %s{String.concat "" options}""" {
                        use scratch = new Scratch()

                        let input, out =
                            writeFolder scratch (randomTables (Random seed)), scratch.Path "result"

                        let factory = read input
                        let outcome = trap ([ "solve"; input; "--out"; out ] @ options)
                        Expect.equal outcome.Code (if List.isEmpty (front factory 0) then 3 else 0) outcome.Error

                        for scenario, name in Seq.indexed factory.Scenarios do
                            Expect.equal (solvedFront out scenario name) (front factory scenario) name
                    }

            test "the template offers the column" {
                use scratch = new Scratch()
                Expect.equal (trap [ "template"; scratch.Root ]).Code 0 "exit code"
                Expect.stringEnds (File.ReadAllLines(scratch.Path "routings.csv")).[0] ",setup_hours" "header"
            }

            test "check counts a setup once in each period with demand" {
                use scratch = new Scratch()

                let changes =
                    [
                        "routings", "job,machine,hours,setup_hours,qualified\nHub,Mill,2,30,yes"
                        "demand", "job,1,2\nHub,15,0"
                    ]

                Expect.stringContains
                    (trap [ "check"; writeFolder scratch changes ]).Out
                    "with 60 of 100 hours"
                    "bottleneck"
            }
        ]
