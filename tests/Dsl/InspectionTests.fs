/// What a script can learn of a solution, against arithmetic on the plan itself.
module internal Trap.Tests.InspectionTests

open System.IO
open Expecto
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Expectations
open Trap.Tests.Workspace

let private withShafts (check: Factory -> TrapModel -> unit) =
    use scratch = new Scratch()
    let factory = FactoryReader.Read(ShaftFactory.write scratch)
    check factory (Trap.declare factory)

let private names (rows: RowSlack list) = List.map string rows

/// For each machine and period, the hours that the plan's fullest machine leaves it, from the allocations alone.
let private roomIn (factory: Factory) (plan: FactoryPlan) : float list =
    let above (t: Period) (k: Machine) =
        if factory.Capacity(k, t) > 0.0 then
            plan.Load(k, t) / factory.Capacity(k, t) - factory.Threshold k
        else
            0.0

    let excess t =
        factory.Machines |> Seq.map (above t) |> Seq.fold max 0.0

    [
        for k, t in Seq.allPairs factory.Machines factory.Periods ->
            factory.Capacity(k, t) * (factory.Threshold k + excess t) - plan.Load(k, t)
    ]

let private solutions =
    [
        test "slacks and binding rows follow from the allocations" {
            let plans =
                [
                    for seed in TinyModels.seeds 2 do
                        let factory = TinyFactories.create seed
                        let outcome = Model.solve (Trap.robust factory)

                        for solution in outcome.Solutions do
                            factory, outcome, solution
                ]

            Expect.isNonEmpty plans "plans"

            for factory, outcome, solution in plans do
                let plan = outcome.Plan solution
                let rows, room = outcome.Slacks(solution, "2d"), rounded (roomIn factory plan)
                Expect.equal (rounded (rows |> List.map _.Slack)) room "2d"

                let full =
                    [
                        for row, hours in List.zip rows room do
                            if hours = 0.0 then
                                row.Name
                    ]

                let binding = outcome.Binding solution

                Expect.equal
                    [
                        for row in binding do
                            if row.Family = "2d" then
                                row.Name
                    ]
                    full
                    "the full machines"

                Expect.all binding (fun row -> row.Binds && row.Family <> "2a") "no equation"

                let made (route: Route) (t: Period) =
                    plan.Allocations
                    |> Seq.filter (fun work -> work.Route = route && work.Period = t)
                    |> Seq.sumBy _.Quantity

                let filled =
                    [
                        for route, t in (Trap.declare factory).Work do
                            if made route t = factory.MostPieces(route, t) then
                                $"2b[%O{route.Job},%O{route.Machine},%O{t}]"
                    ]

                Expect.equal
                    (set
                        [
                            for row in binding do
                                if row.Family = "2b" then
                                    row.Name
                        ])
                    (set filled)
                    "no unused route"

                for row in outcome.Slacks(solution, "2f") do
                    let due =
                        plan.Qualifications |> Seq.filter (fun due -> row.Indices = [ box due.Period ])

                    Expect.equal row.Slack (float (factory.Gamma - Seq.length due)) row.Name
        }
        test "values come by index, of a slice, of a family and by name" {
            withShafts (fun factory trap ->
                let outcome = Model.solve trap.Robust

                let idle, first, second =
                    List.last outcome.Solutions, factory.Periods[0], factory.Periods[1]

                let pieces = outcome.Values(idle, trap.X[factory.Jobs[0], All, first])
                Expect.equal pieces [ factory.Machine "Lathe", 10.0; factory.Machine "Mill", 0.0 ] "a slice"
                Expect.equal (outcome.Values(idle, trap.N)) [ first, 0.2; second, 0.2 ] "a family"
                Expect.equal (outcome.Values(idle, "n")) [ [ first ], 0.2; [ second ], 0.2 ] "by name"
                Expect.stringContains (refusal (fun () -> outcome.Slacks(idle, "2g"))) "no constraint family" "a slip")
        }
        test "another model's solution is read by name, and shows the rows that it breaks" {
            withShafts (fun factory trap ->
                let qualifies = (Model.solve (Trap.robust factory)).Solutions.Head
                let budget = constraints "budget" { trap.Cost "worst" <== 6 }

                // With its own rule first, this model numbers its variables differently.
                let strict =
                    List.fold
                        (fun model name -> Model.add (Model.family name trap.Robust) model)
                        (Model.add budget Model.empty)
                        [ "2a"; "2d" ]
                    |> Model.minimise "excess" trap.Excess

                Expect.equal (names (Model.brokenBy qualifies strict)) [ "budget: broken by 3" ] "the budget"
                Expect.equal ((Model.solve strict).Value(qualifies, trap.Cost "nominal")) 4.0 "its cost"
                Expect.isEmpty (Model.brokenBy qualifies trap.Robust) "its own rules")
        }
        test "values that are written by hand show the rows and domains that they break" {
            let x = variables "x" (IntegerBetween(0.0, 5.0)) [ 1; 2; 3 ]
            let model = Model.empty |> Model.add (constraints "total" { sum (x[All]) == 10 })

            Expect.equal
                (names (Model.brokenAt [ x[1], 7.0; x[2], 0.25 ] model))
                [
                    "total: broken by 2.75"
                    "domain[x[1]]: broken by 2"
                    "domain[x[2]]: broken by 0.25"
                ]
                "broken"

            Expect.stringContains
                (refusal (fun () -> Model.brokenAt [ x[1] + x[2], 1.0 ] model))
                "single variables"
                "a sum"
        }
        test "a part of the front is read, saved and drawn like a whole one" {
            use scratch = new Scratch()
            let trap = Trap.declare (FactoryReader.Read(ShaftFactory.write scratch))

            let part =
                trap.Robust
                |> Model.solveFor (fun model -> Front.Lexicographic(model, [ "excess" ]))

            Expect.equal (part.Status, part.Value(part.Solutions.Head, trap.Cost "worst")) (Status.Selected, 9.0) "read"
            part.Save(scratch.Path "part")
            let saved = File.ReadAllLines(scratch.Path "part/qualifications.csv")
            Expect.equal saved[1..] [| "S1,Shaft,Mill,1" |] "saved"

            let plot (path: string) =
                Outcome.plot path "excess" "worst" [ "a <part>", part; "all", Model.solve trap.Robust ]

            plot (scratch.Path "fronts.svg")
            Expect.stringContains (File.ReadAllText(scratch.Path "fronts.svg")) "a &lt;part&gt;" "drawn"
            let mine = scratch.Write("mine.svg", "my drawing")
            Expect.stringContains (refusal (fun () -> plot mine)) "mine.svg" "another's file"
        }
        test "a variable of another declaration is reported as that" {
            withShafts (fun factory trap ->
                let other = Trap.declare factory

                let mixed =
                    trap.Robust |> Model.add (constraints "budget" { other.Cost "worst" <== 6 })

                Expect.stringStarts
                    (refusal (fun () -> Model.compile mixed))
                    "Constraint budget: Variable z is from another Trap.declare"
                    "in a row"

                let outcome = Model.solve trap.Robust

                Expect.stringContains
                    (refusal (fun () -> outcome.Value(outcome.Solutions.Head, other.Excess)))
                    "another Trap.declare"
                    "in a value")
        }
    ]

