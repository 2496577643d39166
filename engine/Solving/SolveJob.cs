namespace Trap.Engine;

/// <summary>
/// The one entry point for a solve, which the command, scripts and studies share. It owns the clock, the lock on the
/// result folder, the journal in it, and the explanation of a model that has no plan.
/// </summary>
/// <param name="inputName">The input's file or folder name, without its path.</param>
/// <param name="modelName">The variant's name.</param>
/// <param name="options">What to compute.</param>
internal sealed class SolveJob(string inputName, string modelName, SolveOptions options)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(50);

    // Reading and building cannot be interrupted, so after a stop they get this long to finish.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    /// <summary>Takes the result's files and the journal; null for a run that only gives its result back.</summary>
    public string? ResultFolderPath { get; set; }

    /// <summary>Runs from the moment that the job is made, unless the caller has one that began earlier.</summary>
    public RunClock Clock { get; set; } = new();

    /// <summary>What the last run of a watch has left for this one; null outside a watch.</summary>
    public Carryover? Carryover { get; set; }

    /// <summary>Loads the model, solves it and writes the result.</summary>
    public Run Run(Func<LoadedModel> load, CancellationToken interrupt) =>
        Finish(LoadInTime(load, interrupt), interrupt);

    /// <summary>Leaves the result of a run that was stopped before it could begin to load its model.</summary>
    public Run Abandon() => Finish(null, CancellationToken.None);

    /// <summary>The name by which a result knows a file or a folder.</summary>
    public static string NameOf(string path) =>
        Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));

    /// <summary>Null where the run was stopped first.</summary>
    private LoadedModel? LoadInTime(Func<LoadedModel> load, CancellationToken interrupt)
    {
        Task<LoadedModel> loading = Task.Factory.StartNew(
            load,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        bool isLoaded = false;
        while (!isLoaded && !interrupt.IsCancellationRequested && Clock.SecondsUntil(options.TimeLimit) > 0)
        {
            isLoaded = Task.WaitAny([loading], Poll) >= 0;
        }

        return Task.WaitAny([loading], Grace) >= 0 ? loading.GetAwaiter().GetResult() : null;
    }

    private Run Finish(LoadedModel? loaded, CancellationToken interrupt)
    {
        if (ResultFolderPath is not null)
        {
            ResultFolder.Prepare(ResultFolderPath);
        }

        string? folderPath = ResultFolderPath ?? options.JournalFolder;
        using FolderLock? folder = folderPath is null ? null : FolderLock.Take(folderPath);
        ResultWriter? writer = ResultFolderPath is null ? null : new ResultWriter(folder!);
        var context = new RunContext(Clock, folder, interrupt)
        {
            OnInterimResult = writer is null ? null : interim => writer.WriteInterim(Describe(loaded!, interim)),
            Carryover = Carryover,
        };
        Run run = loaded is null
            ? new Run(SolveResult.BeforeStart(options), null, inputName, modelName, [])
            : Perform(loaded, context);
        return writer?.WriteFinal(run with { Interrupt = interrupt }) ?? run;
    }

    private Run Perform(LoadedModel loaded, RunContext context)
    {
        if (loaded is not { Plan: { } plan, Factory: { } factory })
        {
            SolveResult result = Solve(loaded, context);
            Carryover?.Keep(result);
            return Describe(loaded, result) with { Shortfall = ShortfallOf(loaded, result, context) };
        }

        Evaluation evaluation = Evaluation.Of(plan, loaded.Model, factory, options, context);
        return Describe(loaded, evaluation.Result) with
        {
            Evaluation = evaluation,
            Shortfall = ShortfallOf(loaded, evaluation.Result, context),
        };
    }

    private Shortfall? ShortfallOf(LoadedModel loaded, SolveResult result, RunContext context)
    {
        bool lacksRoom = result.Status == Status.Infeasible && !result.Notes.Contains(Explanation.StandardHasPlan);
        if (!lacksRoom || loaded is not { Factory: { } factory, Standard: { } models })
        {
            return null;
        }

        options.Progress?.Invoke("seeking what can still be made");
        return ShortfallSearch.Of(factory, models, loaded.Plan?.Qualifications, Explanation.TimeFor(options, context));
    }

    private SolveResult Solve(LoadedModel loaded, RunContext context)
    {
        (LinearModel model, Factory? factory, FactoryModels? standard) = loaded;
        SolveOptions given = options with { Tolerance = options.Tolerance ?? factory?.Tolerance };
        given.Progress?.Invoke($"solving the model (variables: {model.VariableCount}, rows: {model.RowCount})");
        SolveResult Search() => loaded.Part?.Solve(model, given, context) ?? Optimiser.Solve(model, given, context);
        if (factory is null || standard is null)
        {
            SolveResult plain = Search();
            Explanation.AddTo(plain, time => Explanation.OfRows(model, time), context);
            return plain;
        }

        SolveResult result = Explanation.Refute(model, factory, standard, given, context) ?? Search();
        Explanation.AddTo(result, time => Explanation.OfFactory(model, factory, standard, time), context);
        return result;
    }

    private Run Describe(LoadedModel loaded, SolveResult result)
    {
        result.Statistics.Phases = [.. loaded.Phases, .. result.Statistics.Phases];
        result.Notes = [.. result.Notes, .. loaded.Notes];
        return new Run(result, loaded.Factory, inputName, modelName, loaded.Settings) { Changes = loaded.Changes };
    }
}
