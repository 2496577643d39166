using System.Text.Encodings.Web;
using System.Text.Json;

namespace Trap.Engine;

/// <summary>Writes result.json. docs/results.md describes the format.</summary>
internal static class ResultJson
{
    public const string Mark = "\"generator\": \"trap\"";

    public static void Write(Findings findings, Stream stream)
    {
        (Run run, SolveResult result) = (findings.Run, findings.Result);
        using var json = new Utf8JsonWriter(
            stream,
            new()
            {
                Indented = true,
                NewLine = "\n",
                Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            }
        );
        json.WriteStartObject();
        json.WriteNumber("format", 1);
        json.WriteString("generator", "trap");
        json.WriteString("status", Keyword.Of(result.Status));
        json.WriteObjects("changes", run.Changes, change => WriteChange(json, change));
        WriteWithin(json, result);
        json.WriteTexts("objectives", result.Model.Objectives.Select(objective => objective.Name));
        json.WriteObjects("solutions", result.Solutions, solution =>
        {
            json.WriteString("id", solution.Id);
            json.WriteFigures("values", solution.Values);
            json.WriteBoolean("proven", solution.Proven);
            json.WriteTexts("sets", solution.Sets);
            if (!solution.Proven)
            {
                json.WriteFigures("bounds", solution.Bounds);
            }

            if (run.Factory is { OtherDemands.Count: > 0 })
            {
                WriteDemands(json, findings.Plans.First(plan => plan.Solution == solution));
            }
        });
        if (result.Model.Objectives.Any(objective => objective.IsScenario))
        {
            WriteRobustness(json, result);
        }

        if (run.Evaluation is { } evaluation)
        {
            WriteEvaluation(json, findings, evaluation);
        }

        if (run.Shortfall is { } shortfall)
        {
            json.WriteStartObject("shortfall");
            json.WriteFigure("hours", shortfall.Hours);
            json.WriteBoolean("proven", shortfall.IsLeast);
            json.WriteFigure("bound", shortfall.Bound);
            json.WriteEndObject();
        }

        json.WriteBoolean("setsAmongFound", result.SetsAreAmongFound);
        json.WriteTexts("notes", result.Notes.Concat(Narrative.OnMeasure(findings)));
        json.WriteTexts("senses", result.Model.Objectives.Select(objective => Keyword.Of(objective.Sense)));
        json.WriteString("input", run.InputName);
        json.WriteString("model", run.ModelName);
        json.WriteString("method", Keyword.Of(result.Options.Method));
        json.WriteString("solver", Keyword.Of(result.Options.Solver));
        json.WriteString("path", result.Path);
        json.WriteString("journal", run.JournalKey ?? "");
        WriteSettings(json, run);
        WriteStatistics(json, result.Statistics);
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    private static void WriteDemands(Utf8JsonWriter json, PlanOutlook plan)
    {
        json.WriteStartObject("excessByDemand");
        foreach (DemandOutlook demand in plan.OtherDemands)
        {
            json.WriteFigure(demand.Name, demand.Excess);
        }

        json.WriteEndObject();
    }

    private static void WriteChange(Utf8JsonWriter json, FactoryChange change)
    {
        json.WriteString("change", change.Kind);
        json.WriteString("job", change.Job);
        json.WriteString("machine", change.Machine);
        json.WriteString("period", change.Period);
        json.WriteFigure("value", change.Value);
        json.WriteBoolean("isShare", change.IsShare);
        json.WriteBoolean("isStep", change.IsStep);
        json.WriteString("text", change.Sentence);
    }

    private static void WriteEvaluation(Utf8JsonWriter json, Findings findings, Evaluation evaluation)
    {
        json.WriteStartObject("evaluation");
        json.WriteString("plan", evaluation.Plan.Name);
        json.WriteFigure("demandGrowth", evaluation.Headroom?.Percent / 100.0);
        json.WriteString("frontStatus", evaluation.Front is { } front ? Keyword.Of(front.Status) : null);
        json.WriteObjects("front", evaluation.Front?.Solutions ?? [], other =>
            json.WriteFigures("values", other.Values)
        );
        if (findings is { Solutions.Count: > 0, TradeOff: (var overload, var cost) })
        {
            json.WriteFigures("cheaper", Appraisal.Better(evaluation, overload, cost)?.Values);
            json.WriteFigures("calmer", Appraisal.Better(evaluation, cost, overload)?.Values);
        }

        json.WriteEndObject();
    }

    /// <summary>Without scenarios the tolerance is an amount for each objective.</summary>
    private static void WriteWithin(Utf8JsonWriter json, SolveResult result)
    {
        if (result.Within is not { } within || result.Model.Objectives.Any(objective => objective.IsScenario))
        {
            WriteTolerance(json, "within", result.Within);
            return;
        }

        json.WriteStartObject("within");
        json.WriteStartArray("objectives");
        within.Others.Prepend(within.Excess).ToList().ForEach(json.WriteNumberValue);
        json.WriteEndArray();
        json.WriteEndObject();
    }

    /// <summary>With all its digits, since tidying could round a guarantee down.</summary>
    private static void WriteTolerance(Utf8JsonWriter json, string name, Tolerance? tolerance)
    {
        if (tolerance is null || !double.IsFinite(tolerance.Excess + tolerance.Cost))
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        json.WriteNumber(tolerance.ExcessIsShare ? "share" : "excess", tolerance.Excess);
        json.WriteNumber("cost", tolerance.Cost);
        if (tolerance.Others.Count > 0)
        {
            json.WriteStartArray("others");
            tolerance.Others.ToList().ForEach(json.WriteNumberValue);
            json.WriteEndArray();
        }

        json.WriteEndObject();
    }

    private static void WriteRobustness(Utf8JsonWriter json, SolveResult result)
    {
        json.WriteTexts(
            "scenarios",
            result.Model.Objectives.Where(objective => objective.IsScenario).Select(objective => objective.Name)
        );
        json.WriteObjects("replacements", result.Replacements, replacement =>
        {
            json.WriteString("of", replacement.Of.Id);
            json.WriteString("by", replacement.By.Id);
            json.WriteFigure("gain", replacement.Gain);
        });
        json.WriteFigures("epsilon", result.Epsilon);
        json.WriteFigure("kappa", result.Options.Kappa);
        json.WriteFigure("deltaDiff", result.Areas?.DeltaDiff);
        if (result.Areas is { } areas)
        {
            json.WriteStartObject("areas");
            json.WriteFigure("nominal", areas.Nominal);
            json.WriteFigure("worst", areas.Worst);
            json.WriteEndObject();
        }
    }

    private static void WriteSettings(Utf8JsonWriter json, Run run)
    {
        SolveOptions options = run.Result.Options;
        json.WriteStartObject("settings");
        if (run.Factory is { } factory)
        {
            double[] thresholds = [.. factory.Machines.Select(factory.Threshold).Distinct()];
            json.WriteNumber("tau", factory.Tau);
            json.WriteNumber("gamma", factory.Gamma);
            json.WriteString("overload", Keyword.Of(factory.Overload));
            json.WriteFigure("threshold", thresholds is [double common] ? common : null);
            FactoryChange? scaling = run.Changes.FirstOrDefault(change => change.Kind == FactoryChange.DemandFactor);
            json.WriteFigure("demandFactor", scaling?.Value ?? 1);
        }

        WriteTolerance(json, "tolerance", options.Tolerance);
        json.WriteFigure("timeLimit", options.TimeLimit);
        json.WriteFigure("solveTimeLimit", options.SolveTimeLimit);
        json.WriteFigure("gap", options.Gap);
        json.WriteFigure("stallLimit", options.StallLimit);
        json.WriteFigure("resolution", options.Resolution);
        json.WriteStartObject("variant");
        foreach ((string name, string value) in run.Settings)
        {
            json.WriteString(name, value);
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteStatistics(Utf8JsonWriter json, RunStatistics statistics)
    {
        json.WriteStartObject("statistics");
        json.WriteNumber("questions", statistics.Questions);
        json.WriteNumber("solves", statistics.Solves);
        json.WriteNumber("searches", statistics.Searches);
        json.WriteNumber("cuts", statistics.Cuts);
        json.WriteObjects("workers", statistics.Workers, worker =>
        {
            json.WriteString("name", worker.Name);
            json.WriteNumber("work", worker.Work);
            json.WriteNumber("plans", worker.Plans);
            json.WriteNumber("proofs", worker.Proofs);
        });
        json.WriteStartObject("phases");
        foreach (
            IGrouping<string, double> phase in statistics.Phases.GroupBy(entry => entry.Phase, entry => entry.Seconds)
        )
        {
            json.WriteFigure(phase.Key, Math.Round(phase.Sum(), 4));
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }
}
