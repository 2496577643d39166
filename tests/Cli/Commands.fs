/// Solves into a scratch folder, and reads what the command left there.
module internal Trap.Tests.Commands

open System.IO
open System.Text.Json.Nodes
open Trap.Cli
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Workspace

/// Saves a factory, and gives its path.
let saved (scratch: Scratch) (factory: Factory) : string =
    FactoryWriter.Write(factory, scratch.Path "factory")
    scratch.Path "factory"

let resultIn (folder: string) : JsonNode =
    JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "result.json")))

let numbersIn (list: JsonNode) : float list =
    [ for value in list.AsArray() -> value.GetValue<float>() ]

let pointsIn (folder: string) : float list list =
    [
        for solution in (resultIn folder).["solutions"].AsArray() -> numbersIn solution["values"]
    ]

/// What the command does with a script once that is compiled.
let solveAs (build: Factory -> Model) (arguments: SolveArgument list) : Run =
    let terminal =
        {
            Out = TextWriter.Null
            Error = TextWriter.Null
            Live = false
        }

    let variant = Variant.define "A test's own." [] (fun input -> build input.Factory)
    CommandJob.solve terminal None CommandJob.unprepared variant arguments
