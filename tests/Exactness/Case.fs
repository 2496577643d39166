/// A model with its true front, and the judgement of a result against it.
module internal Trap.Tests.Case

open System
open Trap.Engine

type Case =
    {
        Model: LinearModel
        /// Values of feasible plans, all minimised, among which is every efficient point.
        Truth: float list list
        /// For each objective, whether it has no step, so that its values are equal within the stated tolerance.
        IsContinuous: bool list
    }

type Verdict =
    | Right
    | NotComplete
    | Wrong of reason: string

/// Neighbouring seeds give Random related sequences, so the seed is scattered first.
let randomOf (seed: int) =
    Random(int (uint64 seed * 0x9E3779B97F4A7C15UL >>> 33))

/// A whole number between a third of the size and the size.
let near (random: Random) (size: float) =
    ceil (size * (1.0 + 2.0 * random.NextDouble()) / 3.0)

/// The rounding of a sum of doubles.
let private rounding (value: float) = 1e-10 + 1e-14 * abs value

/// What docs/methods.md allows an objective, with a quarter more for the limit that holds it while ties are broken.
let private tolerance isContinuous (value: float) =
    if isContinuous then
        1.25 * max 1e-6 (2e-8 * abs value)
    else
        rounding value

let isAsGood (first: float list) (second: float list) : bool =
    List.forall2 (fun own other -> own <= other + rounding other) first second

let isNearlyAsGood (case: Case) (first: float list) (second: float list) : bool =
    List.zip3 first second case.IsContinuous
    |> List.forall (fun (own, other, isContinuous) -> own <= other + tolerance isContinuous other)

/// Values in the model's own senses, as the truth holds them.
let minimised (case: Case) (values: float seq) : float list =
    List.ofSeq (Seq.map2 (fun (goal: Objective) value -> goal.Sign * value) case.Model.Objectives values)

let judge (case: Case) (result: SolveResult) =
    let isNearlyAsGood = isNearlyAsGood case

    let beats a b =
        isAsGood a b && not (isNearlyAsGood b a)

    let found = [ for solution in result.Solutions -> minimised case solution.Values ]
    let claimsAll = result.Status = Status.Complete || result.Status = Status.Infeasible

    // The three-stage method lists only the members of its sets.
    let listsAll =
        result.Status = Status.Infeasible
        || (claimsAll && result.Options.Method <> Method.ThreeStage)

    let faults =
        seq {
            for solution, point in Seq.zip result.Solutions found do
                if not (case.Truth |> List.exists (fun right -> isNearlyAsGood right point)) then
                    $"no plan reaches %A{point}"

                for right in case.Truth do
                    if solution.Proven && beats right point then
                        $"%A{right} beats %A{point}"

            for right in case.Truth do
                if listsAll && not (found |> List.exists (fun point -> isNearlyAsGood point right)) then
                    $"%A{right} is missing"
        }

    match Seq.tryHead faults with
    | Some fault -> Wrong fault
    | None -> if claimsAll then Right else NotComplete
