using System.Globalization;

namespace Trap.Engine;

/// <summary>What a number counts, which decides its range and the units that may stand beside it.</summary>
internal enum Measure
{
    /// <summary>Any number, of either sign.</summary>
    Plain,
    Time,

    /// <summary>Pieces, which in a forecast need not be whole.</summary>
    Pieces,
    Whole,
    Cost,
    Share,

    /// <summary>A number by which another is multiplied, perhaps as a percentage.</summary>
    Factor,
}

/// <summary>
/// Reads the numbers of one table, with the decimal mark that the table shows. A fault is reported and gives null.
/// </summary>
internal sealed class NumberColumns
{
    private static readonly string[] Currencies = "kr sek nok dkk eur usd gbp chf jpy cny inr cad pln zł czk".Split(
        ' '
    );
    private static readonly Unit InSeconds = new() { Seconds = 1 };

    private readonly Table table;
    private readonly Dictionary<string, NumberText> texts = [];
    private readonly Dictionary<string, Unit> units = [];
    private readonly char? mark;
    private readonly bool isBorrowed;
    private readonly bool isAssumed;
    private string? currency;
    private string? formatCurrency;

    public NumberColumns(Table table, IReadOnlyList<int> columns)
    {
        this.table = table;
        foreach (SheetRow row in table.Rows)
        {
            for (int i = 0; i < columns.Count; i++)
            {
                if (row[columns[i]] is string text && !texts.ContainsKey(text))
                {
                    texts[text] = NumberText.Of(text);
                }
            }
        }

        Reading reading = table.Reading;
        char separator = table.Sheet.Separator;
        char[] shown = [.. texts.Values.Select(text => text.Proves).OfType<char>().Distinct()];
        if (shown is [var own])
        {
            mark = own;
            reading.DecimalMarks.TryAdd(separator, own);
        }
        else if (reading.Options.Decimal is not null || shown.Length > 1)
        {
            mark = reading.Options.Decimal;
        }
        else if (separator == ',' && !texts.Keys.Any(text => text.Contains(',')))
        {
            (mark, isAssumed) = ('.', true);
        }
        else if (reading.DecimalMarks.TryGetValue(separator, out char neighbours))
        {
            (mark, isBorrowed) = (neighbours, true);
        }
    }

    public static bool IsCurrency(string unit) =>
        Currencies.Contains(unit)
        || (unit is [var sign] && char.GetUnicodeCategory(sign) == UnicodeCategory.CurrencySymbol);

    /// <summary>The number in a cell of one of the columns; <paramref name="subject"/> names it in messages.</summary>
    public double? Read(SheetRow row, int column, string subject, Measure measure) =>
        Read(row, column, subject, measure, out _);

    /// <summary>The same, with the unit that the cell's own text or format gives it.</summary>
    public double? Read(SheetRow row, int column, string subject, Measure measure, out Unit unit)
    {
        object? cell = row[column];
        (double value, unit, string? fault) = cell switch
        {
            null => Fault("is empty. Fill it in."),
            double stored => (stored, Unit.None, null),
            Quantity quantity => (quantity.Value, FormatUnit(row, column, quantity, measure), null),
            TimeSpan time when measure == Measure.Time => (Math.Round(time.TotalSeconds, 3), InSeconds, null),
            string text when measure == Measure.Time && ClockText.IsClock(text) => FromClock(text),
            string text => FromText(row, text, measure),
            _ => Fault("is a date or a time. Format the cell as a number and type it again."),
        };
        if (measure == Measure.Share && value > 1 && !unit.IsPercent && IsInPercent(column))
        {
            value = Decimals.Scale(value, 1, 100);
        }

        if ((fault ?? RangeFault(value, measure)) is not { } found)
        {
            return value;
        }

        table.Report(
            row,
            cell is null ? $"{subject} {found}" : $"{subject} {Problems.Quote(CellText.Show(cell))} {found}"
        );
        return null;
    }

    /// <summary>The number in a cell that may be empty, as is each cell of an absent column.</summary>
    public double ReadOr(double otherwise, SheetRow row, int column, string subject, Measure measure) =>
        IsEmpty(row, column) ? otherwise : Read(row, column, subject, measure) ?? otherwise;

    /// <summary>Whether a cell that may be left out is. Accounting formats show zero as a dash.</summary>
    public bool IsEmpty(SheetRow row, int column)
    {
        if (row[column] is null && column != Table.Absent && table.Sheet.HidesErrors)
        {
            table.WarnOnce(
                "hidden errors",
                row,
                $"the cell under {table.Label(column)} was read as empty, but in this file a failed formula looks "
                    + "the same. Save it as .xlsx or CSV to be sure."
            );
        }

        return row[column] is null or "-" or "–" or "—";
    }

