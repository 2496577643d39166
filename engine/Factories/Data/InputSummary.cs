using System.Collections.Immutable;

namespace Trap.Engine;

/// <summary>
/// What was read of an input and what was not, in a line each. A script or a what-if may read a sheet later than the
/// factory, which then no longer counts as unused.
/// </summary>
/// <param name="read">The line on what was read; null for a factory that came from no tables.</param>
/// <param name="unused">The sheets and columns, as messages name them.</param>
internal sealed class InputSummary(string? read, IEnumerable<string> unused)
{
    private const int MostInALine = 8;

    private static readonly AsyncLocal<InputSummary?> Listening = new();

    private ImmutableList<string> left = [.. unused];

    public IReadOnlyList<string> Lines =>
        read is null ? []
        : left.IsEmpty ? [read]
        : [read, $"Not used: {Shortened(left)}."];

    /// <summary>Tells the summary that is listening, if any, that a sheet was read.</summary>
    public static void NoteRead(string sheet)
    {
        if (Listening.Value is { } summary)
        {
            ImmutableInterlocked.Update(ref summary.left, sheets => sheets.Remove(sheet));
        }
    }

    public static string Shortened(IReadOnlyList<string> entries) =>
        string.Join(", ", entries.Take(MostInALine))
        + (entries.Count > MostInALine ? $" and {entries.Count - MostInALine} more" : "");

    /// <summary>Does some work, and takes the sheets that it reads off the unused ones.</summary>
    public T ListenTo<T>(Func<T> work)
    {
        InputSummary? outer = Listening.Value;
        Listening.Value = this;
        try
        {
            return work();
        }
        finally
        {
            Listening.Value = outer;
        }
    }
}
