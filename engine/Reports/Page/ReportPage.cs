using System.Text.Json;

namespace Trap.Engine;

/// <summary>Writes report.html: the data that the scripts in Page/ lay out.</summary>
internal static class ReportPage
{
    private const int BusiestShown = 10;

    public static void Write(
        Findings findings,
        IReadOnlyList<Chart> tradeOffs,
        IReadOnlyList<Chart> areas,
        Stream stream
    ) =>
        OfflinePage.Write(
            stream,
            Narrative.Title(findings),
            "report.html",
            ["plan.js", "comparison.js", "report.js"],
            json =>
            {
                WriteWords(json, findings);
                json.WriteObjects("measures", findings.Measures, measure =>
                {
                    json.WriteString("label", measure.Label);
                    json.WriteString("phrase", measure.Phrase);
                    json.WriteNumber("decimals", measure.Decimals);
                    json.WriteBoolean("isCost", measure.IsCost);
                });
                json.WriteObjects("solutions", findings.Solutions.Index(), entry =>
                    WriteSolution(json, findings, entry.Index)
                );
                json.WriteObjects("tradeOffs", tradeOffs, chart => chart.WriteFields(json));
                json.WriteObjects("areas", areas, chart => chart.WriteFields(json));
                if (findings.Run.Factory is { } factory)
                {
                    json.WriteStartObject("factory");
                    json.WriteTexts("periods", factory.Periods.Select(period => period.Name));
                    json.WriteTexts("machines", factory.Machines.Select(machine => machine.Name));
                    json.WriteFigures("thresholds", factory.Machines.Select(factory.Threshold));
                    json.WriteTexts("costs", factory.Scenarios.Select(Narrative.CostLabel));
                    json.WriteEndObject();
                }
            }
        );

    private static void WriteWords(Utf8JsonWriter json, Findings findings)
    {
        void Pairs(string name, IEnumerable<(string Term, string Text)> pairs) => json.WriteObjects(name, pairs, pair =>
            {
                json.WriteString("term", pair.Term);
                json.WriteString("text", pair.Text);
            });

        (string badge, string verdict) = Narrative.Verdict(findings);
        json.WriteString("title", Narrative.Title(findings));
        json.WriteString("status", ResultJson.Keyword(findings.Result.Status));
        json.WriteString("badge", badge);
        json.WriteString("verdict", verdict);
        json.WriteTexts("notes", findings.Result.Notes);
        json.WriteString("onUncertainty", Narrative.OnUncertainty(findings));
        json.WriteString("onAreas", findings.Result.Areas is { } areas ? Narrative.OnAreas(areas) : null);
        json.WriteTexts("guarantees", Provenance.Guarantees(findings));
        Pairs("extremes", Narrative.Extremes(findings).Select(extreme => (extreme.Heading, extreme.Solution.Id)));
        Pairs("glossary", Narrative.Glossary(findings));
        Pairs("settings", Provenance.Settings(findings));
    }

    private static void WriteSolution(Utf8JsonWriter json, Findings findings, int index)
    {
        Solution solution = findings.Solutions[index];
        Merit merit = Merit.Of(findings, solution);
        json.WriteString("id", solution.Id);
        json.WriteFigures("values", findings.Measures.Select(measure => measure.Of(solution)));
        json.WriteTexts("shown", findings.Measures.Select(measure => measure.Show(solution)));
        json.WriteTexts("remarks", Narrative.Remarks(findings, solution));
        json.WriteStartObject("merit");
        json.WriteString("name", merit.Name);
        json.WriteString("colour", merit.Colour);
        json.WriteString("mark", ResultJson.Keyword(merit.Mark));
        json.WriteEndObject();
        if (findings.Run.Factory is { } factory)
        {
            WritePlan(json, findings, factory, findings.Plans[index]);
        }
    }

    private static void WritePlan(Utf8JsonWriter json, Findings findings, Factory factory, PlanOutlook outlook)
    {
        json.WriteString("remaining", Narrative.Remaining(factory, outlook));
        json.WriteObjects("qualifications", outlook.Plan.Qualifications, due =>
        {
            json.WriteString("job", due.Route.Job.Name);
            json.WriteNumber("machine", due.Route.Machine.Index);
            json.WriteNumber("period", due.Period.Index);
            json.WriteFigures("costs", factory.Scenarios.Select((_, i) => due.Route.Costs.ElementAtOrDefault(i)));
        });
        json.WriteFigures("peaks", outlook.Loads.Select(load => Math.Round(load.Peak, 4)));
        json.WriteFigures("hoursOver", outlook.Loads.Select(load => Math.Round(load.HoursOver, 4)));
        json.WriteObjects("busiest", findings.Busiest(outlook).Take(BusiestShown), load =>
        {
            json.WriteNumber("machine", load.Machine.Index);
            json.WriteObjects("periods", factory.Periods, period =>
            {
                json.WriteFigure("share", Math.Round(load.Shares[period.Index], 4));
                json.WriteBoolean("over", load.IsOver(period.Index));
            });
        });
    }
}
