// The main job, as an experiment to edit: dotnet fsi scripts/run.fsx [INPUT] [the options of dotnet trap solve]
// docs/dsl.md explains every name.

#load "build.fsx"
#r "../.build/Trap.Engine.dll"
#r "../.build/Trap.Dsl.dll"

open System.IO
open Trap.Engine
open Trap.Dsl

// 1. The data. Without an INPUT, it is a generated factory of the paper's size.
let generated () : string =
    let folder = Path.GetFullPath("../.build/generated-factory", __SOURCE_DIRECTORY__)
    FactoryWriter.Write(FactoryGenerator.Generate(GeneratorOptions()), folder, overwrite = true)
    folder

// 2. The model: the paper's, with its overload against the cost of qualifications. Try the lines below it.
let build (input: Input) : Model =
    let trap = Trap.declare input.Factory

    trap.Robust
    // |> Model.add (constraints "budget" { trap.Cost "worst" <== 60 })
    // |> Model.add (constraints "spread" { for k in input.Factory.Machines -> sum (trap.Z[All, k, All]) <== 1 })

// 3. The solve, which prints the plans and writes the result folder.
let outcome =
    Variant.define "The paper's model." [] build |> Variant.solve generated

// 4. A look at the model, and at the plan with the least overload.
let lookAt (plan: Solution) : unit =
    let qualifications = (outcome.Plan plan).Qualifications
    printfn $"\n%A{outcome.Model}\n\n%s{plan.Id} has %d{qualifications.Count} new qualifications. The first are:"

    for due in Seq.truncate 5 qualifications do
        printfn $"  in period %O{due.Period}, %O{due.Route}"

    let counts = outcome.Binding plan |> List.countBy _.Family
    printfn $"The rows that bind in it, by family: %A{counts}"

List.tryHead outcome.Solutions |> Option.iter lookAt
exit outcome.ExitCode
