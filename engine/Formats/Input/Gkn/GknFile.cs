using System.Globalization;
using System.Runtime.CompilerServices;

namespace Trap.Engine;

/// <summary>One line of numbers in a GKN file.</summary>
internal readonly record struct GknRow(int Line, double[] Values)
{
    /// <summary>
    /// The number of a part, operation, machine or period, which <see cref="GknFile"/> has found whole.
    /// </summary>
    public int this[int column] => (int)Values[column];
}

/// <summary>A file of the GKN format: sections of numbers, each under a line that starts with #.</summary>
internal sealed class GknFile
{
    private readonly List<(string Title, List<GknRow> Rows)> sections = [];
    private readonly Problems problems;

    public GknFile(string name, string text, Problems problems)
    {
        (Name, this.problems) = (name, problems);
        int line = 0;

        // The published files end their lines in CR CR LF, which counts once.
        foreach (Range range in text.AsSpan().Split(text.Contains('\n') ? '\n' : '\r'))
        {
            InputLimits.Require(++line, 2 * InputLimits.Rows, name, "lines");
            ReadOnlySpan<char> content = text.AsSpan(range).Trim().TrimEnd(',');
            if (content.TrimStart('"') is ['#', .. var title])
            {
                sections.Add((title.TrimStart().ToString(), []));
            }
            else if (!content.IsEmpty && sections.Count > 0 && Parse(content, line) is { } values)
            {
                sections[^1].Rows.Add(new GknRow(line, values));
            }
        }
    }

    public string Name { get; }

    /// <summary>Whether the text has a section of that title.</summary>
    public static bool Has(string text, string title) => text.Contains('#' + title, StringComparison.Ordinal);

    public string Place(GknRow row) => $"{Name}, line {row.Line}";

    /// <summary>The well-formed rows of a section.</summary>
    /// <param name="title">How the section's # line starts.</param>
    /// <param name="layout">What a row holds, for messages.</param>
    /// <param name="whole">How many whole numbers start a row.</param>
    /// <param name="length">How many numbers a row has; null where any number of machines follow.</param>
    public List<GknRow> Section(string title, string layout, int whole, int? length)
    {
        var found = sections.FindAll(section => section.Title.StartsWith(title, StringComparison.OrdinalIgnoreCase));
        if (found.Count != 1)
        {
            problems.Add(Name, $"it needs one section \"#{title}\" and has {found.Count}.");
            return [];
        }

        List<GknRow> rows = new(found[0].Rows.Count);
        foreach (GknRow row in found[0].Rows)
        {
            if (row.Values.Length < whole || row.Values.Length != (length ?? row.Values.Length))
            {
                problems.Add(
                    Place(row),
                    $"a row of #{title} holds {layout}, but this has {row.Values.Length} numbers."
                );
            }
            else if (FirstFraction(row.Values.AsSpan(0, length is null ? row.Values.Length : whole)) is { } fraction)
            {
                problems.Add(
                    Place(row),
                    $"{Numbers.Show(fraction)} is not a whole number. A row of #{title} holds {layout}."
                );
            }
            else
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    private static double? FirstFraction(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (!double.IsInteger(value))
            {
                return value;
            }
        }

        return null;
    }

    /// <summary>
    /// Reads a line of plain decimals, as nearly all are, several times faster than the general parser.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryParsePlain(ReadOnlySpan<char> content, double[] values)
    {
        // Up to nine digits and a power of ten are exact doubles, so one division rounds correctly.
        (int column, int digits, int whole, int scale) = (0, 0, 0, 0);
        for (int i = 0; i <= content.Length; i++)
        {
            char letter = i < content.Length ? content[i] : ',';
            if (char.IsAsciiDigit(letter) && digits < 9)
            {
                (whole, scale, digits) = ((10 * whole) + letter - '0', 10 * scale, digits + 1);
            }
            else if (letter == '.' && scale == 0)
            {
                scale = 1;
            }
            else if (letter == ',' && digits > 0)
            {
                values[column++] = whole / (double)Math.Max(scale, 1);
                (digits, whole, scale) = (0, 0, 0);
            }
            else
            {
                return false;
            }
        }

        return true;
    }

    private double[]? Parse(ReadOnlySpan<char> content, int line)
    {
        double[] values = new double[content.Count(',') + 1];
        if (TryParsePlain(content, values))
        {
            return values;
        }

        int column = 0;
        foreach (Range range in content.Split(','))
        {
            ReadOnlySpan<char> cell = content[range].Trim('"');
            if (
                !double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                || value is not (>= 0 and <= InputLimits.Value)
            )
            {
                problems.Add(
                    $"{Name}, line {line}",
                    $"{Problems.Quote(cell.ToString())} is not a number from 0 to {Numbers.Show(InputLimits.Value)}. "
                        + "A GKN file has commas between numbers and a point for decimals."
                );
                return null;
            }

            values[column++] = value;
        }

        return values;
    }
}
