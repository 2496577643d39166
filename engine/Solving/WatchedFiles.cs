using System.Collections.Concurrent;

namespace Trap.Engine;

/// <summary>
/// The files and folders that a run depends on, each as it was when the run first came to it. They are polled, since
/// notifications differ between systems, miss network drives, and come in bursts where a program saves by renaming.
/// </summary>
/// <param name="resultFolder">The files that a run writes there are no reason for another run.</param>
internal sealed class WatchedFiles(string resultFolder)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(40);

    private readonly ConcurrentDictionary<string, string> stamps = [];

    private readonly HashSet<string> results =
    [
        .. ResultFolder.Files.Select(file => Path.GetFullPath(Path.Combine(resultFolder, file.Name))),
    ];

    /// <summary>Adds a file, which need not exist, or a folder's list of tables.</summary>
    public void Add(string path)
    {
        if (path.Length > 0 && Path.GetFullPath(path) is var full && !results.Contains(full))
        {
            stamps.GetOrAdd(full, StampOf);
        }
    }

    /// <summary>The names of what has changed, once it has come to rest; none where the wait was stopped.</summary>
    public string[] WaitForChange(CancellationToken stop)
    {
        (string Path, string Stamp)[] before = [];
        while (!stop.WaitHandle.WaitOne(Poll))
        {
            (string Path, string Stamp)[] changed =
            [
                .. from known in stamps
                let stamp = StampOf(known.Key)
                where stamp != known.Value
                orderby known.Key
                select (known.Key, stamp),
            ];
            if (changed.Length > 0 && changed.SequenceEqual(before))
            {
                return Array.ConvertAll(changed, entry => SolveJob.NameOf(entry.Path));
            }

            before = changed;
        }

        return [];
    }

    private string StampOf(string path)
    {
        try
        {
            if (Directory.Exists(path))
            {
                IEnumerable<string> names = InputFiles.In(path).Select(entry => entry.Label);
                return string.Join('/', names.Where(name => !results.Contains(Path.Combine(path, name))));
            }

            var named = new FileInfo(path);
            FileSystemInfo file = named.LinkTarget is null ? named : named.ResolveLinkTarget(returnFinalTarget: true)!;
            return file is FileInfo { Exists: true } found
                ? $"{found.Length} {found.LastWriteTimeUtc.Ticks}"
                : "absent";
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "out of reach";
        }
    }
}
