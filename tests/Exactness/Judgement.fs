/// Each claim that a result makes, held against the truth.
module internal Trap.Tests.Judgement

open System.Collections.Generic
open Trap.Engine
open Trap.Tests.Case

/// A model with the front that its enumeration gives.
let caseOf (model: LinearModel) : Case =
    {
        Model = model
        Truth = DynamicProgramme.front model
        IsContinuous =
            [
                for goal in model.Objectives -> goal.Columns |> Array.exists (fun column -> not model.IsInteger[column])
            ]
    }

let private scenariosAndCertain (case: Case) : int list * int list =
    [ 0 .. case.Model.Objectives.Count - 1 ]
    |> List.partition (fun i -> case.Model.Objectives[i].IsScenario)

let private amountsOf (within: Tolerance) : float list =
    within.Excess :: List.ofSeq within.Others

/// The promise of the interface: in each scenario, some listed plan is within the tolerance of each true point.
let brokenPromises (case: Case) (listed: float list list) (within: Tolerance) : string seq =
    let scenarios, certain = scenariosAndCertain case
    let amounts = Map(Seq.zip certain (amountsOf within))

    let allowed (scenario: int option) (objective: int) (value: float) =
        match amounts.TryFind objective with
        | Some amount -> value + amount
        | None when scenario = Some objective -> value + within.Cost * abs value
        | None -> infinity

    seq {
        for scenario in
            (if scenarios.IsEmpty then
                 [ None ]
             else
                 List.map Some scenarios) do
            for point in case.Truth do
                let most = List.mapi (allowed scenario) point

                if not (listed |> List.exists (fun plan -> isNearlyAsGood case plan most)) then
                    $"no listed plan is within %A{amountsOf within} and %g{within.Cost} of %A{point}"
    }

/// A run that ends at its tolerance states no more than was asked for. A share is one of the listed plans' range.
let private looserThanAsked (case: Case) (listed: float list list) (asked: Tolerance) (within: Tolerance) : string seq =
    let scenarios, certain = scenariosAndCertain case

    let spanOf objective =
        let values = List.map (List.item objective) listed

        if case.Model.Objectives.Count = 1 then
            abs (List.min values)
        else
            List.max values - List.min values

    let askedOf place objective =
        if asked.ExcessIsShare && (place = 0 || scenarios.IsEmpty) then
            asked.Excess * spanOf objective
        else
            List.tryItem place (amountsOf asked)
            |> Option.defaultValue (asked.Cost * spanOf objective)

    seq {
        for stated, most in Seq.zip (within.Cost :: amountsOf within) (asked.Cost :: List.mapi askedOf certain) do
            if stated > most + 1e-6 + 1e-9 * most then
                $"it ends at %g{stated}, where %g{most} was asked for"
    }

/// A plan that is no worse than a solution in the other objectives does not pass the solution's bound.
let private passedBounds (case: Case) (solution: Solution) : string seq =
    let values = minimised case solution.Values

    seq {
        for objective, bound in List.indexed (minimised case solution.Bounds) do
            for point in case.Truth do
                if
                    isAsGood point values
                    && not (isNearlyAsGood case (List.updateAt objective bound point) point)
                then
                    $"%A{point} passes the bound %g{bound} of %A{values}"
    }

/// What is untrue in a result's status, proofs, bounds and tolerance.
let untrue (case: Case) (result: SolveResult) : string seq =
    let listed = [ for solution in result.Solutions -> minimised case solution.Values ]

    seq {
        match judge case result with
        | Wrong reason -> reason
        | _ -> ()

        yield! Seq.collect (passedBounds case) result.Solutions

        if not (isNull result.Within) then
            yield! brokenPromises case listed result.Within

        if result.Status = Status.WithinTolerance then
            yield! looserThanAsked case listed result.Options.Tolerance result.Within
    }

/// The solutions whose values are not the least that their integer variables allow.
let misstated (case: Case) (solutions: Solution seq) : string seq =
    let recompute, seen =
        DynamicProgramme.valuesOfDecisions case.Model, HashSet HashIdentity.Reference

    seq {
        for solution in solutions do
            if seen.Add solution.Assignment then
                let listed, right = minimised case solution.Values, recompute solution

                let isListed point =
                    isNearlyAsGood case point listed && isNearlyAsGood case listed point

                if not (List.exists isListed right) then
                    $"%A{listed} is listed for a plan that has %A{right}"
    }
