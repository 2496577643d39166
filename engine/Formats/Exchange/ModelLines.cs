namespace Trap.Engine;

/// <summary>The lines of a model's file, counted so that a fault can name its place.</summary>
internal sealed class ModelLines(TextReader text, string fileName)
{
    private const int LongestLine = 1 << 16;

    // TextReader.ReadLine would hold a whole file without line ends in memory.
    private readonly char[] buffer = new char[2 * LongestLine];
    private int start;
    private int end;
    private bool afterReturn;
    private bool isCut;

    /// <summary>The number of the line last read, from 1.</summary>
    public int Number { get; private set; }

    /// <summary>Whether the text last read goes on from the one before it, within one line.</summary>
    public bool IsContinuation { get; private set; }

    /// <summary>The next line, or null at the end. A line ends with LF, CRLF or CR.</summary>
    public string? Next() => Next(mayCut: false);

    /// <summary>The same, but a line may have any length. A long one comes in pieces that are cut at spaces.</summary>
    public string? NextPiece() => Next(mayCut: true);

    private string? Next(bool mayCut)
    {
        while (true)
        {
            if (afterReturn && start < end)
            {
                start += buffer[start] == '\n' ? 1 : 0;
                afterReturn = false;
            }

            int length = buffer.AsSpan(start..end).IndexOfAny('\n', '\r');
            if ((length < 0 ? end - start : length) > LongestLine)
            {
                return mayCut && buffer.AsSpan(start, LongestLine).LastIndexOfAny(' ', '\t') is > 0 and int space
                    ? Take(space, skip: 0, endsLine: false)
                    : throw Fault(
                        isCut ? Number : ++Number,
                        $"{(mayCut ? "a word" : "the line")} is longer than {LongestLine} characters. "
                            + "Check that this is a model's file."
                    );
            }

            if (length >= 0)
            {
                afterReturn = buffer[start + length] == '\r';
                return Take(length, skip: 1);
            }

            if (!Refill())
            {
                return start < end ? Take(end - start, skip: 0) : null;
            }
        }
    }

    public InputException Fault(string cause) => Fault(Number, cause);

    public InputException Fault(int line, string cause) => new($"{fileName}, line {Math.Max(line, 1)}: {cause}");

    /// <summary>A field of the current line as a number, which may be infinite.</summary>
    public double Bound(string field) =>
        ExchangeNumbers.Parse(field) ?? throw Fault($"\"{field}\" is not a number. Write it as in -12.5 or 1e6.");

    /// <summary>A field of the current line as a finite number.</summary>
    public double Coefficient(string field) =>
        Bound(field) is var value && double.IsFinite(value)
            ? value
            : throw Fault($"\"{field}\" counts as infinite. Give a number below 1e20.");

    private string Take(int length, int skip, bool endsLine = true)
    {
        string line = new(buffer, start, length);
        start += length + skip;
        (IsContinuation, isCut) = (isCut, !endsLine);
        Number += IsContinuation ? 0 : 1;
        return line;
    }

    private bool Refill()
    {
        buffer.AsSpan(start..end).CopyTo(buffer);
        (start, end) = (0, end - start);
        int count = text.Read(buffer.AsSpan(end));
        end += count;
        return count > 0;
    }
}
