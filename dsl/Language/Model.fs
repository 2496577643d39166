namespace Trap.Dsl

open System
open System.Threading
open Trap.Engine

/// Builds, changes and solves models. Each function leaves the model that it was given as it is.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Model =
    let private require (kind: string) (name: string) (known: string list) : unit =
        if not (List.contains name known) then
            raise (InputException $"The model has no %s{kind} \"%s{name}\".%s{Spelling.Suggest(name, known)}")

    let private requireFamily (name: string) (model: Model) : unit =
        require "constraint family" name (model.Families |> List.map _.Name)

    let private requireGoal (name: string) (model: Model) : unit =
        require "objective or scenario" name (model.Goals |> List.map _.Name)

    let private addGoal (name: string) (sense: Sense) (isScenario: bool) (value: Expr) (model: Model) : Model =
        if model.Goals |> List.exists (fun goal -> goal.Name = name) then
            raise (
                InputException
                    $"The model has an objective \"%s{name}\" already. Use another name, or Model.replaceObjective."
            )

        let goal =
            {
                Name = name
                Sense = sense
                IsScenario = isScenario
                Variation = None
                Value = value
                Extras = []
            }

        { model with
            Goals = model.Goals @ [ goal ]
        }

    /// A model with no constraint and no objective.
    let empty: Model =
        {
            Families = []
            Goals = []
            Blocks = None
            Factory = None
            Demands = []
            Standard = None
            Shared = Set.empty
        }

    /// Adds a constraint family. Variables join a model by standing in its constraints or objectives.
    let add (family: Constraints) (model: Model) : Model =
        if model.Families |> List.exists (fun known -> known.Name = family.Name) then
            raise (
                InputException
                    $"The model has a constraint family \"%s{family.Name}\" already. Use another name, or Model.replace."
            )

        { model with
            Families = model.Families @ [ family ]
        }

    /// Puts a constraint family in the place of the one with the same name.
    let replace (family: Constraints) (model: Model) : Model =
        requireFamily family.Name model

        { model with
            Families =
                [
                    for known in model.Families -> if known.Name = family.Name then family else known
                ]
        }

    /// Removes the constraint family of that name.
    let remove (name: string) (model: Model) : Model =
        requireFamily name model

        { model with
            Families = model.Families |> List.filter (fun known -> known.Name <> name)
        }

    /// Adds an objective to minimise.
    let minimise (name: string) (value: Expr) (model: Model) : Model =
        addGoal name Sense.Minimise false value model

    /// Adds an objective to maximise.
    let maximise (name: string) (value: Expr) (model: Model) : Model =
        addGoal name Sense.Maximise false value model

    /// Adds one scenario of the uncertain objective, to minimise. The first is the nominal scenario.
    let minimiseIn (scenario: string) (value: Expr) (model: Model) : Model =
        addGoal scenario Sense.Minimise true value model

    /// Adds one scenario of the uncertain objective, to maximise. The first is the nominal scenario.
    let maximiseIn (scenario: string) (value: Expr) (model: Model) : Model =
        addGoal scenario Sense.Maximise true value model

    /// Makes a further objective uncertain, by giving its value in a scenario: Model.differIn "worst" "excess" value
    let differIn (scenario: string) (objective: string) (value: Expr) (model: Model) : Model =
        require
            "scenario"
            scenario
            [
                for goal in model.Goals do
                    if goal.IsScenario then
                        goal.Name
            ]

        requireGoal objective model
        let varied = model.Goals |> List.find (fun goal -> goal.Name = objective)

        let added =
            addGoal (Variation(scenario, objective).Name) varied.Sense false value model

        let variation =
            { List.last added.Goals with
                Variation = Some(scenario, objective)
            }

        { model with
            Goals = model.Goals @ [ variation ]
        }

    /// Adds the same expression to every scenario, such as a cost that is not uncertain.
    let addToScenarios (extra: Expr) (model: Model) : Model =
        if not (model.Goals |> List.exists _.IsScenario) then
            raise (InputException "The model has no scenario to add to. Add one with Model.minimiseIn.")

        let withExtra (goal: Goal) =
            if goal.IsScenario then
                { goal with
                    Extras = goal.Extras @ [ extra ]
                }
            else
                goal

        { model with
            Goals = List.map withExtra model.Goals
        }

    /// Gives an objective or scenario another expression. Its place and sense stay.
    let replaceObjective (name: string) (value: Expr) (model: Model) : Model =
        requireGoal name model

        { model with
            Goals =
                [
                    for goal in model.Goals ->
                        if goal.Name = name then
                            { goal with Value = value; Extras = [] }
                        else
                            goal
                ]
        }

    /// Removes an objective or scenario, with the values that Model.differIn gave it.
    let removeObjective (name: string) (model: Model) : Model =
        requireGoal name model

        let goes (goal: Goal) =
            goal.Name = name
            || goal.Variation
               |> Option.exists (fun (scenario, objective) -> scenario = name || objective = name)

        { model with
            Goals = model.Goals |> List.filter (goes >> not)
        }

    /// Opens the fast path: each block's work in a period is shared among alternatives, which the switches turn on.
    /// A further call with the same types of indices adds a set of amounts over the same decisions.
    let withBlocks
        (amounts: Variables<'Block, 'Alternative, 'Period>)
        (switches: Variables<'Block, 'Alternative, 'Period>)
        (model: Model)
        : Model =
        let blocks =
            {
                Block = typeof<'Block>
                Alternative = typeof<'Alternative>
                Period = typeof<'Period>
                Work = [ amounts.Family, switches.Family ]
            }

        if List.distinct [ blocks.Block; blocks.Alternative; blocks.Period ] |> List.length < 3 then
            raise (
                InputException
                    "Model.withBlocks tells blocks, alternatives and periods apart by type. Give each a type of its own."
            )

        let earlier =
            match model.Blocks with
            | Some known when { known with Work = blocks.Work } = blocks -> known.Work
            | _ -> []

        { model with
            Blocks =
                Some
                    { blocks with
                        Work = List.distinct (earlier @ blocks.Work)
                    }
        }

    /// Says which factory's jobs, machines and demand the plans and the report speak of.
    let reportOn (factory: Factory) (model: Model) : Model = { model with Factory = Some factory }

    /// Says which demands beside the factory's own the plans fit, so that the result shows the work under each.
    let reportOnDemands (demands: DemandScenario list) (model: Model) : Model =
        for name, count in demands |> List.countBy _.Name do
            if count > 1 then
                raise (InputException $"Two demands are named \"%s{name}\". Rename one.")

        { model with Demands = demands }

    let internal explainedBy (standard: Factory -> StandardModel) (model: Model) : Model =
        { model with Standard = Some standard }

    /// The sparse matrix that the engine solves.
    let compile (model: Model) : LinearModel =
        StandardModels.ruled model (Compiler.compile model)

    /// The constraint family of that name, to print or to add to another model.
    let family (name: string) (model: Model) : Constraints =
        requireFamily name model
        model.Families |> List.find (fun known -> known.Name = name)

    /// The rows that a solution of another model breaks. Variables are matched by name, and those that it lacks are 0.
    let brokenBy (solution: Solution) (model: Model) : RowSlack list =
        let linear = compile model
        Slacks.broken linear (Slacks.planIn linear solution)

    /// The rows that are broken where these variables have these values, and all others are 0.
    let brokenAt (values: (Expr * float) seq) (model: Model) : RowSlack list =
        let compiled = Compiler.compile model
        let dense = Array.zeroCreate<float> compiled.Linear.VariableCount

        for variable, value in values do
            let terms = MergedTerms.Of variable

            match terms.Remaining with
            | [| family, position, 1.0 |] when terms.Constant = 0.0 && Double.IsFinite value ->
                dense[compiled.ColumnOf(family, position)] <- value
            | _ ->
                raise (
                    InputException
                        $"Model.brokenAt was given %O{variable} = %s{Numbers.Show value}. Give single variables with finite values."
                )

        Slacks.broken (StandardModels.ruled model compiled) (Assignment.FromDense dense)

    /// Rows written out, found by family and index names: Model.showRow "2a" [ "turn"; "3" ] model
    let showRow (family: string) (indices: string list) (model: Model) : string =
        requireFamily family model

        let alone =
            compile
                { empty with
                    Families = model.Families |> List.filter (fun known -> known.Name = family)
                }

        let names = List.init alone.RowCount alone.RowName
        let wanted = Family.Label(family, [| for index in indices -> box index |])
        require "row" wanted names

        [
            for row, name in List.indexed names do
                if name = wanted then
                    alone.DescribeRow row
        ]
        |> String.concat "\n"

    /// Solves a model with the given options.
    let solveWith (options: SolveOptions) (model: Model) : Outcome =
        let compiled = Compiler.compile model
        let job = SolveJob("script", "script", options)
        Outcome(model, lazy compiled, job.Run((fun () -> StandardModels.load model compiled), CancellationToken.None))

    /// Solves a model exactly: by the three-stage method if it has scenarios, else for every efficient point.
    let solve (model: Model) : Outcome = solveWith (SolveOptions()) model

    /// Solves for the part of the front that a function of Front selects: Model.solveFor (fun m -> Front.Spread(m, 5))
    let solveFor (select: LinearModel -> Selection) (model: Model) : Outcome =
        let compiled = Compiler.compile model
        let loaded = StandardModels.load model compiled
        let selection = select loaded.Model

        if not (obj.ReferenceEquals(selection.Result.Model.VariableFamilies, loaded.Model.VariableFamilies)) then
            raise (
                InputException "Model.solveFor got plans of another model. Pass on the one that it gives your function."
            )

        if selection.Result.Status = Status.Infeasible then
            // A solve of the whole front also says why it is empty.
            solveWith selection.Result.Options model
        else
            selection.Result.Notes <- [ yield! selection.Notes; selection.Meaning ]
            Outcome(model, lazy compiled, Run(selection.Result, loaded.Factory, "script", "script", []))
