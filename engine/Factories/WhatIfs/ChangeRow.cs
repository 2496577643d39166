namespace Trap.Engine;

/// <summary>The jobs, machines or periods that a cell names.</summary>
/// <param name="Members">Those that it stands for.</param>
/// <param name="Text">The cell; null where it is empty, and so stands for all.</param>
/// <param name="Phrase">The same within a sentence, such as "job A" or "every machine of group Lathes".</param>
internal sealed record Selection<T>(IReadOnlyList<T> Members, string? Text, string Phrase)
    where T : Member
{
    /// <summary>Whether the cell is one member's own name.</summary>
    public bool IsNamed { get; init; }

    public bool IsEmpty => Text is null;
}

/// <summary>A new value: a number, a share of the input's, or a step from it by a number or a share.</summary>
internal sealed record NewValue(double Number, bool IsShare, bool IsStep)
{
    /// <summary>What a share multiplies the input's value by.</summary>
    public double Factor => IsStep ? Numbers.Tidy(1 + Number) : Number;

    /// <summary>A step down leaves a 0 as it is, so that one row can serve periods with and without a value.</summary>
    public double From(double input) =>
        IsShare ? Numbers.Tidy(Factor * input)
        : !IsStep ? Number
        : input == 0 ? Math.Max(0, Number)
        : Numbers.Tidy(input + Number);

    /// <summary>Such as "12 hours", "120% of the input's" or "30% more than the input's".</summary>
    public string InWords(Func<double, string> amount)
    {
        string size = IsShare ? Phrases.Percent(Math.Abs(Number)) : amount(Math.Abs(Number));
        return IsStep ? $"{size} {(Number < 0 ? "less" : "more")} than the input's"
            : IsShare ? $"{size} of the input's"
            : size;
    }
}

/// <summary>The cells of one row of a table of changes. The value is null where its cell is empty.</summary>
internal sealed record ChangeRow(
    Selection<Job> Jobs,
    Selection<Machine> Machines,
    Selection<Period> Periods,
    NewValue? Value
)
{
    public bool NamesOneRoute => Jobs.IsNamed && Machines.IsNamed;

    /// <summary>Its routes at the start of a sentence, after words such as "Every new" for several.</summary>
    public string RoutesInWords(string opening) =>
        NamesOneRoute
            ? $"Job {Jobs.Text} on machine {Machines.Text}"
            : $"{opening} route{(Jobs.IsEmpty ? "" : $" of {Jobs.Phrase}")}"
                + (Machines.IsEmpty ? "" : $" on {Machines.Phrase}");
}
