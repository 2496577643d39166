module internal Trap.Tests.PlantTests

open System
open System.IO
open System.Text.Json.Nodes
open Expecto
open Trap.Engine
open Trap.Tests.TinyPlants
open Trap.Tests.Workspace

let private everything = [ LeadTimes; UnderWay; Expiry; Families; Hours ]

/// The efficient points of a variant, by the library, which writes no files.
let private pointsOf (variant: string) (settings: (string * string) list) (factory: Factory) : float list list =
    let model =
        Trap.Cli.Published.find variant |> Trap.Dsl.Variant.model settings factory

    let result =
        Optimiser.Solve(Trap.Dsl.Model.compile model, SolveOptions(Method = Method.AllEfficient))

    Expect.contains [ Status.Complete; Status.Infeasible ] result.Status "the status"
    List.sort [ for solution in result.Solutions -> Enumeration.rounded solution.Values ]

let private read (plant: Plant) : Factory =
    use scratch = new Scratch()
    FactoryReader.Read(write scratch "plant" plant, ReadOptions.Default, ignore)

let private changed (rows: string list) (factory: Factory) : Factory =
    use scratch = new Scratch()

    ChangesTable.Apply(
        factory,
        scratch.Write("changes.csv", String.Join('\n', "change,job,machine,period,value" :: rows))
    )

/// So many plants that have a plan, each with its seed.
let private feasible (features: Feature list) (count: int) : (int * Plant) list =
    Seq.initInfinite (fun seed -> seed, draw features seed)
    |> Seq.filter (fun (_, plant) -> schedules plant |> List.exists (scorer plant >> Option.isSome))
    |> Seq.take (Seq.length (TinyModels.seeds count))
    |> List.ofSeq

let private withRows (change: Row -> Row option) (plant: Plant) : Plant =
    { plant with
        Rows = List.choose change plant.Rows
    }

let private planFile (scratch: Scratch) (schedule: Schedule) : string =
    let rows =
        [
            for rows, t in schedule -> $"J%d{(List.last rows).Job},M%d{rows.Head.Machine},%d{t}"
        ]

    scratch.Write("plan.csv", String.Join('\n', "job,machine,period" :: rows))

/// A plan's least excess and its costs on a factory; None where it does not fit.
let private score (factory: Factory) (path: string) : float list option =
    let table = PlanTable(path, null, ReadOptions.Default, ignore)

    let begun =
        NextRound.WithBegun(factory, table.BegunBefore(factory, factory.Periods[0], ignore))

    let model =
        RouteRules.Fix(Trap.Dsl.Model.compile (Trap.Dsl.Trap.robust begun), table.On(begun).Qualifications)

    Optimiser.Solve(model, SolveOptions(Method = Method.AllEfficient)).Solutions
    |> Seq.tryHead
    |> Option.map (_.Values >> Enumeration.rounded)

let private againstBruteForce =
    [
        for features in
            everything
            :: List.except [ Hours ] everything
            :: List.map List.singleton everything do
            test $"""the front with %s{String.Join(", ", features)} is that of brute force""" {
                for seed in TinyModels.seeds 2 do
                    let plant = draw features seed
                    Expect.equal (pointsOf "robust" [] (read plant)) (front plant) $"seed %d{seed}"
            }
    ]

