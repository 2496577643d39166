namespace Trap.Engine;

/// <summary>
/// How decisions open options. An option's gate is a constant plus a sum of decisions. In every plan it is 0 or more,
/// and 1 or more where the option is in use. In TRAP it is the number of a route's qualifications so far (2e).
/// </summary>
internal sealed class Gates
{
    public Gates(
        LinearModel model,
        RowSurvey survey,
        IReadOnlyList<WorkPart> parts,
        int[] decisionOf,
        int decisionCount
    )
    {
        int optionCount = parts.Sum(part => part.Options.Length);
        (Constants, IsWhole, PartOf) = (new double[optionCount], new bool[optionCount], new int[optionCount]);
        var lines = new RowBuffer();
        foreach (WorkPart part in parts)
        {
            foreach (WorkOption own in part.Options)
            {
                int option = lines.Count;
                RowSide gate = own.IsUnserved ? default : survey.Gates[own.Amount];
                PartOf[option] = part.Number;
                IsWhole[option] = gate.Sign != 0 && survey.IsWhole(gate);
                double unit = gate.Sign == 0 || IsWhole[option] ? 1 : survey.CoefficientsOf(gate, own.Amount).Once;
                Constants[option] = gate.Sign == 0 ? 1 : gate.Limit / unit;
                ReadOnlySpan<int> columns = gate.Sign == 0 ? [] : model.Rows.Indices(gate.Row);
                for (int i = 0; i < columns.Length; i++)
                {
                    if (decisionOf[columns[i]] >= 0)
                    {
                        lines.Add(
                            decisionOf[columns[i]],
                            IsWhole[option] ? 1 : -gate.Sign * model.Rows.Values(gate.Row)[i] / unit
                        );
                    }
                }

                lines.EndRow(0, 0);
            }
        }

        ByOption = lines.ToMatrix();
        ByDecision = ByOption.Transpose(decisionCount);
    }

    /// <summary>A line of decisions for each option of all parts.</summary>
    public SparseMatrix ByOption { get; }

    /// <summary>A line of options for each decision, in rising order.</summary>
    public SparseMatrix ByDecision { get; }

    public double[] Constants { get; }

    /// <summary>Whether the gate is a plain sum of binary decisions.</summary>
    public bool[] IsWhole { get; }

    public int[] PartOf { get; }

    /// <summary>Adds a multiple of an option's gate, without its constant, to some terms by decision.</summary>
    public void AddTo(int option, double factor, Dictionary<int, double> terms)
    {
        ReadOnlySpan<int> decisions = ByOption.Indices(option);
        for (int i = 0; i < decisions.Length; i++)
        {
            terms[decisions[i]] = terms.GetValueOrDefault(decisions[i]) + (factor * ByOption.Values(option)[i]);
        }
    }
}
