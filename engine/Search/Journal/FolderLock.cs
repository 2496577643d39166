namespace Trap.Engine;

/// <summary>
/// Keeps a second run out of a folder. The lock is an open file that is shared with no one: a sharing mode on Windows
/// and flock elsewhere. The system releases it when its process dies, so the file that a killed run leaves behind locks
/// nothing.
/// </summary>
internal sealed class FolderLock : IDisposable
{
    /// <summary>Held while a run keeps its journal or writes its result.</summary>
    public const string Result = ".trap-lock";

    // Long enough to outlast someone who only looks whether the lock is held.
    private const int Tries = 5;
    private const int PauseMilliseconds = 50;

    private readonly FileStream file;

    private FolderLock(string folder, FileStream file) => (Folder, this.file) = (folder, file);

    public string Folder { get; }

    /// <summary>The journal that was last opened under this lock.</summary>
    public Journal? Journal { get; set; }

    public void Dispose() => file.Dispose();

    /// <summary>Creates the folder and locks it until the result is disposed.</summary>
    public static FolderLock Take(string folder, string name = Result) =>
        TryTake(folder, name)
        ?? throw new InputException(
            $"Another run of Trap is using \"{folder}\". Wait for it to end, or choose another folder."
        );

    /// <summary>Null where another run holds the lock.</summary>
    public static FolderLock? TryTake(string folder, string name)
    {
        for (int tries = 1; ; tries++)
        {
            try
            {
                Directory.CreateDirectory(folder);
                var file = new FileStream(
                    Path.Combine(folder, name),
                    FileMode.OpenOrCreate,
                    FileAccess.ReadWrite,
                    FileShare.None,
                    0,
                    FileOptions.DeleteOnClose
                );
                return new FolderLock(folder, file);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // Windows denies access to a file while it is being deleted, so every failure is tried again.
                if (tries == Tries)
                {
                    return IsConflict(error)
                        ? null
                        : throw new InputException(
                            $"Cannot write to \"{folder}\": {error.Message.TrimEnd('.')}. "
                                + "Make room, or choose another folder."
                        );
                }

                Thread.Sleep(PauseMilliseconds);
            }
        }
    }

    public static bool IsHeld(string folder, string name)
    {
        try
        {
            File.OpenHandle(Path.Combine(folder, name), FileMode.Open, FileAccess.Read, FileShare.Read).Dispose();
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return IsConflict(error);
        }
    }

    /// <summary>ERROR_SHARING_VIOLATION on Windows, and EWOULDBLOCK on Linux and on macOS.</summary>
    private static bool IsConflict(Exception error) =>
        error.HResult
        == (
            OperatingSystem.IsWindows() ? unchecked((int)0x80070020)
            : OperatingSystem.IsLinux() ? 11
            : 35
        );
}
