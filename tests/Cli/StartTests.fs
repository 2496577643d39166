/// Plans to start from, and the other options of the search.
module internal Trap.Tests.StartTests

open System.IO
open Expecto
open Trap.Cli
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Commands
open Trap.Tests.Workspace

let private factory = lazy (Rules.smallFactory (Case.randomOf 1))

let private solve (input: string) (out: string) (options: string list) : Outcome =
    trap ([ "solve"; input; "--out"; out ] @ options)

let private plansFromStarts (folder: string) : int =
    (resultIn folder).["statistics"].["workers"].AsArray()
    |> Seq.filter (fun worker -> string worker["name"] = "starts")
    |> Seq.sumBy (fun worker -> worker["plans"].GetValue<int>())

/// The first plans of a run with these options.
let private firstPlans (count: int) (model: LinearModel) (options: SolveOptions) : float list list =
    (Decomposed.solve "" model options).Facts
    |> List.truncate count
    |> List.choose (function
        | Decomposed.Plan plan -> Some(Expectations.rounded plan.Values)
        | Decomposed.Empty _ -> None)
    |> List.sort

[<Tests>]
let tests =
    testList
        "starts"
        [
            test "a table of plans or a result folder gives starts, and the same front" {
                use scratch = new Scratch()
                let input, first = saved scratch factory.Value, scratch.Path "first"
                solve input first [] |> ignore
                Expect.equal (plansFromStarts first) 0 "without starts"

                for name, start in [ "table", Path.Combine(first, "qualifications.csv"); "folder", first ] do
                    let outcome = solve input (scratch.Path name) [ "--start"; start ]
                    Expect.equal outcome.Code 0 outcome.Error
                    Expect.isGreaterThan (plansFromStarts (scratch.Path name)) 1 $"starts from a %s{name}"
                    Expect.equal (pointsIn (scratch.Path name)) (pointsIn first) "the front"
            }

            test "a start with an unknown route is left out, with a warning" {
                use scratch = new Scratch()

                let start =
                    scratch.Write("plan.csv", "solution,job,machine,period\nOld,Gone,M1,1\n")

                let outcome =
                    solve (saved scratch factory.Value) (scratch.Path "out") [ "--start"; start ]

                Expect.equal outcome.Code 0 outcome.Error
                Expect.isMatch outcome.Error "The start Old was left out.*plan.csv, line 2.*no job" "the warning"
            }

            test "the solutions of a like model are a run's first plans" {
                let model = Model.compile (Trap.robust factory.Value)

                let earlier =
                    Optimiser.Solve(Model.compile (Trap.robust (factory.Value.WithGamma 1)))

                let right = Expectations.pointsOf earlier.Solutions
                Expect.isGreaterThan right.Length 1 "some starts"
                Expect.equal (firstPlans right.Length model (SolveOptions(Starts = earlier.Solutions))) right "plans"
            }

            test "a start that breaks a new rule is repaired or left out, with a note" {
                let earlier = Optimiser.Solve(Model.compile (Trap.robust factory.Value))
                let trap = Trap.declare factory.Value
                let dearest = earlier.Solutions |> Seq.maxBy _.Value("nominal")

                let case =
                    trap.Robust
                    |> Model.add (constraints "budget" { trap.Cost "nominal" <== dearest.Value "nominal" - 0.01 })
                    |> Model.compile
                    |> Judgement.caseOf

                let result = Optimiser.Solve(case.Model, SolveOptions(Starts = [| dearest |]))
                Expect.isMatch (String.concat " " result.Notes) $"did not fit, .*: %s{dearest.Id}\\." "the note"
                Expect.equal result.Status Status.Complete "status"
                Expect.isEmpty (Judgement.untrue case result) "claims"
            }

            test "a changed model is offered the qualifications of the folder's last run" {
                use scratch = new Scratch()

                let arguments =
                    [
                        SolveArgument.Input(saved scratch factory.Value)
                        SolveArgument.Out(scratch.Path "out")
                    ]

                let first = (solveAs Trap.robust arguments).Result
                let second = (solveAs (_.WithTau(3) >> Trap.robust) arguments).Result

                let qualified (model: LinearModel) (plan: Assignment) =
                    plan.Columns
                    |> Seq.map model.VariableName
                    |> Seq.filter _.StartsWith('z')
                    |> set

                let earlier =
                    first.Solutions
                    |> Seq.map (_.Assignment >> qualified first.Model)
                    |> Seq.filter (Set.isEmpty >> not)

                Expect.isNull first.Options.Hints "an empty folder has none"
                Expect.isNonEmpty earlier "some plans qualify a route"
                Expect.sequenceEqual (second.Options.Hints.Invoke() |> Seq.map (qualified second.Model)) earlier "plans"
            }

            test "a bad file or value is refused by its name, and nothing is written" {
                use scratch = new Scratch()
                let input = saved scratch factory.Value
                let columns = scratch.Write("columns.csv", "job,period\nJ1,1\n")
                let plain = scratch.Write("plain.lp", "Minimize\n a\nSubject To\n a >= 1\nEnd\n")

                let refusals =
                    [
                        input, "--start", scratch.Path "absent.csv", "absent.csv: there is no such file"
                        input, "--start", input, "qualifications.csv: there is no such file"
                        input, "--start", columns, "columns.csv.*machine"
                        input, "--start", scratch.Write("plan.pdf", "%PDF"), "plan.pdf: save the qualifications as"
                        plain, "--start", columns, "--start takes a factory's qualifications"
                        input, "--threads", "0", "threads is 0. It must be 1 or more"
                        input, "--threads", "1.5", "--threads.*1.5"
                        input, "--tolerance", "small", "--tolerance.*small"
                        input, "--tolerance", "%", "--tolerance"
                        input, "--tolerance", "0.1,", "--tolerance"
                        input, "--tolerance", "0.1,-2%", "tolerance on cost is -0.02. It must be 0 or more"
                        input, "--tolerance", "0.1,0.1,0.1", "--tolerance has 3 parts"
                    ]

                for model, option, value, message in refusals do
                    let outcome = solve model (scratch.Path "out") [ option; value ]
                    Expect.equal outcome.Code 2 $"%s{option} %s{value}: %s{outcome.Error}"
                    Expect.isMatch outcome.Error message $"%s{option} %s{value}"
                    Expect.isFalse (File.Exists(scratch.Path "out/result.json")) "no result"
            }
        ]
