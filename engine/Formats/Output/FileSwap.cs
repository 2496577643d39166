namespace Trap.Engine;

/// <summary>Puts a draft in a file's place. Whatever fails, one of the two is left under that name.</summary>
internal static class FileSwap
{
    /// <summary>
    /// On Windows a move fails while any program has the old file open. File.Replace gets past one that shares the
    /// file, but leaves a moment with no file at all, so it is the second choice.
    /// </summary>
    public static void MoveOver(string draft, string path)
    {
        try
        {
            File.Move(draft, path, overwrite: true);
        }
        catch (Exception error) when (IsRefusal(error) && OperatingSystem.IsWindows() && File.Exists(path))
        {
            Replace(draft, path, backup => File.Replace(draft, path, backup, ignoreMetadataErrors: true));
        }
    }

    /// <summary>
    /// Windows' ReplaceFile can fail after it has taken the old file away (errors 1176 and 1177). Given the path of a
    /// backup, it keeps the old file there.
    /// </summary>
    public static void Replace(string draft, string path, Action<string> replaceWithBackup)
    {
        string backup = $"{path}.{Guid.NewGuid():N}.old";
        try
        {
            replaceWithBackup(backup);
        }
        catch (Exception error) when (IsRefusal(error) && !File.Exists(path))
        {
            if (!Succeeds(() => File.Move(draft, path)))
            {
                File.Move(backup, path);
                throw;
            }
        }

        _ = Succeeds(() => File.Delete(backup));
    }

    private static bool IsRefusal(Exception error) => error is IOException or UnauthorizedAccessException;

    private static bool Succeeds(Action step)
    {
        try
        {
            step();
            return true;
        }
        catch (Exception error) when (IsRefusal(error))
        {
            return false;
        }
    }
}