let private variants =
    [
        test "lead-time adds to each route's own" {
            for seed, plant in feasible [ LeadTimes; UnderWay; Families; Hours ] 2 do
                let later =
                    plant |> withRows (fun row -> Some { row with LeadTime = row.LeadTime + 1 })

                Expect.equal (pointsOf "lead-time" [] (read plant)) (front later) $"seed %d{seed}"
        }

        test "dual-sourcing counts the machines that may do the job in its period" {
            for seed, plant in feasible everything 2 do
                let hasTwo (schedule: Schedule) =
                    (plant.Rows |> List.filter (fun row -> row.Job = 2 && isOpen schedule 3 row)).Length
                    >= 2

                Expect.equal
                    (pointsOf "dual-sourcing" [ "jobs", "J2" ] (read plant))
                    (frontWhere hasTwo plant)
                    $"seed %d{seed}"
        }

        test "under uncertain demand, the worst excess is in the plant's measure" {
            for seed, plant in feasible everything 2 do
                let grown =
                    { plant with
                        Demand = plant.Demand |> Map.map (fun _ pieces -> (3 * pieces + 1) / 2)
                    }

                let usual, high = scorer plant, scorer grown

                let expected =
                    schedules plant
                    |> List.choose (fun plan ->
                        Option.map2 (fun own (other: float list) -> own @ [ other.Head ]) (usual plan) (high plan))

                Expect.equal
                    (pointsOf "uncertain-demand" [ "high", "1.5" ] (read plant))
                    (Enumeration.undominated expected)
                    $"seed %d{seed}"
        }

        test "variants whose own rule is idle give the plain front" {
            for seed, plant in feasible everything 1 do
                for name, settings in
                    [
                        "buy-capacity", [ "shift", "0" ]
                        "overrun-budget", [ "overruns", "9" ]
                        "spread-qualifications", [ "most", "9" ]
                        "minimum-lot", [ "lot", "1" ]
                        "yearly-budget", [ "budget", "999" ]
                    ] do
                    Expect.equal (pointsOf name settings (read plant)) (front plant) $"seed %d{seed}, %s{name}"
        }
    ]

let private whatIfs =
    [
        test "steps, patterns, ranges, cost, hours and forbid give the front of the edited input" {
            for seed, plant in feasible everything 2 do
                let gone =
                    plant.Rows
                    |> List.findBack (fun row -> not row.Qualified && row.ReadyFrom.IsNone)

                let rows =
                    [
                        "demand,J1,,2..,+1"
                        "capacity,,M1*,,+25%"
                        "cost,J*,M2,,200%"
                        "hours,J3,,,+1"
                        $"forbid,J%d{gone.Job},M%d{gone.Machine},,"
                    ]

                let edit (row: Row) =
                    { row with
                        Costs =
                            row.Costs
                            |> Option.map (fun (a, b) -> if row.Machine = 2 then 2 * a, 2 * b else a, b)
                        Hours = if row.Job = 3 then row.Hours + 1 else row.Hours
                    }

                let edited =
                    { plant with
                        Rows = List.except [ gone ] plant.Rows |> List.map edit
                        Demand =
                            plant.Demand
                            |> Map.map (fun (j, t) pieces -> if j = 1 && t >= 2 then pieces + 1 else pieces)
                        Capacity =
                            plant.Capacity.Change(1, Option.map (fun (hours, threshold) -> hours * 5 / 4, threshold))
                    }

                Expect.equal (pointsOf "robust" [] (changed rows (read plant))) (front edited) $"seed %d{seed}"
        }

        test "a required route is ready by its period, whichever of its family is named" {
            for seed, plant in feasible everything 2 do
                let row =
                    plant.Rows
                    |> List.findBack (fun row -> row.Costs.IsSome && row.ReadyFrom.IsNone)

                let factory = changed [ $"require,J%d{row.Job},M%d{row.Machine},3," ] (read plant)

                Expect.equal
                    (pointsOf "robust" [] factory)
                    (frontWhere (fun plan -> isOpen plan 3 row) plant)
                    $"seed %d{seed}"
        }
    ]

