namespace Trap.Engine;

/// <summary>An input that is a model of its own: .mop, .mps or .lp, each also gzipped as in model.mps.gz.</summary>
internal static class ModelFile
{
    /// <summary>Whether a path is named like a model's file. The file need not exist.</summary>
    public static bool Recognises(string path) => KindOf(path) is ".MOP" or ".MPS" or ".LP" && !Directory.Exists(path);

    /// <summary>Reads a model. A fault is an <see cref="InputException"/> that names the line.</summary>
    public static LinearModel Read(string path) =>
        KindOf(path) == ".LP" ? ModelSource.Read(path, LpFile.Read) : MopFile.Read(path);

    private static string KindOf(string path)
    {
        string name = path.ToUpperInvariant();
        return Path.GetExtension(name.EndsWith(".GZ", StringComparison.Ordinal) ? name[..^".GZ".Length] : name);
    }
}
