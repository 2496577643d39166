namespace Trap.Dsl

open System
open System.Collections.Generic
open System.Threading.Tasks
open Trap.Engine

/// Gives variable families their numbers in the compiled model, in the order in which they are first met.
[<Sealed>]
type internal Numbering(builder: ModelBuilder, shared: Set<string>) =
    let starts = Dictionary<VariableFamily, int>(HashIdentity.Reference)
    let declared = Dictionary<string, VariableFamily>()

    let declare (family: VariableFamily) =
        declared.Add(family.Name, family)

        let lower, upper, isInteger =
            match family.Domain with
            | Binary -> 0.0, 1.0, true
            | Integer -> 0.0, infinity, true
            | Continuous -> 0.0, infinity, false
            | IntegerBetween(lower, upper) -> lower, upper, true
            | ContinuousBetween(lower, upper) -> lower, upper, false

        let index = family.Index

        builder.AddVariables(family.Name, index.Count, Func<int, obj[]>(index.IndicesOf), lower, upper, isInteger)

    let refuseNamesake (family: VariableFamily) : 'Never =
        let isTraps =
            List.contains
                family.Name
                [
                    PlanVariables.Pieces
                    PlanVariables.InUse
                    PlanVariables.Qualified
                    PlanVariables.Excess
                ]
            && family.Index.Count > 0
            && family.Index.IndicesOf 0 |> Array.exists (fun index -> index :? Period)

        if isTraps then
            raise (
                InputException
                    $"Variable %s{family.Name} is from another Trap.declare than the rest of the model. Declare the factory once, and take both the variables and the model from that, as trap.Z and trap.Robust."
            )
        else
            raise (
                InputException
                    $"Two declarations of variables are named \"%s{family.Name}\". Rename one, or take both from the same declaration."
            )

    /// The declarations with the numbers of their first variables, in rising order.
    member _.Starts: (VariableFamily * int) list =
        [ for family in declared.Values -> family, starts[family] ] |> List.sortBy snd

    /// None for variables that the model lacks. Another declaration under a name that it has is refused.
    member _.TryStartOf(family: VariableFamily) : int option =
        match starts.TryGetValue family, declared.TryGetValue family.Name with
        | (true, start), _ -> Some start
        | _, (true, known) when shared.Contains family.Name && known.IsLike family ->
            starts.Add(family, starts[known])
            Some starts[known]
        | _, (true, _) -> refuseNamesake family
        | _ -> None

    member this.StartOf(family: VariableFamily) : int =
        match this.TryStartOf family with
        | Some start -> start
        | None ->
            starts.Add(family, declare family)
            starts[family]

/// Flattens expressions to numbered terms in a row.
[<Sealed>]
type internal RowTerms(numbering: Numbering, rows: RowBuffer) =
    inherit TermSink()

    // Most rows go back and forth between two families.
    let mutable last: VariableFamily = null
    let mutable lastStart = 0
    let mutable other: VariableFamily = null
    let mutable otherStart = 0

    let startOf (family: VariableFamily) =
        if obj.ReferenceEquals(family, last) then
            lastStart
        elif obj.ReferenceEquals(family, other) then
            otherStart
        else
            other <- last
            otherStart <- lastStart
            lastStart <- numbering.StartOf family
            last <- family
            lastStart

    override _.Term(family: VariableFamily, position: int, coefficient: float) : unit =
        if not (Double.IsFinite coefficient) then
            raise (
                InputException
                    $"The coefficient of %s{family.NameAt position} is %s{Numbers.Show coefficient}. Look for a division by 0."
            )

        rows.Add(startOf family + position, coefficient)

    /// A plain sum of a slice is written in one go.
    override _.Terms(family: VariableFamily, positions: ArraySegment<int>, weights: float[], factor: float) : unit =
        if isNull weights && Double.IsFinite factor && positions.Count > 0 then
            rows.AddRun(startOf family, positions, factor)
        else
            base.Terms(family, positions, weights, factor)

/// A family's rows, over variables that it has numbered by itself.
type internal FlatFamily =
    {
        Family: Constraints
        Rows: RowBuffer
        Numbering: Numbering
    }

/// A compiled model, with the way back from expressions to its variables.
type internal Compiled =
    {
        Linear: LinearModel
        Numbering: Numbering
    }

    /// The number of a variable, which the model must have.
    member this.ColumnOf(family: VariableFamily, position: int) : int =
        match lock this.Numbering (fun () -> this.Numbering.TryStartOf family) with
        | Some start -> start + position
        | None -> raise (InputException $"Variable %s{family.Name} is in no constraint or objective of this model.")

