#load "../build.fsx"
#r "../../.build/Trap.Engine.dll"
#r "../../.build/Trap.Dsl.dll"

open Trap.Engine
open Trap.Dsl

let samples =
    Setting.count "samples" 0 "so many draws between nominal and worst cost; by default the input's scenarios"

let seconds =
    Setting.count "seconds" 10 "the most time for finding the cheapest plans of all scenarios"

let build (input: Input) : Model =
    let trap = Trap.declare input.Factory
    let scenarios = input.CostScenarios(trap, input.Get samples)
    let rules = trap.Deterministic |> Model.removeObjective "nominal"

    let options =
        SolveOptions(TimeLimit = float (input.Get seconds) / float scenarios.Length)

    /// What the cheapest plan would cost, if one knew beforehand that this scenario comes.
    let hindsight (q: CostScenario) : float =
        let alone =
            rules |> Model.removeObjective "excess" |> Model.minimiseIn q.Name q.Cost

        let cheapest = Front.Lexicographic(Model.compile alone, [ q.Name ], options)
        let cost = cheapest.Solutions |> Seq.sumBy _.Value(q.Name)

        if not cheapest.IsProven then
            input.Warn
                $"The least cost in %s{q.Name} is not proven, and regret counts from %g{cost}. Raise --set seconds."

        cost

    let least = dict [ for q in scenarios -> q, hindsight q ]

    let regret =
        variable "largest regret" (ContinuousBetween(-Seq.max least.Values, infinity))

    rules
    |> Model.add (constraints "regret" { for q in scenarios -> q.Cost - least[q] <== regret })
    |> Model.minimiseIn "regret" regret

let variant =
    Variant.define
        "The cost that counts is the most by which a plan can exceed the cheapest one."
        [ samples; seconds ]
        build

Variant.run variant
