module internal Trap.Tests.LpReadingTests

open System.IO
open System.IO.Compression
open Expecto
open Trap.Engine
open Trap.Tests.ModelText
open Trap.Tests.Workspace

/// Reads an LP file whose lines are separated by "|".
let private readLp (text: string) : LinearModel =
    LpFile.Read(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text.Replace('|', '\n'))), "model.lp")

let private described (model: LinearModel) : string list =
    List.init model.RowCount model.DescribeRow

/// A model's content by the names in its LP file, since the file orders the variables as it first mentions them.
let private content (model: LinearModel) =
    let names = PortableNames.Lp.Of(variableNames model)

    let named (terms: (int * float) list) =
        List.sort [ for variable, factor in terms -> names[variable], factor ]

    let sides =
        [
            for lower, terms, upper in rows model do
                if lower > -infinity then
                    ">=", lower, named terms

                if upper < infinity then
                    "<=", upper, named terms
        ]

    let goals =
        [
            for sense, isScenario, terms, constant in objectives model -> sense, isScenario, named terms, constant
        ]

    List.sort (List.zip (List.ofArray names) (variables model)), sides, goals

let private gzip (path: string) : string =
    use packed = new GZipStream(File.Create(path + ".gz"), CompressionMode.Compress)
    packed.Write(File.ReadAllBytes path)
    path + ".gz"

