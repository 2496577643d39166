namespace Trap.Engine;

/// <summary>The cases of the study in a folder, as study.json lists them. docs/studies.md describes the file.</summary>
internal sealed record Manifest(string Folder, IReadOnlyList<CasePlan> Cases)
{
    private const string FileName = "study.json";

    public static Manifest Load(string folder)
    {
        Stored stored = StoredJson.Read<Stored>(folder, FileName)
            ?? throw new InputException(
                $"There is no study in \"{folder}\". Name the inputs of a new one, or the folder of an earlier one."
            );
        return stored.Cases.All(plan =>
            plan is { Name.Length: > 0, Arguments.Count: > 0 }
            && plan.Name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-')
        )
            ? new Manifest(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)), stored.Cases)
            : throw new InputException(
                $"{Path.Combine(folder, FileName)} is damaged: a case lacks a plain name or its arguments. "
                    + "Declare the study again."
            );
    }

    /// <summary>
    /// Replaces the list. The folders of cases that are no longer on it stay, in case they come back.
    /// </summary>
    public static Manifest Save(string folder, IReadOnlyList<CasePlan> cases)
    {
        // Reading refuses a file of a newer format.
        _ = StoredJson.Read<Stored>(folder, FileName);
        StoredJson.Write(folder, FileName, new Stored(cases));
        return Load(folder);
    }

    public CaseFolder Open(CasePlan plan) => new(Path.Combine(Folder, "cases", plan.Name), plan);

    /// <summary>Each case as its folder shows it.</summary>
    public StudyCase[] Survey()
    {
        var sources = new Sources();
        return [.. Cases.Select(plan => Open(plan).Survey(sources))];
    }

    private sealed record Stored(IReadOnlyList<CasePlan> Cases);
}
