namespace Trap.Engine;

/// <summary>The files of one run.</summary>
internal static class ResultFolder
{
    public const string ReportName = "report.html";
    public const string ResultName = "result.json";

    private static readonly OutputFile Workbook = WorkbookOutput.File("plans.xlsx");
    private static readonly OutputFile TradeOff = SvgChart.File("trade-off.svg");
    private static readonly OutputFile NominalArea = SvgChart.File("area-nominal.svg");
    private static readonly OutputFile WorstArea = SvgChart.File("area-worst.svg");
    private static readonly OutputFile Report = OfflinePage.File(ReportName);
    private static readonly OutputFile Qualifications = OutputFile.Csv(
        "qualifications.csv",
        PlanTables.QualificationColumns
    );
    private static readonly OutputFile Allocations = OutputFile.Csv("allocations.csv", PlanTables.AllocationColumns);
    private static readonly OutputFile DemandAllocations = OutputFile.Csv(
        "demand-allocations.csv",
        PlanTables.DemandAllocationColumns
    );
    private static readonly OutputFile Shortfall = OutputFile.Csv("shortfall.csv", PlanTables.ShortfallColumns);
    private static readonly OutputFile Assumed = OutputFile.Csv(
        "shortfall-qualifications.csv",
        PlanTables.AssumedColumns
    );
    private static readonly OutputFile Variables = OutputFile.Csv("variables.csv", PlanTables.VariableColumns);
    private static readonly OutputFile Points = OutputFile.Csv("front.csv", PlanTables.FrontColumns);
    private static readonly OutputFile Result = OutputFile.Marked(ResultName, ResultJson.Mark);

    /// <summary>Every file that a run may write.</summary>
    public static IReadOnlyList<OutputFile> Files =>
        [
            Workbook,
            TradeOff,
            NominalArea,
            WorstArea,
            Report,
            Qualifications,
            Allocations,
            DemandAllocations,
            Shortfall,
            Assumed,
            Variables,
            Points,
            Result,
        ];

    /// <summary>Creates the folder. Call it before solving, so that an unfit one is refused at once.</summary>
    public static void Prepare(string folder)
    {
        OutputFolder.Prepare(folder, Files);
        WriterWarmUp.Start();
    }

    /// <summary>Replaces the files of any earlier run, result.json last.</summary>
    public static void Write(Run run, string folder)
    {
        using var folderLock = FolderLock.Take(folder);
        Write(run, folderLock);
    }

    /// <summary>The same in a folder that the caller has locked.</summary>
    public static void Write(Run run, FolderLock folder) => OutputFolder.Replace(folder.Folder, Contents(run));

    /// <summary>Each file with its writer, or with null where this run has none. The slowest comes first.</summary>
    public static (OutputFile File, Action<Stream>? Write)[] Contents(Run run)
    {
        var findings = new Findings(run);
        IReadOnlyList<Chart> tradeOffs = TradeOffCharts.Of(findings);
        IReadOnlyList<Chart> areas = AreaCharts.Of(findings);
        Chart? fronts = FrontChart.Of(findings);
        IReadOnlyList<Chart> onPage = fronts is null ? tradeOffs : [fronts, .. tradeOffs.Skip(1)];
        if (run.Evaluation is not null && fronts is not null)
        {
            // The paper's figure of a single plan would say nothing.
            tradeOffs = [fronts with { Series = [.. fronts.Series, .. fronts.Details.Values.Single()] }];
        }

        bool hasOtherDemands = run.Factory is { OtherDemands.Count: > 0 };
        return
        [
            (Workbook, stream => WorkbookOutput.Write(PlansWorkbook.Sheets(findings), stream)),
            (TradeOff, Svg(tradeOffs, 0)),
            (NominalArea, Svg(areas, 0)),
            (WorstArea, Svg(areas, 1)),
            (Report, stream => ReportPage.Write(findings, onPage, areas, stream)),
            (Qualifications, Csv(run.Factory is null ? null : PlanTables.Qualifications(run.Factory, findings.Plans))),
            (Allocations, Csv(run.Factory is null ? null : PlanTables.Allocations(findings.Plans))),
            (DemandAllocations, Csv(hasOtherDemands ? PlanTables.DemandAllocations(findings.Plans) : null)),
            (Shortfall, Csv(PlanTables.Shortfall(run))),
            (Assumed, Csv(PlanTables.Assumed(run))),
            (Variables, Csv(PlanTables.Variables(run))),
            (Points, Csv(PlanTables.Front(run.Result))),
            (Result, stream => ResultJson.Write(findings, stream)),
        ];
    }

    private static Action<Stream>? Csv(OutputTable? table) =>
        table is null ? null : stream => CsvOutput.Write(table, stream);

    private static Action<Stream>? Svg(IReadOnlyList<Chart> charts, int place) =>
        place < charts.Count ? stream => SvgChart.Write(charts[place], stream) : null;
}
