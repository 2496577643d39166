using System.Text.Json;

namespace Trap.Engine;

/// <summary>Writes report.html: the data that the scripts in this folder lay out.</summary>
internal static class ReportPage
{
    private static readonly string[] Scripts =
    [
        "plan.js",
        "work-list.js",
        "own-decisions.js",
        "comparison.js",
        "decision.js",
        "limits.js",
        "demands.js",
        "report.js",
    ];

    public static void Write(
        Findings findings,
        IReadOnlyList<Chart> tradeOffs,
        IReadOnlyList<Chart> areas,
        Stream stream
    ) => OfflinePage.Write(stream, Narrative.Title(findings), "report.html", Scripts, json =>
        {
            WriteWords(json, findings);
            json.WriteObjects("objectives", findings.Objectives, objective =>
            {
                json.WriteString("label", objective.Label);
                json.WriteString("phrase", objective.Phrase);
                json.WriteNumber("decimals", objective.Decimals);
                json.WriteBoolean("isCost", objective.IsCost);
            });
            json.WriteObjects("solutions", findings.Solutions.Index(), entry =>
                WriteSolution(json, findings, entry.Index)
            );
            json.WriteObjects("tradeOffs", tradeOffs, chart => chart.WriteFields(json));
            json.WriteObjects("areas", areas, chart => chart.WriteFields(json));
            if (findings.Run.Factory is { } factory)
            {
                new FactoryPageData(json, findings, factory).WriteFactory();
            }
        });

    private static void WriteWords(Utf8JsonWriter json, Findings findings)
    {
        void WritePair((string Term, string Text) pair)
        {
            json.WriteString("term", pair.Term);
            json.WriteString("text", pair.Text);
        }

        (string badge, string verdict) = Narrative.Verdict(findings);
        bool givenPlanFits = findings is { Run.Evaluation: not null, Solutions.Count: > 0 };
        json.WriteString("title", Narrative.Title(findings));
        json.WriteBoolean(
            "isGood",
            givenPlanFits || findings.Result.Status is Status.Complete or Status.WithinTolerance or Status.Selected
        );
        json.WriteString("badge", badge);
        json.WriteString("verdict", verdict);
        json.WriteTexts("changes", findings.Run.Changes.Select(change => change.Sentence));
        json.WriteTexts("notes", Narrative.Notes(findings));
        json.WriteString("onUncertainty", Narrative.OnUncertainty(findings));
        json.WriteString("onAreas", findings.Result.Areas is { } areas ? Narrative.OnAreas(areas) : null);
        json.WriteTexts("guarantees", Provenance.Guarantees(findings));
        json.WriteObjects("headlines", Headlines.Of(findings), headline =>
        {
            json.WriteString("section", headline.Section);
            json.WriteString("title", headline.Title);
            json.WriteString("lead", headline.Lead);
            json.WriteTexts("details", headline.Details);
        });
        json.WriteObjects("extremes", Narrative.Extremes(findings), end => WritePair((end.Heading, end.Solution.Id)));
        json.WriteObjects("glossary", Glossary.Of(findings), WritePair);
        json.WriteObjects("settings", Provenance.Settings(findings), WritePair);
    }

    private static void WriteSolution(Utf8JsonWriter json, Findings findings, int index)
    {
        Solution solution = findings.Solutions[index];
        RobustnessClass kind = RobustnessClass.Of(findings, solution);
        json.WriteString("id", solution.Id);
        json.WriteFigures("values", findings.Objectives.Select(objective => objective.Of(solution)));
        json.WriteTexts("shown", findings.Objectives.Select(objective => objective.Show(solution)));
        json.WriteTexts("remarks", Narrative.Remarks(findings, solution));
        json.WriteStartObject("robustness");
        json.WriteString("name", kind.Name);
        json.WriteString("colour", MarkerStyle.Of(kind).Colour);
        json.WriteString("mark", Keyword.Of(MarkerStyle.Of(kind).Mark));
        json.WriteEndObject();
        if (findings.Run.Factory is { } factory)
        {
            new FactoryPageData(json, findings, factory).WritePlan(findings.Plans[index]);
        }
    }
}
