/// No real Gurobi is at hand, so these tests compile a stand-in for its library.
module internal Trap.Tests.GurobiTests

open System
open System.IO
open System.Runtime.InteropServices
open Expecto
open Google.OrTools.LinearSolver
open Trap.Engine
open Trap.Tests.Workspace

type private Counter = delegate of unit -> int

/// Installs the stand-in as a version of Gurobi, and gives the folder for GUROBI_HOME.
let private install (scratch: Scratch) (version: int) (flags: string list) : string =
    if not (OperatingSystem.IsLinux() && File.Exists "/usr/bin/cc") then
        skiptest "the stand-in needs Linux and cc"

    let library = scratch.Write($"%d{version}/lib/libgurobi%d{version}.so", "")
    let source = Path.Combine(__SOURCE_DIRECTORY__, "gurobi-stand-in.c")

    let outcome =
        execute "cc" ([ "-shared"; "-fPIC"; "-o"; library; source; "-lm" ] @ flags)

    Expect.equal outcome.Code 0 outcome.Error
    scratch.Path(string version)

/// The most of 3a + 5b for whole a and b up to 4, with 2a + 4b within the limit.
let private bestWithin (pool: GurobiPool) (limit: float) : float =
    use solver = pool.Take()
    let row = solver.MakeConstraint(-infinity, limit)

    for weight, gain in [ 2.0, 3.0; 4.0, 5.0 ] do
        let amount = solver.MakeIntVar(0.0, 4.0, "")
        row.SetCoefficient(amount, weight)
        solver.Objective().SetCoefficient(amount, gain)

    solver.Objective().SetMaximization()
    Expect.equal (solver.Solve()) Solver.ResultStatus.OPTIMAL "the status"
    solver.Objective().Value()

[<Tests>]
let tests =
    testList
        "gurobi"
        [
            // OR-Tools binds to one library for the life of the process, so only this test may make a pool.
            test "solves share one licence environment, which is given back" {
                use scratch = new Scratch()

                let library =
                    GurobiLibrary.Open [ install scratch 130 [ "-DVERSION_13" ]; install scratch 120 [] ]

                Expect.stringEnds library.Path "libgurobi120.so" "the newest that OR-Tools can use"

                let count (name: string) =
                    let export = NativeLibrary.GetExport(NativeLibrary.Load library.Path, name)
                    Marshal.GetDelegateForFunctionPointer<Counter>(export).Invoke()

                do
                    use pool = new GurobiPool(library)
                    Expect.equal (bestWithin pool 12.0) 17.0 "the first optimum"
                    let started = count "EnvironmentsStarted"
                    Expect.equal (List.map (bestWithin pool) [ 5.0; 24.0; 1.0 ]) [ 6.0; 32.0; 0.0 ] "later optima"
                    Expect.equal (count "EnvironmentsStarted") started "no later solve starts one"

                Expect.equal (count "EnvironmentsAlive") 0 "left open"
            }
            test "the command finds the library through GUROBI_HOME, and solves with it" {
                use scratch = new Scratch()
                let builder = ModelBuilder()

                let amounts =
                    [
                        for name in [ "a"; "b" ] -> builder.AddVariable(name, upper = 3.0, isInteger = true)
                    ]

                builder.AddRow("share", [ for amount in amounts -> Term(amount, 1.0) ], upper = 3.0)

                for amount in amounts do
                    builder.AddObjective($"most %d{amount}", Sense.Maximise, [ Term(amount, 1.0) ])

                MopFile.Write(builder.Build(), scratch.Path "share.mop")

                let program =
                    [
                        "GUROBI_HOME=" + install scratch 120 []
                        "dotnet"
                        Path.Combine(AppContext.BaseDirectory, "trap.dll")
                    ]

                let solve =
                    [
                        "solve"
                        scratch.Path "share.mop"
                        "--solver"
                        "gurobi"
                        "--out"
                        scratch.Path "out"
                    ]

                let outcome = execute "env" (program @ solve)
                Expect.stringContains outcome.Out "Complete: 4 solutions" outcome.Error
            }
            for flag, expected in
                [
                    "-DVERSION_13",
                    "lacks the function GRBcopyparams, which OR-Tools needs. Install Gurobi 10, 11, or 12 from 12.0.1 on"
                    "-DEXPIRED", "(error 10009): License expired 2020-01-31. Mend the licence"
                    "-DTRIAL", "size-limited license"
                ] do
                test $"a library built with %s{flag} is refused with its cause" {
                    use scratch = new Scratch()
                    let home = install scratch 120 [ flag ]
                    let message = refusal (fun () -> GurobiLibrary.Open([ home ]).RequireLicence())
                    Expect.stringContains message expected "the cause"
                }
            test "a folder without the library, or with a damaged one, is named" {
                use scratch = new Scratch()
                let opening () = GurobiLibrary.Open [ scratch.Root ]
                Expect.stringContains (refusal opening) $"not found in %s{scratch.Root}" "absent"
                scratch.Write("lib/libgurobi120.so", "half a download") |> ignore
                Expect.stringContains (refusal opening) "libgurobi120.so is damaged" "damaged"
            }
        ]
