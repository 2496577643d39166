using System.IO.Compression;
using System.Text;

namespace Trap.Engine;

/// <summary>Gets the text out of a model's file, whatever its packing and encoding.</summary>
internal static class ModelSource
{
    private const long MostBytes = 4_000_000_000;
    private const string SizeUnit = "bytes in a model's file";
    private const int BufferSize = 1 << 16;

    private static ReadOnlySpan<byte> GzipMark => [0x1F, 0x8B];

    /// <summary>Gives a format's reader the file's name, and its unpacked content in a stream that can seek.</summary>
    public static LinearModel Read(string path, Func<Stream, string, LinearModel> read)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"{path}: there is no such file. Give the path of a .mop or .lp file.");
        }

        try
        {
            using var stream = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            if (!stream.CanSeek)
            {
                throw new InputException($"{path}: a model cannot be read from a pipe. Save it to a file first.");
            }

            string fileName = Path.GetFileName(path);
            using Stream content = IsGzipped(stream) ? Unpack(stream, fileName) : stream;
            return read(content, fileName);
        }
        catch (InvalidDataException)
        {
            throw new InputException($"{path}: the gzipped file is damaged. Copy or pack it again.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: the file cannot be read. {error.Message}");
        }
    }

    /// <summary>
    /// Parses the stream as Unicode, or else as Windows-1252. The parser gets a function that gives the lines from the
    /// first, which it may call again for another try.
    /// </summary>
    public static LinearModel Parse(Stream stream, string fileName, Func<Func<ModelLines>, LinearModel> parse)
    {
        ModelLines LinesIn(Encoding encoding)
        {
            stream.Position = 0;
            var text = new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, BufferSize);
            return new ModelLines(text, fileName);
        }

        InputLimits.Require(stream.Length, MostBytes, fileName, SizeUnit);
        try
        {
            return parse(() =>
                LinesIn(new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true))
            );
        }
        catch (DecoderFallbackException)
        {
            return parse(() => LinesIn(CodePagesEncodingProvider.Instance.GetEncoding(1252)!));
        }
    }

    private static bool IsGzipped(Stream stream)
    {
        Span<byte> head = stackalloc byte[GzipMark.Length];
        stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return head.SequenceEqual(GzipMark);
    }

    /// <summary>The text may be too large for memory, so it goes to a file that vanishes with the process.</summary>
    private static FileStream Unpack(Stream packed, string fileName)
    {
        FileStream unpacked = TemporaryFile();
        try
        {
            using var source = new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
            byte[] buffer = new byte[BufferSize];
            while (source.Read(buffer) is > 0 and int count)
            {
                InputLimits.Require(unpacked.Position + count, MostBytes, fileName, SizeUnit);
                unpacked.Write(buffer, 0, count);
            }

            return unpacked;
        }
        catch
        {
            unpacked.Dispose();
            throw;
        }
    }

    /// <summary>Only Windows deletes a file that is open when its process ends. Elsewhere it needs no name.</summary>
    private static FileStream TemporaryFile()
    {
        string path = Path.GetTempFileName();
        if (OperatingSystem.IsWindows())
        {
            return File.Create(path, BufferSize, FileOptions.DeleteOnClose);
        }

        FileStream file = File.Create(path, BufferSize);
        File.Delete(path);
        return file;
    }
}
