namespace Trap.Engine;

/// <summary>
/// A column of times or pieces with its unit. The unit is that of the cell, or else that of the columns table, of a
/// column of units, or of the header, in this order.
/// </summary>
internal sealed class MeasuredColumn
{
    private readonly Table table;
    private readonly int column;
    private readonly int unitColumn;
    private readonly Measure measure;
    private readonly Unit stated;
    private readonly Dictionary<(Unit Own, string Beside), Unit?> merged = [];

    /// <summary>The column is absent in a table that has one for each period, whose headers tell no unit.</summary>
    public MeasuredColumn(Table table, int column, int unitColumn, Measure measure)
    {
        (this.table, this.column, this.measure) = (table, column, measure);
        string text = table.Rule(column) is { Unit: not "" } rule ? rule.Unit : table.Found.Rules.SheetUnit;
        text = text.Length == 0 && column == Table.Absent ? table.UnitOfPeriods : text;
        stated = Unit.Of(text);
        this.unitColumn = stated.Seconds is null ? table.Take(unitColumn, "unit") : Table.Absent;
        if (stated.HasUnknownWord)
        {
            throw table.Refusal(
                $"the columns table gives the unit {Problems.Quote(text)}, which is not understood. "
                    + "Write one such as h, min, s, pcs/h, min/100 pcs or 1000 pcs."
            );
        }

        // The planner's own word settles whatever the header says.
        Declared = text.Length > 0 ? stated : OfHeader();
    }

    /// <summary>The unit of a cell that has none of its own or beside it.</summary>
    public Unit Declared { get; }

    /// <summary>Each unit that was met so far.</summary>
    public IEnumerable<Unit> Units => merged.Values.OfType<Unit>().Distinct();

    /// <summary>The number in a cell, with its unit. A fault is reported and gives null.</summary>
    public (double Value, Unit Unit)? Read(NumberColumns numbers, SheetRow row, int place, string subject)
    {
        double? value = numbers.Read(row, place, subject, measure, out Unit own);
        string beside = CellText.Show(row[unitColumn]);
        if (value is not null && !merged.ContainsKey((own, beside)))
        {
            merged[(own, beside)] = Merge(row, own, beside);
        }

        return value is { } number && merged[(own, beside)] is { } unit ? (number, unit) : null;
    }

    /// <summary>Puts the units that were converted into the account.</summary>
    public void Explain(string name)
    {
        string[] converted = [.. Units.Select(unit => unit.ToString()).Where(text => text.Length > 0).Distinct()];
        if (converted.Length > 0 && column != Table.Absent)
        {
            table.Take(column, $"{name} from {string.Join(" or ", converted.Take(4))}");
        }
        else if (converted.Length > 0)
        {
            table.Notes.Add($"The {name} were converted from {string.Join(" or ", converted.Take(4))}.");
        }
    }

    private Unit OfHeader()
    {
        string header = table.Header(column);
        (Unit name, Unit remark) = (Unit.Of(Column.Bare(header)), Unit.Of(Column.Remark(header)));
        if (remark.HasUnknownWord || Column.Remark(header).Any(letter => NumberColumns.IsCurrency($"{letter}")))
        {
            table.Warn(
                table.HeaderRow,
                $"the remark in the header {table.Label(column)} was not understood in full. If it changes what the "
                    + "numbers mean, convert them or give their unit in a columns table."
            );
        }

        Unit unit = Trusted(remark).Over(Trusted(name));
        return unit with { NamesRate = name.NamesRate || remark.NamesRate };
    }

    // Among words that are not understood, a lone d is no day. And "Hours (week)" are hours per week.
    private static Unit Trusted(Unit unit) =>
        unit.HasUnknownWord ? unit with { Span = null }
        : unit is { Span: not (null or "day" or "shift"), Per: null } ? unit with { Span = null, Per = unit.Span }
        : unit;

    private Unit? Merge(SheetRow row, Unit own, string beside)
    {
        Unit other = Unit.Of(beside);
        if (other.HasUnknownWord)
        {
            table.Report(
                row,
                $"the unit {Problems.Quote(beside)} under {table.Label(unitColumn)} is not understood. "
                    + "Write one such as h, min, s or pcs/h."
            );
            return null;
        }

        Unit unit = own.Over(other).Over(Declared);

        // "Hours" is the column's plain name, so only another unit in the header is a claim to be contradicted.
        Unit claimed = other.Seconds is not null && own.Seconds is not null ? other : Declared;
        bool isClaimed = claimed == other || claimed.Seconds is not Unit.SecondsInAnHour;
        if (isClaimed && claimed.Seconds is { } seconds && unit.Seconds != seconds)
        {
            table.WarnOnce(
                $"units {column}",
                row,
                $"the time {Problems.Quote(CellText.Show(row[column]))} has two units that differ. "
                    + "It was read in the one that stands nearest to it."
            );
        }

        return unit with
        {
            NamesRate = Declared.NamesRate && own.Seconds is null,
        };
    }
}
