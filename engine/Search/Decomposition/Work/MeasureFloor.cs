namespace Trap.Engine;

/// <summary>
/// A value below which a part's measure cannot be while just some options are open. Each task must fit by itself, in
/// whole pieces, on as many options as it may use. The parts' linear programmes know neither limit, and without this
/// floor they would gain from a fourth machine for a job that may use three.
/// </summary>
internal sealed class MeasureFloor
{
    private const int Halvings = 40;

    private readonly WorkPart part;
    private readonly Predicate<int> isOpen;

    // By row, the room that 1 of the measure makes.
    private readonly double[] relief;

    public MeasureFloor(WorkPart part, Predicate<int> isOpen)
    {
        (this.part, this.isOpen, relief) = (part, isOpen, new double[part.RowCount]);
        part.DecisionTerms.AddTo(0, -1, relief);
    }

    /// <summary>Other work and decisions must be unable to make room, or a task alone would prove nothing.</summary>
    public static bool Applies(WorkPart part) => part is { Measures.Length: 1, Givens.Length: 0, IsMonotone: true };

    /// <summary>The floor whatever is decided, within the measure's own bounds.</summary>
    public static double Of(WorkPart part, double lower, double upper)
    {
        var floor = new MeasureFloor(part, _ => true);
        for (int task = 0; task < part.Tasks.Length; task++)
        {
            lower = floor.Fits(task, lower) ? lower : floor.HighestUnfit(task, lower, upper);
        }

        return lower;
    }

    /// <summary>Bisects between a measure at which a task does not fit and the measure's upper bound.</summary>
    public double HighestUnfit(int task, double unfit, double upper)
    {
        double ceiling = Math.Min(upper, WorkPart.LargestMeasure);
        for (int step = 0; step < Halvings && unfit < ceiling; step++)
        {
            double middle = (unfit + ceiling) / 2;
            (unfit, ceiling) = Fits(task, middle) ? (unfit, middle) : (middle, ceiling);
        }

        return unfit;
    }

    public bool Fits(int task, double measure)
    {
        double needed = part.Tasks[task].Demand - Rounding.OfCount;
        return RoomsOf(task, measure).Any(room => room >= needed) || LargestRooms(task, measure).Sum() >= needed;
    }

    /// <summary>The closed options of which a task could make use for more pieces than fit now.</summary>
    public IEnumerable<int> Roomier(int task, double measure)
    {
        double[] largest = LargestRooms(task, measure);
        double displaced = largest.Length > 0 && largest.Length == part.Tasks[task].MostInUse ? largest[^1] : 0;
        return part.OptionsOf(task).Where(option => !isOpen(option) && PiecesThatFit(option, measure) > displaced);
    }

    private IEnumerable<double> RoomsOf(int task, double measure) =>
        part.OptionsOf(task).Where(isOpen.Invoke).Select(option => PiecesThatFit(option, measure));

    private double[] LargestRooms(int task, double measure) =>
        [.. RoomsOf(task, measure).OrderDescending().Take(part.Tasks[task].MostInUse)];

    private double PiecesThatFit(int option, double measure)
    {
        WorkOption own = part.Options[option];
        double pieces = own.Most;
        ReadOnlySpan<int> rows = part.Shares.Indices(option);
        for (int i = 0; i < rows.Length; i++)
        {
            double perPiece = part.Shares.Values(option)[i] / part.Tasks[own.Task].Demand;
            double room = part.Limits[rows[i]] + (relief[rows[i]] * measure);
            pieces = perPiece > 0 ? Math.Min(pieces, Math.Max(0, room) / perPiece) : pieces;
        }

        return own.IsInteger ? Rounding.Floor(pieces) : pieces;
    }
}
