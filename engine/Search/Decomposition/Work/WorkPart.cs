namespace Trap.Engine;

/// <summary>
/// Tasks and the shared rows that they compete for. Once the decisions are fixed, no part affects another.
/// In TRAP a part is one period of a group of machines. An option is one way to do a task: an amount with its switch.
/// Each row is scaled so that its measure, such as n, has the coefficient -1.
/// </summary>
internal sealed class WorkPart
{
    /// <summary>Stands for the upper bound of a measure that has none, where a finite one is needed.</summary>
    public const double LargestMeasure = 1e6;

    public required int Number { get; init; }

    /// <summary>The number that its first option has among the options of all parts.</summary>
    public required int FirstOption { get; init; }

    /// <summary>Where each task's options begin, and where the last one's end.</summary>
    public required int[] TaskStarts { get; init; }

    public required WorkTask[] Tasks { get; init; }

    public required WorkOption[] Options { get; init; }

    /// <summary>The options that are open to some degree while all decisions are 0.</summary>
    public required int[] Ungated { get; init; }

    public required double[] Limits { get; init; }

    /// <summary>By option, what each piece adds to the rows.</summary>
    public required SparseMatrix PerPiece { get; init; }

    /// <summary>By option, what being in use adds to the rows.</summary>
    public required SparseMatrix Once { get; init; }

    /// <summary>
    /// By option, what the task's whole demand adds to the rows when pieces can be split. A share of the demand is
    /// charged that share of <see cref="Once"/> at least, so this is a relaxation.
    /// </summary>
    public required SparseMatrix Shares { get; init; }

    /// <summary>The continuous decisions that only make room in its rows, such as n.</summary>
    public required int[] Measures { get; init; }

    /// <summary>The other decisions in its rows, such as an extra shift.</summary>
    public required int[] Givens { get; init; }

    /// <summary>A line of the rows' coefficients for each measure, and then for each given decision.</summary>
    public required SparseMatrix DecisionTerms { get; init; }

    /// <summary>The objectives that count its work.</summary>
    public required WorkCost[] Costs { get; init; }

    /// <summary>Whether no option has a negative entry or cost, so that no price is negative.</summary>
    public required bool IsMonotone { get; init; }

    /// <summary>Whether an objective counts its options in use, so that splitting a task costs something.</summary>
    public required bool ChargesUse { get; init; }

    public int RowCount => Limits.Length;

    /// <summary>
    /// Whether all that the decisions change is which options are open, and all that counts is one measure.
    /// </summary>
    public bool IsMinimax => Measures.Length <= 1 && Givens.Length == 0 && Costs.Length == 0;

    /// <summary>A task's options, without the stand-in for work that goes unserved.</summary>
    public IEnumerable<int> OptionsOf(int task) =>
        Enumerable
            .Range(TaskStarts[task], TaskStarts[task + 1] - TaskStarts[task])
            .Where(option => !Options[option].IsUnserved);

    /// <summary>The price of an option for its task's whole demand.</summary>
    public double PriceOf(int option, ReadOnlySpan<double> rowPrices, ReadOnlySpan<double> costWeights)
    {
        double price = Shares.Dot(option, rowPrices);
        for (int i = 0; i < Costs.Length; i++)
        {
            price += costWeights[i] * Costs[i].Shares[option];
        }

        return price;
    }
}

/// <summary>One block's demand in one period.</summary>
/// <param name="Demand">The pieces that it needs.</param>
/// <param name="MostInUse">The most options that it may use.</param>
/// <param name="MayExceed">Whether more pieces than that are allowed.</param>
internal readonly record struct WorkTask(double Demand, int MostInUse, bool MayExceed);

/// <summary>One way to do a task.</summary>
/// <param name="Task">Its task's number within the part.</param>
/// <param name="Amount">The model's variable; -1 for the stand-in that takes what no open option can.</param>
/// <param name="Switch">The model's variable, or -1.</param>
/// <param name="Most">The most pieces.</param>
/// <param name="Lot">The fewest pieces, unless there are none.</param>
/// <param name="MostShare">The largest share of the demand.</param>
/// <param name="IsInteger">Whether its pieces are whole.</param>
/// <param name="Yield">The pieces that 1 of the model's variable makes.</param>
internal readonly record struct WorkOption(
    int Task,
    int Amount,
    int Switch,
    double Most,
    double Lot,
    double MostShare,
    bool IsInteger,
    double Yield = 1
)
{
    public bool IsUnserved => Amount < 0;
}

/// <summary>What an objective counts of a part's work.</summary>
/// <param name="Objective">The objective's number.</param>
/// <param name="Total">The decision that stands for the sum in the master.</param>
/// <param name="Scale">What 1 of that decision is worth in the objective.</param>
/// <param name="Shares">By option, the cost of the task's whole demand, in units of the total.</param>
internal sealed record WorkCost(int Objective, int Total, double Scale, double[] Shares);
