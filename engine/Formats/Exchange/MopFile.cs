namespace Trap.Engine;

/// <summary>Models as .mop files: MPS, fixed or free, in which every N row is an objective.</summary>
public static class MopFile
{
    /// <summary>
    /// Reads a model, which may be gzipped. A fault is an <see cref="InputException"/> that names the line.
    /// </summary>
    public static LinearModel Read(string path) => ModelSource.Read(path, Read);

    /// <summary>Writes a model as free MPS. The file is replaced whole or not at all.</summary>
    public static void Write(LinearModel model, string path) =>
        ExportFile.Write(path, text => new MpsWriter(model, text).Write(Path.GetFileNameWithoutExtension(path)));

    internal static LinearModel Read(Stream stream, string fileName) =>
        ModelSource.Parse(stream, fileName, ReadEitherLayout);

    // Nothing in a file states its layout. Free covers every fixed file but those with spaces in names or blank
    // column fields. Where neither fits, the one that came further has the telling message.
    private static LinearModel ReadEitherLayout(Func<ModelLines> fromStart)
    {
        (int Line, InputException? Fault) furthest = (-1, null);
        foreach (MpsLayout layout in (MpsLayout[])[MpsLayout.Free, MpsLayout.Fixed])
        {
            ModelLines lines = fromStart();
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
