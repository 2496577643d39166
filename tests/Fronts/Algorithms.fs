/// Every method and solver, so that one problem can be put to all of them.
module internal Trap.Tests.Algorithms

open Expecto
open Trap.Engine
open Trap.Tests.TinyModels

type Algorithm =
    {
        Name: string
        Options: SolveOptions
        /// A model of two objectives in the form that the method is made for.
        Shape: Spec -> LinearModel
    }

    member this.Solve(spec: Spec) =
        Optimiser.Solve(this.Shape spec, this.Options)

    member this.With(change: SolveOptions -> unit) =
        let options =
            SolveOptions(Method = this.Options.Method, Solver = this.Options.Solver, Reduction = this.Options.Reduction)

        change options
        { this with Options = options }

    /// The values of the two objectives, without the copy.
    member _.Points(result: SolveResult) =
        valuesOf result.Solutions |> List.map (List.truncate 2)

    member this.Expect (expected: float list list) (spec: Spec) =
        let result = this.Solve spec
        let copied = result.Model.Objectives.Count > spec.Goals.Length

        expectPoints
            [
                for point in expected -> if copied then point @ [ List.last point ] else point
            ]
            result
            this.Name

/// A copy of the last objective leaves the front as it is, and gives the methods for three objectives their own work to do.
let private withCopy (spec: Spec) =
    { spec with
        Goals = spec.Goals @ [ List.last spec.Goals ]
    }

let private methodsOn (way: string) (solver: SolverKind) (reduction: bool) =
    [
        for name, method, shape in
            [
                "three-stage", Method.ThreeStage, withCopy >> buildWith 1
                "epsilon-constraint", Method.AllEfficient, build
                "all-efficient", Method.AllEfficient, withCopy >> build
                "quadrant-shrinking", Method.QuadrantShrinking, withCopy >> build
            ] ->
            {
                Name = $"%s{name} on %s{way}"
                Options = SolveOptions(Method = method, Solver = solver, Reduction = reduction)
                Shape = shape
            }
    ]

/// Small integer models reach SCIP only where they are handed to it whole.
let on (solver: SolverKind) =
    [
        yield! methodsOn (string solver) solver false
        if solver = SolverKind.Scip then
            yield! methodsOn "the own branch and bound" solver true
    ]

let forEach (algorithms: Algorithm list) name (check: Algorithm -> unit) =
    testList name [ for algorithm in algorithms -> test algorithm.Name { check algorithm } ]

let onScip name check = forEach (on SolverKind.Scip) name check

let onBoth name check =
    forEach (on SolverKind.Scip @ on SolverKind.CpSat) name check

/// Lets a test watch or change each solve.
let around (solve: IMipSolver -> MipProblem -> MipAnswer) =
    System.Func<IMipSolver, IMipSolver>(fun inner ->
        { new IMipSolver with
            member _.Solve problem = solve inner problem
        })
