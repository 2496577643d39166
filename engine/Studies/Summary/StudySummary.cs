using System.Globalization;
using System.Text.Json;

namespace Trap.Engine;

/// <summary>A study's cases side by side: two CSV files, a workbook and a page.</summary>
internal static class StudySummary
{
    private static readonly OutputFile CaseTable = OutputFile.Csv("summary.csv", ["case", "input"]);
    private static readonly OutputFile FrontTable = OutputFile.Csv("fronts.csv", ["case", "input"]);
    private static readonly OutputFile Workbook = WorkbookOutput.File("summary.xlsx");
    private static readonly OutputFile Page = OfflinePage.File("summary.html");

    /// <summary>Refuses a folder that cannot take the summary, before hours are spent on the cases.</summary>
    public static void Prepare(string folder) => OutputFolder.Prepare(folder, [CaseTable, FrontTable, Workbook, Page]);

    public static void Write(StudyResult study)
    {
        string[] settings = [.. study.Cases.SelectMany(found => found.Settings.Keys).Distinct()];
        OutputTable cases = Cases(study.Cases, settings),
            fronts = Fronts(study.Cases, settings);
        string title = $"Study: {Path.GetFileName(study.Folder)}";
        OutputFolder.Replace(
            study.Folder,
            [
                (CaseTable, stream => CsvOutput.Write(cases, stream)),
                (FrontTable, stream => CsvOutput.Write(fronts, stream)),
                (Workbook, stream => WorkbookOutput.Write([cases, fronts], stream)),
                (Page, stream =>
                    OfflinePage.Write(stream, title, "study.html", ["study.js"], json =>
                        WritePageData(json, title, study)
                    )
                ),
            ]
        );
    }

    private static OutputTable Cases(IReadOnlyList<StudyCase> cases, string[] settings)
    {
        var effect = new WhatIfEffect(cases);
        Landmark[][] landmarks = [.. cases.Select(Landmark.Of)];
        string[] names = [.. landmarks.SelectMany(own => own).Select(landmark => landmark.Name).Distinct()];
        return new OutputTable(
            "Cases",
            [
                "case",
                .. settings,
                "status",
                "solutions",
                .. names,
                "delta_diff",
                "seconds",
                "message",
                "against_unchanged",
            ],
            cases.Zip(landmarks, (found, own) =>
                (object?[])
                    [
                        .. Identify(found, settings),
                        found.Objectives.Count == 0 ? null : found.Solutions.Count,
                        .. names.Select(name => Array.Find(own, landmark => landmark.Name == name)?.Value),
                        found.DeltaDiff,
                        found.Seconds,
                        found.Message,
                        effect.Of(found),
                    ]
            )
        );
    }

    private static OutputTable Fronts(IReadOnlyList<StudyCase> cases, string[] settings)
    {
        string[] objectives = [.. cases.SelectMany(found => found.Objectives).Distinct()];
        return new OutputTable(
            "Fronts",
            ["case", .. settings, "status", "solution", .. objectives, "proven", "sets"],
            from found in cases
            let places = Array.ConvertAll(objectives, found.Objectives.ToList().IndexOf)
            from solution in found.Solutions
            select (object?[])
                [
                    .. Identify(found, settings),
                    solution.Id,
                    .. places.Select(place => place < 0 ? (double?)null : solution.Values[place]),
                    solution.Proven ? "yes" : "no",
                    string.Join(' ', solution.Sets),
                ]
        );
    }

    private static object?[] Identify(StudyCase found, string[] settings) =>
        [found.Name, .. settings.Select(name => Cell(found.Settings.GetValueOrDefault(name))), Keyword.Of(found.State)];

    /// <summary>A number goes to a spreadsheet as a number, unless that would change how it reads.</summary>
    private static object? Cell(string? setting) =>
        double.TryParse(setting, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
        && Numbers.Show(number)
            == (setting.Contains('.', StringComparison.Ordinal) ? setting.TrimEnd('0').TrimEnd('.') : setting)
            ? number
            : setting;

    private static void WritePageData(Utf8JsonWriter json, string title, StudyResult study)
    {
        var effect = new WhatIfEffect(study.Cases);
        json.WriteString("title", title);
        json.WriteString("tally", study.Tally);
        json.WriteBoolean("isDone", study.IsDone);
        json.WriteObjects("cases", study.Cases, found =>
        {
            json.WriteString("name", found.Name);
            json.WriteObjects("settings", found.Settings, setting =>
            {
                json.WriteString("name", setting.Key);
                json.WriteString("value", setting.Value);
            });
            json.WriteString("state", Keyword.Of(found.State));
            json.WriteString("message", found.Message);
            json.WriteString("effect", effect.Of(found));
            json.WriteString("verdict", CaseWords.State(found));
            json.WriteBoolean("isFactory", CaseWords.IsFactory(found));
            json.WriteTexts("objectives", found.Objectives.Select((_, place) => CaseWords.Objective(found, place)));
            json.WriteFigures("signs", found.Signs.Select(sign => (double)sign));
            json.WriteFigure("cost", found.CostObjective);
            json.WriteObjects("solutions", found.Solutions, solution =>
            {
                json.WriteString("id", solution.Id);
                json.WriteFigures("values", solution.Values);
            });
            json.WriteObjects("landmarks", Landmark.Of(found), landmark =>
            {
                json.WriteString("name", landmark.Label);
                json.WriteBoolean("isOfFirst", landmark.IsOfFirst);
                json.WriteFigure("value", landmark.Value);
            });
        });
    }
}
