using System.Globalization;
using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>
/// What a text such as "Run time", "min/100 pcs" or "hours per week" says of the numbers that it stands with.
/// </summary>
internal sealed partial record Unit
{
    public const double SecondsInAnHour = 3600;

    public static Unit None { get; } = new();

    /// <summary>The length of its unit of time, where it names hours, minutes or seconds.</summary>
    public double? Seconds { get; init; }

    /// <summary>Whether it counts pieces in a unit of time, and not the time for a piece.</summary>
    public bool IsRate { get; init; }

    /// <summary>The 1000 of "1000 pcs", by which each number is multiplied.</summary>
    public double? Multiple { get; init; }

    /// <summary>The 100 of "per 100 pcs": the pieces that each number is for.</summary>
    public double? Base { get; init; }

    /// <summary>The week of "per week", or likewise a lot, shift, day, month, quarter or year.</summary>
    public string? Per { get; init; }

    /// <summary>The days of "Time (days)", or another such span whose working hours nobody has stated.</summary>
    public string? Span { get; init; }

    public bool IsPercent { get; init; }

    public bool NamesPieces { get; init; }

    public bool NamesSetup { get; init; }

    /// <summary>Whether it has a word such as "time", which tells of a time without its unit.</summary>
    public bool NamesTime { get; init; }

    /// <summary>Whether it has a word such as "output", which tells of a rate without its unit.</summary>
    public bool NamesRate { get; init; }

    /// <summary>Whether it has a word that is not known, which might change the meaning.</summary>
    public bool HasUnknownWord { get; init; }

    /// <summary>Whether it says how a time is measured, and nothing that is not understood.</summary>
    public bool IsTime => Seconds is not null && !HasUnknownWord;

    public static Unit Of(string text)
    {
        string[] words = Words(text);
        (Unit unit, bool isAfterPer) = (None, false);
        for (int i = 0; i < words.Length; i++)
        {
            isAfterPer |= UnitWords.Per.Contains(words[i]);

            // "Std" is the German hour, but before another word it is the English "standard".
            bool isStandard =
                words[i] == "std"
                && i + 1 < words.Length
                && !UnitWords.Per.Contains(words[i + 1])
                && !UnitWords.Pieces.Contains(words[i + 1]);
            unit = isStandard ? unit : unit.With(words[i], isAfterPer);
        }

        return unit;
    }

    /// <summary>The words, numbers and signs of a text, in lower case. "RunTime" is two words.</summary>
    public static string[] Words(string text) =>
        [.. Word().Matches(CellText.Narrow(text)).Select(word => word.Value.ToLowerInvariant())];

    /// <summary>This unit, with whatever it leaves open taken from a more general one.</summary>
    public Unit Over(Unit general) =>
        this with
        {
            Seconds = Seconds ?? general.Seconds,
            IsRate = IsRate || (general.IsRate && Seconds is null),
            Multiple = Multiple ?? general.Multiple,
            Base = Base ?? general.Base,
            Per = Per ?? general.Per,
            Span = Span ?? (Seconds is null ? general.Span : null),
            IsPercent = IsPercent || general.IsPercent,
        };

    /// <summary>As the account words it, such as "minutes per 100 pieces"; empty for plain hours or pieces.</summary>
    public override string ToString()
    {
        string time = Seconds switch
        {
            1 => "second",
            60 => "minute",
            _ => "hour",
        };
        string[] parts =
        [
            Multiple is { } multiple ? $"{Numbers.Show(multiple)}s" : "",
            IsRate ? $"pieces per {time}"
            : time != "hour" || Base is > 1 ? $"{time}s"
            : "",
            Base is > 1 and var pieces ? $"per {Numbers.Show(pieces)} pieces" : "",
        ];
        return string.Join(" ", parts.Where(part => part.Length > 0));
    }

    private static double? Count(string word) =>
        UnitWords.Multiples.TryGetValue(word, out double multiple) ? multiple
        : word is "000" or "000s" ? 1000
        : double.TryParse(
            string.Concat(word.Where(char.IsAsciiDigit)),
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out double count
        ) && count is > 0 and <= InputLimits.Value
            ? count
        : null;

    private Unit With(string word, bool isAfterPer)
    {
        if (UnitWords.Seconds.TryGetValue(word, out double seconds))
        {
            // In "mm:ss" the first unit counts. In "minutes per hour" neither does.
            return isAfterPer && Seconds is not null
                ? this with
                {
                    HasUnknownWord = true,
                }
                : this with
                {
                    Seconds = Seconds ?? seconds,
                    IsRate = isAfterPer,
                };
        }

        if (UnitWords.Spans.TryGetValue(word, out string? span))
        {
            // An "order quantity" is not counted in orders.
            return isAfterPer ? this with { Per = span }
                : span == "lot" ? this with { HasUnknownWord = true }
                : this with { Span = span };
        }

        if (Count(word) is { } count)
        {
            // "Time 2" is a second column of times, and not a double one.
            return isAfterPer ? this with { Base = count }
                : count >= 10 && (count % 100 == 0 || !char.IsAsciiDigit(word[0])) ? this with { Multiple = count }
                : this with { HasUnknownWord = true };
        }

        return word switch
        {
            "%" or "percent" or "pct" => this with { IsPercent = true },
            "rate" or "output" or "throughput" => this with { NamesRate = true },
            "pph" or "uph" or "hourly" => this with { Seconds = SecondsInAnHour, IsRate = true },
            "kh" => this with { Seconds = SecondsInAnHour, Multiple = 1000 },
            "kpcs" => this with { NamesPieces = true, Multiple = 1000 },
            "weekly" or "monthly" or "quarterly" or "yearly" => this with { Per = word[..^2] },
            "daily" => this with { Per = "day" },
            "annual" => this with { Per = "year" },
            _ when UnitWords.Pieces.Contains(word) => this with { NamesPieces = true },
            _ when UnitWords.Setup.Contains(word) => this with { NamesSetup = true },
            _ when UnitWords.Time.Contains(word) => this with { NamesTime = true },
            _ when UnitWords.Neutral.Contains(word) || UnitWords.Per.Contains(word) => this,
            _ => this with { HasUnknownWord = true },
        };
    }

    [GeneratedRegex(
        @"(?i:set[ -]?up|change[ -]?over)|UoM|\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{L}+"
            + @"|[0-9]+(?:[.,' ]000)*(?:'?s\b)?|[/%]"
    )]
    private static partial Regex Word();
}
