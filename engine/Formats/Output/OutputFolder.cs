using System.Runtime.ExceptionServices;

namespace Trap.Engine;

/// <summary>Replaces Trap's own files in a folder, each at one stroke, and leaves every other file alone.</summary>
internal static class OutputFolder
{
    private const string DraftSuffix = ".trap-draft";

    /// <summary>Creates the folder, and refuses one in which these files could not be written.</summary>
    public static void Prepare(string folder, IEnumerable<OutputFile> files)
    {
        List<string> faults = [];
        Attempt(faults, folder, () =>
        {
            if (File.Exists(folder))
            {
                throw new InputException($"{folder} is a file. Name a folder for the results.");
            }

            Directory.CreateDirectory(folder);
            File.Create(DraftPath(folder), 1, FileOptions.DeleteOnClose).Dispose();
            RemoveAbandonedDrafts(folder);
        });
        Refuse(faults);

        foreach (OutputFile file in files)
        {
            string path = Path.Combine(folder, file.Name);
            Attempt(faults, path, () => RequireReplaceable(file, path));
        }

        Refuse(faults);
    }

    /// <summary>
    /// Drafts all files side by side, then moves them into place in order. A file without content is removed.
    /// If any draft fails, as on a full disk, the folder stays as it was. A file that cannot be replaced does not
    /// hold up the others.
    /// </summary>
    public static void Replace(string folder, IReadOnlyList<(OutputFile File, Action<Stream>? Write)> files)
    {
        List<string> faults = [];
        string[] drafts = [.. files.Select(_ => DraftPath(folder))];
        try
        {
            Attempt(faults, folder, () => Draft(folder, drafts, [.. files.Select(entry => entry.Write)]));
            Refuse(faults);
            foreach (((OutputFile file, Action<Stream>? write), string draft) in files.Zip(drafts))
            {
                string path = Path.Combine(folder, file.Name);
                Attempt(faults, path, () => Settle(file, path, write is null ? null : draft));
            }

            Refuse(faults);
        }
        finally
        {
            foreach (string draft in drafts.Where(File.Exists))
            {
                File.Delete(draft);
            }
        }
    }

    private static void Draft(string folder, string[] drafts, Action<Stream>?[] writers)
    {
        Directory.CreateDirectory(folder);
        try
        {
            Parallel.For(0, drafts.Length, i =>
            {
                if (writers[i] is { } write)
                {
                    using var stream = new FileStream(
                        drafts[i],
                        FileMode.CreateNew,
                        FileAccess.ReadWrite,
                        FileShare.None,
                        1 << 16
                    );
                    write(stream);
                }
            });
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.Flatten().InnerExceptions[0]);
        }
    }

    private static void Settle(OutputFile file, string path, string? draft)
    {
        if (draft is not null)
        {
            RequireReplaceable(file, path);
            FileSwap.MoveOver(draft, path);
        }
        else if (File.Exists(path) && IsOurs(file, path))
        {
            File.Delete(path);
        }
    }

    private static void RequireReplaceable(OutputFile file, string path)
    {
        if (Directory.Exists(path) || (File.Exists(path) && !IsOurs(file, path)))
        {
            throw new InputException(
                $"{path} was not written by Trap, or has been saved by another program since, "
                    + "so Trap leaves it alone. Move it, or choose another folder."
            );
        }
    }

    private static bool IsOurs(OutputFile file, string path)
    {
        // Asking for write access finds a file that is read-only or open in Excel.
        using var stream = new FileStream(
            path,
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.ReadWrite | FileShare.Delete
        );
        return file.IsOurs(stream);
    }

    private static string DraftPath(string folder) => Path.Combine(folder, $".{Guid.NewGuid():N}{DraftSuffix}");

    /// <summary>A killed run can leave drafts behind. Fresh ones may belong to a run that is still alive.</summary>
    private static void RemoveAbandonedDrafts(string folder)
    {
        foreach (string draft in Directory.GetFiles(folder, $".*{DraftSuffix}"))
        {
            if (File.GetLastWriteTimeUtc(draft) < DateTime.UtcNow.AddMinutes(-10))
            {
                File.Delete(draft);
            }
        }
    }

    private static void Attempt(List<string> faults, string path, Action action)
    {
        try
        {
            action();
        }
        catch (InputException error)
        {
            faults.Add(error.Message);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException || (error is ArgumentException && !IsPath(path)))
        {
            faults.Add(
                $"Cannot write to \"{path}\": {error.Message.TrimEnd('.')}. "
                    + "Close any program that has it open, make room, or choose another folder."
            );
        }
    }

    private static bool IsPath(string path) =>
        !string.IsNullOrWhiteSpace(path) && !path.Contains('\0', StringComparison.Ordinal);

    private static void Refuse(List<string> faults)
    {
        if (faults.Count > 0)
        {
            throw new InputException(string.Join('\n', faults));
        }
    }
}
