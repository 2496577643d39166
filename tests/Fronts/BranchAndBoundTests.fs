module internal Trap.Tests.BranchAndBoundTests

open System
open System.Threading
open Expecto
open Trap.Engine
open Trap.Tests.TinyModels

/// Enough variables for several passes, with negative bounds, equalities, decimals and ties. Some have no solution.
let private draw (seed: int) : Spec =
    let random = Random(31 * seed)
    let pick (choices: 'T list) = List.randomChoiceWith random choices
    let size = pick [ 3; 30; 3000; 300_000 ]

    let variables =
        List.init 20 (fun i ->
            let lower = pick [ 0.0; 0.0; -2.0; 5.0 ]

            lower,
            lower
            + (if i < 2 then 3.0
               elif i < 5 then 0.0
               else 1.0),
            true)
        |> List.truncate (pick [ 6; 12; 20 ])

    let row _ =
        let step = pick [ 1.0; 1.0; 0.25 ]
        let least = pick [ 0; -size ]

        let coefficients =
            [ for _ in variables -> step * float (random.Next(least, size + 1)) ]

        let point = [ for lower, upper, _ in variables -> pick [ lower; upper ] ]
        let level = List.sum (List.map2 (*) coefficients point)

        pick
            [
                -infinity, coefficients, level + 0.1
                level, coefficients, infinity
                level - float size / 4.0, coefficients, level
                level, coefficients, level
            ]

    {
        Variables = variables
        Rows = List.init (random.Next(1, 5)) row
        Goals = [ minimise [ for _ in variables -> float (random.Next(-size, size + 1)) ] ]
    }

/// The least value of the one goal over all whole points, by enumeration.
let private leastOf (spec: Spec) : float =
    let bounds = Array.ofList spec.Variables

    let rows =
        [|
            for lower, coefficients, upper in spec.Rows -> lower, Array.ofList coefficients, upper
        |]

    let costs = Array.ofList spec.Goals.Head.Coefficients
    let sums = Array.zeroCreate<float> rows.Length

    let add (i: int) (value: float) =
        rows
        |> Array.iteri (fun r (_, coefficients, _) -> sums[r] <- sums[r] + coefficients[i] * value)

    let rec from (i: int) : float =
        if i = bounds.Length then
            let holds =
                Array.forall2 (fun (lower, _, upper) sum -> lower <= sum && sum <= upper) rows sums

            if holds then 0.0 else infinity
        else
            let lower, upper, _ = bounds[i]
            let mutable least = infinity

            for value in int lower .. int upper do
                add i (float value)
                least <- min least (costs[i] * float value + from (i + 1))
                add i (float -value)

            least

    from 0

let private problemOf (spec: Spec) : MipProblem =
    let model = build spec
    let goal = model.Objectives[0]
    let costs = Array.map ((*) goal.Sign) goal.Coefficients
    MipProblem(model, LinearForm(goal.Columns, costs), [], Effort CancellationToken.None)

let private valueOf (problem: MipProblem) (answer: MipAnswer) : float =
    match answer.Values with
    | null -> infinity
    | values ->
        Array.fold2
            (fun sum i cost -> sum + cost * values[i])
            0.0
            problem.Objective.Columns
            problem.Objective.Coefficients

let private general (solve: MipProblem -> MipAnswer) =
    { new IMipSolver with
        member _.Solve problem = solve problem
    }

/// Even weights never add up to an odd number. An odd weight on a variable that is fixed at 0 hides that.
let private hopeless: Spec =
    let weights = List.init 60 (fun i -> float (1000 + 2 * i * i))

    {
        Variables = binaries 60 @ [ 0.0, 0.0, true ]
        Rows = [ 60_001.0, weights @ [ 1.0 ], 60_001.0 ]
        Goals = [ minimise (List.replicate 61 1.0) ]
    }

[<Tests>]
let tests =
    testList
        "The own branch and bound"
        [
            test "it finds the optimum that enumeration does, and a bound that holds where it is stopped" {
                for seed in seeds 60 do
                    let spec = draw seed
                    let problem, least = problemOf spec, leastOf spec

                    let solve (isStopped: bool) =
                        BranchAndBound(WholeProblem.Of problem, -infinity, fun _ -> isStopped).Solve()

                    let answer = solve false
                    Expect.equal (valueOf problem answer, answer.Bound) (least, least) $"seed %d{seed}"
                    Expect.isLessThanOrEqual (solve true).Bound least $"seed %d{seed}, stopped"
            }

            test "its fronts are SCIP's, on models too large to enumerate" {
                for seed in seeds 1 do
                    for items, goals in [ 30, 2; 16, 3 ] do
                        let random = Random seed

                        let model =
                            build (knapsack random items goals (fun () -> float (random.Next(1, 100))))

                        let scip = Optimiser.Solve(model, SolveOptions(Reduction = false))
                        expectPoints (valuesOf scip.Solutions) (Optimiser.Solve model) $"seed %d{seed}"
            }

            test "a problem that defeats it goes to the general solver, and the next gets less work" {
                let allowance = WorkAllowance()
                let none = MipAnswer(null, infinity)
                let plain = problemOf hopeless

                let problem =
                    MipProblem(plain.Model, plain.Objective, [], plain.Effort, Allowance = allowance)

                let allowances =
                    [
                        for _ in 1..3 do
                            allowance.Work

                            Expect.isTrue
                                (obj.ReferenceEquals(SmallProblemSolver(general (fun _ -> none)).Solve problem, none))
                                "whose answer"
                    ]

                Expect.isTrue (allowances[0] > allowances[1] && allowances[1] > allowances[2]) $"%A{allowances}"
            }

            test "it leaves alone what it could not compute exactly" {
                let spec = draw 1

                for name, other in
                    [
                        "continuous",
                        { spec with
                            Variables = (0.0, 1.0, false) :: spec.Variables.Tail
                        }
                        "unbounded",
                        { spec with
                            Variables = (0.0, infinity, true) :: spec.Variables.Tail
                        }
                        "a cost without a step",
                        { spec with
                            Goals = [ minimise [ sqrt 2.0 ] ]
                        }
                        "a row without a step",
                        { spec with
                            Rows = [ 0.0, [ sqrt 2.0; sqrt 3.0 ], 9.0 ]
                        }
                        "huge",
                        { spec with
                            Rows = [ 0.0, [ 1e15; 1.0 ], 1e15 ]
                        }
                    ] do
                    Expect.isNull (WholeProblem.Of(problemOf other)) name
            }
        ]
