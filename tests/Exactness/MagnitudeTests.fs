module internal Trap.Tests.MagnitudeTests

open System
open System.Threading
open Expecto
open Trap.Engine
open Trap.Tests.Case

let private numberIn (variable: string) =
    match Int32.TryParse(Environment.GetEnvironmentVariable variable) with
    | true, number -> Some number
    | _ -> None

/// TRAP_SEEDS=5000 gives 5,000 models and 1,000 factories, and prints what became of them.
let private longRun = numberIn "TRAP_SEEDS"

let private firstSeed = defaultArg (numberIn "TRAP_FIRST_SEED") 0

/// Sizes run from 10⁰ to 10⁹. Up to this power, results must be complete too.
[<Literal>]
let private OrdinaryPower = 7

type private Outcome =
    {
        Way: string
        Seed: int
        Power: int
        Verdict: Verdict
    }

/// None where CP-SAT refuses the model. In a long run a case gets so many seconds of CPU, and is then not complete.
let private solve (case: Case) power (options: SolveOptions) =
    let patience = new CancellationTokenSource()
    let seconds = if power > OrdinaryPower then 1.0 else 15.0
    let deadline = Environment.CpuUsage.TotalTime + TimeSpan.FromSeconds seconds

    let look _ =
        if longRun.IsSome && Environment.CpuUsage.TotalTime > deadline then
            patience.Cancel()

    use _ = new Timer(look, null, 100, 100)

    try
        Some(judge case (Optimiser.Solve(case.Model, options, patience.Token)))
    with :? InputException when options.Solver = SolverKind.CpSat ->
        None

let private report name (outcomes: Outcome list) =
    let tally (power, alike: Outcome list) =
        $"1e%d{power} %d{alike |> List.filter _.Verdict.IsRight |> List.length}/%d{alike.Length}"

    for way, own in List.groupBy _.Way outcomes do
        let tallies = own |> List.groupBy _.Power |> List.sortBy fst |> List.map tally
        printfn $"""Right and complete, %s{name}, %s{way}: %s{String.Join(", ", tallies)}"""

    for outcome in outcomes do
        if
            outcome.Verdict.IsWrong
            || (outcome.Verdict.IsNotComplete && outcome.Power <= OrdinaryPower)
        then
            printfn $"%s{name}, %s{outcome.Way}, seed %d{outcome.Seed}, 1e%d{outcome.Power}: %0A{outcome.Verdict}"

let private compare name count (create: Random -> float -> Case) (waysOf: int -> (string * SolveOptions) list) =
    test $"no result is wrongly complete: %s{name}" {
        let outcomes =
            [
                for seed in firstSeed .. firstSeed + count - 1 do
                    let power = 3 * seed % 10
                    let case = create (randomOf seed) (10.0 ** power)

                    for way, options in waysOf seed do
                        for verdict in Option.toList (solve case power options) do
                            {
                                Way = way
                                Seed = seed
                                Power = power
                                Verdict = verdict
                            }
            ]

        if longRun.IsSome then
            report name outcomes

        Expect.equal (outcomes |> List.filter _.Verdict.IsWrong) [] "wrong results"

        let ordinary =
            outcomes |> List.filter (fun outcome -> outcome.Power <= OrdinaryPower)

        let unfinished = ordinary |> List.filter _.Verdict.IsNotComplete
        Expect.isLessThanOrEqual (100 * unfinished.Length) ordinary.Length $"99%% are complete, but not %A{unfinished}"
    }

[<Tests>]
let tests =
    let kinds = LargeNumberModels.kinds
    let models = defaultArg longRun 60

    let solvers seed =
        [
            "SCIP", SolveOptions(Reduction = false)
            "own branch and bound first", SolveOptions()
            if seed / 10 % 2 = 0 then
                "CP-SAT", SolveOptions(Solver = SolverKind.CpSat)
        ]

    // The direct path is several times slower, so it takes every seventh factory.
    let paths seed =
        [
            "fast path", SolveOptions(Method = Method.AllEfficient)
            if seed % 7 = 0 then
                "direct path", SolveOptions(Method = Method.AllEfficient, Reduction = false)
        ]

    testList
        "magnitudes"
        [
            for name, create in kinds do
                compare name ((models + kinds.Length - 1) / kinds.Length) create solvers

            compare "medium factories" (defaultArg longRun 15 / 5) MediumFactories.create paths
        ]
