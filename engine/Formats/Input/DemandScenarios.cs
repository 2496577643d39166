namespace Trap.Engine;

/// <summary>The optional table demand-scenarios: a demand table in any of its forms, with a column scenario.</summary>
internal static class DemandScenarios
{
    private static readonly Column ScenarioColumn = new("scenario", "scenario name", "demand scenario");

    /// <summary>
    /// The scenarios in the order of their first rows, or null where the input has no such table. The factory is the
    /// one that was read from the path, or is derived from it.
    /// </summary>
    public static IReadOnlyList<DemandScenario>? Read(
        string path,
        Factory factory,
        ReadOptions options,
        Action<string> warn
    )
    {
        // What there is to say of the other tables was said when the factory was read.
        var problems = new Problems();
        bool isOpen = false;
        var reading = new Reading(options, doubt => (isOpen ? warn : _ => { })(doubt), problems.Add);
        var input = new InputSheets(FactoryReader.OpenForVariant(path, reading), reading);
        isOpen = true;
        if (input.Optional(TableNames.DemandScenarios) is not [_, ..] sheets)
        {
            return null;
        }

        (JobIndex jobs, BillOfMaterials? bill, Horizon horizon) = Names(path, factory, reading);
        OrderedDictionary<string, DemandTotals> totals = new(StringComparer.OrdinalIgnoreCase);
        foreach (DemandTable demand in sheets.Select(sheet => new DemandTable(sheet, reading, ScenarioColumn)))
        {
            Table table = demand.Table;
            int scenario = table.Require(ScenarioColumn)[0];
            DemandTotals? TotalsOf(SheetRow row)
            {
                string? name = table.Name(row, scenario, "scenario");
                if (name is not null && !totals.ContainsKey(name))
                {
                    (int items, int periods) = (bill?.Count ?? 0, factory.Periods.Count);
                    long size = (totals.Count + 1L) * Math.Max(jobs.Count, items) * periods;
                    InputLimits.Require(
                        size,
                        InputLimits.ModelSize,
                        table.Sheet.Place,
                        "scenarios times jobs times periods"
                    );
                    totals[name] = new DemandTotals(jobs.Count, items, periods);
                }

                return name is null ? null : totals[name];
            }

            if (horizon.Periods is [{ Year: null }, ..])
            {
                table.Years.Clear();
            }

            problems.Attempt(() => demand.Read(jobs, bill, horizon, TotalsOf));
            UnusedColumns.Account(table);
        }

        problems.ThrowIfAny();
        foreach (DemandTotals one in totals.Values)
        {
            bill?.Explode(one);
        }

        return [.. totals.Select(entry => new DemandScenario(entry.Key, entry.Value.Rounded()))];
    }

    /// <summary>
    /// A factory keeps neither its bill nor the spelling of its periods, so its tables are read again.
    /// </summary>
    private static (JobIndex, BillOfMaterials?, Horizon) Names(string path, Factory factory, Reading reading)
    {
        Reading quiet = Reading.Quiet(reading.Options);
        FactoryInput? input = FactoryReader.Open(path, quiet) is { } source
            ? new(path, source, quiet, new Problems())
            : null;
        static bool AreAlike(IEnumerable<Member> first, IEnumerable<Member> second) =>
            first.Select(member => member.Name).SequenceEqual(second.Select(member => member.Name));
        if (
            input is null
            || !AreAlike(input.Factory.Jobs, factory.Jobs)
            || !AreAlike(input.Factory.Periods, factory.Periods)
        )
        {
            return (new JobIndex(factory.Jobs, [], () => { }), null, new Horizon(factory.Periods, DateOrder.DayFirst));
        }

        foreach ((char separator, char mark) in quiet.DecimalMarks)
        {
            reading.DecimalMarks.TryAdd(separator, mark);
        }

        return (input.Jobs, input.Bill, input.Horizon);
    }
}
