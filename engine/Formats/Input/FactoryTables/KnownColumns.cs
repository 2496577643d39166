namespace Trap.Engine;

/// <summary>
/// The columns of a factory's tables, with their usual English names. Any other name is a matter for the columns table.
/// </summary>
internal static class KnownColumns
{
    public static Column Job { get; } = new("job", "jobs", "job name", "job id", "job no", "job number", "job type");

    public static Column Part { get; } =
        new("part", Numbered("part", "material", "item", "article", "product", "sku"))
        {
            Fallback = Column.AnyOf("part name", "item name", "product name", "pn"),
        };

    public static Column Operation { get; } =
        new("operation", [.. Numbered("operation", "op", "oper", "step"), "op seq", "operation sequence", "activity"])
        {
            Fallback = Column.AnyOf("operation name", "operation activity", "process step", "routing step"),
        };

    public static Column Machine { get; } =
        new(
            "machine",
            "machine name",
            "machine id",
            "machine no",
            "machine number",
            "work center",
            "work centre",
            "resource"
        )
        {
            Fallback = Column.AnyOf([
                "machines",
                "work ctr",
                .. Numbered("machine", "work center", "work centre", "resource", "workstation"),
            ]),
        };

    public static Column Hours { get; } =
        new("hours", "hours per piece", "hours per unit", "hours each", "hrs")
        {
            Fallback = header => Unit.Of(header) is var unit && IsTime(unit, header) && !unit.NamesSetup,
            Excludes = IsSetup,
            IsNumeric = true,
        };

    public static Column Setup { get; } = new("setup_hours") { Fallback = IsSetup, IsNumeric = true };

    public static Column BaseQuantity { get; } =
        new("base_quantity", "base qty", "base", "basis", "per", "per qty", "per quantity", "per pieces", "per pcs")
        {
            Fallback = Column.AnyOf(
                "time basis",
                "basis qty",
                "reference quantity",
                "pieces per cycle",
                "parts per cycle"
            ),
            IsNumeric = true,
        };

    public static Column LotSize { get; } =
        new("lot size", "batch size", "lot qty", "lot quantity", "batch qty", "batch quantity") { IsNumeric = true };

    public static Column Qualified { get; } = new("qualified", "is qualified", "already qualified");

    public static Column NominalCost { get; } = new("nominal_cost", "nominal costs", "nominal");

    public static Column WorstCost { get; } =
        new("worst_cost", "worst costs", "worst case cost", "worst case", "worst");

    // One in days or weeks is a planning system's time of delivery, and no count of periods.
    public static Column LeadTime { get; } =
        new("lead_time", "qualification lead time")
        {
            Excludes = header => CellText.Key(Column.Remark(header)) is not ("" or "periods" or "inperiods"),
        };

    public static Column ReadyFrom { get; } = new("ready_from");

    public static Column ValidFrom { get; } =
        new("valid_from", "valid from date", "effective from", "effective date", "effective start", "validity start");

    public static Column ValidTo { get; } =
        new("valid_to", "valid until", "valid to date", "expires", "expiry date", "expiration date")
        {
            Fallback = Column.AnyOf(
                "valid through",
                "effective to",
                "effective until",
                "effective end",
                "validity end"
            ),
        };

    public static Column Yield { get; } =
        new("yield", "yield rate", "yield factor", "yield pct", "yield percent", "first pass yield")
        {
            IsNumeric = true,
        };

    public static Column Scrap { get; } =
        new("scrap", "scrap rate", "scrap pct", "scrap percent", "reject rate", "operation scrap", "component scrap")
        {
            IsNumeric = true,
        };

    public static Column Group { get; } =
        new("group", "machine group", "work center group", "work centre group", "resource group", "tool group")
        {
            Fallback = Column.AnyOf("pool", "machine pool", "resource pool", "group name", "tool family"),
        };

    public static Column Factor { get; } = new("factor", "time factor", "hours factor", "multiplier");

    public static Column Parent { get; } =
        new("parent", Numbered("parent", "parent part", "parent item", "parent material", "assembly"));

    public static Column Component { get; } =
        new(
            "component",
            Numbered("component", "component part", "component item", "child", "child part", "child item")
        );

