namespace Trap.Dsl

open System.IO
open Trap.Cli
open Trap.Engine

/// Defines and runs variants.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Variant =
    /// A variant from its description, its options and the function that builds its model.
    let define (description: string) (settings: Setting list) (build: Input -> Model) : Variant =
        Definition.define description settings build

    /// The published variant of that name, such as "minimum-lot".
    let published (name: string) : Variant = Published.find name

    /// Several named variants as one, which makes the changes of all. Two that change the same family are refused.
    /// An option that two of them have is set under its variant's name, as in lead-time.periods.
    let combine (variants: (string * Variant) list) : Variant = Definition.combine variants

    /// The variant's model of a factory, with options given as pairs of name and value.
    let model (settings: (string * string) list) (factory: Factory) (variant: Variant) : Model =
        variant.Build(factory, None, settings)

    /// The variant's model of a workbook, a folder or a GKN instance, where its own tables are looked for too.
    let read (settings: (string * string) list) (path: string) (variant: Variant) : Model =
        variant.Build(FactoryReader.Read path, Some path, settings)

    let private runAlone (variant: Variant) : int =
        let scratch = lazy (Directory.CreateTempSubdirectory "trap-")

        let sample () =
            let folder = Path.Combine(scratch.Value.FullName, "sample-factory")
            FactoryWriter.Write(SampleFactory.Load(), folder)
            folder

        try
            fst (ScriptRun.fromCommandLine { Input = sample; WritesFiles = false } variant)
        finally
            if scratch.IsValueCreated then
                scratch.Value.Delete(recursive = true)

    /// A script's last line. It hands the variant to the trap command. Under dotnet fsi it solves and prints it, with
    /// the options of dotnet trap solve that follow the script's name.
    let run (variant: Variant) : unit =
        match Handover.receiver.Value with
        | Some receive -> receive variant
        | None ->
            match runAlone variant with
            | ExitCode.Complete -> ()
            | code -> ScriptRun.finish code

    /// As Variant.run, but it writes the result folder and gives the outcome, for the script to go on with. The
    /// function gives the input's path where the command line has none. Under the trap command the script ends here.
    let solve (usualInput: unit -> string) (variant: Variant) : Outcome =
        for receive in Option.toList Handover.receiver.Value do
            receive variant
            raise (InputException "Under the trap command, a loaded script cannot call Variant.solve. Use Variant.run.")

        match
            ScriptRun.fromCommandLine
                {
                    Input = usualInput
                    WritesFiles = true
                }
                variant
        with
        | _, Some outcome -> outcome
        | code, None ->
            ScriptRun.finish code
            raise (InputException "The run has no outcome, for the reason above.")
