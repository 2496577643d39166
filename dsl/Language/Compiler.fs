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

/// Flattens expressions to numbered terms.
[<AbstractClass>]
type internal NumberedSink(numbering: Numbering) =
    inherit TermSink()
    let mutable last: VariableFamily = null
    let mutable start = 0
    abstract Column: column: int * coefficient: float -> unit

    override this.Term(family: VariableFamily, position: int, coefficient: float) : unit =
        if not (obj.ReferenceEquals(family, last)) then
            start <- numbering.StartOf family
            last <- family

        if not (Double.IsFinite coefficient) then
            let label = Family.Label(family.Name, family.Index.IndicesOf position)

            raise (
                InputException
                    $"The coefficient of %s{label} is %s{Numbers.Show coefficient}. Look for a division by 0."
            )

        this.Column(start + position, coefficient)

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

    let private addFamily (builder: ModelBuilder) (numbering: Numbering) (family: Constraints) : unit =
        let rows = builder.Rows
        let start = rows.Count

        let terms =
            { new NumberedSink(numbering) with
                member _.Column(column, coefficient) = rows.Add(column, coefficient)
            }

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

        builder.NameRows(family.Name, start, indicesOf family)

    /// Starts to flatten a family by itself, and gives the step that appends its rows to a model.
    let private startApart (family: Constraints) : ModelBuilder -> Numbering -> unit =
        let own = ModelBuilder()
        let ownNumbering = Numbering own
        let flattening = Task.Run(fun () -> addFamily own ownNumbering family)

        fun builder numbering ->
            flattening.GetAwaiter().GetResult()
            let start = builder.Rows.Count

            let moves =
                [|
                    for KeyValue(variables, first) in ownNumbering.Starts |> Seq.sortBy _.Value ->
                        struct (first, numbering.StartOf variables - first)
                |]

            builder.Rows.Append(own.Rows, moves)
            builder.NameRows(family.Name, start, indicesOf family)

    let private addGoal (builder: ModelBuilder) (numbering: Numbering) (goal: Goal) : unit =
        let terms = ResizeArray<Term>()

        let sink =
            { new NumberedSink(numbering) with
                member _.Column(column, coefficient) = terms.Add(Term(column, coefficient))
            }

        try
            sink.Add(goal.Value, 1.0)
        with :? InputException as error ->
            raise (InputException $"Objective \"%s{goal.Name}\": %s{error.Message}")

        match goal.Variation with
        | Some(scenario, objective) -> builder.AddVariation(scenario, objective, terms, sink.Constant)
        | None when goal.IsScenario -> builder.AddScenario(goal.Name, goal.Sense, terms, sink.Constant)
        | None -> builder.AddObjective(goal.Name, goal.Sense, terms, sink.Constant)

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

        model.Families
        |> List.map (fun family ->
            if family.IsPure then
                startApart family
            else
                fun builder numbering -> addFamily builder numbering family)
        |> List.iter (fun add -> add builder numbering)

        model.Goals |> List.iter (addGoal builder numbering)

        let structure =
            model.Blocks |> Option.map (fun blocks -> structureOf blocks numbering.Starts)

        {
            Linear = builder.Build(Option.toObj structure)
            Starts = numbering.Starts
        }
