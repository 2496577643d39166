namespace Trap.Cli

open System
open System.Diagnostics
open Trap.Dsl
open Trap.Engine

/// From a command's arguments to the compiled model.
module internal Loading =
    [<Literal>]
    let private LargeModel = 1_000_000

    let inputOf (arguments: SolveArgument list) : string =
        arguments
        |> List.tryPick (function
            | SolveArgument.Input path -> Some path
            | _ -> None)
        |> Option.defaultWith (fun () ->
            Command.refuse "No input was given. Name a folder, a workbook, a GKN instance or a .mop file.")

    /// The published variants and scripts that --model names, each once.
    let modelsOf (arguments: SolveArgument list) : string list =
        arguments
        |> List.choose (function
            | SolveArgument.Model name -> Some name
            | _ -> None)
        |> List.distinct

    /// The variants of those models as one. Without any it is the paper's model.
    let combined (variants: (string * Variant) list) : Variant =
        match variants with
        | [] -> Published.find "robust"
        | [ _, only ] -> only
        | _ ->
            Definition.combine
                [
                    for model, variant in variants -> IO.Path.GetFileNameWithoutExtension model, variant
                ]

    let readOptions (arguments: SolveArgument list) : ReadOptions =
        let mutable mark, encoding, order = null, null, null

        for argument in arguments do
            match argument with
            | SolveArgument.Decimal text -> mark <- text
            | SolveArgument.Encoding text -> encoding <- text
            | SolveArgument.DateOrder text -> order <- text
            | _ -> ()

        ReadOptions.Parse(mark, encoding, order).WithAdded(SolveArguments.added arguments)

    /// The variant, reading its own tables as the factory's are read.
    let reading (terminal: Terminal) (arguments: SolveArgument list) (variant: Variant) : Variant =
        variant.Reading(readOptions arguments, fun warning -> terminal.Error.WriteLine $"warning: %s{warning}")

    let private timed (phase: string) (work: unit -> 'Value) : 'Value * struct (string * float) =
        let clock = Stopwatch.StartNew()
        let value = work ()
        value, struct (phase, clock.Elapsed.TotalSeconds)

    /// The rules travel with the factory, so a model that reports on another one would ignore them in silence.
    let private refuseLostRules (factory: Factory) (loaded: LoadedModel) : unit =
        let kept =
            match loaded.Factory with
            | null -> Seq.empty
            | reported -> reported.RouteRules

        if not (factory.RouteRules |> Seq.except kept |> Seq.isEmpty) then
            Command.refuse "--changes: require and forbid need a model of input.Factory. Add Model.reportOn to it."

    /// Builds the variant's model on the factory, after one last change to that.
    let load
        (lastChange: Factory -> Factory)
        (variant: Variant)
        (arguments: SolveArgument list)
        (warn: string -> unit)
        (tell: string -> unit)
        : LoadedModel =
        let input = inputOf arguments

        let changes, given =
            SolveArguments.changes arguments, SolveArguments.settings arguments

        let table = SolveArguments.changesFile arguments

        let withTable (factory: Factory) =
            match table with
            | Some path -> ChangesTable.Apply(factory, path, readOptions arguments, Action<string> warn)
            | None -> factory

        if ModelFile.Recognises input then
            if not (changes.IsEmpty && table.IsNone && given.IsEmpty && (modelsOf arguments).IsEmpty) then
                Command.refuse "A .mop or .lp file is a whole model. Drop --model, --set and what changes a factory."

            let linear, reading = timed "read" (fun () -> ModelFile.Read input)
            LoadedModel(linear, null, null, Phases = [ reading ])
        else
            let settings = variant.Resolve given

            let factory, reading =
                timed "read" (fun () ->
                    let read = FactoryReader.Read(input, readOptions arguments, Action<string> warn)
                    read.InputSummary.ListenTo(fun () -> List.fold (|>) read changes |> withTable |> lastChange))

            let loaded, building =
                timed "build" (fun () ->
                    let model = variant.Build(factory, Some input, given)
                    StandardModels.load model (Compiler.compile model))

            // Only now is it known which tables the model reads.
            Seq.iter tell factory.InputAccount

            // What the building has left behind is larger than the model, and goes back to the system.
            if loaded.Model.NonzeroCount > LargeModel then
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking = true, compacting = true)

            refuseLostRules factory loaded
            loaded.Changes <- factory.Changes
            loaded.Settings <- [ for name, value in settings -> struct (name, value) ]
            loaded.Phases <- [ reading; building ]
            loaded
