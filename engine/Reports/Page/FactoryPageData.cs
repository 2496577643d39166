using System.Text.Json;

namespace Trap.Engine;

/// <summary>Writes the part of the report's data that only a factory has.</summary>
internal sealed class FactoryPageData(Utf8JsonWriter json, Findings findings, Factory factory)
{
    private const int BusiestShown = 10;
    private const int ShareDecimals = 4;

    public void WriteFactory()
    {
        json.WriteStartObject("factory");
        json.WriteTexts("periods", factory.Periods.Select(period => period.Name));
        json.WriteTexts("machines", factory.Machines.Select(machine => machine.Name));
        json.WriteFigures("thresholds", factory.Machines.Select(factory.Threshold));
        json.WriteTexts("costs", factory.Scenarios.Select(Wording.CostLabel));
        json.WriteBoolean("hasSetups", factory.Routes.Any(route => route.SetupHours > 0));
        json.WriteEndObject();
        WriteBaseline(findings.Today!);
        if (findings.Advice is { } advice)
        {
            WriteAdvice(advice);
        }
    }

    public void WritePlan(PlanOutlook outlook)
    {
        json.WriteString("remaining", Narrative.Remaining(findings, outlook));
        json.WriteObjects("qualifications", outlook.Plan.Qualifications, due => WriteQualification(outlook, due));
        json.WriteFigures("peaks", outlook.Loads.Select(load => Math.Round(load.Peak, ShareDecimals)));
        json.WriteFigures("hoursOver", outlook.Loads.Select(load => Math.Round(load.HoursOver, ShareDecimals)));
        json.WriteObjects("busiest", findings.Busiest(outlook).Take(BusiestShown), WriteLoad);
        if (Insurance.Of(findings, outlook) is { } insurance)
        {
            WriteInsurance(insurance);
        }
    }

    private void WriteInsurance(Insurance insurance)
    {
        json.WriteStartObject("insurance");
        json.WriteString("suffering", insurance.Suffering);
        json.WriteString("advice", insurance.Advice);
        json.WriteString("standby", insurance.Standby);
        json.WriteObjects("outcomes", insurance.Outcomes, outcome =>
        {
            MachineLoad? busiest = outcome.Work.Overloaded.FirstOrDefault();
            json.WriteString("demand", outcome.Demand);
            json.WriteFigure("overload", outcome.Overload);
            json.WriteString("periods", $"{outcome.Work.PeriodsOver} of {factory.Periods.Count}");
            json.WriteString(
                "busiest",
                busiest is null
                    ? "None"
                    : $"{Wording.Subject(busiest.Machine)}, at {Wording.Percent(busiest.Peak)} "
                        + $"in period {busiest.PeakPeriod}"
            );
        });
        json.WriteTexts("figures", insurance.Overloads.Concat(insurance.Costs).Select(objective => objective.Label));
        json.WriteObjects("offers", insurance.Offers, offer =>
        {
            json.WriteString("id", offer.Solution.Id);
            json.WriteTexts("overloads", insurance.Overloads.Select(overload => overload.Show(offer.Solution)));
            json.WriteTexts("prices", insurance.Costs.Select(cost => insurance.Price(offer, cost)));
            json.WriteString("how", insurance.How(offer));
        });
        json.WriteEndObject();
    }

    private void WriteBaseline(Baseline today)
    {
        json.WriteStartObject("today");
        json.WriteString("title", today.Title);
        json.WriteNumber("overloaded", today.Work.Overloaded.Count());
        json.WriteObjects("busiest", today.Work.Overloaded.Take(BusiestShown), WriteLoad);
        json.WriteTexts("stranded", today.Stranded.Select(job => $"{job.Job} (period {job.Period})"));
        json.WriteEndObject();
    }

    private void WriteAdvice(Advice advice)
    {
        json.WriteStartObject("advice");
        json.WriteString("suggested", advice.Suggested.Solution.Id);
        json.WriteString("rule", Headlines.Rule(findings));
        json.WriteObjects("common", advice.Common, due =>
        {
            WriteQualification(advice.Suggested, new Qualification(due.Route, due.Earliest));
            json.WriteNumber("latest", due.Latest.Index);
        });
        json.WriteTexts("commonJobs", advice.CommonJobs.Select(due => $"{due.Job} (by period {due.Earliest})"));
        json.WriteObjects("steps", advice.Steps.Index(), step =>
        {
            json.WriteString("id", step.Item.Solution.Id);
            json.WriteString("difference", advice.Difference(step.Index));
        });
        if (findings.TradeOff is { } pair)
        {
            List<ReportedObjective> objectives = [.. findings.Objectives];
            ReportedObjective[] costs = findings.Uncertainty is { } known ? [pair.Cost, known.Worst] : [pair.Cost];
            json.WriteNumber("overload", objectives.IndexOf(pair.Overload));
            json.WriteFigures("costs", costs.Select(cost => (double)objectives.IndexOf(cost)));
        }

        json.WriteEndObject();
    }

    private void WriteQualification(PlanOutlook outlook, Qualification due)
    {
        json.WriteString("job", due.Route.Job.Name);
        json.WriteNumber("machine", due.Route.Machine.Index);
        json.WriteNumber("period", due.Period.Index);
        json.WriteFigures("costs", factory.Scenarios.Select((_, i) => due.Route.Costs.ElementAtOrDefault(i)));
        json.WriteFigure("setup", due.Route.SetupHours);
        json.WriteString("why", Reasons.ForQualification(findings.Today!, outlook, due.Route));
    }

    private void WriteLoad(MachineLoad load)
    {
        json.WriteNumber("machine", load.Machine.Index);
        json.WriteFigure("peak", Math.Round(load.Peak, ShareDecimals));
        json.WriteFigure("hoursOver", load.HoursOver);
        json.WriteFigures("shares", load.Shares.Select(share => Math.Round(share, ShareDecimals)));
        json.WriteFigures("over", load.PeriodsOver.Select(period => (double)period.Index));
        json.WriteString("when", load.HoursOver > 0 ? Wording.Periods(load.PeriodsOver) : "never");
        json.WriteString("jobs", Reasons.ForMachine(load));
    }
}
