using System.Text.Json;

namespace Trap.Engine;

/// <summary>Writes the part of the report's data that only a factory has.</summary>
internal sealed class FactoryPageData(Utf8JsonWriter json, Findings findings, Factory factory)
{
    // A plan shows its overloaded machines up to the larger number, and fills up to the smaller with other busy ones.
    private const int FewestShown = 10;
    private const int MostShown = 40;
    private const int MostUndoneShown = 200;
    private const int MostDecisions = 25;
    private const int ShareDecimals = 4;

    public void WriteFactory()
    {
        json.WriteStartObject("factory");
        json.WriteTexts("periods", factory.Periods.Select(period => period.Name));
        json.WriteTexts("machines", factory.Machines.Select(machine => machine.Name));
        json.WriteFigures("thresholds", factory.Machines.Select(factory.Threshold));
        json.WriteTexts("costs", factory.Scenarios.Select(Wording.CostLabel));
        json.WriteBoolean("hasSetups", factory.Routes.Any(route => route.SetupHours > 0));
        json.WriteBoolean("isInHours", factory.Overload == Overload.Hours);
        json.WriteEndObject();
        WriteBaseline(findings.Today!);
        if (findings.Advice is { } advice)
        {
            WriteAdvice(advice);
        }

        if (findings.Run.Shortfall is { } shortfall)
        {
            WriteShortfall(shortfall);
        }
    }

    public void WritePlan(PlanOutlook outlook)
    {
        json.WriteString("remaining", Narrative.Remaining(findings, outlook));
        json.WriteObjects("qualifications", WorkItem.Of(findings, outlook), WriteQualification);
        json.WriteObjects("decisions", OwnDecisions.In(findings.Run), own => WriteDecisions(own, outlook.Solution));
        json.WriteFigures("peaks", outlook.Loads.Select(load => Math.Round(load.Peak, ShareDecimals)));
        json.WriteFigures("hoursOver", outlook.Loads.Select(load => Math.Round(load.HoursOver, ShareDecimals)));
        int overloaded = outlook.Overloaded.Count();
        json.WriteNumber("overloaded", overloaded);
        json.WriteObjects(
            "busiest",
            findings.Busiest(outlook).Take(Math.Clamp(overloaded, FewestShown, MostShown)),
            WriteLoad
        );
        if (Insurance.Of(findings, outlook) is { } insurance)
        {
            WriteInsurance(insurance);
        }
    }

    private void WriteDecisions(OwnDecisions own, Solution solution)
    {
        (object[] Indices, double Value)[] taken = [.. own.Taken(solution)];
        json.WriteString("name", own.Family.Name);
        json.WriteTexts("headings", own.Headings);
        json.WriteNumber("total", taken.Length);
        json.WriteObjects("rows", taken.Take(MostDecisions), decision =>
        {
            json.WriteTexts("indices", decision.Indices.Select(index => FormattableString.Invariant($"{index}")));
            json.WriteFigure("value", decision.Value);
        });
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
        json.WriteObjects("busiest", today.Work.Overloaded.Take(FewestShown), WriteLoad);
        json.WriteTexts("stranded", today.Stranded.Select(job => $"{job.Job} (period {job.Period})"));
        json.WriteEndObject();
    }

    private void WriteAdvice(Advice advice)
    {
        json.WriteStartObject("advice");
        json.WriteString("suggested", advice.Suggested.Solution.Id);
        json.WriteString("rule", Headlines.Rule(findings));
        json.WriteString("deadline", Headlines.Deadline(findings, advice));
        json.WriteObjects("common", advice.Common, due =>
        {
            WriteQualification(WorkItem.Of(findings, advice, due));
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

    private void WriteShortfall(Shortfall shortfall)
    {
        json.WriteStartObject("shortfall");
        json.WriteNumber("count", shortfall.Undone.Count);
        json.WriteObjects(
            "undone",
            shortfall.Undone.OrderByDescending(work => work.Hours).Take(MostUndoneShown),
            work =>
            {
                json.WriteString("job", work.Job.Name);
                json.WriteNumber("period", work.Period.Index);
                json.WriteNumber("pieces", work.Pieces);
                json.WriteNumber("demand", factory.Demand(work.Job, work.Period));
                json.WriteFigure("hours", work.Hours);
            }
        );
        json.WriteObjects("assumed", shortfall.Qualifications, due =>
        {
            json.WriteString("job", Wording.Scope(due.Route));
            json.WriteNumber("machine", due.Route.Machine.Index);
            json.WriteNumber("period", due.Period.Index);
            json.WriteFigures(
                "costs",
                factory.Scenarios.Select((_, scenario) => factory.Families.Cost(due.Route, scenario))
            );
        });
        json.WriteEndObject();
    }

    private void WriteQualification(WorkItem item)
    {
        json.WriteString("job", item.Scope);
        json.WriteTexts("jobs", item.Jobs);
        json.WriteNumber("machine", item.Due.Route.Machine.Index);
        json.WriteNumber("period", item.Due.Period.Index);
        json.WriteString("ready", item.Ready);
        json.WriteFigures("costs", item.Costs);
        json.WriteFigure("setup", item.Due.Route.SetupHours);
        json.WriteString("why", item.Why);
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
