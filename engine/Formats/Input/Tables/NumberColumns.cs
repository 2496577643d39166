using System.Globalization;

namespace Trap.Engine;

/// <summary>What a number counts, which decides its range and the units that may stand beside it.</summary>
internal enum Measure
{
    /// <summary>Any number, of either sign.</summary>
    Plain,
    Hours,
    Whole,
    Cost,
    Share,
}

/// <summary>Reads the numbers of one table, with the decimal mark that the table shows. A fault is reported and gives null.</summary>
internal sealed class NumberColumns
{
    private static readonly string[] Currencies =
    [
        "kr",
        "sek",
        "nok",
        "dkk",
        "eur",
        "usd",
        "gbp",
        "chf",
        "jpy",
        "cny",
        "inr",
        "cad",
        "pln",
        "zł",
        "czk",
    ];

    private readonly Table table;
    private readonly Dictionary<string, NumberText> texts = [];
    private readonly char? mark;
    private bool isBorrowed;
    private string? currency;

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
            mark = '.';
        }
        else if (reading.DecimalMarks.TryGetValue(separator, out char neighbours))
        {
            (mark, isBorrowed) = (neighbours, true);
        }
    }

    /// <summary>The number in a cell of one of the columns; <paramref name="subject"/> names it in messages.</summary>
    public double? Read(SheetRow row, int column, string subject, Measure measure)
    {
        object? cell = row[column];
        double value = double.NaN;
        string? fault = cell switch
        {
            null => "is empty. Fill it in.",
            double => null,
            string text => FromText(row, text, measure, out value),
            _ => "is a date or a time. Format the cell as a number and type it again.",
        };
        value = cell is double stored ? stored : value;
        if (
            measure == Measure.Share
            && value > 1
            && table.Header(column).Contains('%')
            && !CellText.Show(cell).Contains('%')
        )
        {
            value = Percent(value);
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

    // In decimal, so that 57.3% is the very double that 0.573 is.
    private static double Percent(double value) =>
        Math.Abs(value) < 1e15
            ? double.Parse(((decimal)value / 100).ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            : value;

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

    private static bool Suits(string unit, Measure measure) =>
        measure switch
        {
            Measure.Hours => unit is "h" or "hr" or "hrs" or "hour" or "hours" or "tim" or "std",
            Measure.Whole => unit is "pc" or "pcs" or "piece" or "pieces" or "ea" or "st" or "stk",
            Measure.Cost => IsCurrency(unit),
            Measure.Share => unit == "%",
            _ => unit == "%" || Suits(unit, Measure.Hours) || Suits(unit, Measure.Whole) || IsCurrency(unit),
        };

    private static bool IsCurrency(string unit) =>
        Currencies.Contains(unit)
        || (unit is [var sign] && char.GetUnicodeCategory(sign) == UnicodeCategory.CurrencySymbol);

    private string? FromText(SheetRow row, string text, Measure measure, out double value)
    {
        NumberText number = texts[text];
        value = (number.IsAmbiguous && mark == ',' ? number.WithComma : number.WithPoint ?? number.WithComma)
            ?? double.NaN;
        if (double.IsNaN(value))
        {
            return CellText.ErrorIn(text) ?? $"is not a {(measure == Measure.Whole ? "whole " : "")}number.";
        }

        if (number.Unit.Length > 0 && !Suits(number.Unit, measure))
        {
            return $"has the unit {Problems.Quote(number.Unit)}. Write the number alone{(measure == Measure.Hours ? ", in hours" : "")}.";
        }

        if (number.Unit.Length > 0 && measure == Measure.Cost && (currency ??= number.Unit) != number.Unit)
        {
            return $"is not in {currency}, as an earlier cost is. Use one currency.";
        }

        if (number.IsAmbiguous && mark is null)
        {
            return $"can mean {CellText.Show(number.WithPoint)} or {CellText.Show(number.WithComma)}. Say which with --decimal point or --decimal comma.";
        }

        if (number.IsAmbiguous && isBorrowed)
        {
            isBorrowed = false;
            table.Warn(
                row,
                $"{Problems.Quote(text)} was read as {CellText.Show(value)}, by the decimal mark of the other tables. If that is wrong, use --decimal."
            );
        }

        value = number.Unit == "%" ? Percent(value) : value;
        return null;
    }
}
