namespace Trap.Engine;

/// <summary>Tells whoever watches a run which files it reads, on whichever of the run's threads.</summary>
internal static class FilesRead
{
    /// <summary>Receives each file's path just before it is read, or found to be missing.</summary>
    public static AsyncLocal<Action<string>?> Listener { get; } = new();

    public static void Note(string path) => Listener.Value?.Invoke(path);
}
