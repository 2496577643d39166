using System.Diagnostics;

namespace Trap.Engine;

/// <summary>The result folder of one case, where case.json says what was solved and how its process ended.</summary>
internal sealed class CaseFolder(string path, CasePlan plan)
{
    private const string AttemptName = "case.json";
    private const string LockName = ".trap-case-lock";

    public StudyCase Survey(Sources sources) =>
        FolderLock.IsHeld(path, LockName) ? Blank(CaseState.Running) : Read(sources.Fingerprint(plan));

    /// <summary>
    /// Solves the case in a process of its own, unless it is done or another process is at it.
    /// Whatever goes wrong costs only this case.
    /// </summary>
    public StudyCase Run(TrapProgram trap, CancellationToken stop)
    {
        try
        {
            using FolderLock? held = FolderLock.TryTake(path, LockName);
            return held is null ? Blank(CaseState.Running) : Solve(trap, stop);
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            return Blank(CaseState.Failed, error.Message);
        }
    }

    private StudyCase Solve(TrapProgram trap, CancellationToken stop)
    {
        string? sources = new Sources().Fingerprint(plan);
        if (Read(sources) is { IsDone: true } done)
        {
            return done;
        }

        // A run that is stopped without a plan would leave the result of an earlier input in place.
        if (Read(sources).State is CaseState.Waiting)
        {
            File.Delete(Path.Combine(path, ResultFolder.ResultName));
        }

        // This stays if the process is killed, so that an earlier input's result is not taken for this one's.
        StoredJson.Write(path, AttemptName, new Attempt(sources, null, null, "Its process was killed."));
        var clock = Stopwatch.StartNew();
        (int exitCode, string complaint) = trap.Run(
            ["solve", .. plan.Arguments, "--out", path],
            Path.Combine(path, "log.txt"),
            stop
        );
        string message =
            complaint.Length > 0 ? complaint
            : stop.IsCancellationRequested ? "It was interrupted."
            : $"Its process ended with exit code {exitCode}. See log.txt in {path}.";

        // An input that changed meanwhile may have been read in either state.
        string? after = new Sources().Fingerprint(plan);
        StoredJson.Write(
            path,
            AttemptName,
            new Attempt(
                after == sources ? sources : "",
                exitCode,
                Math.Round(clock.Elapsed.TotalSeconds, 2),
                HasResult(exitCode) ? "" : message
            )
        );
        return Read(after);
    }

    private static bool HasResult(int? exitCode) => exitCode is 0 or 3 or 4;

    /// <summary>For a case without a plan, the first cause and the first mend that its result gives.</summary>
    private static string MessageOf(CaseState state, string[] notes)
    {
        string[] reasons = [.. notes.Where(note => note != SolveResult.NoPlan).Select(note => note.Trim())];
        IEnumerable<string> mend = reasons.Where(note =>
            note.StartsWith(Explanation.MendOpening, StringComparison.Ordinal)
        );
        int leadIns = reasons.TakeWhile(note => note.EndsWith(':')).Count();
        return state switch
        {
            CaseState.Complete or CaseState.WithinTolerance or CaseState.Selected => "",
            CaseState.Infeasible => string.Join(' ', reasons.Take(leadIns + 1).Union(mend.Take(1))),
            _ => notes.FirstOrDefault(""),
        };
    }

    private StudyCase Blank(CaseState state, string message = "") =>
        new(path, plan.Settings) { State = state, Message = message };

    private StudyCase Read(string? sources)
    {
        try
        {
            return StoredJson.Read<Attempt>(path, AttemptName) switch
            {
                null => Blank(CaseState.Waiting),
                { } attempt when sources is not null && attempt.Sources != sources => Blank(
                    CaseState.Waiting,
                    "Its input or script has changed."
                ),
                { } attempt when !HasResult(attempt.ExitCode) => Blank(CaseState.Failed, attempt.Message),
                { } attempt => StoredJson.Read<Result>(path, "result.json") is { } result
                    ? Describe(result, attempt.Seconds)
                    : Blank(CaseState.Waiting, "Its result.json is gone."),
            };
        }
        catch (InputException error)
        {
            return Blank(CaseState.Failed, error.Message);
        }
    }

    private StudyCase Describe(Result result, double? seconds)
    {
        int nominal = result.Scenarios is [string first, ..] ? Array.IndexOf(result.Objectives, first) : -1;
        CaseState state = Enum.GetValues<CaseState>()
            .FirstOrDefault(known => Keyword.Of(known) == result.Status, CaseState.Failed);
        return Blank(state, MessageOf(state, result.Notes)) with
        {
            Seconds = seconds,
            Objectives = result.Objectives,
            Signs = [.. result.Senses.Select(sense => sense == Keyword.Of(Sense.Maximise) ? -1 : 1)],
            CostObjective =
                nominal > 0 ? nominal
                : result.Objectives.Length > 1 ? 1
                : null,
            Solutions = result.Solutions,
            DeltaDiff = result.DeltaDiff,
            Statistics = new RunStatistics
            {
                Questions = result.Statistics.Questions,
                Solves = result.Statistics.Solves,
                Searches = result.Statistics.Searches,
                Cuts = result.Statistics.Cuts,
                Phases = [.. result.Statistics.Phases.Select(phase => (phase.Key, phase.Value))],
            },
        };
    }

    private sealed record Attempt(string? Sources, int? ExitCode, double? Seconds, string Message);

    private sealed record Counts(
        int Questions,
        int Solves,
        int Searches,
        int Cuts,
        OrderedDictionary<string, double> Phases
    );

    private sealed record Result(
        string Status,
        string[] Objectives,
        string[] Senses,
        CaseSolution[] Solutions,
        string[] Notes,
        Counts Statistics,
        string[]? Scenarios = null,
        double? DeltaDiff = null
    );
}
