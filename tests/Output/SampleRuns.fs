/// Results worked out on paper, so that what is written can be tested apart from the solver.
module internal Trap.Tests.SampleRuns

open System.Collections.Generic
open Trap.Engine

/// One job overloads M1 in period 1, and "mill" overloads M4 in period 2.
let private factoryWith (name: string) =
    let jobs = [| Job(name, 0); Job("mill", 1) |]
    let machines = Array.init 4 (fun k -> Machine($"M%d{k + 1}", k))
    let periods = [| Period("1", 0); Period("2", 1) |]

    let routes =
        [|
            for j, k, costs in [ 0, 0, []; 0, 1, [ 10.; 30. ]; 0, 2, [ 11.; 15. ]; 1, 3, []; 1, 1, [ 5.; 6. ] ] ->
                Route(jobs[j], machines[k], 10, costs.IsEmpty, List.toArray costs)
        |]

    let demand = array2D [ [ 9; 7 ]; [ 7; 8 ] ]
    let capacity = Array2D.create 4 2 100.
    Factory(jobs, machines, periods, [| "nominal"; "worst" |], routes, demand, capacity, Array.create 4 0.7)

/// The same factory as an input folder.
let writeInput (scratch: Workspace.Scratch) (name: string) =
    let job = "\"" + name.Replace("\"", "\"\"") + "\""

    let write file lines =
        scratch.Write($"input/%s{file}.csv", String.concat "\n" lines) |> ignore

    write
        "routings"
        [
            "job,machine,hours,qualified,nominal_cost,worst_cost"
            $"%s{job},M1,10,yes,,\n%s{job},M2,10,no,10,30\n%s{job},M3,10,no,11,15"
            "mill,M4,10,yes,,\nmill,M2,10,no,5,6"
        ]

    write "demand" [ "job,period,quantity"; $"%s{job},1,9\n%s{job},2,7\nmill,1,7\nmill,2,8" ]
    write "capacity" ("machine,period,hours" :: [ for k in 1..4 -> $"M%d{k},1,100\nM%d{k},2,100" ])
    scratch.Path "input"

let private modelOf (factory: Factory) =
    let builder = ModelBuilder()

    let indices place : obj array =
        let route = factory.Routes[place / 2]
        [| route.Job; route.Machine; factory.Periods[place % 2] |]

    for family in [ "x"; "z" ] do
        builder.AddVariables(family, 10, indices, 0, 9, true) |> ignore

    builder.AddObjective("excess", Sense.Minimise, [])
    builder.AddScenario("nominal", Sense.Minimise, [])
    builder.AddScenario("worst", Sense.Minimise, [])
    builder.Build()

/// The plan that qualifies these routes, by their place in the factory, and moves the overload onto them.
let private planWith (routes: int list) =
    let values =
        [| 9.; 7.; 0.; 0.; 0.; 0.; 7.; 8.; 0.; 0.; yield! Array.zeroCreate 10 |]

    for route in routes do
        let source, period, pieces = if route = 4 then 3, 1, 1. else 0, 0, 2.
        values[2 * source + period] <- values[2 * source + period] - pieces
        values[2 * route + period] <- pieces
        values[10 + 2 * route + period] <- 1.

    Assignment.FromDense values

let private runOf result factory =
    Run(result, factory, "works", "robust", [| struct ("budget", "40") |])

let private options = SolveOptions(Method = Method.ThreeStage)

