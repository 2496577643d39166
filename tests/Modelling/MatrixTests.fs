module internal Trap.Tests.MatrixTests

open System
open Expecto
open Trap.Engine

let private width = 9

let private lineOf (matrix: SparseMatrix) (line: int) : (int * float) list =
    List.zip (List.ofArray (matrix.Indices(line).ToArray())) (List.ofArray (matrix.Values(line).ToArray()))

/// Writes rows of single terms and runs, with few values, so that many rows are alike and many terms meet or cancel.
let private fill (random: Random) (buffer: RowBuffer) : (int * float) list list =
    let draw () =
        List.randomChoiceWith random [ 1.0; 1.0; 1.0; 1.0; -1.0; 0.0; 2.5 ]

    let part () =
        let coefficient, first = draw (), random.Next width

        let run =
            [|
                for position in 0 .. width - first - 1 do
                    if position = 0 || random.Next 3 = 0 then
                        position
            |]

        if run.Length = 1 then
            buffer.Add(first, coefficient)
        else
            buffer.AddRun(first, ArraySegment run, coefficient)

        [ for position in run -> first + position, coefficient ]

    [
        for _ in 1 .. random.Next(1, 30) do
            let terms = List.init (random.Next 4) (fun _ -> part ()) |> List.concat
            buffer.EndRow(0.0, 0.0)

            List.groupBy fst terms
            |> List.map (fun (column, alike) -> column, List.sumBy snd alike)
            |> List.filter (fun (_, sum) -> sum <> 0.0)
    ]

[<Tests>]
let tests =
    test "rows that share their coefficients read as they were written, by row and by column" {
        for seed in TinyModels.seeds 200 do
            let random = Random seed
            let first, second, whole = RowBuffer(), RowBuffer(), RowBuffer()
            let top, bottom = fill random first, fill random second
            whole.Reserve [ first; second ]
            whole.Append(first, [| struct (0, 0) |])
            whole.Append(second, [| struct (0, 2) |])

            let rows =
                top @ List.map (List.map (fun (column, value) -> column + 2, value)) bottom

            let matrix = whole.ToMatrix()
            Expect.equal (List.init matrix.LineCount (lineOf matrix)) rows $"the rows of seed %d{seed}"

            let columnOf (wanted: int) =
                [
                    for row, terms in List.indexed rows do
                        for column, value in terms do
                            if column = wanted then
                                row, value
                ]

            let transpose = matrix.Transpose(width + 2)

            Expect.equal
                (List.init transpose.LineCount (lineOf transpose))
                (List.init (width + 2) columnOf)
                $"seed %d{seed}"
    }
