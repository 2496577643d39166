namespace Trap.Dsl

open System
open System.Threading
open Trap.Engine

/// A model of a factory, with a description and options of its own.
[<Sealed>]
type Variant internal (description: string, settings: Setting list, build: Input -> Model) =
    /// What trap list says of it.
    member _.Description: string = description

    /// Its options.
    member _.Settings: Setting list = settings

    /// The value of every option as text: the given one, or else its default.
    member internal _.Resolve(given: (string * string) list) : (string * string) list =
        for name, _ in given do
            if not (settings |> List.exists (fun setting -> setting.Name = name)) then
                let known = settings |> List.map _.Name

                let mend =
                    match known |> List.filter _.EndsWith("." + name, StringComparison.Ordinal) with
                    | _ when known.IsEmpty -> " It has no options."
                    | [] -> Spelling.Suggest(name, known)
                    | several -> $""" Write %s{String.Join(" or ", several)}."""

                raise (InputException $"--set %s{name}: the model has no such option.%s{mend}")

        let values = Map.ofList given

        [
            for setting in settings -> setting.Name, values.TryFind setting.Name |> Option.defaultValue setting.Default
        ]

    member internal this.Build(factory: Factory, path: string option, given: (string * string) list) : Model =
        let input =
            Input(factory, path, Map.ofList (this.Resolve given), ReadOptions.Default, Console.Error.WriteLine)

        factory.InputSummary.ListenTo(fun () -> build input)

    member internal _.BuildFrom(input: Input) : Model = build input

    /// The same variant, reading its own tables as the command reads the factory's.
    member internal _.Reading(options: ReadOptions, warn: string -> unit) : Variant =
        Variant(description, settings, fun input -> build (input.Reading(options, warn)))

/// The meeting point of a script and the trap command that runs it.
module internal Handover =
    /// Takes the variant of the script that this thread runs for the command, if it runs one.
    let receiver: AsyncLocal<(Variant -> unit) option> = AsyncLocal()

/// Makes variants. The published ones are compiled before the Variant module, which gives them out, and use this.
module internal Definition =
    let define (description: string) (settings: Setting list) (build: Input -> Model) : Variant =
        for name, count in settings |> List.countBy _.Name do
            if count > 1 then
                raise (InputException $"Two options are named \"%s{name}\". Rename one.")

        Variant(description, settings, build)

    let combine (variants: (string * Variant) list) : Variant =
        let plainNames =
            variants
            |> List.collect (fun (_, variant) -> variant.Settings)
            |> List.countBy _.Name
            |> Map

        let standIn (name: string) (own: Setting) =
            let unique =
                if plainNames[own.Name] > 1 then
                    $"%s{name}.%s{own.Name}"
                else
                    own.Name

            Setting.text unique own.Default own.Description

        let build (input: Input) =
            let builderOf (name: string, variant: Variant) =
                let given =
                    Map [ for own in variant.Settings -> own.Name, input.Get(standIn name own) ]

                name, fun (factory: Factory) -> variant.BuildFrom(input.For(factory, given))

            Combination.model (List.map builderOf variants) input.Factory

        for name, count in List.countBy fst variants do
            if count > 1 then
                raise (InputException $"Two variants are named %s{name}. Give each once, under a name of its own.")

        define
            (String.Join(" ", [ for _, variant in variants -> variant.Description ]))
            [
                for name, variant in variants do
                    for own in variant.Settings -> standIn name own
            ]
            build
