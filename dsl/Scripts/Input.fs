namespace Trap.Dsl

open System
open Trap.Engine

/// What a variant builds its model from.
[<Sealed>]
type Input
    internal
    (factory: Factory, path: string option, given: Map<string, string>, options: ReadOptions, warn: string -> unit) =
    let read (name: string) (columns: string[]) (isRequired: bool) =
        path
        |> Option.bind (fun path ->
            InputTable.Read(path, name, columns, isRequired, options, Action<string> warn)
            |> Option.ofObj)

    /// The factory, with any --changes, --demand-factor, --tau, --gamma and --threshold applied.
    member _.Factory: Factory = factory

    /// The value of one of the variant's options.
    member _.Get(setting: Setting<'Value>) : 'Value =
        setting.Read(given.TryFind setting.Name |> Option.defaultValue setting.Default)

    /// A table of the variant's own, which must have these columns: a sheet of the workbook, or NAME.csv among the input's files.
    member _.Table(name: string, [<ParamArray>] columns: string[]) : InputTable =
        match read name columns true with
        | Some table -> table
        | None ->
            raise (InputException $"The model needs the table \"%s{name}\". Name a workbook or folder that has it.")

    /// The same table, or None where the input has none of that name.
    member _.TryTable(name: string, [<ParamArray>] columns: string[]) : InputTable option = read name columns false

    /// The demands of the table demand-scenarios, which is read in all the forms that demand is. Empty without it.
    member _.DemandScenarios() : DemandScenario list =
        path
        |> Option.bind (fun path ->
            DemandScenarios.Read(path, factory, options, Action<string> warn)
            |> Option.ofObj)
        |> Option.map List.ofSeq
        |> Option.defaultValue []

    /// With 0 samples, the factory's scenarios with the probabilities of the table of that name, or else equal ones.
    /// Otherwise so many equally likely draws, in which each cost lies anywhere from nominal to worst.
    member this.CostScenarios(trap: TrapModel, samples: int) : CostScenario list =
        if samples > 0 then
            CostScenarios.sampled trap samples
        else
            CostScenarios.own trap (this.TryTable(CostScenarios.Table, "scenario", "probability"))

    /// Shows a warning beside those of the input's tables.
    member _.Warn(message: string) : unit = warn message

    /// The input of one of several variants, which has options of its own.
    member internal _.For(factory: Factory, given: Map<string, string>) : Input =
        Input(factory, path, given, options, warn)

    member internal _.Reading(options: ReadOptions, warn: string -> unit) : Input =
        Input(factory, path, given, options, warn)