    public static Column Family { get; } = new("family", "qualification family");

    public static Column Period { get; } =
        new("period", "quarter", "month", "week", "date", "time period")
        {
            Fallback = header =>
                Unit.Words(Column.Bare(header))
                    is ["due" or "bucket"]
                        or [
                            "due"
                            or "delivery"
                            or "requirement"
                            or "required"
                            or "need"
                            or "ship",
                            "date"
                            or "week"
                            or "month",
                        ]
                        or ["calendar" or "planning", "week" or "month" or "period"]
                        or ["period" or "week" or "month", "start" or "starting" or "no"],
        };

    public static Column Year { get; } = new("year");

    public static Column Quantity { get; } =
        new("quantity", "qty", "demand", "pieces", "pcs")
        {
            Fallback = header =>
                Unit.Words(Column.Bare(header))
                    is ["forecast" or "volume" or "units"]
                        or ["order" or "ordered" or "open" or "required" or "demand" or "forecast", "quantity" or "qty"]
                        or ["quantity" or "qty", "ordered" or "open" or "required" or "due"],
            IsNumeric = true,
        };

    public static Column Capacity { get; } =
        new("hours", "capacity", "available hours", "hours available", "capacity hours", "hrs")
        {
            Fallback = header =>
                (IsTime(Unit.Of(header), header) || Unit.Words(Column.Bare(header)).Contains("capacity"))
                && Unit.Of(Column.Bare(header)) is { HasUnknownWord: false, NamesSetup: false, NamesRate: false },
            IsNumeric = true,
        };

    public static Column Threshold { get; } = new("threshold", "load threshold");

    public static Column Efficiency { get; } =
        new("efficiency", "efficiency factor", "efficiency rate", "efficiency pct", "efficiency percent", "eff")
        {
            Fallback = Column.AnyOf("oee"),
            IsNumeric = true,
        };

    public static Column MachineCount { get; } =
        new("machine_count", "machines", "no of machines", "nr of machines", "number of machines", "num machines")
        {
            Fallback = Column.AnyOf("count", "machine qty", "no of resources", "number of resources", "no of units"),
            IsNumeric = true,
        };

    public static Column Shift { get; } = new("shift", [.. Numbered("shift"), "shift name"]);

    public static Column Shifts { get; } =
        new("shifts", "no of shifts", "number of shifts", "shifts per day") { IsNumeric = true };

    public static Column Days { get; } =
        new("days", "working days", "work days", "no of days", "number of days") { IsNumeric = true };

    public static Column Weeks { get; } =
        new("weeks", "working weeks", "no of weeks", "number of weeks") { IsNumeric = true };

    /// <summary>All that the columns table may give as a header's meaning, besides a further cost.</summary>
    public static string[] Meanings { get; } =
    [
        .. new[] { Job, Part, Operation, Machine, Hours, Setup, BaseQuantity, Qualified, NominalCost, WorstCost }
            .Concat([LeadTime, ReadyFrom, ValidFrom, ValidTo, Family, Yield, Scrap])
            .Concat([Group, Shift, Factor, Parent, Component])
            .Concat([Period, Year, Quantity, Threshold, Efficiency, MachineCount, Shifts, Days, Weeks])
            .Select(column => column.Name),
        .. "unit setup_unit deleted active status scenario name value ignore".Split(' '),
    ];

    private static string[] Numbered(params string[] names) =>
        [.. from name in names from end in " no nr number num id code".Split(' ') select name + end];

    private static bool IsTime(Unit unit, string header) =>
        !Unit.Of(Column.Bare(header)).HasUnknownWord
        && Unit.Of(Column.Bare(header)) is { Seconds: not null } or { NamesTime: true } or { NamesRate: true }
        && !unit.IsPercent;

    private static bool IsSetup(string header) =>
        Unit.Of(header) is { NamesSetup: true, NamesPieces: false, NamesRate: false, IsPercent: false } unit
        && (!unit.HasUnknownWord || Unit.Of(Column.Bare(header)) is { NamesSetup: true, HasUnknownWord: false })
        && !Unit.Words(header).Contains("run");
}