[<Tests>]
let tests =
    testList
        "reading LP"
        [
            test "every model that is written reads back as it was" {
                use scratch = new Scratch()

                for seed in TinyModels.seeds 100 do
                    let model, path = randomModel seed, scratch.Path $"%d{seed}.lp"
                    LpFile.Write(model, path)
                    Expect.equal (content (ModelFile.Read path)) (content model) (File.ReadAllText path)
            }
            test "Gurobi's way of writing several objectives" {
                let model =
                    readLp (
                        "\\ LP format|Maximize multi-objectives|  value: Priority=2 Weight=1 AbsTol=1e-06 RelTol=0|"
                        + "   3 x[a-1,2] + 2 Weight|  risk: Priority=1 Weight=-0.5|   x[a-1,2] - 7|Subject To|"
                        + " cap[0]: x[a-1,2] + Weight <= 4| none: <= 5|Bounds| Weight <= 3|Binaries| x[a-1,2]|End"
                    )

                Expect.equal
                    (objectives model)
                    [
                        Sense.Maximise, false, [ 0, 3.0; 1, 2.0 ], 0.0
                        Sense.Minimise, false, [ (0, 1.0) ], -7.0
                    ]
                    "objectives"

                Expect.equal (described model) [ "cap[0]: x[a-1,2] + Weight <= 4"; "none: 0 <= 5" ] "rows"
                Expect.equal (variables model) [ 0.0, 1.0, true; 0.0, 3.0, false ] "variables"
            }
            test "the spellings of rows and bounds" {
                let model =
                    readLp (
                        "\\* title *\\|MIN 2x+.5e1y|s.t. x+y>=1| -x - -2 max|  =< 3 \\ note| r : -5 <= x - y + 1 <= 0.1|"
                        + "a: x = 2 b: 2e1 e1 + x + x > -1|bounds|max free|-inf <= x <= +Infinity|4 >= y|e1 = 1|"
                        + "general|y|bin|e1|semi|end"
                    )

                Expect.equal
                    (described model)
                    [
                        "R1: x + y >= 1"
                        "R2: -x + 2 max <= 3"
                        "r: -6 <= x - y <= -0.9"
                        "a: x = 2"
                        "b: 20 e1 + 2 x >= -1"
                    ]
                    "rows"

                let free = -infinity, infinity, false
                Expect.equal (variables model) [ free; 0.0, 4.0, true; free; 1.0, 1.0, true ] "variables"
                Expect.equal (objectives model) [ Sense.Minimise, false, [ 0, 2.0; 1, 5.0 ], 0.0 ] "the objective"
            }
            test "a section may start on its heading's line, and a variable may be named like one" {
                let model =
                    readLp (
                        "max 2 a + 7 b + gen + c|st|a + b + c <= 6|bin - a <= 2|Lazy Constraints 3|late: a + c <= 5|"
                        + "User Cuts cut: b <= 4|Bounds a <= 3|gen free|bin <= 8|General c|gen|bin Binaries b|End"
                    )

                Expect.equal
                    (List.zip (variableNames model) (variables model))
                    [
                        "a", (0.0, 3.0, false)
                        "b", (0.0, 1.0, true)
                        "gen", (-infinity, infinity, true)
                        "c", (0.0, infinity, true)
                        "bin", (0.0, 8.0, true)
                    ]
                    "variables"

                Expect.equal (described model).[2..] [ "late: a + c <= 5"; "cut: b <= 4" ] "the further rows"
            }
            test "CBC's upper bound alone, and GLPK's constant" {
                let model =
                    readLp
                        "Minimize| z: - 3 cut|\\* constant term = -2.5e+03 *\\||Subject To|Bounds|cut <= 11| cut Free|End"

                Expect.equal (variables model) [ -infinity, 11.0, false ] "the bounds"
                Expect.equal (objectives model) [ Sense.Minimise, false, [ (0, -3.0) ], -2500.0 ] "the objective"
            }
            test "a row or a comment may be of any length, as JuMP writes them" {
                let terms = [ for i in 0..19_999 -> i, float (i + 2) ]
                let sum = String.concat " + " [ for i, factor in terms -> $"%g{factor} x_%d{i}" ]
                let text = $"minimize|obj: %s{sum} \\ %s{sum}|subject to|c: %s{sum} >= 9|"
                Expect.equal (rows (readLp (text + "End"))) [ 9.0, terms, infinity ] "the row"
                Expect.equal (objectives (readLp (text + "End"))) [ Sense.Minimise, false, terms, 0.0 ] "the objective"
                Expect.stringContains (refusal (fun () -> readLp (text + "x y"))) "line 5:" "lines are still counted"
            }
            for text, expected in
                [
                    "", "line 1: the file stops before End"
                    "|min: 4 p + q;|c: p + q >= 2;", "line 2: this is lp_solve's own LP format"
                    "/* mix */|max: p;", "line 1: this is lp_solve's own LP format"
                    "min x|st|bounds|x <= 2|Semis x|end", "line 5: Trap does not support the section \"semis\""
                    "NAME x|ROWS", "line 1: expected Minimize or Maximize"
                    "min x|st|x >= 1", "line 3: the file stops before End"
                    "min x|st|x >= 2 y|x + y <= 3|end", "line 3: expected one number on the right"
                    "min x|st|x y <= 3|end", "line 3: expected a sign or a relation"
                    "min x|st|3 >= x|- y <= 3 <= 4|end", "line 4: two relations must point the same way"
                    "min x|st|3 >= x|end", "line 3: a row that starts with a number needs both sides"
                    "min x + [ x ^ 2 ] / 2|end", "line 1: Trap does not support quadratic terms"
                    "min x|st|b = 1 -> x >= 2|end", "line 3: Trap does not support indicator"
                    "min x|st|sos|s: S1 :: x:1|end", "line 3: Trap does not support the section \"sos\""
                    "min|a: x|a: y|end", "line 3: two objectives are named"
                    "min 1e30 x|end", "line 1: a coefficient counts as infinite"
                    "min x + inf|end", "line 1: a constant counts as infinite"
                    "min x|st|bounds|x >= inf|end", "line 4: no value of \"x\""
                    "min x|end|x >= 1", "line 3: expected nothing after End"
                ] do
                test $"a refusal: %s{expected}" {
                    Expect.stringContains (refusal (fun () -> readLp text)) $"model.lp, %s{expected}" "the message"
                }
            test "gzipped models are read, and a damaged one is refused" {
                use scratch = new Scratch()
                let model = readLp "max|a: x|b: - y|st|x - y <= 1|bounds|y <= 4|end"
                LpFile.Write(model, scratch.Path "m.LP")
                MopFile.Write(model, scratch.Path "m.mps")

                for path in [ gzip (scratch.Path "m.LP"); gzip (scratch.Path "m.mps") ] do
                    Expect.isTrue (ModelFile.Recognises path) path
                    Expect.equal (content (ModelFile.Read path)) (content model) path
                    let bytes = File.ReadAllBytes path
                    bytes[bytes.Length - 6] <- ~~~bytes[bytes.Length - 6]
                    File.WriteAllBytes(path, bytes)
                    Expect.stringContains (refusal (fun () -> ModelFile.Read path)) "is damaged" "a wrong checksum"
                    File.WriteAllBytes(path, bytes[.. bytes.Length / 2])
                    Expect.stringContains (refusal (fun () -> ModelFile.Read path)) ".gz, line" "cut short"

                for other in
                    [
                        "factory.xlsx"
                        "2.csv.gz"
                        Directory.CreateDirectory(scratch.Path "in.lp").FullName
                    ] do
                    Expect.isFalse (ModelFile.Recognises other) other
            }
        ]
