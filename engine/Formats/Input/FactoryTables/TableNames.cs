namespace Trap.Engine;

/// <summary>Trap's names for the tables of an input.</summary>
internal static class TableNames
{
    public const string Routings = "routings";
    public const string Demand = "demand";
    public const string Capacity = "capacity";
    public const string Settings = "settings";
    public const string Bom = "bom";
    public const string CandidateRules = "candidate-rules";
    public const string DemandScenarios = "demand-scenarios";

    public static string[] Required { get; } = [Routings, Demand, Capacity];

    /// <summary>The tables of the clean form, which their headers tell apart.</summary>
    public static string[] All { get; } = [.. Required, Settings];

    /// <summary>Every table that a factory is read from.</summary>
    public static string[] Own { get; } = [.. All, Bom, CandidateRules];

    /// <summary>The tables that are read only where a model or a what-if asks for them.</summary>
    public static string[] ForOthers { get; } = [DemandScenarios, "changes"];

    /// <summary>The columns by which a table's header is found.</summary>
    public static Column[] ColumnsOf(string table) =>
        table switch
        {
            Routings => RoutingsTable.Columns,
            Capacity => CapacityTable.Columns,
            Settings => SettingsTable.Columns,
            Bom => BomTable.Columns,
            CandidateRules => CandidateRulesTable.Columns,
            _ => DemandTable.Columns,
        };
}