module internal Compiler =
    /// Runs a family's body again, since keeping the indices of every row would cost more than the rows.
    let private indicesOf (family: Constraints) : Func<int, obj[]> =
        let all =
            lazy
                (let found = ResizeArray<obj[]>()
                 family.WriteTo(RowSink(fun sink _ -> found.Add sink.Indices))
                 found)

        Func<int, obj[]>(fun row -> if row < all.Value.Count then all.Value[row] else [| row |])

    let flatten (family: Constraints) : FlatFamily =
        let numbering, rows = Numbering(ModelBuilder(), Set.empty), RowBuffer()
        let terms = RowTerms(numbering, rows)

        let sink =
            RowSink(fun _ row ->
                terms.Constant <- 0.0
                terms.Add(row.Left, 1.0)
                let onLeft = terms.Constant
                terms.Add(row.Right, -1.0)
                let side = Rounding.Restored(0.0 - terms.Constant, onLeft)
                let lower = if row.Sense < 0 then -infinity else side
                let upper = if row.Sense > 0 then infinity else side

                if not (lower < infinity && upper > -infinity) then
                    raise (InputException $"Its constant is %s{Numbers.Show side}. Look for a division by 0.")

                rows.EndRow(lower, upper))

        family.WriteTo sink

        {
            Family = family
            Rows = rows
            Numbering = numbering
        }

    /// Pure families are flattened side by side, the last first, since a factory's largest is near the end.
    let private flattenAll (families: Constraints list) : FlatFamily list =
        let start (family: Constraints) =
            if family.IsPure then
                let flattening = Task.Run(fun () -> flatten family)
                fun () -> flattening.GetAwaiter().GetResult()
            else
                fun () -> flatten family

        families
        |> List.rev
        |> List.map start
        |> List.rev
        |> List.map (fun finish -> finish ())

    /// Numbers the families' variables, and then copies their rows into the model on another thread.
    let private startAppending (builder: ModelBuilder) (numbering: Numbering) (families: FlatFamily list) : Task =
        let movesOf (flat: FlatFamily) =
            try
                [|
                    for variables, first in flat.Numbering.Starts -> struct (first, numbering.StartOf variables - first)
                |]
            with :? InputException as error ->
                raise (InputException $"Constraint %s{flat.Family.Name}: %s{error.Message}")

        let moves = List.map movesOf families

        Task.Run(fun () ->
            builder.Rows.Reserve(List.map _.Rows families)

            for flat, own in List.zip families moves do
                let start = builder.Rows.Count
                builder.Rows.Append(flat.Rows, own)
                builder.NameRows(flat.Family.Name, start, indicesOf flat.Family))

    let private addGoal (builder: ModelBuilder) (numbering: Numbering) (goal: Goal) : unit =
        let terms = RowBuffer()
        let sink = RowTerms(numbering, terms)

        try
            sink.Add(goal.Total, 1.0)
        with :? InputException as error ->
            raise (InputException $"Objective \"%s{goal.Name}\": %s{error.Message}")

        match goal.Variation with
        | Some(scenario, objective) ->
            builder.AddVariation(Variation(scenario, objective), goal.Sense, terms, sink.Constant)
        | None -> builder.Add(goal.Name, goal.Sense, goal.IsScenario, terms, sink.Constant)

    let private structureOf (blocks: Blocks) (starts: (VariableFamily * int) list) : Structure =
        let count = starts |> List.sumBy (fun (family, _) -> family.Index.Count)

        let along (kind: Type) =
            let numbers = Array.create count -1
            let known = Axis()

            for family, start in starts do
                family.Index.Number(kind, known, numbers, start)

            numbers

        let rangeOf (family: VariableFamily) =
            match starts |> List.tryFind (fun (known, _) -> known.Name = family.Name) with
            | Some(known, start) -> Range(Index start, Index(start + known.Index.Count))
            | None -> Range(Index 0, Index 0)

        let work =
            [|
                for amounts, switches in blocks.Work -> struct (rangeOf amounts, rangeOf switches)
            |]

        Structure.Of(along blocks.Block, along blocks.Alternative, along blocks.Period, work)

    let compile (model: Model) : Compiled =
        let builder = ModelBuilder()
        let numbering = Numbering(builder, model.Shared)
        let appending = flattenAll model.Families |> startAppending builder numbering
        model.Goals |> List.iter (addGoal builder numbering)

        let structure =
            model.Blocks |> Option.map (fun blocks -> structureOf blocks numbering.Starts)

        appending.GetAwaiter().GetResult()

        {
            Linear = builder.Build(Option.toObj structure)
            Numbering = numbering
        }
