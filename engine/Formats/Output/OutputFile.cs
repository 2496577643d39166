using System.Text;

namespace Trap.Engine;

/// <summary>A file that Trap writes, and the way to tell it from someone else's file of the same name.</summary>
/// <param name="Name">The name within its folder.</param>
/// <param name="IsOurs">Whether Trap wrote this content.</param>
internal sealed record OutputFile(string Name, Func<Stream, bool> IsOurs)
{
    private const int HeadLength = 1024;

    /// <summary>A text file that has the mark near its start.</summary>
    public static OutputFile Marked(string name, string mark) =>
        new(name, stream => Head(stream).Contains(mark, StringComparison.Ordinal));

    /// <summary>A CSV file whose header starts with these columns.</summary>
    public static OutputFile Csv(string name, IReadOnlyList<string> columns) =>
        new(name, stream => Head(stream).Split('\r', '\n')[0].Split(',').Take(columns.Count).SequenceEqual(columns));

    private static string Head(Stream stream)
    {
        byte[] head = new byte[HeadLength];
        int length = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return Encoding.UTF8.GetString(head, 0, length).TrimStart('\uFEFF');
    }
}
