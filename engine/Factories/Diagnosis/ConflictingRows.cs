namespace Trap.Engine;

/// <summary>
/// Narrows an infeasible model down to rows that cannot hold together, by a deletion filter. Rows go only
/// when the rest is proven infeasible, so the set is a true conflict whenever the time runs out.
/// </summary>
internal sealed class ConflictingRows
{
    // Up to this many groups are tried one at a time; more are tried in halves, quarters and so on.
    private const int FewGroups = 8;
    private const int MostLines = 12;
    private const int LinesOfAFamily = 2;
    private const int LongestLine = 150;

    private readonly LinearModel model;
    private readonly Deadline time;

    /// <param name="model">It must be infeasible, with no variable whose bounds cross.</param>
    /// <param name="time">What the search may take.</param>
    public ConflictingRows(LinearModel model, Deadline time)
    {
        (this.model, this.time) = (model, time);
        Rows = [.. Enumerable.Range(0, model.RowCount)];
        if (model.Structure is { } structure)
        {
            // What ties the blocks together goes first, since every later solve is easier without it.
            int[] blocks = Array.ConvertAll(Rows, row => Common(structure.Block, row));
            Filter(Rows.Where(row => blocks[row] < 0), FamilyOf);
            Filter(Rows.Where(row => blocks[row] >= 0), row => -blocks[row]);
            Filter(Rows, row => -Common(structure.Period, row));
        }

        if (model.RowFamilies.Count < model.RowCount)
        {
            Filter(Rows, FamilyOf);
        }

        IsMinimal = Filter(Rows, row => -row);
    }

    public int[] Rows { get; private set; }

    /// <summary>Whether a solution was found without each one of the rows.</summary>
    public bool IsMinimal { get; }

    /// <summary>Whether the rows are so few that the description has them all.</summary>
    public bool IsShownWhole => Rows.Length <= MostLines;

    /// <summary>A sentence, and under it the rows or a sample of them.</summary>
    public string Describe()
    {
        if (Rows.Length == model.RowCount && Rows.Length > MostLines && !IsMinimal)
        {
            return "The search for conflicting rows was stopped before it had ruled any out.";
        }

        string heading =
            Rows.Length == 1
                ? "This row cannot hold, given the bounds and types of its variables:"
                : $"These {Rows.Length} rows cannot all hold, given the bounds and types of their variables. "
                    + (
                        IsMinimal
                            ? "Without any one of them the others can:"
                            : "The search was cut short, so fewer may conflict already:"
                    );

        // The small families tend to hold the rule at fault, and the large ones the model's plumbing.
        List<string> lines = [];
        int untold = 0;
        foreach (int[] family in Rows.GroupBy(FamilyOf).Select(group => group.ToArray()).OrderBy(group => group.Length))
        {
            if (lines.Count >= MostLines)
            {
                untold += family.Length;
                continue;
            }

            int shown = IsShownWhole || family.Length <= LinesOfAFamily + 1 ? family.Length : LinesOfAFamily;
            lines.AddRange(family.Take(shown).Select(Abbreviate));
            if (shown < family.Length)
            {
                lines.Add(
                    $"and {family.Length - shown} more rows of \"{Family.Holding(model.RowFamilies, family[0]).Name}\""
                );
            }
        }

        return string.Join(
            "\n  ",
            [heading, .. lines, .. untold > 0 ? [$"and {Phrases.Count(untold, "more row")}"] : Array.Empty<string>()]
        );
    }

    private int FamilyOf(int row) => Family.Holding(model.RowFamilies, row).Start;

    /// <summary>The block or period that all of a row's variables share, or -1.</summary>
    private int Common(int[] numbers, int row)
    {
        ReadOnlySpan<int> columns = model.Rows.Indices(row);
        foreach (int column in columns)
        {
            if (numbers[column] != numbers[columns[0]])
            {
                return -1;
            }
        }

        return columns.IsEmpty ? -1 : numbers[columns[0]];
    }

    /// <summary>
    /// Drops the groups that the conflict can do without, lowest key first. True if each that is left is proven needed.
    /// </summary>
    private bool Filter(IEnumerable<int> candidates, Func<int, int> key)
    {
        if (time.IsSpent)
        {
            return false;
        }

        List<int[]> groups = [.. candidates.GroupBy(key).OrderBy(group => group.Key).Select(group => group.ToArray())];
        for (int size = groups.Count; ; )
        {
            size = groups.Count <= FewGroups ? 1 : (Math.Min(size, groups.Count) + 1) / 2;
            bool isProven = true;
            List<int[]> needed = [];
            foreach (int[][] chunk in groups.Chunk(size))
            {
                if (time.IsSpent)
                {
                    return false;
                }

                HashSet<int> dropped = [.. chunk.SelectMany(group => group)];
                int[] rest = Array.FindAll(Rows, row => !dropped.Contains(row));
                Verdict verdict = Feasibility.Of(model, rest, time.Share(0.4));
                if (verdict == Verdict.HasNone)
                {
                    Rows = rest;
                }
                else
                {
                    needed.AddRange(chunk);
                    isProven &= verdict == Verdict.HasPlan;
                }
            }

            if (size == 1)
            {
                return isProven;
            }

            groups = needed;
        }
    }

    private string Abbreviate(int row)
    {
        string text = model.DescribeRow(row);
        int cut =
            text.Length <= LongestLine
                ? -1
                : Math.Max(
                    text.LastIndexOf(" + ", LongestLine - 30, StringComparison.Ordinal),
                    text.LastIndexOf(" - ", LongestLine - 30, StringComparison.Ordinal)
                );
        int relation = text.LastIndexOf(' ', text.LastIndexOf('='));
        return cut < 0 || cut > relation
            ? text
            : $"{text[..cut]} ... ({model.Rows.Indices(row).Length} terms){text[relation..]}";
    }
}
