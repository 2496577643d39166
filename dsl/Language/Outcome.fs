namespace Trap.Dsl

open System
open System.IO
open System.Runtime.CompilerServices
open Trap.Engine

/// A solved model: its solutions, to query, print and save.
[<Sealed; StructuredFormatDisplay("{Text}")>]
type Outcome internal (declared: Model, compiled: Lazy<Compiled>, run: Run) =
    let model = run.Result.Model
    let plans = ConditionalWeakTable<Solution, Assignment>()

    let planOf (solution: Solution) =
        plans.GetValue(solution, fun _ -> Slacks.planIn model solution)

    let stateOf (solution: Solution) = PlanState.Of(model, planOf solution)

    let find (kind: string) (name: string) (families: Family seq) =
        match families |> Seq.tryFind (fun family -> family.Name = name) with
        | Some family -> family
        | None ->
            let suggestion = Spelling.Suggest(name, families |> Seq.map _.Name)
            raise (InputException $"The model has no %s{kind} \"%s{name}\".%s{suggestion}")

    let rowsNamed (name: string) =
        find "constraint family" name model.RowFamilies

    /// Everything that the engine reports.
    member _.Result: SolveResult = run.Result

    /// How the run ended.
    member _.Status: Status = run.Result.Status

    /// What dotnet trap solve would exit with.
    member _.ExitCode: int = ExitCode.Of run.Result.Status

    /// The model that was solved.
    member _.Model: Model = declared

    /// The solutions, best in the first objective first.
    member _.Solutions: Solution list = List.ofSeq run.Result.Solutions

    /// The solutions in a set, such as "efficient:nominal" or "highly".
    member _.InSet(set: string) : Solution list = List.ofSeq (run.Result.InSet set)

    /// The value of a variable or an expression in a solution.
    member _.Value(solution: Solution, expression: Expr) : float =
        let plan = planOf solution

        let sink =
            { new TermSink() with
                member this.Term(family, position, coefficient) =
                    this.Constant <- this.Constant + coefficient * plan[compiled.Value.ColumnOf(family, position)]
            }

        sink.Add(expression, 1.0)
        Numbers.Tidy sink.Constant

    /// The value of each variable of a slice, with its free indices.
    member this.Values(solution: Solution, slice: Slice<'Key>) : ('Key * float) list =
        List.zip slice.Keys [ for term in slice -> this.Value(solution, term) ]

    /// The value of each variable, with its index.
    member this.Values(solution: Solution, variables: Variables<'A>) : ('A * float) list =
        this.Values(solution, variables[All])

    /// The value of each variable, with its indices.
    member this.Values(solution: Solution, variables: Variables<'A, 'B>) : (('A * 'B) * float) list =
        this.Values(solution, variables[All, All])

    /// The value of each variable, with its indices.
    member this.Values(solution: Solution, variables: Variables<'A, 'B, 'C>) : (('A * 'B * 'C) * float) list =
        this.Values(solution, variables[All, All, All])

    /// The value of each variable, with its indices.
    member this.Values(solution: Solution, variables: Variables<'A, 'B, 'C, 'D>) : (('A * 'B * 'C * 'D) * float) list =
        this.Values(solution, variables[All, All, All, All])

    /// The value of each variable of that name, with its indices. It serves where a variant has declared them.
    member _.Values(solution: Solution, variables: string) : (obj list * float) list =
        let family, plan =
            find "variables" variables model.VariableFamilies, planOf solution

        List.init family.Count (fun position ->
            List.ofArray (family.IndicesOf.Invoke position), Numbers.Tidy plan[family.Start + position])

    /// The slack of each row of a constraint family in a solution.
    member _.Slacks(solution: Solution, family: string) : RowSlack list =
        Slacks.ofFamily (stateOf solution) (rowsNamed family)

    /// The inequalities of all families at whose limit a solution is, less those that only link variables at 0.
    member _.Binding(solution: Solution) : RowSlack list = Slacks.binding model (stateOf solution)

    /// What one more unit of each limit in a family gains in an objective, at no loss in the others. The solution's
    /// whole-number decisions stay, and a factory's work may be shared anew in fractions of pieces.
    member _.Prices(solution: Solution, family: string, objective: string) : (RowSlack * float) list =
        let rows, goal =
            rowsNamed family, model.Objectives[model.PlaceOfObjective objective]

        let state = stateOf solution

        match PlanPrices.Of(model, planOf solution, rows, goal) with
        | prices when prices.Count = 0 && rows.Count > 0 ->
            raise (
                InputException
                    $"The rows of \"%s{family}\" are equations. Only a limit, as <== or >== gives it, has a price."
            )
        | prices -> [ for struct (row, price) in prices -> Slacks.ofRow state rows row, price ]

    /// A solution's qualifications, allocations and loads.
    member _.Plan(solution: Solution) : FactoryPlan =
        match run.Factory with
        | null -> raise (InputException "This model is not a factory's. Read its variables with Value.")
        | factory -> FactoryPlan.Of(factory, solution)

    /// Prints the table that the trap command shows.
    member _.Print() : unit = ResultTable.Write(run, Console.Out)

    /// Writes the result folder that the trap command writes.
    member _.Save(folder: string) : unit =
        ResultFolder.Prepare folder
        ResultFolder.Write(run, folder)

    member private _.Text: string =
        use text = new StringWriter()
        ResultTable.Write(run, text)
        string text

    /// The table that the trap command shows.
    override this.ToString() : string = this.Text

/// Compares outcomes.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Outcome =
    /// Draws named outcomes' fronts in two objectives as an SVG file: Outcome.plot "a.svg" "excess" "nominal" runs
    let plot (path: string) (across: string) (up: string) (outcomes: (string * Outcome) seq) : unit =
        SweepChart.Save(path, across, up, [ for name, outcome in outcomes -> struct (name, outcome.Result) ])