    /// <summary>Whether the header, or the columns table, says that the column holds percentages.</summary>
    public bool IsInPercent(int column) => Unit.Of($"{table.Header(column)} {table.Rule(column)?.Unit}").IsPercent;

    private static (double, Unit, string?) Fault(string fault) => (double.NaN, Unit.None, fault);

    private static (double, Unit, string?) FromClock(string text)
    {
        (double value, Unit unit) = ClockText.Read(text);
        return (value, unit, null);
    }

    private static string? RangeFault(double value, Measure measure) =>
        measure switch
        {
            not Measure.Plain when value < 0 => "is negative. It must be 0 or more.",
            _ when !(Math.Abs(value) <= InputLimits.Value) =>
                $"is over Trap's limit of {Numbers.Show(InputLimits.Value)}.",
            Measure.Whole when !double.IsInteger(value) => "is not a whole number.",
            Measure.Share when value > 1 => "is more than 1. Write a share such as 0.7 or 70%.",
            _ => null,
        };

    private Unit UnitOf(string text) => units.TryGetValue(text, out Unit? unit) ? unit : units[text] = Unit.Of(text);

    private bool Suits(string text, Measure measure)
    {
        Unit unit = UnitOf(text);
        bool isPieces = unit == new Unit { NamesPieces = true };
        return measure switch
        {
            Measure.Time => unit.IsTime,
            Measure.Pieces => unit is { HasUnknownWord: false, Seconds: null, Span: null, IsPercent: false }
                && (unit.NamesPieces || unit.Multiple is not null),
            Measure.Whole => isPieces,
            Measure.Cost => IsCurrency(text),
            Measure.Share => text == "%",
            Measure.Factor => text is "%" or "x" || isPieces,
            _ => text == "%" || unit == new Unit { Seconds = Unit.SecondsInAnHour } || isPieces || IsCurrency(text),
        };
    }

    // A format can be a leftover from another use of the cell, so an odd one is only warned of.
    private Unit FormatUnit(SheetRow row, int column, Quantity quantity, Measure measure)
    {
        bool suits = Suits(quantity.Unit, measure);
        if (!suits || (measure == Measure.Cost && (formatCurrency ??= quantity.Unit) != quantity.Unit))
        {
            table.WarnOnce(
                $"format {quantity.Unit}",
                row,
                $"the cell under {table.Label(column)} is formatted with the unit {Problems.Quote(quantity.Unit)}, "
                    + $"which was not converted: it was read as {CellText.Show(quantity)}."
            );
        }

        return suits ? UnitOf(quantity.Unit) : Unit.None;
    }

    private (double, Unit, string?) FromText(SheetRow row, string text, Measure measure)
    {
        NumberText number = texts[text];
        double? read = number.IsAmbiguous && mark == ',' ? number.WithComma : number.WithPoint ?? number.WithComma;
        if (read is not { } value)
        {
            string kind = measure is Measure.Whole or Measure.Pieces ? "whole number" : "number";
            return Fault(CellText.ErrorIn(text) ?? HtmlCell.FaultIn(text) ?? $"is not a {kind}.");
        }

        if (number.Unit.Length > 0 && !Suits(number.Unit, measure))
        {
            string mend = measure == Measure.Time ? "it in hours, minutes or seconds" : "the number alone";
            return Fault($"has the unit {Problems.Quote(number.Unit)}. Write {mend}.");
        }

        if (number.Unit.Length > 0 && measure == Measure.Cost && (currency ??= number.Unit) != number.Unit)
        {
            return Fault($"is not in {currency}, as an earlier cost is. Use one currency.");
        }

        if (number.IsAmbiguous && mark is null)
        {
            return Fault(
                $"can mean {CellText.Show(number.WithPoint)} or {CellText.Show(number.WithComma)}. "
                    + "Say which with --decimal point or --decimal comma."
            );
        }

        if (number.IsAmbiguous && (isBorrowed || (isAssumed && measure == Measure.Pieces && !double.IsInteger(value))))
        {
            string reason = isBorrowed ? "by the decimal mark of the other tables" : "with a decimal point";
            table.WarnOnce(
                "decimal mark",
                row,
                $"{Problems.Quote(text)} was read as {CellText.Show(value)}, {reason}. If that is wrong, use --decimal."
            );
        }

        return (number.Unit == "%" ? Decimals.Scale(value, 1, 100) : value, UnitOf(number.Unit), null);
    }
}
