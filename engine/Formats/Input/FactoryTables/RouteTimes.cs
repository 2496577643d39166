using System.Globalization;

namespace Trap.Engine;

/// <summary>
/// The hours of a piece and of a setup, from times in any unit, rates, and times for a base quantity.
/// </summary>
internal sealed class RouteTimes
{
    // With fewer digits, a rate is more likely a round figure than one that was rounded.
    private const int LeastDigitsOfARoundedRate = 3;

    private readonly Table table;
    private readonly int run;
    private readonly int setup;
    private readonly int baseQuantity;
    private readonly MeasuredColumn runs;
    private readonly MeasuredColumn setups;

    public RouteTimes(Table table, int run)
    {
        (this.table, this.run) = (table, run);
        setup = table.FindFirst(KnownColumns.Setup);
        baseQuantity = table.FindFirst(KnownColumns.BaseQuantity);
        (int runUnit, int setupUnit) = UnitColumns.OfTimes(table, run, setup);
        runs = new MeasuredColumn(table, run, runUnit, Measure.Time);
        setups = new MeasuredColumn(table, setup, setup == Table.Absent ? Table.Absent : setupUnit, Measure.Time);
        if (baseQuantity == Table.Absent && runs.Declared.Per == "lot")
        {
            baseQuantity = table.Take(table.PeekFirst(KnownColumns.LotSize), KnownColumns.BaseQuantity.Name);
        }

        UnitColumns.TakePlainPieces(table);
    }

    public int[] Columns => [run, setup, baseQuantity];

    /// <summary>The hours of a row. A fault is reported and gives 0.</summary>
    public (double Piece, double Setup) Read(NumberColumns numbers, SheetRow row)
    {
        if (runs.Read(numbers, row, run, "hours") is not var (value, unit))
        {
            return (0, 0);
        }

        double piece = PieceHours(numbers, row, value, unit);
        double once = numbers.IsEmpty(row, setup) ? 0 : SetupHours(numbers, row, unit);
        if (piece <= InputLimits.Value && once <= InputLimits.Value)
        {
            return (piece, once);
        }

        table.Report(
            row,
            $"{Problems.Quote(CellText.Show(row[run]))} under {table.Label(run)} gives no usable time for a piece. "
                + "A rate and a base quantity must be more than 0."
        );
        return (0, 0);
    }

    public void Explain()
    {
        runs.Explain(KnownColumns.Hours.Name);
        setups.Explain(KnownColumns.Setup.Name);
    }

    private static double Rounded(double value, int digits) =>
        double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private double PieceHours(NumberColumns numbers, SheetRow row, double value, Unit unit)
    {
        bool isForALot = unit.Per == "lot" && baseQuantity != Table.Absent;
        if (
            unit.Span is not null
            || unit.IsPercent
            || (unit.Per is not null && !isForALot)
            || (unit.NamesRate && !unit.IsRate)
        )
        {
            throw NotConvertible(run, unit);
        }

        double seconds = unit.Seconds ?? Assumed(run, Unit.SecondsInAnHour);
        if (unit.IsRate)
        {
            double time = unit.Multiple is null ? TimeOfRate(row, value) : 1 / (value * unit.Multiple.Value);
            WarnOfBaseBesideRate(row);
            return Decimals.Scale(time * (unit.Base ?? 1), seconds, Unit.SecondsInAnHour);
        }

        // "Hours (100 pcs)" is for 100 pieces, just as "Hours per 100 pcs" is.
        double stated = unit.Base ?? unit.Multiple ?? 1;
        double pieces = numbers.ReadOr(stated, row, baseQuantity, "base quantity", Measure.Factor);
        if (stated != 1 && pieces != stated)
        {
            table.Report(
                row,
                $"the time is for {Numbers.Show(stated)} pieces, but the base quantity differs. Keep one."
            );
        }

        return Decimals.Scale(value, seconds, Unit.SecondsInAnHour * pieces);
    }

    private double SetupHours(NumberColumns numbers, SheetRow row, Unit ofRun)
    {
        if (setups.Read(numbers, row, setup, "setup hours") is not var (value, unit))
        {
            return 0;
        }

        if (unit.Span is not null || unit.Per is not (null or "lot"))
        {
            throw NotConvertible(setup, unit);
        }

        // Of a unit that it shares with the time for a piece, such as min/100 pcs, only the minutes hold for a setup.
        double likeRun = ofRun.IsRate ? Unit.SecondsInAnHour : runs.Declared.Seconds ?? Unit.SecondsInAnHour;
        double seconds = unit is { Seconds: { } own, IsRate: false } ? own : Assumed(setup, likeRun);
        return Decimals.Scale(value, seconds, Unit.SecondsInAnHour);
    }

    private double Assumed(int column, double seconds)
    {
        string unit = seconds == Unit.SecondsInAnHour ? "hours" : new Unit { Seconds = seconds }.ToString();
        table.WarnOnce(
            $"no unit {column}",
            table.HeaderRow,
            $"the column {table.Label(column)} names no unit, and was read in {unit}. "
                + "Give the unit in its header, as in (min), or in a columns table."
        );
        return seconds;
    }

    /// <summary>The time for a piece. A rate of 0.167 stands for 6, the shortest number that rounds to it.</summary>
    private double TimeOfRate(SheetRow row, double rate)
    {
        string written = CellText.Show(rate);
        int digits = written.Replace(".", "", StringComparison.Ordinal).TrimStart('0').Length;
        bool mayBeRounded = digits >= LeastDigitsOfARoundedRate && written.AsSpan()[..^2].Contains('.');
        for (int fewer = 1; mayBeRounded && fewer < Math.Min(digits, 15); fewer++)
        {
            double time = Rounded(1 / rate, fewer);
            if (Rounded(1 / time, digits) != rate)
            {
                continue;
            }

            if (time != 1 / rate)
            {
                table.WarnOnce(
                    "rounded rate",
                    row,
                    $"the rate {written} was taken for 1/{CellText.Show(time)}, rounded. "
                        + "Other rates were read likewise."
                );
            }

            return time;
        }

        return 1 / rate;
    }

    private void WarnOfBaseBesideRate(SheetRow row)
    {
        if (CellText.Show(row[baseQuantity]) is not ("" or "1"))
        {
            table.WarnOnce("base of a rate", row, $"{table.Label(baseQuantity)} was not applied to a rate.");
        }
    }

    private InputException NotConvertible(int column, Unit unit) =>
        table.Refusal(
            $"the column {table.Label(column)} is not in hours, and cannot be converted"
                + (
                    unit.Per == "lot" ? " without the size of a lot. Add a column base_quantity"
                    : (unit.Span ?? unit.Per) is { } span ? $" without the working hours of a {span}. Convert it"
                    : ". Convert it"
                )
                + ", or give its unit, such as min or pcs/h, in a columns table."
        );
}
