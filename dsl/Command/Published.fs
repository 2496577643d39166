/// The variants in scripts/variants, which the build compiles into this library.
module internal Trap.Cli.Published

open Trap.Dsl
open Trap.Engine

let all () : (string * Variant) list =
    Variants.Index.all |> List.sortBy (fun (name, _) -> name <> "robust", name)

let find (name: string) : Variant =
    let known = all ()

    match List.tryFind (fst >> (=) name) known with
    | Some(_, variant) -> variant
    | None ->
        let suggestion = Spelling.Suggest(name, List.map fst known)

        Command.refuse
            $"There is no published variant \"%s{name}\".%s{suggestion} See dotnet trap list, or give --model a .fsx file."