let private rounds =
    [
        test "after roll, the rest of a plan has the rest of its excess and of its cost" {
            for seed, plant in feasible everything 3 do
                use scratch = new Scratch()

                let schedule =
                    schedules plant
                    |> List.filter (scorer plant >> Option.isSome)
                    |> List.maxBy List.length

                let plan, next = planFile scratch schedule, scratch.Path "next"

                let outcome =
                    trap
                        [
                            "roll"
                            write scratch "now" plant
                            "--plan"
                            plan
                            "--from"
                            "2"
                            "--out"
                            next
                        ]

                Expect.equal outcome.Code 0 outcome.Error

                let later =
                    { plant with
                        Demand = plant.Demand |> Map.map (fun (_, t) pieces -> if t = 1 then 0 else pieces)
                    }

                let idle =
                    { plant with
                        Demand = plant.Demand |> Map.map (fun _ _ -> 0)
                    }

                let rest = schedule |> List.filter (fun (_, t) -> t >= 2)
                let expected = (scorer later schedule).Value.Head :: (scorer idle rest).Value.Tail

                Expect.equal
                    (score (FactoryReader.Read(next, ReadOptions.Default, ignore)) plan)
                    (Some(Enumeration.rounded expected))
                    $"seed %d{seed}"
        }

        test "what was begun before the horizon is paid for, is ready in its time, and is not counted against gamma" {
            for seed, plant in feasible [ LeadTimes; Families; Hours ] 3 do
                use scratch = new Scratch()

                let schedule =
                    [ for rows, t in List.maxBy List.length (schedules plant) -> rows, t - 2 ]

                let expected = scorer plant schedule |> Option.map Enumeration.rounded
                Expect.equal (score (read plant) (planFile scratch schedule)) expected $"seed %d{seed}"
        }

        test "roll onto a newer export names dates beyond it, and passes over what is gone" {
            use scratch = new Scratch()

            let routings =
                "job,machine,hours,qualified,nominal_cost,worst_cost,lead_time\n"
                + "A,M1,1,yes,,,\nA,M2,1,no,5,6,1\nA,M3,1,no,5,6,4"

            scratch.Write("new/routings.csv", routings) |> ignore

            scratch.Write("new/demand.csv", "job,period,quantity\nA,Q3 2027,1\nA,Q4 2027,1")
            |> ignore

            scratch.Write("new/capacity.csv", "machine,Q3 2027,Q4 2027\nM1,9,9\nM2,9,9\nM3,9,9")
            |> ignore

            let plan =
                scratch.Write("plan.csv", "job,machine,period\nA,M2,Q1 2027\nA,M3,Q2 2027\nOld,M1,Q2 2027")

            let outcome =
                trap
                    [
                        "roll"
                        scratch.Path "new"
                        "--plan"
                        plan
                        "--from"
                        "2027-Q3"
                        "--out"
                        scratch.Path "next"
                    ]

            Expect.stringContains outcome.Error "plan.csv, line 4: the factory has no job \"Old\"" "the warning"
            Expect.stringContains outcome.Out "1 done, and 1 under way" "the account"

            Expect.equal
                (File.ReadAllLines(scratch.Path "next/routings.csv")).[2..]
                [| "A,M2,1,yes,,,1,"; "A,M3,1,no,,,4,2028-Q2" |]
                "the routes"
        }
    ]

