using System.Text;

namespace Trap.Engine;

/// <summary>
/// Streams a model's text to a file beside the target, which takes the target's place once it is whole.
/// </summary>
internal static class ExportFile
{
    public static void Write(string path, Action<TextWriter> write)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException($"\"{path}\" is not the name of a file. Give one such as model.mop or model.lp.");
        }

        void WriteText(Stream stream)
        {
            using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
            write(text);
            text.Flush();
            ((FileStream)stream).Flush(flushToDisk: true);
        }

        OutputFolder.Replace(
            Path.GetDirectoryName(Path.GetFullPath(path))!,
            [(new OutputFile(Path.GetFileName(path), _ => true), WriteText)]
        );
    }
}
