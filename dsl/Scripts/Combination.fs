/// Applies several variants at once, by making each one's changes to the paper's model.
module internal Trap.Dsl.Combination

open Trap.Engine

let private refuse (first: string) (second: string) (reason: string) : 'Never =
    raise (
        InputException
            $"The variants %s{first} and %s{second} cannot be combined: %s{reason}. Drop one, or write a script that has both changes."
    )

let private workVariables =
    [
        PlanVariables.Pieces
        PlanVariables.InUse
        PlanVariables.Excess
        PlanVariables.Over
    ]

/// The names that mean the same in every variant's declaration.
let private shared = set (PlanVariables.Qualified :: workVariables)

/// Two variants may remove the same part. Otherwise a part is changed by one at most.
let private clash (own: (string * 'Part option) list) (other: (string * 'Part option) list) : string option =
    List.allPairs own other
    |> List.tryFind (fun ((name, part), (otherName, otherPart)) ->
        name = otherName && (part.IsSome || otherPart.IsSome))
    |> Option.map (fst >> fst)

let private refuseSameParts (first: Difference) (second: Difference) : unit =
    for name in Option.toList (clash first.Families second.Families) do
        refuse first.Variant second.Variant $"both change the constraint family \"%s{name}\""

    for name in Option.toList (clash first.Goals second.Goals) do
        refuse first.Variant second.Variant $"both change the objective \"%s{name}\""

    for own, other in List.allPairs (Difference.variables first) (Difference.variables second) do
        if
            own.Name = other.Name
            && not (obj.ReferenceEquals(own, other) || shared.Contains own.Name && own.IsLike other)
        then
            refuse first.Variant second.Variant $"each has variables \"%s{own.Name}\" of its own"

/// Refuses changes of the second variant that what the first one adds would miss.
let private refuseMissed (first: Difference) (second: Difference) : unit =
    let variations = List.choose snd first.Goals |> List.choose _.Variation

    for name, change in second.Goals do
        for scenario, objective in variations do
            if name = objective || (name = scenario && change.IsNone) then
                refuse first.Variant second.Variant $"both change the objective \"%s{name}\""

    let addsWork =
        first.Model.Blocks |> Option.exists (fun blocks -> blocks.Work.Length > 1)

    let changesWork () =
        second.Families
        |> List.exists (fun (name, change) -> change.IsNone && name <> "2f")
        || Difference.variablesInRows second
           |> List.exists (fun own -> List.contains own.Name workVariables)

    if addsWork && changesWork () then
        refuse
            first.Variant
            second.Variant
            $"the rules of %s{second.Variant} would miss the further work that %s{first.Variant} adds"

/// The paper's parts in their places, and then the added ones.
let private apply (nameOf: 'Part -> string) (changes: (string * 'Part option) list) (parts: 'Part list) : 'Part list =
    let changed = Map.ofList changes

    List.map nameOf parts @ List.map fst changes
    |> List.distinct
    |> List.choose (fun name ->
        changed.TryFind name
        |> Option.defaultWith (fun () -> parts |> List.tryFind (fun part -> nameOf part = name)))

/// What a variant adds to its scenarios counts in those of the other variants too.
let private withExtras (differences: Difference list) (goal: Goal) : Goal =
    let extrasIn (model: Model) =
        model.Goals
        |> List.tryFind (fun own -> own.Name = goal.Name)
        |> Option.orElse (model.Goals |> List.tryFind (fun own -> own.IsScenario && goal.IsScenario))
        |> Option.map _.Extras
        |> Option.defaultValue []

    { goal with
        Extras = differences |> List.collect (fun difference -> extrasIn difference.Model)
    }

let private merge (paper: Model) (differences: Difference list) : Model =
    for (i, first), (j, second) in List.allPairs (List.indexed differences) (List.indexed differences) do
        if i < j then
            refuseSameParts first second

        if i <> j then
            refuseMissed first second

    let models = paper :: List.map _.Model differences

    let work =
        List.choose (fun (model: Model) -> model.Blocks) models
        |> List.collect _.Work
        |> List.distinctBy (fun (amounts, _) -> amounts.Name)

    { paper with
        Families = apply _.Name (List.collect (fun (own: Difference) -> own.Families) differences) paper.Families
        Goals =
            apply _.Name (List.collect (fun (own: Difference) -> own.Goals) differences) paper.Goals
            |> List.map (withExtras differences)
        Blocks = paper.Blocks |> Option.map (fun blocks -> { blocks with Work = work })
        Shared = shared
    }
    |> Model.reportOnDemands (models |> List.collect _.Demands)

/// A variant's model, with the factory that it was given.
[<NoComparison; NoEquality>]
type private Built =
    {
        Name: string
        Given: Factory
        Built: Model
    }

    /// The factory that its plans speak of. Where that is not the given one, the variant changes the data.
    member this.Reported: Factory = defaultArg this.Built.Factory this.Given

/// A change of data that reaches a family is lost, or may be, where another variant replaces that family.
let private refuseLostData (changer: Built) (others: Difference list) : unit =
    let reached =
        Difference.between (Trap.robust changer.Given) changer.Name (Trap.robust changer.Reported)

    for other in others do
        for name, change in other.Families do
            if
                other.Variant <> changer.Name
                && change.IsSome
                && List.contains name (List.map fst reached.Families)
            then
                refuse changer.Name other.Variant $"both change the constraint family \"%s{name}\""

/// Variants that change the data do so in turn, and all others are declared on the factory that this gives.
let model (variants: (string * (Factory -> Model)) list) (factory: Factory) : Model =
    let buildOn (given: Factory) (name: string, build: Factory -> Model) =
        let built =
            {
                Name = name
                Given = given
                Built = build given
            }

        built, built.Reported

    let firstBuilds, final = List.mapFold buildOn factory variants
    let paper = Trap.robust final

    let changers =
        firstBuilds |> List.filter (fun built -> built.Reported <> built.Given)

    let differenceOf (built: Built) (_: string, build: Factory -> Model) =
        if built.Reported = final then
            Difference.between paper built.Name built.Built
        elif built.Reported = built.Given then
            Difference.between paper built.Name (build final)
        else
            match Difference.between (Trap.robust built.Reported) built.Name built.Built with
            | none when Difference.isNone none -> none
            | _ ->
                refuse
                    built.Name
                    (List.last changers).Name
                    $"both change the factory's data, so %s{built.Name} must come last"

    match
        List.map2 differenceOf firstBuilds variants
        |> List.filter (Difference.isNone >> not)
    with
    | [] -> paper
    | differences ->
        for changer in changers do
            refuseLostData changer differences

        match differences with
        | [ only ] -> only.Model
        | _ -> merge paper differences
