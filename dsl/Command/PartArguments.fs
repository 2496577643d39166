/// The options that ask for less than the whole front.
module internal Trap.Cli.PartArguments

open System
open Trap.Engine

/// Names the option in whatever the engine refuses.
let private under (option: string) (work: unit -> 'Value) : 'Value =
    try
        work ()
    with :? InputException as error ->
        Command.refuse $"%s{option}: %s{error.Message}"

let private limitOf (text: string) : ObjectiveLimit =
    match text.LastIndexOf '=' with
    | place when place > 0 -> ObjectiveLimit(text[.. place - 1].Trim(), Command.number "--limit" text[place + 1 ..])
    | _ -> Command.refuse $"--limit: \"%s{text}\" is not of the form objective=value, such as nominal=40000."

let private partOf (argument: SolveArgument) : (string * (LinearModel -> FrontPart)) option =
    match argument with
    | SolveArgument.Lexicographic names ->
        let order = names.Split(',', StringSplitOptions.TrimEntries)
        Some("--lexicographic", fun model -> FrontPart.Lexicographic(model, order))
    | SolveArgument.Spread text ->
        match SolveArguments.whole "--spread" text with
        | 0 -> Command.refuse "--spread: ask for 1 plan or more."
        | count -> Some("--spread", fun model -> FrontPart.Spread(model, count))
    | SolveArgument.Supported -> Some("--supported", FrontPart.Supported)
    | _ -> None

let private forWholeFronts (argument: SolveArgument) : string option =
    match argument with
    | SolveArgument.Method _ -> Some "--method"
    | SolveArgument.Tolerance _ -> Some "--tolerance"
    | SolveArgument.Epsilon _ -> Some "--epsilon"
    | SolveArgument.Kappa _ -> Some "--kappa"
    | _ -> None

/// What these options make of a loaded model. All that does not depend on the model is checked at once.
let narrowing (arguments: SolveArgument list) : LoadedModel -> LoadedModel =
    let limits =
        [|
            for argument in arguments do
                match argument with
                | SolveArgument.Limit text -> limitOf text
                | _ -> ()
        |]

    let part =
        match List.choose partOf arguments, List.tryPick forWholeFronts arguments with
        | (first, _) :: (second, _) :: _, _ -> Command.refuse $"%s{first} and %s{second} exclude each other. Drop one."
        | [ option, _ ], Some other ->
            Command.refuse $"%s{other} is for whole fronts, and %s{option} asks for a part. Drop one."
        | parts, _ -> List.tryHead parts

    fun loaded ->
        let limited = under "--limit" (fun () -> loaded.Within limits)

        for option, partIn in Option.toList part do
            limited.Part <- under option (fun () -> partIn limited.Model)

        limited
