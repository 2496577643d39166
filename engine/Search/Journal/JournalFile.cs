using System.Buffers.Binary;
using System.Numerics;
using System.Text;

namespace Trap.Engine;

/// <summary>
/// A line that names the format, then records: each a length, a CRC-32C of its content, and the content.
/// </summary>
internal sealed class JournalFile : IDisposable
{
    private const string Title = "Trap journal, format ";
    private const int FrameLength = 8;
    private static readonly byte[] Heading = Encoding.ASCII.GetBytes($"{Title}1\n");

    private readonly Stream stream;

    // Where the last whole record ends. A record that was written in part is overwritten by the next.
    private long end;

    /// <summary>
    /// Takes over a stream without a buffer of its own, unless it holds something else than a journal of this format.
    /// </summary>
    public JournalFile(Stream stream, string path)
    {
        byte[] head = new byte[Heading.Length];
        int length = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        if (!Heading.AsSpan().StartsWith(head.AsSpan(0, length)))
        {
            stream.Dispose();
            throw new InputException(
                Encoding.ASCII.GetString(head).StartsWith(Title, StringComparison.Ordinal)
                    ? $"{path} was written by a newer Trap, so this one leaves it alone. "
                        + "Update Trap, or choose another folder."
                    : $"{path} is not a journal of Trap's, so Trap leaves it alone. Move it, or choose another folder."
            );
        }

        this.stream = stream;
    }

    /// <summary>Whether anything follows the last record that was read.</summary>
    public bool HasRest => stream.Length > end;

    /// <summary>The next record; null at the end, and at a record that is torn or damaged.</summary>
    public byte[]? Read()
    {
        stream.Position = Math.Max(end, Heading.Length);
        long left = stream.Length - stream.Position - FrameLength;
        if (left <= 0)
        {
            return null;
        }

        Span<byte> frame = stackalloc byte[FrameLength];
        stream.ReadExactly(frame);
        int length = BinaryPrimitives.ReadInt32LittleEndian(frame);
        if (length <= 0 || length > Math.Min(left, Array.MaxLength))
        {
            return null;
        }

        byte[] content = new byte[length];
        stream.ReadExactly(content);
        if (Checksum(content) != BinaryPrimitives.ReadUInt32LittleEndian(frame[4..]))
        {
            return null;
        }

        end = stream.Position;
        return content;
    }

    /// <summary>Drops all that follows the last record read.</summary>
    public void DropRest() => stream.SetLength(end);

    public void Clear() => stream.SetLength(end = 0);

    public bool IsEmpty => end == 0;

    /// <summary>
    /// One write hands the record to the system, where it outlives this process. Waiting for the disk as well would
    /// slow the search.
    /// </summary>
    public void Append(ReadOnlySpan<byte> content)
    {
        Span<byte> frame = stackalloc byte[FrameLength];
        BinaryPrimitives.WriteInt32LittleEndian(frame, content.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(frame[4..], Checksum(content));
        byte[] bytes = [.. IsEmpty ? Heading : [], .. frame, .. content];
        stream.Position = end;
        stream.Write(bytes);
        end += bytes.Length;
    }

    public void Dispose() => stream.Dispose();

    private static uint Checksum(ReadOnlySpan<byte> content)
    {
        uint sum = uint.MaxValue;
        foreach (byte part in content)
        {
            sum = BitOperations.Crc32C(sum, part);
        }

        return ~sum;
    }
}
