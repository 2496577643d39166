module internal Trap.Tests.ChartTests

open System.Xml.Linq
open Expecto
open Trap.Engine
open Trap.Tests.SampleRuns

let private paths (chart: Chart) (keep: ChartSeries -> bool) =
    [
        for series in Seq.filter keep chart.Series do
            for path in series.Paths -> [ for point in path -> Numbers.Tidy point.X, Numbers.Tidy point.Y ]
    ]

let private shoelace corners =
    List.pairwise (List.last corners :: corners)
    |> List.sumBy (fun ((x, y), (nextX, nextY)) -> (x * nextY - nextX * y) / 2.)
    |> abs

[<Tests>]
let tests =
    testList
        "Charts"
        [
            test "the shaded areas are as large as Definition 9 says" {
                let charts = AreaCharts.Of(Findings(complete "turn"))

                for chart, area in Seq.zip charts [ 0.2; 3. ] do
                    let shaded = paths chart (fun series -> series.Mark = ChartMark.Area)
                    Expect.floatClose Accuracy.high (List.sumBy shoelace shaded) area chart.Title

                Expect.equal charts.Count 2 "both areas"
            }

            test "the trade-off has both points of a plan, the boxes and the replacements" {
                let chart = TradeOffCharts.Of(Findings(complete "turn")) |> Seq.exactlyOne
                let all = paths chart (fun _ -> true)
                Expect.contains (List.concat (paths chart _.Hollow)) (0.1, 30.) "S3 at worst"
                Expect.contains all [ 0.1, 10.; 0.136, 10.; 0.136, 11.8; 0.1, 11.8; 0.1, 10. ] "S3's box"
                Expect.contains all [ 0.1, 10.; 0.1, 11. ] "from S3 to S4"
            }

            test "the page's chart has two bare staircases, and keeps a plan's box and label for when it is chosen" {
                let chart = FrontChart.Of(Findings(complete "turn"))

                Expect.equal
                    (paths chart (fun series -> series.Mark <> ChartMark.Line))
                    [
                        [ 0.3, 0.; 0.2, 6.; 0.1, 15.; 0., 21. ]
                        [ 0.3, 0.; 0.2, 5.; 0.1, 10.; 0., 15. ]
                    ]
                    "the fronts"

                Expect.contains (List.concat (paths chart (fun _ -> true))) (0.2, 10.) "a corner between two plans"

                let labelsIn (all: ChartSeries seq) =
                    all
                    |> Seq.collect _.Paths
                    |> Seq.collect id
                    |> Seq.choose (_.Label >> Option.ofObj)
                    |> List.ofSeq

                Expect.equal (labelsIn chart.Series, labelsIn chart.Details["S3"]) ([], [ "S3" ]) "labels"

                Expect.contains
                    (paths (Chart("", "", "", chart.Details["S3"])) (fun _ -> true))
                    [ 0.1, 10.; 0.136, 10.; 0.136, 11.8; 0.1, 11.8; 0.1, 10. ]
                    "S3's box"
            }

            test "with three scenarios the worst case is the worst of them, in their own sense" {
                let scenarios =
                    [ for name in [ "usual"; "dry"; "wet" ] -> name, Sense.Maximise, true ]

                let run =
                    general (("work", Sense.Minimise, false) :: scenarios) [ [ 1; 9; 4; 6 ]; [ 2; 5; 8; 7 ] ]

                let chart = TradeOffCharts.Of(Findings run) |> Seq.exactlyOne
                Expect.equal (List.concat (paths chart _.Hollow)) [ 1., 4.; 2., 5. ] "the least profit"
            }

            test "any mix of objectives is written, with a chart for each trade-off" {
                for certain, scenarios, charts in [ 1, 0, 0; 1, 1, 1; 0, 2, 1; 2, 2, 2; 4, 0, 3; 1, 3, 1 ] do
                    let objectives =
                        [ for i in 1 .. certain + scenarios -> $"f%d{i}", Sense.Minimise, i > certain ]

                    let run = general objectives [ [ for _ in objectives -> 1e7 ] ]
                    use scratch = written run
                    Expect.equal (TradeOffCharts.Of(Findings run)).Count charts $"%d{certain} and %d{scenarios}"
                    Expect.equal (System.IO.File.Exists(scratch.Path "trade-off.svg")) (charts > 0) "the file"
            }

            test "a name stays text in an SVG file" {
                use scratch = written (knapsack "<b>x_{1}\u0007 旋盤")

                let texts =
                    [
                        for node in XDocument.Load(scratch.Path "trade-off.svg").Descendants() -> node.Value
                    ]

                Expect.contains texts "<b>x_\u2060{1}\\u0007 旋盤 (more is better)" "the axis title"
            }

            test "figures have the decimals that tell them apart" {
                for values, expected in
                    [
                        [ 14.; 1250000. ], [ "14"; "1\u202F250\u202F000" ]
                        [ 0.2575168; 1.2711168 ], [ "0.26"; "1.27" ]
                        [ 0.2; 0.2005216 ], [ "0.200"; "0.201" ]
                        [ 0.0004; 1. ], [ "0.0004"; "1.0000" ]
                    ] do
                    let findings =
                        Findings(general [ "f", Sense.Minimise, false ] (List.map List.singleton values))

                    Expect.equal [ for value in values -> findings.Objectives[0].Show value ] expected "shown"
            }
        ]
