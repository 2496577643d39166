using System.Globalization;

namespace Trap.Engine;

/// <summary>
/// A grid of runs over inputs, variants and settings, kept in one folder. Each method gives a new study.
/// </summary>
/// <param name="Folder">Where the cases and the summary go.</param>
public sealed record Study(string Folder)
{
    internal IReadOnlyList<StudyAxis> Axes { get; private init; } = [];

    private string? TrapPath { get; init; }

    /// <summary>Solves each of these folders, workbooks, GKN instances or .mop files.</summary>
    public Study Inputs(IEnumerable<string> paths) => Along(new StudyAxis(StudyAxis.Input, [.. paths]));

    /// <summary>Solves with each of these published variants or .fsx scripts.</summary>
    public Study Models(IEnumerable<string> names) => Vary(StudyAxis.Model, names);

    /// <summary>Tries each value of an option of trap solve, such as "tau", "changes" or "demand-factor".</summary>
    public Study Vary<T>(string option, IEnumerable<T> values) =>
        Along(new StudyAxis($"--{option.TrimStart('-')}", Spell(values)));

    /// <summary>Tries each value of a variant's own option.</summary>
    public Study Set<T>(string name, IEnumerable<T> values) => Along(new StudyAxis(name, Spell(values), IsOwn: true));

    /// <summary>Tries each value of an option that only these of the study's variants have.</summary>
    public Study Set<T>(string name, IEnumerable<T> values, IEnumerable<string> models) =>
        Along(new StudyAxis(name, Spell(values), IsOwn: true, [.. models]));

    /// <summary>Gives every case an option that takes no value, such as "no-reduction".</summary>
    public Study Flag(string option) => Along(new StudyAxis($"--{option.TrimStart('-')}", [null]));

    /// <summary>Runs this trap or trap.dll, instead of the checkout's or the installed one.</summary>
    public Study Using(string trap) => this with { TrapPath = trap };

    /// <summary>
    /// Runs the cases that are not done, as many at once as the machine holds, and writes the summary.
    /// </summary>
    public StudyResult Run() => Run(new StudyOptions());

    /// <summary>
    /// Runs the cases that are not done, and writes the summary. A study without a grid goes on with the one in its
    /// folder.
    /// </summary>
    public StudyResult Run(StudyOptions options, CancellationToken cancellation = default)
    {
        using FolderLock held = Lock();
        LocalRun.Run(Declare(), new Lazy<TrapProgram>(() => TrapProgram.Find(TrapPath)), options, cancellation);
        return Collect();
    }

    /// <summary>
    /// Submits to Slurm every case that is neither done nor in its queue. Repeating it resubmits what failed.
    /// </summary>
    public StudyResult Submit(SlurmOptions options) => Submit(options, SlurmCluster.Installed);

    /// <summary>How far each case in the folder has come.</summary>
    public StudyResult Status() => Status(SlurmCluster.Installed);

    /// <summary>Writes the summary of the cases in the folder, as far as they have come.</summary>
    public StudyResult Collect()
    {
        StudyResult result = Status();
        StudySummary.Write(result);
        return result;
    }

    internal StudyResult Submit(SlurmOptions options, SlurmCluster cluster)
    {
        using IDisposable held = Lock();
        Manifest manifest = Declare();
        Submission.Load(manifest.Folder).Submit(manifest, TrapProgram.Find(TrapPath), options, cluster);
        return Status(cluster);
    }

    internal StudyResult Status(SlurmCluster cluster)
    {
        Manifest manifest = Manifest.Load(Folder);
        return Submission.Load(manifest.Folder).Survey(manifest, cluster);
    }

    /// <summary>Values as the command line spells them, in every culture.</summary>
    private static string[] Spell<T>(IEnumerable<T> values) =>
        [
            .. values.Select(value =>
                value is Enum choice ? Keyword.Of(choice) : Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""
            ),
        ];

    private Study Along(StudyAxis axis) =>
        axis.Values.Count == 0 ? throw new InputException($"{axis.Key} has no value. Give one or more.")
        : axis.Key == "--out"
            ? throw new InputException("--out cannot be varied. Each case gets a folder within the study's.")
        : Axes.Any(other => other.Key == axis.Key)
            ? throw new InputException($"{axis.Key} is given twice. Give all its values at once.")
        : this with { Axes = [.. Axes, axis] };

    /// <summary>A grid that is refused, or a folder without a study, leaves nothing behind.</summary>
    private FolderLock Lock()
    {
        _ = Axes.Count == 0 ? Manifest.Load(Folder).Cases : Grid.Cases(Axes, Folder);
        StudySummary.Prepare(Folder);
        return FolderLock.Take(Folder, ".trap-study-lock");
    }

    private Manifest Declare() =>
        Axes.Count == 0 ? Manifest.Load(Folder) : Manifest.Save(Folder, Grid.Cases(Axes, Folder));
}

/// <summary>How a study runs on this machine.</summary>
public sealed record StudyOptions
{
    /// <summary>
    /// The most cases to run at once; by default one for each core, as far as there are 1.5 GB for each.
    /// </summary>
    public int? Jobs { get; set; }

    /// <summary>
    /// Receives a line as each case starts and ends, from any thread; by default they go to standard error.
    /// </summary>
    public Action<string> Progress { get; set; } = Console.Error.WriteLine;
}
