/// Whatever is asked of whichever workers, and wherever the run is stopped, each claim is true by enumeration.
module internal Trap.Tests.ClaimTests

open System
open Expecto
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Case
open Trap.Tests.Rules

/// What a run is asked for, and what is amiss in its answer besides an untrue claim.
[<NoComparison; NoEquality>]
type private Question =
    {
        Name: string
        Search: RunContext -> SolveResult
        Amiss: SolveResult -> string list
    }

/// Only a gap may end a run short of a proof, or numbers beyond the solver's precision.
let private unfinished (result: SolveResult) : string list =
    let notes = String.concat " " result.Notes

    let isExcused =
        result.Options.Gap.HasValue || notes.Contains "beyond the solver's precision"

    [
        if result.Status = Status.Partial && not isExcused then
            $"it is partial: %s{notes}"
    ]

let private whole (name: string) (options: SolveOptions) (case: Case) : Question =
    {
        Name = name
        Search = fun context -> Optimiser.Solve(case.Model, options, context)
        Amiss = unfinished
    }

let private part (asked: FrontPart) (isRight: float list list -> bool) (case: Case) : Question =
    let amiss (result: SolveResult) =
        let listed = [ for solution in result.Solutions -> minimised case solution.Values ]

        [
            if result.Status = Status.Selected && not (isRight listed) then
                $"it selects %A{listed} of %A{case.Truth}"
            yield! unfinished result
        ]

    {
        Name = asked.Meaning
        Search = fun context -> asked.Solve(case.Model, SolveOptions(), context)
        Amiss = amiss
    }

/// Whether a listed plan is as good as the true one with the least rank.
let private holdsBest (case: Case) (rank: float list -> float list) (listed: float list list) : bool =
    let best =
        List.minBy (rank >> List.map (fun value -> Math.Round(value, 5))) case.Truth

    listed |> List.exists (fun plan -> isNearlyAsGood case plan best)

let private lexicographic (random: Random) (case: Case) : Question =
    let order = List.randomShuffleWith random [ 0 .. case.Model.Objectives.Count - 1 ]
    let names = [| for i in order -> case.Model.Objectives[i].Name |]
    let rank (point: float list) = [ for i in order -> point[i] ]
    part (FrontPart.Lexicographic(case.Model, names)) (holdsBest case rank) case

let private supported (random: Random) (case: Case) : Question =
    let holdsOptimum listed _ =
        let weights =
            [ for _ in case.Model.Objectives -> 10.0 ** (3.0 * random.NextDouble()) ]

        holdsBest case (fun point -> [ List.sum (List.map2 (*) weights point) ]) listed

    part (FrontPart.Supported case.Model) (fun listed -> List.forall (holdsOptimum listed) [ 1..20 ]) case

let private spread (random: Random) (case: Case) : Question =
    let count = random.Next(3, 6)

    let ideal (points: float list list) =
        List.transpose points |> List.map List.min

    let isRight (listed: float list list) =
        listed.Length <= count && isNearlyAsGood case (ideal listed) (ideal case.Truth)

    part (FrontPart.Spread(case.Model, count)) isRight case

let private withoutReduction (case: Case) : Question =
    whole "no reduction" (SolveOptions(Method = Method.AllEfficient, Reduction = false)) case

/// One seed after another asks each question in turn. Half of them have a tolerance.
let private questionFor (seed: int) (random: Random) (case: Case) : Question =
    let cost = pick random [ 0.0; 0.002; 0.02; 0.1; 0.3 ]
    let amount = Tolerance(pick random [ 0.0005; 0.05; 0.2; 3.0 ], cost)
    let share = Tolerance(pick random [ 0.02; 0.02; 0.25 ], cost, ExcessIsShare = true)

    match seed % 14 with
    | 0 -> lexicographic random case
    | 1 -> supported random case
    | 2 -> spread random case
    | 3 -> whole "a gap" (SolveOptions(Gap = pick random [ 0.01; 0.3 ])) case
    | 4 -> whole "the default" (SolveOptions()) case
    | 5 -> whole "all efficient" (SolveOptions(Method = Method.AllEfficient)) case
    | 6 -> withoutReduction case
    | 7 -> whole $"%O{share} without reduction" (SolveOptions(Tolerance = share, Reduction = false)) case
    | 8
    | 9
    | 10 -> whole (string amount) (SolveOptions(Tolerance = amount)) case
    | _ -> whole (string share) (SolveOptions(Tolerance = share)) case

/// The first fault of a seed's run, and the number of its stops that state a tolerance.
let private examine (ask: Random -> Case -> Question) (create: Random -> Case) (seed: int) : string option * int =
    let random = randomOf seed
    let case = create random
    let question, workers = ask random case, Decomposed.teamFor (random.Next 10)

    let place (fault: string) =
        $"seed %d{seed}, %s{workers}, %s{question.Name}: %s{fault}"

    try
        let run = Decomposed.solveBy workers question.Search
        let results = run.Result :: Decomposed.stops run

        let faults =
            seq {
                yield! Judgement.misstated case (Seq.collect (fun (result: SolveResult) -> result.Solutions) results)
                yield! Seq.collect (Judgement.untrue case) results
                yield! question.Amiss run.Result
            }

        Option.map place (Seq.tryHead faults), results |> List.filter (_.Within >> isNull >> not) |> List.length
    with error ->
        Some(place (string error)), 0

