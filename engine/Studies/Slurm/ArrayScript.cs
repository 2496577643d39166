namespace Trap.Engine;

/// <summary>The batch script of one job array, in which task i solves case i.</summary>
internal sealed record ArrayScript(string StudyFolder, TrapProgram Trap, IReadOnlyList<string> Cases)
{
    /// <summary>
    /// In sbatch's patterns %% is a per cent sign, and a backslash anywhere turns all of them off.
    /// Such a path cannot be given at all, so there the script opens its log itself.
    /// </summary>
    public string OutputPattern =>
        OpensOwnLog ? "/dev/null" : $"{Logs.Replace("%", "%%", StringComparison.Ordinal)}/%A_%a.log";

    private string Logs => Path.Combine(StudyFolder, "slurm");

    private bool OpensOwnLog => Logs.Contains('\\', StringComparison.Ordinal);

    /// <summary>Writes the script and gives its path. sbatch takes a copy, so the next array can reuse it.</summary>
    public string Save()
    {
        string path = Path.Combine(Directory.CreateDirectory(Logs).FullName, "array.sh");
        string[] lines =
        [
            "#!/bin/sh",
            .. OpensOwnLog
                ? (string[])[$"exec >{Quote(Logs)}/\"${{SLURM_ARRAY_JOB_ID}}_$SLURM_ARRAY_TASK_ID.log\" 2>&1"]
                : [],
            $"set -- {string.Join(" \\\n  ", Cases.Select(Quote))}",
            "shift \"$SLURM_ARRAY_TASK_ID\"",
            $"exec {string.Join(' ', Trap.Command.Select(Quote))} study case \"$1\" --out {Quote(StudyFolder)}",
        ];
        File.WriteAllText(path, string.Join('\n', lines) + "\n");
        return path;
    }

    /// <summary>Within single quotes, sh gives no character a meaning but the closing quote.</summary>
    private static string Quote(string text) => $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
