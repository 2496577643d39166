namespace Trap.Engine;

/// <summary>The hours of a machine in a period, from a time in any unit and the factors that stand beside it.</summary>
internal sealed class CapacityHours
{
    // No machine works at twice its rating, so a larger efficiency is a percentage.
    private const double LargestShare = 2;

    private readonly Table table;
    private readonly PeriodGrid grid;
    private readonly MeasuredColumn times;
    private readonly List<int> efficiencies = [];
    private readonly List<int> counts = [];
    private readonly Dictionary<int, bool> isInPercent = [];
    private readonly HashSet<Unit> checkedUnits = [];
    private readonly string? countedSpan;
    private readonly bool countsShifts;

    public CapacityHours(Table table, PeriodGrid grid, bool isByShift)
    {
        (this.table, this.grid) = (table, grid);

        // Hours that are called net or total may have these factors in them already.
        string[] words = Unit.Words(table.Header(grid.Value));
        bool isNet = words.Any(word => word is "net" or "effective");
        efficiencies.AddRange(Factors(KnownColumns.Efficiency, isExpected: !isNet));
        counts.AddRange(Factors(KnownColumns.MachineCount, isExpected: !isNet && !words.Contains("total")));

        int unit = UnitColumns.OfTimes(table, grid.Value, Table.Absent).OfTime;
        times = new MeasuredColumn(table, grid.Value, unit, Measure.Time);
        string? per = times.Declared.Per;
        int[] shifts = Factors(KnownColumns.Shifts, per == "shift");
        int[] days = Factors(KnownColumns.Days, per == "day" || (per == "shift" && shifts.Length > 0));
        int[] weeks = Factors(KnownColumns.Weeks, per == "week");
        counts.AddRange([.. shifts, .. days, .. weeks]);

        // Shifts alone may be those of a day, and not of the period.
        bool isCounted = days.Length + weeks.Length > 0 || shifts.Any(table.IsMapped);
        (countedSpan, countsShifts) = (isCounted ? per : null, isByShift || shifts.Length > 0);
        if (efficiencies.Count + counts.Count > 0)
        {
            table.Notes.Add($"The hours were multiplied by {string.Join(" and ", Factors().Select(table.Label))}.");
        }
    }

    public IEnumerable<int> Columns => grid.ValueColumns.Concat(Factors());

    /// <summary>The hours in a cell. A fault is reported and gives 0.</summary>
    public double Read(NumberColumns numbers, SheetRow row, int column, string subject, Horizon horizon)
    {
        if (times.Read(numbers, row, column, subject) is not var (value, unit))
        {
            return 0;
        }

        if (checkedUnits.Add(unit))
        {
            Check(unit, horizon);
        }

        double hours = Decimals.Scale(
            value,
            (unit.Seconds ?? Unit.SecondsInAnHour) * (unit.Multiple ?? 1),
            Unit.SecondsInAnHour
        );
        foreach (int count in counts)
        {
            hours = Decimals.Scale(hours, numbers.ReadOr(1, row, count, table.Meanings[count], Measure.Factor), 1);
        }

        foreach (int efficiency in efficiencies)
        {
            hours = Decimals.Scale(hours, Efficiency(numbers, row, efficiency), 1);
        }

        if (hours > InputLimits.Value)
        {
            table.Report(row, $"{subject} come to more than Trap's limit of {Numbers.Show(InputLimits.Value)}.");
        }

        return hours;
    }

    public void Explain() => times.Explain("hours");

    private IEnumerable<int> Factors() => efficiencies.Concat(counts);

    /// <summary>Takes all that the columns table names, or else the first that fits, if it is expected.</summary>
    private int[] Factors(Column column, bool isExpected)
    {
        int[] mapped = Array.FindAll(table.Candidates(column), table.IsMapped);
        int[] places = mapped.Length > 0 || !isExpected ? mapped : [table.PeekFirst(column)];
        return [.. places.Where(place => place != Table.Absent).Select(place => table.Take(place, column.Name))];
    }

    private double Efficiency(NumberColumns numbers, SheetRow row, int column)
    {
        if (
            numbers.IsEmpty(row, column)
            || numbers.Read(row, column, "efficiency", Measure.Factor, out Unit unit) is not { } value
        )
        {
            return 1;
        }

        if (!isInPercent.TryGetValue(column, out bool isPercentage))
        {
            isInPercent[column] = isPercentage = table.Sample(column).Any(IsPlainPercentage);
        }

        if (isPercentage && !unit.IsPercent && value is > 0 and <= LargestShare)
        {
            table.Report(
                row,
                $"efficiency {Numbers.Show(value)} stands among percentages. "
                    + "Write all as shares, or all as percentages."
            );
        }

        return isPercentage && !unit.IsPercent ? Decimals.Scale(value, 1, 100) : value;
    }

    private static bool IsPlainPercentage(object cell) =>
        cell is double and > LargestShare
        || (
            cell is string text
            && NumberText.Of(text) is { Unit: "" } number
            && Math.Min(number.WithPoint ?? number.WithComma ?? 0, number.WithComma ?? number.WithPoint ?? 0)
                > LargestShare
        );

    private void Check(Unit unit, Horizon horizon)
    {
        string subject = grid.IsWide ? "the capacity" : $"the column {table.Label(grid.Value)}";
        bool isPieces = unit.Seconds is null && times.Declared.NamesPieces;
        if (unit.IsPercent || unit.IsRate || unit.Span is not null || unit.Base is not null || isPieces)
        {
            string what = unit.IsPercent ? "a percentage" : $"in {unit.Span ?? "piece"}s";
            throw table.Refusal(
                $"{subject} is {what}, and not in hours. Give the hours that each machine has, or say in a columns "
                    + "table that the unit is h."
            );
        }

        bool areShiftsOfADay = unit.Per == "shift" && countsShifts && horizon.Length == PeriodLength.Day;
        if (unit.Per is { } span && span != countedSpan && !areShiftsOfADay)
        {
            string counted = span switch
            {
                "shift" => ", or add the columns shifts and days",
                "day" or "week" => $", or add a column {span}s with their number",
                _ => "",
            };
            PerSpan.Check(table, grid, horizon, span, $"Give the hours of a whole period{counted}.");
        }

        if (unit.Seconds is null && !grid.IsWide && !KnownColumns.Capacity.IsNamedBy(table.Header(grid.Value)))
        {
            table.WarnOnce(
                "no unit",
                table.HeaderRow,
                $"{subject} names no unit, and was read in hours. Give the unit in its header or in a columns table."
            );
        }
    }
}
