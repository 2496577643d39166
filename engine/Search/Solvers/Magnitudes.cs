namespace Trap.Engine;

/// <summary>How large the numbers of a problem are.</summary>
/// <param name="Number">The largest coefficient or limit.</param>
/// <param name="Quantity">The largest value that a variable could need to weigh in one of the model's rows.</param>
internal readonly record struct Magnitudes(double Number, double Quantity)
{
    /// <summary>The rounding of a sum this large is a thousandth of the solver's tolerance.</summary>
    public const double SmallNumber = 1e4;

    // SCIP's cuts remove feasible points at quantities of 10⁴, and this keeps well clear of that.
    private const double SmallQuantityWithCuts = 100;

    /// <summary>Whether the problem can go to the solver as it stands.</summary>
    public bool AreSmall(bool withCuts) =>
        Number <= SmallNumber && Quantity <= (withCuts ? SmallQuantityWithCuts : SmallNumber);

    public static Magnitudes Of(MipProblem problem)
    {
        (double number, double quantity) = Of(problem.Model);
        foreach (LinearForm row in problem.ExtraRows.Append(problem.Objective))
        {
            number = Math.Max(number, Math.Max(Largest(row.Coefficients), Largest(row.Lower, row.Upper)));
        }

        return new Magnitudes(number, quantity);
    }

    /// <summary>Those of a model's rows.</summary>
    public static Magnitudes Of(LinearModel model)
    {
        (double number, double quantity) = (0, 1);
        for (int row = 0; row < model.RowCount; row++)
        {
            ReadOnlySpan<int> columns = model.Rows.Indices(row);
            ReadOnlySpan<double> coefficients = model.Rows.Values(row);
            double size = Math.Max(Largest(coefficients), Largest(model.RowLower[row], model.RowUpper[row]));
            number = Math.Max(number, size);
            for (int i = 0; i < columns.Length; i++)
            {
                double reach = Math.Max(model.Upper[columns[i]], -model.Lower[columns[i]]);
                quantity = Math.Max(quantity, Math.Min(reach, size / Math.Abs(coefficients[i])));
            }
        }

        return new Magnitudes(number, quantity);
    }

    /// <summary>The largest finite size among some numbers; 0 where there is none.</summary>
    public static double Largest(params ReadOnlySpan<double> numbers)
    {
        double largest = 0;
        foreach (double number in numbers)
        {
            largest = double.IsFinite(number) ? Math.Max(largest, Math.Abs(number)) : largest;
        }

        return largest;
    }
}
