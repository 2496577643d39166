namespace Trap.Engine;

/// <summary>Models as text in CPLEX's LP format, for people to read and other solvers to load.</summary>
public static class LpFile
{
    /// <summary>Writes a model. The file is replaced whole or not at all.</summary>
    public static void Write(LinearModel model, string path) =>
        ExportFile.Write(path, text => new LpWriter(model, text).Write());

    internal static LinearModel Read(Stream stream, string fileName) =>
        ModelSource.Parse(stream, fileName, fromStart => new LpReader(new LpTokens(fromStart())).Read());
}
