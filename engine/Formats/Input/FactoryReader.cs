namespace Trap.Engine;

/// <summary>Reads a factory from files as people save them. docs/input.md has the forms.</summary>
public static class FactoryReader
{
    /// <summary>Reads a workbook, a folder of CSV files or a GKN instance. A refusal lists every problem; warnings go to standard error.</summary>
    public static Factory Read(string path) => Read(path, ReadOptions.Default, Console.Error.WriteLine);

    internal static Factory Read(string path, ReadOptions options, Action<string> warn)
    {
        var problems = new Problems();
        var reading = new Reading(options, warn, problems.Add);
        if (Directory.Exists(path))
        {
            return Read(path, new FolderSource(path, reading), reading, problems);
        }

        byte[] bytes = InputLimits.ReadFile(path);
        if (WorkbookSheets.Recognises(bytes))
        {
            return Read(
                path,
                new WorkbookSource(path, bytes, ["routings", "demand", "capacity", "settings"]),
                reading,
                problems
            );
        }

        string text = TextDecoder.Decode(bytes, path, reading);
        return GknReader.IsInstance(text)
            ? GknReader.Read(path, text, reading)
            : throw Problems.Refusal(
                path,
                text.Length == 0 ? "the file is empty."
                    : GknReader.IsConstantData(text)
                        ? "this is what all GKN instances share. Name one of the instances, such as Instances/6.csv."
                    : "it is neither a workbook nor a GKN instance. For CSV files, name the folder that holds routings.csv, demand.csv and capacity.csv."
            );
    }

    /// <summary>Reads each table as far as it can, so that a fault in one hides none in another.</summary>
    internal static Factory Read(string place, TableSource source, Reading reading, Problems problems)
    {
        Sheet Required(string name, Column[] columns) => source.Find(name, columns) ?? throw source.Missing(name);

        var routings = problems.Attempt(() => new RoutingsTable(Required("routings", RoutingsTable.Columns), reading));
        var capacity = problems.Attempt(() =>
            new CapacityTable(
                Required("capacity", CapacityTable.Columns),
                name => routings?.Uses(name) == true,
                reading
            )
        );
        var routes = routings?.ReadRoutes(capacity is null ? null : new NameIndex<Machine>(capacity.Machines));
        InputLimits.RequireModel(
            place,
            routes?.Count ?? 0,
            routings?.Jobs.Count ?? 0,
            0,
            capacity?.Horizon.Periods.Count ?? 0
        );
        int[,]? demand = problems.Attempt(() =>
            new DemandTable(Required("demand", DemandTable.Columns), reading).Read(routings?.Jobs, capacity?.Horizon)
        );
        var settings = problems.Attempt(() =>
            source.Find("settings", SettingsTable.Columns) is { } sheet ? SettingsTable.Read(sheet, reading) : null
        ) ?? new SettingsTable();
        problems.ThrowIfAny();

        // A step gives null only where it noted a problem.
        return new Factory(
            [.. routings!.Jobs],
            [.. capacity!.Machines],
            capacity.Horizon.Periods,
            routings.Scenarios,
            routes!,
            demand!,
            capacity.Hours,
            capacity.Thresholds(settings.Threshold)
        )
            .WithTau(settings.Tau)
            .WithGamma(settings.Gamma)
            .WithTolerance(settings.Tolerance);
    }
}
