using System.Text;

namespace Trap.Engine;

/// <summary>Models as .mop files: MPS, fixed or free, in which every N row is an objective.</summary>
public static class MopFile
{
    private const long MostBytes = 4_000_000_000;

    /// <summary>Reads a model. A fault is an <see cref="InputException"/> that names the line.</summary>
    public static LinearModel Read(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"{path}: there is no such file. Give the path of a .mop file.");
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

            return Read(stream, Path.GetFileName(path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: the file cannot be read. {error.Message}");
        }
    }

    /// <summary>Writes a model as free MPS. The file is replaced whole or not at all.</summary>
    public static void Write(LinearModel model, string path) =>
        ExportFile.Write(path, text => new MpsWriter(model, text).Write(Path.GetFileNameWithoutExtension(path)));

    internal static LinearModel Read(Stream stream, string fileName)
    {
        InputLimits.Require(stream.Length, MostBytes, fileName, "bytes in a .mop file");
        try
        {
            return ReadEitherLayout(
                stream,
                fileName,
                new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true)
            );
        }
        catch (DecoderFallbackException)
        {
            return ReadEitherLayout(stream, fileName, CodePagesEncodingProvider.Instance.GetEncoding(1252)!);
        }
    }

    // Nothing in a file states its layout. Free covers every fixed file but those with spaces in names or blank
    // column fields. Where neither fits, the one that came further has the telling message.
    private static LinearModel ReadEitherLayout(Stream stream, string fileName, Encoding encoding)
    {
        (int Line, InputException? Fault) furthest = (-1, null);
        foreach (MpsLayout layout in (MpsLayout[])[MpsLayout.Free, MpsLayout.Fixed])
        {
            stream.Position = 0;
            using var text = new StreamReader(
                stream,
                encoding,
                detectEncodingFromByteOrderMarks: true,
                1 << 16,
                leaveOpen: true
            );
            var lines = new MpsLines(text, fileName);
            try
            {
                return new MpsReader(lines, layout).Read();
            }
            catch (InputException fault)
            {
                furthest = lines.Number > furthest.Line ? (lines.Number, fault) : furthest;
            }
        }

        throw furthest.Fault!;
    }
}
