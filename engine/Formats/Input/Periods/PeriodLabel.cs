using System.Globalization;
using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>The length of a period, as far as its label tells.</summary>
internal enum PeriodKind
{
    Number,
    Half,
    Quarter,
    Month,
    Week,
    Date,
}

/// <summary>What the text of a period means.</summary>
/// <param name="Kind">Its length.</param>
/// <param name="Order">Its first day's number where the year is known, and else its own number.</param>
/// <param name="Year">Null for a plain number, and for "Q3" or "March" alone.</param>
internal readonly partial record struct PeriodLabel(PeriodKind Kind, long Order, int? Year)
{
    public const string Examples =
        "Write a number, a quarter (Q4 2027), a month (2027-10), a week (2027-W40) or a date (2027-10-01).";

    // English, Swedish, Danish, Norwegian, German, Dutch, French, Spanish and Italian.
    // Any unambiguous start of three letters or more counts.
    private static readonly string[][] MonthNames = Array.ConvertAll(
        [
            "january januari janvier jänner enero gennaio",
            "february februari février fevrier febrero febbraio",
            "march mars marts märz mrz maart mrt marzo",
            "april avril abril aprile",
            "may maj mai mei mayo maggio",
            "june juni juin junio giugno",
            "july juli juillet julio luglio",
            "august augusti augustus août aout agosto",
            "september septembre septiembre settembre",
            "october oktober octobre octubre ottobre",
            "november novembre noviembre",
            "december dezember desember décembre decembre diciembre dicembre",
        ],
        (string names) => names.Split(' ')
    );

    /// <summary>
    /// The meaning of a text, or null where it is no period. The order serves dates such as 01/04/2027.
    /// </summary>
    public static PeriodLabel? Parse(string text, DateOrder order)
    {
        if (text.Length > InputLimits.NameLength)
        {
            return null;
        }

        text = TimeOfDay().Replace(CellText.Narrow(text).ToLowerInvariant(), "");
        if (
            WholeNumber().IsMatch(text)
            && double.Parse(text.Replace(',', '.'), CultureInfo.InvariantCulture) is var number and < 1e15
            && double.IsInteger(number)
        )
        {
            // A date cell that has lost its format shows its serial number; these are the years 2010 to 2049.
            return number is >= 40179 and < 54789 && DateTime.FromOADate(number) is var date
                ? Day(date.Year, date.Month, date.Day)
                : new(PeriodKind.Number, (long)number, null);
        }

        string[] words =
        [
            .. Word()
                .Matches(text)
                .Select(match => match.Value)
                .Where(word => word is not ("fy" or "cy" or "st" or "nd" or "rd" or "th" or "of")),
        ];
        int[] numbers =
        [
            .. words
                .Where(word => char.IsAsciiDigit(word[0]))
                .Select(word => word.Length <= 8 ? int.Parse(word, CultureInfo.InvariantCulture) : int.MaxValue),
        ];
        return Array.FindAll(words, word => !char.IsAsciiDigit(word[0])) switch
        {
            [] => FromNumbers(numbers, words, text.Contains('.') ? DateOrder.DayFirst : order),
            [var word] when MonthOf(word) is { } month => FromMonthName(month, numbers),
            [var word] when KindOf(word, numbers.Length) is { } kind => FromCounter(
                kind,
                numbers,
                Array.IndexOf(words, word)
            ),
            _ => null,
        };
    }

    /// <summary>Whether it is a month's name and two digits, which may be a year or a day.</summary>
    public static bool HasShortYear(string text) =>
        Word().Matches(text) is [var first, var second]
        && (IsTwoDigits(first.Value) || IsTwoDigits(second.Value))
        && first.Value.Length + second.Value.Length > 4;

    /// <summary>Whether it belongs to a fiscal year, as FY27 Q1 and 2027-P03 do.</summary>
    public static bool IsFiscal(string text) =>
        Word().Matches(text).Any(word => word.Value.ToUpperInvariant() is "FY" or "P");

    private static bool IsTwoDigits(string word) => word is [>= '0' and <= '9', _];

    private static PeriodLabel? FromNumbers(int[] numbers, string[] words, DateOrder order) =>
        numbers switch
        {
            [>= 1900 and var year, var month] => Within(PeriodKind.Month, month, year),
            [var month, >= 1900 and var year] => Within(PeriodKind.Month, month, year),
            [>= 1900 and var year, var month, var day] => Day(year, month, day),
            [var first, var second, var year] when words[2].Length > 1 => order == DateOrder.DayFirst
                ? Day(year, second, first)
                : Day(year, first, second),
            _ => null,
        };

    private static PeriodLabel? FromMonthName(int month, int[] numbers) =>
        numbers switch
        {
            [] => Within(PeriodKind.Month, month, null),
            [>= 10 and var year] => Within(PeriodKind.Month, month, year),
            [>= 1900 and var year, var day] => Day(year, month, day),
            [var day, var year] => Day(year, month, day),
            _ => null,
        };

    private static PeriodLabel? FromCounter(PeriodKind kind, int[] numbers, int wordPlace) =>
        numbers switch
        {
            [var count] => Within(kind, count, null),
            [>= 1900 and var year, var count] => Within(kind, count, year),
            [var count, >= 1900 and var year] => Within(kind, count, year),
            [>= 10 and var year, var count] when wordPlace == 1 => Within(kind, count, year),
            [var count, >= 10 and var year] => Within(kind, count, year),
            _ => null,
        };

    private static PeriodKind? KindOf(string word, int numbers) =>
        word switch
        {
            "p" or "per" or "period" or "t" when numbers == 1 => PeriodKind.Number,
            "q" or "qtr" or "quarter" or "quartal" or "k" or "kv" or "kvartal" or "t" => PeriodKind.Quarter,
            "m" or "month" or "p" => PeriodKind.Month,
            "w" or "wk" or "week" or "cw" or "kw" or "v" or "vecka" => PeriodKind.Week,
            "h" => PeriodKind.Half,
            _ => null,
        };

    private static int? MonthOf(string word) =>
        word.Length >= 3
        && Enumerable
            .Range(1, 12)
            .Where(month => MonthNames[month - 1].Any(name => name.StartsWith(word, StringComparison.Ordinal)))
            .ToArray()
            is [var only]
            ? only
            : null;

    private static PeriodLabel? Within(PeriodKind kind, int count, int? year)
    {
        if (year is null)
        {
            return new(kind, count, null);
        }

        if (FullYear(year.Value) is not { } full || count < 1)
        {
            return null;
        }

        int months = kind switch
        {
            PeriodKind.Half => 6,
            PeriodKind.Quarter => 3,
            _ => 1,
        };
        return kind == PeriodKind.Week
            ? count <= 53
                ? new(kind, DateOnly.FromDateTime(ISOWeek.GetYearStart(full)).DayNumber + (7 * (count - 1)), full)
                : null
            : count <= 12 / months
                ? new(kind, new DateOnly(full, 1 + (months * (count - 1)), 1).DayNumber, full)
                : null;
    }

    private static PeriodLabel? Day(int year, int month, int day) =>
        FullYear(year) is { } full && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(full, month)
            ? new(PeriodKind.Date, new DateOnly(full, month, day).DayNumber, full)
            : null;

    private static int? FullYear(int year) =>
        year switch
        {
            < 100 => 2000 + year,
            >= 1900 and < 2200 => year,
            _ => null,
        };

    [GeneratedRegex(@"(?<=[0-9])[ t][0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)? ?(?:am|pm|z|utc|[+-][0-9:]{2,5})?$")]
    private static partial Regex TimeOfDay();

    [GeneratedRegex(@"^-?[0-9]+(?:[.,]0{1,2}|(?:[.,][0-9]+)?e\+?[0-9]{1,2})?$")]
    private static partial Regex WholeNumber();

    [GeneratedRegex(@"[0-9]+|\p{L}+")]
    private static partial Regex Word();
}
