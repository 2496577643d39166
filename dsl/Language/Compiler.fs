namespace Trap.Dsl

open System
open System.Collections.Generic
open System.Threading.Tasks
open Trap.Engine

/// Gives variable families their numbers in the compiled model, in the order in which they are first met.
[<Sealed>]
type internal Numbering(builder: ModelBuilder) =
    let starts = Dictionary<VariableFamily, int>(HashIdentity.Reference)
    let names = HashSet<string>()

    let declare (family: VariableFamily) =
        if not (names.Add family.Name) then
            raise (
                InputException
                    $"Two declarations of variables are named \"%s{family.Name}\". Rename one, or take both from the same declaration."
            )

        let lower, upper, isInteger =
            match family.Domain with
            | Binary -> 0.0, 1.0, true
            | Integer -> 0.0, infinity, true
            | Continuous -> 0.0, infinity, false
            | IntegerBetween(lower, upper) -> lower, upper, true
            | ContinuousBetween(lower, upper) -> lower, upper, false

        let index = family.Index

        let start =
            builder.AddVariables(family.Name, index.Count, Func<int, obj[]>(index.IndicesOf), lower, upper, isInteger)

        starts.Add(family, start)
        start

    member _.Starts: IReadOnlyDictionary<VariableFamily, int> = starts

    member _.StartOf(family: VariableFamily) : int =
        match starts.TryGetValue family with
        | true, start -> start
        | _ -> declare family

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
            let label = Family.Label(family.Name, family.Index.IndicesOf position)

            raise (
                InputException
                    $"The coefficient of %s{label} is %s{Numbers.Show coefficient}. Look for a division by 0."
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
        Starts: IReadOnlyDictionary<VariableFamily, int>
    }

module internal Compiler =
    /// Runs a family's body again, since keeping the indices of every row would cost more than the rows.
    let private indicesOf (family: Constraints) : Func<int, obj[]> =
        let all =
            lazy
                (let found = ResizeArray<obj[]>()
                 family.Rows.WriteTo(RowSink(fun sink _ -> found.Add sink.Indices))
                 found)

        Func<int, obj[]>(fun row -> if row < all.Value.Count then all.Value[row] else [| row |])

    let private flatten (family: Constraints) : FlatFamily =
        let numbering, rows = Numbering(ModelBuilder()), RowBuffer()
        let terms = RowTerms(numbering, rows)

        let sink =
            RowSink(fun _ row ->
                terms.Constant <- 0.0
                terms.Add(row.Left, 1.0)
                terms.Add(row.Right, -1.0)
                let side = 0.0 - terms.Constant
                let lower = if row.Sense < 0 then -infinity else side
                let upper = if row.Sense > 0 then infinity else side

                if not (lower < infinity && upper > -infinity) then
                    raise (InputException $"Its constant is %s{Numbers.Show side}. Look for a division by 0.")

                rows.EndRow(lower, upper))

        try
            family.Rows.WriteTo sink
        with
        | :? InputException
        | :? KeyNotFoundException
        | :? ArgumentException
        | :? IndexOutOfRangeException
        | :? DivideByZeroException as error ->
            raise (InputException $"Constraint %s{Family.Label(family.Name, sink.Indices)}: %s{error.Message}")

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
            [|
                for KeyValue(variables, first) in flat.Numbering.Starts |> Seq.sortBy _.Value ->
                    struct (first, numbering.StartOf variables - first)
            |]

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
            sink.Add(goal.Value, 1.0)
        with :? InputException as error ->
            raise (InputException $"Objective \"%s{goal.Name}\": %s{error.Message}")

        match goal.Variation with
        | Some(scenario, objective) ->
            builder.AddVariation(Variation(scenario, objective), goal.Sense, terms, sink.Constant)
        | None -> builder.Add(goal.Name, goal.Sense, goal.IsScenario, terms, sink.Constant)

    let private structureOf (blocks: Blocks) (starts: IReadOnlyDictionary<VariableFamily, int>) : Structure =
        let count = starts.Keys |> Seq.sumBy _.Index.Count

        let along (kind: Type) =
            let numbers = Array.create count -1
            let known = Axis()

            for KeyValue(family, start) in starts do
                family.Index.Number(kind, known, numbers, start)

            numbers

        let rangeOf (family: VariableFamily) =
            match starts.TryGetValue family with
            | true, start -> Range(Index start, Index(start + family.Index.Count))
            | _ -> Range(Index 0, Index 0)

        let work =
            [|
                for amounts, switches in blocks.Work -> struct (rangeOf amounts, rangeOf switches)
            |]

        Structure.Of(along blocks.Block, along blocks.Alternative, along blocks.Period, work)

    let compile (model: Model) : Compiled =
        let builder = ModelBuilder()
        let numbering = Numbering builder
        let appending = flattenAll model.Families |> startAppending builder numbering
        model.Goals |> List.iter (addGoal builder numbering)

        let structure =
            model.Blocks |> Option.map (fun blocks -> structureOf blocks numbering.Starts)

        appending.GetAwaiter().GetResult()

        {
            Linear = builder.Build(Option.toObj structure)
            Starts = numbering.Starts
        }
