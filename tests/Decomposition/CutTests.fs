module internal Trap.Tests.CutTests

open System
open System.Threading
open Expecto
open Trap.Dsl
open Trap.Engine

/// A tiny factory's decomposition, and the decisions of each of its feasible plans with the least excess that they allow.
type private Setting(factory: Factory) =
    let model = Model.compile (Trap.robust factory)
    let options = SolveOptions(Method = Method.ThreeStage)
    let context = new RunContext(RunClock(), null, CancellationToken.None)
    let prepared = Preparation(model, options, context, RunRecord null)

    let shared = prepared.OpenWorkshop([]).Relaxation

    let candidates = factory.Routes |> Seq.filter (_.Qualified >> not) |> List.ofSeq
    let periods = List.ofSeq factory.Periods

    let least =
        [ for period in periods -> BruteForce.leastExcess factory candidates period ]

    let columns =
        dict
            [
                for column in 0 .. model.VariableCount - 1 -> model.VariableName column, column
            ]

    let decisionOf (name: string) = shared.Model.DecisionOf[columns[name]]

    /// For each candidate the period in which it is qualified. One past the last means never.
    let schedules =
        candidates
        |> List.fold
            (fun tails _ ->
                [
                    for tail in tails do
                        for start in 0 .. periods.Length -> start :: tail
                ])
            [ [] ]
        |> List.filter (
            List.countBy id
            >> List.forall (fun (start, count) -> start = periods.Length || count <= factory.Gamma)
        )

    let qualifications (schedule: int list) =
        [
            for route, start in List.zip candidates schedule do
                if start < periods.Length then
                    decisionOf $"z[%O{route.Job},%O{route.Machine},%O{periods[start]}]", 1.0
        ]

    let excesses (schedule: int list) =
        [
            for period in periods do
                let set =
                    schedule
                    |> List.mapi (fun place start -> if start <= period.Index then 1 <<< place else 0)
                    |> List.sum

                least[period.Index][set]
                |> Option.map (fun excess -> decisionOf $"n[%O{period}]", float excess)
        ]

    member _.Shared = shared

    member val Schedules =
        if isNull shared then
            []
        else
            List.map qualifications schedules

    member val Plans =
        [
            for schedule in schedules do
                if not (isNull shared) && List.forall Option.isSome (excesses schedule) then
                    qualifications schedule @ List.choose id (excesses schedule)
        ]

    member _.PointOf(values: (int * float) list) =
        let point = DecisionPoint shared.Model

        for decision, same in List.groupBy fst values do
            point.Add(decision, List.sumBy snd same)

        point

let private expectValid (setting: Setting) (cuts: MasterRow list) context =
    for plan in setting.Plans do
        let point = setting.PointOf plan

        for cut in cuts do
            if cut.ActivityAt point > cut.Limit + 1e-8 then
                failtest $"%s{context}: a %s{cut.GetType().Name} cuts off the plan %A{plan}"

/// Makes cuts at whole and at fractional decisions, and checks them all. Enough of them must cut off their own point.
let private check name (cutsAt: BendersState -> DecisionPoint -> PartGoal -> bool -> MasterRow seq) =
    test $"no feasible plan breaks %s{name}" {
        let cutting seed =
            let setting, random = Setting(TinyFactories.create seed), Random seed

            if isNull setting.Shared then
                0
            else
                let state = BendersState setting.Shared
                let goal = PartGoal([| 1.0; 0.0; 0.0 |], false)

                let pick share =
                    [
                        for decision, value in List.randomChoiceWith random setting.Schedules -> decision, share * value
                    ]

                let made =
                    [
                        for share in [ 1.0; 1.0; 1.0; 1.0; 0.5; 0.3; 0.9; 0.15 ] do
                            let point =
                                setting.PointOf(pick share @ (if share < 1.0 then pick (1.0 - share) else []))

                            for cut in List.ofSeq (cutsAt state point goal (share = 1.0)) ->
                                cut, cut.ActivityAt point > cut.Limit + 1e-6
                    ]

                expectValid setting (List.map fst made) $"seed %d{seed}"
                made |> List.filter snd |> List.length

        Expect.isGreaterThan (List.sumBy cutting (Decomposed.seeds 20)) 20 "cuts that cut"
    }

[<Tests>]
let tests =
    testList
        "decomposition cuts"
        [
            check "a Benders cut or a cover" (fun state point goal _ -> state.Parts.CutsAt(point, goal) |> Seq.cast)

            check "a rounding of a Benders cut" (fun state point goal _ ->
                state.Parts.CutsAt(point, goal)
                |> Seq.collect (fun cut -> cut.RoundingsAt point))

            check "a cut from a task that does not fit" (fun state point _ _ -> FitCuts.At(state.Parts.Model, point))

            test "no feasible plan is below the floor of a measure" {
                let raised seed =
                    let setting = Setting(TinyFactories.create seed)

                    if isNull setting.Shared then
                        0
                    else
                        let floors = setting.Shared.Model.Decisions.Model.Lower

                        for decision, value in List.concat setting.Plans do
                            Expect.isGreaterThanOrEqual value (floors[decision] - 1e-9) $"seed %d{seed}"

                        floors |> Array.filter (fun floor -> floor > 0.0) |> Array.length

                Expect.isGreaterThan (List.sumBy raised (Decomposed.seeds 40)) 3 "floors above 0"
            }

            check "a logic cut" (fun state point goal isWhole ->
                [
                    for lp, pieces in Seq.zip state.Parts.Programmes state.Parts.Pieces do
                        lp.Solve(point, goal)

                        if isWhole && pieces.CanProve && lp.Shortfall <= Subproblems.Violation then
                            for proof in
                                Option.toList (Option.ofObj (pieces.Prove(point, 5, Effort CancellationToken.None))) do
                                proof.Row
                ])
        ]