let private pricesIn (outcome: Trap.Dsl.Outcome) (solution: Solution) (family: string) (objective: string) =
    outcome.Prices(solution, family, objective) |> List.map snd |> rounded

let private prices =
    [
        test "an hour is worth its share of the machines that can take the work" {
            withShafts (fun factory _ ->
                // 90 hours of work, against 40 under the threshold on either machine of 100 hours.
                let outcome = Model.solve (Trap.robust (factory.WithThreshold(fun _ -> 0.4)))
                let shared, alone = outcome.Solutions.Head, List.last outcome.Solutions
                Expect.equal (pricesIn outcome alone "2d" "excess") [ 0.01; 0.01; 0.0; 0.0 ] "the lathe alone"
                Expect.equal (pricesIn outcome shared "2d" "excess") [ 0.005; 0.005; 0.005; 0.005 ] "with the mill"
                Expect.equal (pricesIn outcome alone "2f" "excess") [ 0.0; 0.0 ] "a limit on fixed decisions"
                Expect.stringContains (refusal (fun () -> outcome.Prices(alone, "2a", "excess"))) "equations" "2a")
        }
        test "a price is the gain of a greedy filling with one more unit" {
            for seed in TinyModels.seeds 4 do
                let random = System.Random seed

                let items =
                    [
                        for i in 1..5 -> i, float (random.Next(1, 20)), float (random.Next(1, 5)) / 4.0
                    ]

                let room = float (random.Next(1, 12)) / 4.0

                let best (room: float) =
                    items
                    |> List.sortByDescending (fun (_, worth, weight) -> worth / weight)
                    |> List.mapFold
                        (fun left (_, worth, weight) -> worth * min 1.0 (left / weight), max 0.0 (left - weight))
                        room
                    |> fst
                    |> List.sum

                let take = variables "take" (ContinuousBetween(0.0, 1.0)) [ 1..5 ]
                let weight = sum [ for i, _, weight in items -> weight * take[i] ]

                for row in [ weight <== room; room - weight >== 0 ] do
                    let outcome =
                        Model.empty
                        |> Model.add (constraints "room" { row })
                        |> Model.maximise "worth" (sum [ for i, worth, _ in items -> worth * take[i] ])
                        |> Model.solve

                    Expect.equal
                        (pricesIn outcome outcome.Solutions.Head "room" "worth")
                        (rounded [ best (room + 1.0) - best room ])
                        $"seed %d{seed}"
        }
    ]