let private under (rules: Rule list) (factory: Factory) (random: Random) : Case =
    let trap = Trap.declare factory

    rules
    |> List.fold (fun model rule -> rule random trap model) trap.Robust
    |> Model.compile
    |> Judgement.caseOf

let private small (rules: Rule list) (random: Random) : Case =
    under rules (smallFactory random) random

let private onTheWork (random: Random) : Rule =
    pick random [ yields; pallets; backlog; acrossPeriods ]

let private changed (change: int -> Factory -> Model) (random: Random) : Case =
    let draw _ =
        smallFactory random
        |> change (random.Next 100_000)
        |> Model.compile
        |> Judgement.caseOf

    // Random rows often leave no plan at all.
    Seq.initInfinite draw |> Seq.find (fun case -> not case.Truth.IsEmpty)

let private costly (rules: Rule list) (random: Random) : Case =
    let factory =
        smallFactory random |> withNearTies random (10.0 ** random.Next(3, 10))

    under rules factory random

/// The value of an efficient plan, as a user would type it, becomes the limit on its objective.
let private onALimit (create: Random -> Case) (random: Random) : Case =
    let case = create random
    let objective = case.Model.Objectives.Count - 1
    let goal = case.Model.Objectives[objective]

    let typed (point: float list) = Math.Round(point[objective], 2)

    let most =
        if case.Truth.IsEmpty then
            0.0
        else
            typed (pick random case.Truth)

    { case with
        Model = ObjectiveLimit.Impose(case.Model, [| ObjectiveLimit(goal.Name, goal.Sign * most) |])
        Truth = case.Truth |> List.filter (fun point -> typed point <= most)
    }

/// Items to pack, with one to three objectives in either sense, each with a constant.
let private packing (random: Random) : Case =
    let size = pick random [ 1.0; 1.0; 0.01; 1000.0 ]

    let spec =
        TinyModels.knapsack random (random.Next(6, 11)) (random.Next(1, 4)) (fun () ->
            Math.Round(size * float (random.Next(1, 60)), 2))

    let restated (goal: TinyModels.Goal) =
        { pick random [ goal; TinyModels.minimise (List.map (~-) goal.Coefficients) ] with
            Constant = pick random [ 0.0; -100.25; 100.25; 1e6 ]
        }

    Judgement.caseOf (
        TinyModels.build
            { spec with
                Goals = List.map restated spec.Goals
            }
    )

let private general (random: Random) : Case =
    Judgement.caseOf (TinyModels.build (TinyModels.random (random.Next(1, 4)) (random.Next 100_000)))

let private withFewerObjectives (random: Random) : Case =
    small (pick random [ []; [ pallets ]; [ yields ] ] @ [ fewerObjectives ]) random

let private inHours (random: Random) : Case =
    under [ onTheWork random ] ((smallFactory random).WithOverload Overload.Hours) random

let private allAtOnce (random: Random) : Case =
    costly [ onTheWork random; pick random [ recordedSpend; valueAtRisk ]; constants ] random

/// Each with its usual number of seeds.
let private kinds: (string * int * (Random -> Case)) list =
    [
        "yields", 2, small [ yields ]
        "pallets", 2, small [ pallets ]
        "backlog", 2, small [ backlog ]
        "rows across periods", 2, small [ acrossPeriods ]
        "random rows", 2, changed RandomVariants.change
        "auxiliary variables", 2, changed Auxiliaries.change
        "fewer objectives", 6, withFewerObjectives
        "overload in hours", 2, inHours
        "constants and a limit that a plan meets", 2, onALimit (small [ constants ])
        "large costs and a limit that a plan meets", 2, onALimit (costly [ constants ])
        "large costs that nearly tie", 2, costly []
        "a variable that records a large cost", 2, costly [ recordedSpend ]
        "a value at risk", 2, small [ valueAtRisk ]
        "a tight τ", 4, (fun random -> under [] (tightFactory random) random)
        "several of these at once", 3, allAtOnce
        "general packing", 28, packing
        "general packing with a limit that a plan meets", 14, onALimit packing
        "general integers", 14, general
    ]

[<Tests>]
let tests =
    testList
        "claims"
        [
            for number, (name, count, create) in List.indexed kinds do
                test $"each is true wherever a run stops: %s{name}" {
                    let faults, stated =
                        Decomposed.seeds count
                        |> List.map (fun seed -> 1_000_000 * number + seed)
                        |> List.map (fun seed -> examine (questionFor seed) create seed)
                        |> List.unzip

                    Expect.equal (String.concat "\n" (List.choose id faults)) "" "untrue claims"
                    Expect.isGreaterThan (List.sum stated) 0 "some stops state a tolerance"
                }

            test "costs that nearly tie in cents give no false proof with reduction off" {
                let faults =
                    Decomposed.seeds 2
                    |> List.choose (examine (fun _ -> withoutReduction) (costly []) >> fst)

                Expect.isEmpty faults $"%A{faults}"
            }

            test "the two enumerations agree" {
                for seed in Decomposed.seeds 5 do
                    let factory = smallFactory (randomOf seed)
                    let case = Judgement.caseOf (Model.compile (Trap.robust factory))

                    let right = BruteForce.efficientPoints factory

                    for first, second in [ case.Truth, right; right, case.Truth ] do
                        Expect.all
                            first
                            (fun point -> second |> List.exists (fun other -> isNearlyAsGood case other point))
                            $"seed %d{seed}"
            }
        ]