/// The complete result for the factory whose first job has this name.
let complete (name: string) =
    let factory = factoryWith name
    let model = modelOf factory
    let nominal = [| "efficient:nominal"; "flimsily" |]
    let safer = [| "efficient:worst"; "flimsily"; "positive" |]
    let both = [| "efficient:nominal"; "efficient:worst"; "flimsily"; "highly" |]

    let solutions =
        [|
            [ 1; 4 ], [| 0.; 15.; 36. |], nominal
            [ 2; 4 ], [| 0.; 16.; 21. |], safer
            [ 1 ], [| 0.1; 10.; 30. |], nominal
            [ 2 ], [| 0.1; 11.; 15. |], safer
            [ 4 ], [| 0.2; 5.; 6. |], both
            [], [| 0.1 + 0.2; 0.; 0. |], both
        |]
        |> Array.mapi (fun i (routes, values, sets) ->
            Solution(
                model,
                planWith routes,
                Id = $"S%d{i + 1}",
                Values = values,
                Bounds = values,
                Sets = sets,
                Proven = true
            ))

    let result =
        SolveResult(
            model,
            options,
            Status = Status.Complete,
            Solutions = solutions,
            Replacements = [| for i in [ 0; 2 ] -> Replacement(solutions[i], solutions[i + 1], 14) |],
            Epsilon = [| 0.036; 1.8 |],
            Areas = ScenarioAreas(0.2, 3),
            Path = "Took the fast path."
        )

    runOf result factory

/// A run that stopped with one plan, of which only the nominal cost has a bound.
let stopped () =
    let factory = factoryWith "turn"
    let model = modelOf factory

    let solution =
        Solution(
            model,
            planWith [ 2 ],
            Id = "S1",
            Values = [| 0.1; 11.; 15. |],
            Bounds = [| -infinity; 9.6; -infinity |]
        )

    let notes = [| "The time limit was reached." |]
    runOf (SolveResult(model, options, Status = Status.Partial, Solutions = [| solution |], Notes = notes)) factory

let infeasible (note: string) =
    let factory = factoryWith "turn"
    runOf (SolveResult(modelOf factory, options, Status = Status.Infeasible, Notes = [| note |])) factory

/// A model that is no factory, with one variable that numbers its solutions. An objective is (name, sense, is a scenario).
let general (objectives: (string * Sense * bool) list) (points: float list list) =
    let builder = ModelBuilder()
    builder.AddVariable "pick" |> ignore

    for name, sense, isScenario in objectives do
        if isScenario then
            builder.AddScenario(name, sense, [])
        else
            builder.AddObjective(name, sense, [])

    let model = builder.Build()

    let solution i (point: float list) =
        let values: IReadOnlyList<float> = List.toArray point
        let assignment = Assignment.FromDense(System.ReadOnlySpan [| float i |])
        Solution(model, assignment, Id = $"S%d{i + 1}", Values = values, Bounds = values, Proven = true)

    let solutions = points |> List.mapi solution |> List.toArray
    runOf (SolveResult(model, SolveOptions(Method = Method.AllEfficient), Solutions = solutions)) null

let knapsack (name: string) =
    general [ name, Sense.Maximise, false; "weight", Sense.Minimise, false ] [ [ 9.5; 7. ]; [ 4.; 2. ] ]

/// A new folder with the run's files.
let written (run: Run) =
    let scratch = new Workspace.Scratch()
    ResultFolder.Prepare scratch.Root
    ResultFolder.Write(run, scratch.Root)
    scratch

/// The complete result's plans, as a run that has proven only a tolerance lists them.
let within (status: Status) (proven: Tolerance) =
    let exact = complete "turn"

    let unproven (solution: Solution) =
        Solution(
            solution.Model,
            solution.Assignment,
            Id = solution.Id,
            Values = solution.Values,
            Bounds = Array.create 3 -infinity,
            Sets = solution.Sets
        )

    let result =
        SolveResult(
            exact.Result.Model,
            SolveOptions(Method = Method.ThreeStage, Tolerance = Tolerance(0.125, 0.02)),
            Status = status,
            Solutions = (exact.Result.Solutions |> Seq.map unproven |> Seq.toArray),
            Within = proven,
            SetsAreAmongFound = true
        )

    runOf result exact.Factory

/// The run as a what-if with one change.
let changed (sentence: string) (run: Run) =
    runOf run.Result (run.Factory.WithChanges([ FactoryChange("demand", sentence) ], []))
