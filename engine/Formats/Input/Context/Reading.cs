namespace Trap.Engine;

/// <summary>What the tables of one input share while they are read.</summary>
/// <param name="options">The user's word on what the files leave open.</param>
/// <param name="warn">Takes each doubt that does not stop the reading.</param>
/// <param name="report">Takes the place and the cause of each fault.</param>
internal sealed class Reading(ReadOptions options, Action<string> warn, Action<string, string> report)
{
    public ReadOptions Options => options;

    /// <summary>The decimal mark that an earlier table proved, by its separator, as one program saved both.</summary>
    public Dictionary<char, char> DecimalMarks { get; } = [];

    /// <summary>The place of each rule that keeps rows by a header, and whether any table had that header.</summary>
    public Dictionary<string, bool> Filters { get; } = [];

    public InputAccount Account { get; } = new();

    /// <summary>A reading that tells nobody of anything, for a look at what a file holds.</summary>
    public static Reading Quiet(ReadOptions options) => new(options, _ => { }, (_, _) => { });

    public void Report(string place, string fault) => report(place, fault);

    public void Warn(string place, string doubt) => warn(Problems.Printable($"{place}: {doubt}"));
}
