namespace Trap.Engine;

/// <summary>Which of day and month comes first in a date such as 01/02/2027.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>Ways to settle what a file leaves open. Each that is null is worked out from the content.</summary>
internal sealed record ReadOptions
{
    public const string DecimalUsage = "point or comma: the decimal mark, where a number such as 1.250 leaves it open.";
    public const string EncodingUsage = "the encoding of CSV files that are not Unicode, such as windows-1250.";
    public const string DateOrderUsage = "dmy or mdy: how to read a date such as 01/02/2027.";
    public const string AddUsage = "a folder, workbook or CSV file with further rows for the tables; may be repeated.";

    public static ReadOptions Default { get; } = new();

    /// <summary>The decimal mark, '.' or ',' (--decimal).</summary>
    public char? Decimal { get; init; }

    /// <summary>The name or code page of the text encoding (--encoding).</summary>
    public string? Encoding { get; init; }

    /// <summary>The order of day and month (--date-order).</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>Folders, workbooks or files with further rows for the input's tables (--add).</summary>
    public IReadOnlyList<string> Added { get; init; } = [];

    public ReadOptions WithAdded(IEnumerable<string> paths) => this with { Added = [.. paths] };

    /// <summary>Reads the values of the three flags, each null where it was not given.</summary>
    public static ReadOptions Parse(string? decimalMark, string? encoding, string? dateOrder) =>
        new()
        {
            Decimal = decimalMark?.ToUpperInvariant() switch
            {
                null => null,
                "." or "POINT" or "DOT" => '.',
                "," or "COMMA" => ',',
                _ => throw new InputException(
                    $"--decimal: {Problems.Quote(decimalMark)} is not a decimal mark. Write point or comma."
                ),
            },
            Encoding = encoding,
            DateOrder = dateOrder?.ToUpperInvariant() switch
            {
                null => null,
                "DMY" => Engine.DateOrder.DayFirst,
                "MDY" => Engine.DateOrder.MonthFirst,
                _ => throw new InputException(
                    $"--date-order: {Problems.Quote(dateOrder)} is not an order. "
                        + "Write dmy (day first) or mdy (month first)."
                ),
            },
        };
}
