using System.Text;

namespace Trap.Engine;

/// <summary>
/// Hands the planner a guessed columns table for an input whose sheets or columns could not be placed.
/// </summary>
internal static class ColumnsOffer
{
    /// <summary>
    /// Writes the guess as columns.csv, unless the input has a columns table or its folder is closed to writing.
    /// Gives the lines to show, which are none where there is nothing to guess.
    /// </summary>
    public static string[] Make(string path, ReadOptions options)
    {
        if (Guess(path, options) is not var (table, hasColumnsTable))
        {
            return [];
        }

        using var buffer = new MemoryStream();
        CsvOutput.Write(table, buffer);
        string target = TableSource.ColumnsPath(path);
        string advice =
            hasColumnsTable ? "Trap's best guess is that the columns table needs these rows:"
            : TryWrite(target, buffer)
                ? $"Trap wrote its best guess at the columns to {target}. Correct it, and check again:"
            : $"This is Trap's best guess at the columns. Correct it, and save it as {target}:";
        string[] rows = Encoding.UTF8.GetString(buffer.ToArray()).Trim('\uFEFF', '\n').Split('\n');
        return [.. rows.Select(row => $"  {row}").Prepend(advice).Select(Problems.Printable)];
    }

    private static (OutputTable Table, bool HasColumnsTable)? Guess(string path, ReadOptions options)
    {
        try
        {
            Reading quiet = Reading.Quiet(options);
            TableSource? source = FactoryReader.Open(path, quiet);
            source?.SeekByHeader();
            return source is not null && ColumnsGuess.Of(source, quiet) is { } table
                ? (table, source.HasColumnsTable)
                : null;
        }
        catch (InputException)
        {
            // The reading proper has told of it.
            return null;
        }
    }

    private static bool TryWrite(string target, MemoryStream content)
    {
        try
        {
            using var file = new FileStream(target, FileMode.CreateNew, FileAccess.Write);
            content.WriteTo(file);
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
