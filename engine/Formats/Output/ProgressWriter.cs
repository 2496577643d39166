using System.Text;

namespace Trap.Engine;

/// <summary>Passes progress and warnings on, and drops what finds no room, so that a full log costs no run.</summary>
internal sealed class ProgressWriter(TextWriter log) : TextWriter
{
    public override Encoding Encoding => log.Encoding;

    public override void Write(char value) => Try(() => log.Write(value));

    public override void Write(string? value) => Try(() => log.Write(value));

    public override void Write(char[] buffer, int index, int count) => Try(() => log.Write(buffer, index, count));

    public override void WriteLine(string? value) => Try(() => log.WriteLine(value));

    public override void Flush() => Try(log.Flush);

    private static void Try(Action write)
    {
        try
        {
            write();
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The last of these is how .NET reports a file that has reached the system's limit on its size.
        }
    }
}
