namespace Trap.Engine;

/// <summary>
/// A value below which a part's measure cannot be, whatever is decided. Each task must fit by itself, in whole pieces,
/// on as many options as it may use. The parts' linear programmes know neither limit, and without this floor they
/// would gain from a fourth machine for a job that may use three.
/// </summary>
internal sealed class MeasureFloor
{
    private const int Halvings = 40;

    // Stands for no upper bound.
    private const double Large = 1e6;

    private readonly WorkPart part;

    // By row, the room that 1 of the measure makes.
    private readonly double[] relief;

    private MeasureFloor(WorkPart part)
    {
        (this.part, relief) = (part, new double[part.RowCount]);
        part.DecisionTerms.AddTo(0, -1, relief);
    }

    /// <summary>Other work and decisions must be unable to make room, or a task alone would prove nothing.</summary>
    public static bool Applies(WorkPart part) => part is { Measures.Length: 1, Givens.Length: 0, IsMonotone: true };

    /// <summary>The floor, within the measure's own bounds.</summary>
    public static double Of(WorkPart part, double lower, double upper)
    {
        var floor = new MeasureFloor(part);
        for (int task = 0; task < part.Tasks.Length; task++)
        {
            lower = floor.Fits(task, lower) ? lower : floor.HighestUnfit(task, lower, Math.Min(upper, Large));
        }

        return lower;
    }

    private double HighestUnfit(int task, double unfit, double ceiling)
    {
        for (int step = 0; step < Halvings && unfit < ceiling; step++)
        {
            double middle = (unfit + ceiling) / 2;
            (unfit, ceiling) = Fits(task, middle) ? (unfit, middle) : (middle, ceiling);
        }

        return unfit;
    }

    private bool Fits(int task, double measure)
    {
        double needed = part.Tasks[task].Demand - Rounding.OfCount;
        List<double> rooms = [];
        for (int option = part.TaskStarts[task]; option < part.TaskStarts[task + 1]; option++)
        {
            double room = part.Options[option].IsUnserved ? 0 : PiecesThatFit(option, measure);
            if (room >= needed)
            {
                return true;
            }

            rooms.Add(room);
        }

        return rooms.OrderDescending().Take(part.Tasks[task].MostInUse).Sum() >= needed;
    }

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