let private shortfalls =
    [
        test "the shortfall is the least of brute force, and the rest fits with its qualifications" {
            let crowded (seed: int) =
                let plant =
                    draw
                        (if seed % 2 = 0 then
                             everything
                         else
                             List.except [ Hours ] everything)
                        seed

                seed,
                { plant with
                    Capacity = plant.Capacity |> Map.map (fun _ (hours, threshold) -> hours / 2, threshold)
                }

            for seed, plant in
                Seq.initInfinite crowded
                |> Seq.filter (snd >> front >> List.isEmpty)
                |> Seq.take (Seq.length (TinyModels.seeds 2)) do
                use scratch = new Scratch()

                let outcome =
                    trap [ "solve"; write scratch "plant" plant; "--out"; scratch.Path "out" ]

                Expect.equal outcome.Code 3 outcome.Error

                let undone =
                    [
                        for line in (File.ReadAllLines(scratch.Path "out/shortfall.csv")).[1..] do
                            let cells = line.TrimStart('J').Split ',' |> Array.map int
                            (cells[0], cells[1]), cells[2]
                    ]

                let fastest (j: int) =
                    List.min
                        [
                            for row in plant.Rows do
                                if row.Job = j then
                                    row.Hours
                        ]

                let hours =
                    undone |> List.sumBy (fun ((j, _), pieces) -> float (fastest j * pieces))

                Expect.equal hours (shortfall plant) $"seed %d{seed}"

                let demand =
                    plant.Demand
                    |> Map.map (fun key pieces -> pieces - defaultArg ((Map undone).TryFind key) 0)

                let assumed = scratch.Path "out/shortfall-qualifications.csv"
                Expect.isSome (score (read { plant with Demand = demand }) assumed) $"seed %d{seed}: the rest"
        }

        test "the data show a cause only where brute force finds no plan" {
            let causes =
                [
                    for seed in TinyModels.seeds 12 do
                        let plant =
                            draw everything seed
                            |> withRows (fun row ->
                                if row.Qualified && row.Job > 1 + seed % 3 then
                                    None
                                else
                                    Some row)

                        if
                            jobs
                            |> List.forall (fun j -> plant.Rows |> List.exists (fun row -> row.Job = j))
                        then
                            let found =
                                Obstacles(read plant, Deadline(60.0, Threading.CancellationToken.None)).Sentences

                            Expect.isTrue (found.Count = 0 || List.isEmpty (front plant)) $"seed %d{seed}"
                            yield! found
                ]

            Expect.exists causes _.Contains("lead time") "a cause that rests on dates"
        }

        test "no hours are suggested on a machine that a what-if has removed" {
            use scratch = new Scratch()

            scratch.Write("in/routings.csv", "job,machine,hours,qualified\nA,Sold,1,yes\nA,Slow,3,yes")
            |> ignore

            scratch.Write("in/demand.csv", "job,period,quantity\nA,1,10\nA,2,10") |> ignore

            scratch.Write("in/capacity.csv", "machine,1,2\nSold,20,20\nSlow,20,20")
            |> ignore

            let changes =
                scratch.Write("sale.csv", "change,job,machine,period,value\ncapacity,,Sold,2..,0")

            let outcome =
                trap
                    [
                        "solve"
                        scratch.Path "in"
                        "--changes"
                        changes
                        "--out"
                        scratch.Path "out"
                    ]

            Expect.stringContains outcome.Out "10 hours more capacity on machine Slow in period 2" "the mend"

            Expect.equal
                (File.ReadAllLines(scratch.Path "out/shortfall.csv"))
                [| "job,period,quantity"; "A,2,4" |]
                "the file"

            let result = JsonNode.Parse(File.ReadAllText(scratch.Path "out/result.json"))
            Expect.equal (string (result["shortfall"]["hours"])) "4" "its hours on the fastest route"
        }
    ]

let private refusals =
    [
        for cells, cause in
            [
                "no,1,2,-1,,", "lead_time \"-1\" is negative"
                "no,1,2,1.5,,", "not a whole number"
                "no,1,2,,soon,", "in ready_from, \"soon\" is not a period"
                "yes,,,,,Q1 2027", "in valid_to, period \"Q1 2027\" is not among"
                "no,,,,2,1", "valid_to 1 is before ready_from 2"
                "yes,5,,,,1", "worst_cost is empty"
            ] do
            test $"the cells %s{cells} are refused with their line" {
                use scratch = new Scratch()

                let header =
                    "job,machine,hours,qualified,nominal_cost,worst_cost,lead_time,ready_from,valid_to"

                scratch.Write("routings.csv", $"%s{header}\nA,M1,1,yes,,,,,\nA,M2,1,%s{cells}")
                |> ignore

                scratch.Write("demand.csv", "job,period,quantity\nA,1,1") |> ignore
                scratch.Write("capacity.csv", "machine,1,2\nM1,9,9\nM2,9,9") |> ignore
                let message = refusal (fun () -> FactoryReader.Read scratch.Root)
                Expect.stringStarts message "routings.csv, line 3: " "the place"
                Expect.stringContains message cause "the cause"
            }
    ]

[<Tests>]
let tests =
    testList "Plant" (againstBruteForce @ variants @ whatIfs @ rounds @ shortfalls @ refusals)
