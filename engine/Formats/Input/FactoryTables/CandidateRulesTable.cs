using System.IO.Enumeration;

namespace Trap.Engine;

/// <summary>
/// The optional table candidate-rules: a job that is qualified in a group could be qualified on its other machines.
/// </summary>
internal sealed class CandidateRulesTable
{
    private readonly Table table;
    private readonly int group;
    private readonly int factor;
    private readonly int leadTime;
    private readonly NumberColumns numbers;

    public CandidateRulesTable(FoundSheet sheet, Reading reading)
    {
        table = Tidy.Table(sheet, Columns, [], reading);
        RowStatus.RemoveDeleted(table);
        group = table.Require(KnownColumns.Group)[0];
        Subtotals.Remove(table, [group], _ => false);
        (factor, leadTime) = (table.FindSpelt(KnownColumns.Factor), table.Find(KnownColumns.LeadTime));
        Costs = new RouteCosts(table, _ => true);
        numbers = new NumberColumns(table, [factor, leadTime, .. Costs.Columns]);
    }

    /// <summary>The columns by which the header is found.</summary>
    public static Column[] Columns { get; } =
    [KnownColumns.Group, KnownColumns.Factor, KnownColumns.NominalCost, KnownColumns.WorstCost];

    public RouteCosts Costs { get; }

    /// <summary>The routes that the rules of all tables add. They are counted, and perhaps refused, first.</summary>
    public static List<Route> Expand(
        List<CandidateRulesTable> tables,
        MachineList machines,
        List<Route> routes,
        int periods
    )
    {
        // A rule for one group goes before a rule with a star, and an earlier star before a later one.
        List<Rule> rules = [.. tables.SelectMany(one => one.ReadRules())];
        Dictionary<string, Rule> ruleOf = [];
        foreach (Rule rule in rules.OrderBy(rule => rule.HasStar))
        {
            foreach (MachineGroup member in GroupsOf(rule, machines))
            {
                if (!ruleOf.TryAdd(member.Name, rule) && !rule.HasStar && ruleOf[member.Name] is var earlier)
                {
                    string there = earlier.Table.RowName(earlier.Row.Line, rule.Table);
                    rule.Table.Report(
                        rule.Row,
                        $"group {Problems.Quote(rule.Group)} has a rule in {there} too. Keep one."
                    );
                }
            }
        }

        var served = routes
            .Where(route => route.Machine.Group is { } name && ruleOf.ContainsKey(name))
            .GroupBy(route => (route.Job, Group: route.Machine.Group!))
            .Where(there => there.Any(route => route.Qualified))
            .Select(there =>
                (
                    Rule: ruleOf[there.Key.Group],
                    machines.GroupsByName.Find(there.Key.Group)!.Machines,
                    Routes: there.ToArray()
                )
            )
            .ToArray();
        var counts = served.ToLookup(entry => entry.Rule, entry => (long)entry.Machines.Count - entry.Routes.Length);
        long total = routes.Count + counts.Sum(ofRule => ofRule.Sum());
        tables.ForEach(one => InputLimits.RequireModel(one.table.Sheet.Place, total, 0, 0, periods));
        foreach (Rule rule in rules)
        {
            string made = Phrases.Count(counts[rule].Sum(), "route");
            string jobs = Phrases.Count(counts[rule].Count(count => count > 0), "job");
            rule.Table.Notes.Add($"The rule for {Problems.Quote(rule.Group)} made {made}, for {jobs}.");
        }

        return [.. served.SelectMany(entry => Candidates(entry.Rule, entry.Machines, entry.Routes))];
    }

    public void Account() => UnusedColumns.Account(table);

    private static IEnumerable<Route> Candidates(Rule rule, List<Machine> machines, Route[] routes)
    {
        Route[] qualified = Array.FindAll(routes, route => route.Qualified);
        double hours = Decimals.Scale(Median(qualified.Select(route => route.Hours)), rule.Factor, 1);
        if (hours > InputLimits.Value)
        {
            rule.Table.Report(
                rule.Row,
                $"by this factor, a piece takes more than {Numbers.Show(InputLimits.Value)} hours."
            );
        }

        var candidate = new Route(routes[0].Job, machines[0], hours, Qualified: false, rule.Costs)
        {
            SetupHours = Median(qualified.Select(route => route.SetupHours)),
            LeadTime = rule.LeadTime,
            Family = qualified.Select(route => route.Family).Distinct().ToArray() is [var common] ? common : null,
        };
        return machines
            .Except(routes.Select(route => route.Machine))
            .Select(other => candidate with { Machine = other });
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        (double lower, double upper) = (sorted[(sorted.Length - 1) / 2], sorted[sorted.Length / 2]);
        return lower == upper ? lower : Decimals.Add(lower, upper) / 2;
    }

    private static MachineGroup[] GroupsOf(Rule rule, MachineList machines)
    {
        MachineGroup[] found =
            machines.GroupsByName.Find(rule.Group) is { } named ? [named]
            : rule.HasStar
                ? [.. machines.Groups.Where(one => FileSystemName.MatchesSimpleExpression(rule.Group, one.Name))]
            : [];
        if (found.Length == 0)
        {
            string mend =
                machines.Groups.Count == 0
                    ? " Give the capacity a column group."
                    : machines.GroupsByName.Suggest(rule.Group);
            rule.Table.Report(rule.Row, $"no machine is in the group {Problems.Quote(rule.Group)}.{mend}");
        }

        return found;
    }

    private IEnumerable<Rule> ReadRules()
    {
        InputLimits.Require(
            table.Rows.Count(row => CellText.Show(row[group]).Contains('*')),
            InputLimits.ColumnRules,
            table.Sheet.Place,
            "rules with a star"
        );
        foreach (SheetRow row in table.Rows)
        {
            double times = numbers.ReadOr(1, row, factor, "factor", Measure.Factor);
            if (times == 0)
            {
                table.Report(row, "factor is 0. Write 1 for the same hours, or 1.1 for a tenth more.");
            }

            (double[] costs, int lead) = (
                Costs.Read(numbers, row),
                RoutingsTable.ReadLeadTime(table, numbers, row, leadTime)
            );
            if (table.Name(row, group, "group") is { } name)
            {
                yield return new Rule(name, times, costs, lead, table, row);
            }
        }
    }

    private sealed record Rule(string Group, double Factor, double[] Costs, int LeadTime, Table Table, SheetRow Row)
    {
        public bool HasStar => Group.Contains('*');
    }
}
