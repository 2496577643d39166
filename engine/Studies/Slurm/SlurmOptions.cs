namespace Trap.Engine;

/// <summary>
/// What each case asks of a Slurm cluster. What is not given is as in the study's last submission, or else the
/// cluster's default.
/// </summary>
public sealed record SlurmOptions
{
    /// <summary>sbatch's --partition.</summary>
    public string? Partition { get; set; }

    /// <summary>sbatch's --account.</summary>
    public string? Account { get; set; }

    /// <summary>sbatch's --time, such as "30" minutes or "2:00:00".</summary>
    public string? Time { get; set; }

    /// <summary>sbatch's --mem, such as "2G".</summary>
    public string? Memory { get; set; }

    /// <summary>sbatch's --cpus-per-task.</summary>
    public int? Cpus { get; set; }

    /// <summary>The most tasks of an array to run at once.</summary>
    public int? Jobs { get; set; }

    internal SlurmOptions Over(SlurmOptions earlier) =>
        Cpus < 1 || Jobs < 1
            ? throw new InputException("The numbers of CPUs and of jobs must be 1 or more.")
            : new()
            {
                Partition = Partition ?? earlier.Partition,
                Account = Account ?? earlier.Account,
                Time = Time ?? earlier.Time,
                Memory = Memory ?? earlier.Memory,
                Cpus = Cpus ?? earlier.Cpus,
                Jobs = Jobs ?? earlier.Jobs,
            };

    internal IEnumerable<string> Arguments() =>
        new (string Name, object? Value)[]
        {
            ("partition", Partition),
            ("account", Account),
            ("time", Time),
            ("mem", Memory),
            ("cpus-per-task", Cpus),
        }
            .Where(option => option.Value is not (null or ""))
            .Select(option => $"--{option.Name}={option.Value}");
}
