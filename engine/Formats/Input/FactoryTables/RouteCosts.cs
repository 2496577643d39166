namespace Trap.Engine;

/// <summary>The columns of the routings that give the cost of a qualification in each scenario.</summary>
internal sealed class RouteCosts
{
    // What a planning system lists on every route, and nobody would call a scenario.
    private static readonly HashSet<string> RunningCosts =
    [
        .. "setup unit piece run labour labor material machine hourly hour tool tooling standard total".Split(' '),
    ];

    private readonly Table table;
    private readonly bool isNeeded;
    private List<(string Name, string Header, int Column, double Multiple)> costs = [];

    public RouteCosts(Table table, Func<SheetRow, bool> needsQualifying)
    {
        this.table = table;
        Column[] basic = [KnownColumns.NominalCost, KnownColumns.WorstCost];
        ILookup<bool, SheetRow> rows = table.Rows.ToLookup(needsQualifying);
        isNeeded = rows[true].Any();
        int[] places = isNeeded ? table.Require(basic) : Array.ConvertAll(basic, table.Find);
        Add("nominal", basic[0].Name, places[0]);
        Add("worst", basic[1].Name, places[1]);
        foreach (int column in Enumerable.Range(0, table.Width).Where(column => !table.Meanings.ContainsKey(column)))
        {
            string header = table.IsMapped(column) ? table.Rule(column)!.Means : Column.Bare(table.Header(column));
            string name = header.EndsWith("cost", StringComparison.OrdinalIgnoreCase)
                ? header[..^4].TrimEnd(' ', '_', '-').ToLowerInvariant().Replace(' ', '_')
                : "";
            bool isShadowed = table.IsConstant(column) && costs.Exists(cost => cost.Name == name);
            if (name.Length > 0 && !isShadowed && (!isNeeded || rows[true].Any(row => row[column] is not null)))
            {
                bool isOnQualifiedRoutes = rows[false]
                    .Any(row => NumberText.IsNumber(row[column]) && row[places[0]] is null);
                AddFurther(name, header, column, isOnQualifiedRoutes);
            }
        }

        WarnOfRemarks();
    }

    public IEnumerable<int> Columns => costs.Select(cost => cost.Column);

    private string[] Scenarios => [.. costs.Select(cost => cost.Name)];

    /// <summary>
    /// The scenarios of several tables, in whose order each then gives its costs. Beside a table with candidates, the
    /// cost columns of one without any make no scenario.
    /// </summary>
    public static string[] Align(IReadOnlyList<RouteCosts> tables)
    {
        IEnumerable<RouteCosts> priced = tables.Any(one => one.isNeeded) ? tables.Where(one => one.isNeeded) : tables;
        string[] scenarios = [.. priced.SelectMany(one => one.Scenarios).Distinct()];
        foreach (RouteCosts one in tables)
        {
            if (one.isNeeded && scenarios.Except(one.Scenarios).ToArray() is [_, ..] missing)
            {
                throw one.table.Lacks([.. missing.Select(name => new Column($"{name}_cost"))]);
            }

            one.costs =
            [
                .. scenarios.Select(name =>
                    one.costs.FirstOrDefault(cost => cost.Name == name, (name, $"{name}_cost", Table.Absent, 1))
                ),
            ];
        }

        return scenarios;
    }

    /// <summary>Whether a row gives any cost.</summary>
    public bool AreGiven(NumberColumns numbers, SheetRow row) => Columns.Any(column => !numbers.IsEmpty(row, column));

    /// <summary>The costs of a row. A fault is reported.</summary>
    public double[] Read(NumberColumns numbers, SheetRow row)
    {
        double[] values = new double[costs.Count];
        for (int i = 0; i < values.Length; i++)
        {
            double value = numbers.Read(row, costs[i].Column, costs[i].Header, Measure.Cost) ?? double.NaN;
            values[i] = Decimals.Scale(value, costs[i].Multiple, 1);
        }

        if (values[1] < values[0])
        {
            table.Report(
                row,
                $"worst_cost {Numbers.Show(values[1])} is below nominal_cost {Numbers.Show(values[0])}. "
                    + "Raise it, or swap the two."
            );
        }

        return values;
    }

    private void Add(string name, string header, int column)
    {
        double multiple = Unit.Of(table.Rule(column)?.Unit ?? "").Multiple ?? 1;
        table.Take(column, multiple == 1 ? $"{name}_cost" : $"{name}_cost from {Numbers.Show(multiple)}s");
        costs.Add((name, header, column, multiple));
    }

    private void AddFurther(string name, string header, int column, bool isOnQualifiedRoutes)
    {
        bool isFree = name != "excess" && !costs.Exists(cost => cost.Name == name);
        if (!isFree || !name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-'))
        {
            throw table.Refusal(
                $"the column {Problems.Quote(header)} would be a further cost scenario, but its name is taken or is "
                    + "not letters and digits. Rename it."
            );
        }

        bool isSpeltAsOurs = header.EndsWith("_cost", StringComparison.OrdinalIgnoreCase);
        if (!table.IsMapped(column) && (!isSpeltAsOurs || isOnQualifiedRoutes || RunningCosts.Contains(name)))
        {
            table.Warn(
                table.HeaderRow,
                $"the column {Problems.Quote(header)} was read as a further cost scenario of a qualification. If it "
                    + "is none, give it a name that does not end in \"cost\", or the meaning ignore in a columns table."
            );
        }

        Add(name, header, column);
    }

    // Costs are in any one unit, so a remark matters only where the columns differ, or where it is for each piece.
    private void WarnOfRemarks()
    {
        int[] columns =
        [
            .. Columns.Where(column => column != Table.Absent && table.Rule(column) is not { Unit: not "" }),
        ];
        string[] remarks = Array.ConvertAll(columns, column => CellText.Loose(Column.Remark(table.Header(column))));
        if (remarks.Distinct().Count() > 1 || remarks.Any(remark => UnitWords.Per.Overlaps(Unit.Words(remark))))
        {
            table.Warn(
                table.HeaderRow,
                $"the costs {string.Join(", ", columns.Select(table.Label))} were read in one unit, each paid once, "
                    + "whatever their remarks say. If that is wrong, convert them."
            );
        }
    }
}