let private notesOf (model: Model) =
    String.concat "\n" (Model.solve model).Result.Notes

let private leastChanges =
    [
        test "the least budget is the cost of the cheapest plan" {
            let cases =
                Seq.initInfinite TinyFactories.create
                |> Seq.map (fun factory -> factory, BruteForce.efficientPoints factory |> List.map (List.item 2))
                |> Seq.filter (fun (_, costs) -> not costs.IsEmpty && List.min costs > 0.0)
                |> Seq.take 2

            for factory, costs in cases do
                let trap = Trap.declare factory

                Expect.stringContains
                    (notesOf (trap.Robust |> Model.add (constraints "budget" { trap.Cost "worst" <== 0 })))
                    $"the limit of \"budget\" raised from 0 to %s{Numbers.Show(List.min costs)}. That is the least"
                    "the mend"
        }
        test "a part of an empty front is explained too" {
            let x = variable "x" Binary

            let model =
                Model.empty
                |> Model.add (constraints "many" { x >== 3 })
                |> Model.minimise "x" x

            let part = model |> Model.solveFor (fun linear -> Front.Spread(linear, 2))
            Expect.stringContains (string part) "lowered from 3 to 1" "the mend"
        }
        test "rules that each shut out every plan are eased together" {
            let x = variables "x" Binary [ 1..4 ]

            let notes =
                Model.empty
                |> Model.add (constraints "many" { x[1] + x[2] >== 5 })
                |> Model.add (constraints "each" { for i in 3..4 -> x[i] >== 2 * (i - 3) })
                |> Model.minimise "count" (sum (x[All]))
                |> notesOf

            Expect.stringContains
                notes
                "\"many\" lowered from 5 to 2, and the limit of \"each\" eased by 1 in each[4]."
                "the mend"
        }
    ]

[<Tests>]
let tests = testList "inspection" (solutions @ prices @ leastChanges)
