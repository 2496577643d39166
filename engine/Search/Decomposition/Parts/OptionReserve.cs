namespace Trap.Engine;

/// <summary>
/// Sifting for a part's linear programme. A task with dozens of options that are always open, as on idle machines,
/// starts with a few of them. The others are held back until the prices show that one of them would help.
/// </summary>
internal sealed class OptionReserve
{
    // A task keeps all its options if it has no more than this many, and else starts with half as many.
    private const int FewOptions = 4;

    // An option must save more than the perturbation of the costs could.
    private const double LeastSaving = 1e-8;

    private readonly WorkPart part;
    private readonly GubColumns columns;
    private readonly List<int>?[] held;
    private readonly double[] prices;
    private readonly bool holdsAny;

    /// <summary>
    /// Holds options back in the columns. Each task keeps those on the rows that are least loaded so far.
    /// </summary>
    public OptionReserve(Gates gates, WorkPart part, GubColumns columns)
    {
        (this.part, this.columns) = (part, columns);
        (held, prices) = (new List<int>?[part.Tasks.Length], new double[part.RowCount]);
        var loads = new double[part.RowCount];
        IEnumerable<IGrouping<int, int>> tasks = part
            .Ungated.Where(option => gates.ByOption.Indices(part.FirstOption + option).IsEmpty)
            .GroupBy(option => part.Options[option].Task);
        foreach (IGrouping<int, int> task in tasks.OrderBy(task => task.Count()))
        {
            int[] ranked = [.. task.OrderBy(option => FullestAfter(option, loads))];
            part.Shares.AddTo(ranked[0], 1, loads);
            int kept = ranked.Length <= FewOptions ? ranked.Length : FewOptions / 2;
            while (kept < ranked.Length && ranked[..kept].Sum(option => part.Options[option].MostShare) < 1)
            {
                kept++;
            }

            held[task.Key] = kept < ranked.Length ? [.. ranked[kept..]] : null;
            held[task.Key]?.ForEach(option => columns.SetUpper(option, 0));
        }

        holdsAny = held.Any(options => options is not null);
    }

    public long Work { get; private set; }

    /// <summary>Opens each task's cheapest held option where it beats one in use. False where none does.</summary>
    public bool TryRelease(List<(int Row, double Multiplier)> duals)
    {
        if (!holdsAny)
        {
            return false;
        }

        Array.Clear(prices);
        duals.ForEach(dual => prices[dual.Row] = dual.Multiplier);
        List<int> released = [];
        foreach (int option in columns.Awake)
        {
            bool isInUse = option < part.Options.Length && columns.Values[option] > 0;
            if (
                isInUse
                && held[part.Options[option].Task] is { } reserve
                && CheapestBelow(PriceOf(option), reserve) is >= 0 and int cheaper
            )
            {
                reserve.Remove(cheaper);
                released.Add(cheaper);
            }
        }

        released.ForEach(option => columns.SetUpper(option, part.Options[option].MostShare));
        return released.Count > 0;
    }

    private int CheapestBelow(double price, List<int> options)
    {
        (int best, double least) = (-1, price - LeastSaving);
        if (least <= 0 && part.IsMonotone)
        {
            return -1;
        }

        Work += 3 * options.Count;
        foreach (int option in options)
        {
            double own = PriceOf(option);
            (best, least) = own < least ? (option, own) : (best, least);
        }

        return best;
    }

    private double PriceOf(int option) => columns.Costs[option] + part.Shares.Dot(option, prices);

    private double FullestAfter(int option, double[] loads)
    {
        double fullest = double.NegativeInfinity;
        ReadOnlySpan<int> rows = part.Shares.Indices(option);
        for (int i = 0; i < rows.Length; i++)
        {
            fullest = Math.Max(fullest, loads[rows[i]] + part.Shares.Values(option)[i] - part.Limits[rows[i]]);
        }

        return fullest;
    }
}
