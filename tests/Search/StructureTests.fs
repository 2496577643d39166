module internal Trap.Tests.StructureTests

open System
open Expecto
open Trap.Dsl
open Trap.Engine

let private near (value: float) = Math.Round(value, 9) + 0.0

/// What the fast path knows: each demand row, each capacity with its amounts, and the links and gates.
let private readForFastPath (layout: Layout) : string list =
    let model = layout.Model

    let namesIn (row: int) =
        model.Rows.Indices(row).ToArray()
        |> Array.map model.VariableName
        |> Array.sort
        |> String.concat " "

    let hasWork (row: int) =
        model.Rows.Indices(row).ToArray()
        |> Array.exists (fun column -> layout.SubblockOf column >= 0)

    [
        $"%d{layout.BlockCount} blocks in %d{layout.PeriodCount} periods"

        for row in List.filter hasWork [ 0 .. model.RowCount - 1 ] do
            if layout.IsDemandRow row then
                $"demand from %g{model.RowLower[row]} to %g{model.RowUpper[row]}: %s{namesIn row}"
            elif not (isNull (layout.CapacityOf row)) then
                $"capacity: %s{namesIn row}"
            elif layout.AlternativeOfRow row >= 0 && model.Rows.Indices(row).Length > 1 then
                let form = UpperForm(layout, row)

                let bound =
                    if form.Kind = LocalRow.Link then
                        near form.LinkBound
                    else
                        0.0

                $"%O{form.Kind} %g{bound}: %s{namesIn row}"
    ]

/// What the workers know: the parts with their tasks and options, and the decisions that open those.
let private readForWorkers (work: WorkModel) : string list =
    let decisionsIn (decisions: int[]) =
        decisions
        |> Array.map (fun decision -> work.Whole.VariableName work.Decisions.Origins[decision])
        |> Array.sort
        |> String.concat " "

    let describe (part: WorkPart) (place: int) =
        let choice = part.Options[place]
        let task = part.Tasks[choice.Task]
        let openers = work.Gates.ByOption.Indices(part.FirstOption + place).ToArray()
        let loads = part.PerPiece.Values(place).ToArray() |> Array.map near |> Array.sort

        $"%s{work.Whole.VariableName choice.Amount} from %g{choice.Lot} to %g{choice.Most}, of %O{task}, "
        + $"switched: %b{choice.Switch >= 0}, loading %A{loads}, opened by %s{decisionsIn openers}"

    [
        $"""minimax: %b{work.IsMinimax}, borrowing: %b{work.HasBorrowing}, unread: %s{String.Join(", ", work.Unread)}"""

        for timings in work.Timings.Sets do
            $"timings: %s{decisionsIn timings}"

        for part in work.Parts do
            $"%d{part.Tasks.Length} tasks on %d{part.RowCount} rows, measured by %s{decisionsIn part.Measures}, "
            + $"given %s{decisionsIn part.Givens}"

            for task in 0 .. part.Tasks.Length - 1 do
                yield! Seq.map (describe part) (part.OptionsOf task)
    ]

let private read (declared: Model) : string list =
    let model = Model.compile declared
    let layout = NormalForm(model, model.Structure).Layout

    match WorkModel.Of(layout, isRelaxation = true) with
    | null -> readForFastPath layout
    | work -> readForFastPath layout @ readForWorkers work

let private expectSameReading (factory: Factory) (seed: int) =
    let plain, respelt =
        read (Trap.robust factory), read (Spellings.respell seed factory)

    let differences = List.except respelt plain, List.except plain respelt
    Expect.equal differences ([], []) $"seed %d{seed}: read only in the paper's spelling, and only in the other"

let private smallShop () =
    FactoryGenerator.Generate(GeneratorOptions(Shape = FactoryShape.JobShop, Size = 0.02))

[<Tests>]
let tests =
    testList
        "search: structure"
        [
            test "all of the paper's model is read" {
                let factory = smallShop ()
                let trap = Trap.declare factory
                let reading = read trap.Robust

                let count (start: string) =
                    reading
                    |> List.filter _.StartsWith(start, StringComparison.Ordinal)
                    |> List.length

                Expect.contains reading "minimax: true, borrowing: false, unread: " "nothing is unread"
                Expect.equal (count "demand") (Seq.length trap.Demanded) "tasks"
                Expect.equal (count "x[") (Seq.length trap.Work) "options"
                Expect.isGreaterThan (count "timings") 0 "decisions"
            }

            test "a shop is read alike in any spelling" {
                let factory = smallShop ()
                List.iter (expectSameReading factory) (Decomposed.seeds 3 |> List.truncate 20)
            }

            test "tiny factories are read alike in any spelling" {
                for seed in Decomposed.seeds 60 do
                    let factory = TinyFactories.create seed

                    if not (BruteForce.efficientPoints factory).IsEmpty then
                        expectSameReading factory seed
            }

            test "tiny factories have the same front in any spelling" {
                for seed in Decomposed.seeds 12 do
                    let factory = TinyFactories.create seed
                    let model = Model.compile (Spellings.respell seed factory)
                    let workers = if seed % 2 = 0 then "" else Decomposed.allWorkers

                    let run =
                        Decomposed.solve workers model (SolveOptions(Method = Method.AllEfficient))

                    let truth = BruteForce.efficientPoints factory |> List.map Expectations.rounded
                    let status = if truth.IsEmpty then Status.Infeasible else Status.Complete

                    Expect.equal
                        (run.Result.Status, Expectations.pointsOf run.Result.Solutions)
                        (status, List.sort truth)
                        $"seed %d{seed}: %A{run.Result.Notes}"
            }
        ]
