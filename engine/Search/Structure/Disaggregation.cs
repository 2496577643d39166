namespace Trap.Engine;

/// <summary>
/// Rewrites big-M rows such as x ≤ M·Σz, or Σs ≤ M·Σz over the periods, into the form s ≤ Σz that the other rules know.
/// It is sound because such a row allows no work while every z is 0, and a switch without work can be turned off at
/// no loss. So the new rows remove no values, and every plan that obeys them obeys the old ones.
/// </summary>
internal sealed class Disaggregation(Layout layout)
{
    private readonly LinearModel model = layout.Model;

    /// <summary>
    /// The layout of the rewritten model, which has the same variables; without such rows, the same one.
    /// </summary>
    public Layout Apply()
    {
        Dictionary<int, BigM> found = [];
        for (int row = 0; row < model.RowCount; row++)
        {
            if (Read(row) is { } bigM)
            {
                found[row] = bigM;
            }
        }

        return found.Count == 0 ? layout : new Layout(Rewrite(found), layout.Structure);
    }

    /// <summary>Null unless the row holds one alternative's work at 0 while some binary decisions are all 0.</summary>
    private BigM? Read(int row)
    {
        if (!IsCandidate(row))
        {
            return null;
        }

        var form = new UpperForm(layout, row);
        int head = form.Columns[form.Head];
        (List<int> switches, List<int> openers) = ([], []);
        (double mostWork, double leastOpening) = (0, double.PositiveInfinity);
        for (int i = 0; i < form.Columns.Length; i++)
        {
            int column = form.Columns[i];
            if (form.Coefficient(i) < 0)
            {
                openers.Add(column);
                leastOpening = Math.Min(leastOpening, -form.Coefficient(i));
            }
            else if (layout.ShareAlternative(column, head) && SwitchOf(column) is (int on, double most))
            {
                switches.Add(on);
                mostWork += form.Coefficient(i) * most;
            }
            else
            {
                return null;
            }
        }

        return new BigM([.. switches.Distinct()], [.. openers], IsImplied: mostWork <= leastOpening);
    }

    /// <summary>
    /// Whether a row says that work is at most a sum of binary decisions, in another way than s ≤ Σz.
    /// </summary>
    private bool IsCandidate(int row)
    {
        if (!layout.HasOneLimit(row) || (model.RowUpper[row] != 0 && model.RowLower[row] != 0))
        {
            return false;
        }

        ReadOnlySpan<int> columns = model.Rows.Indices(row);
        ReadOnlySpan<double> coefficients = model.Rows.Values(row);
        (int amounts, int switches, int decisions) = (0, 0, 0);
        for (int i = 0; i < columns.Length; i++)
        {
            Role role = layout.Structure.Role[columns[i]];
            bool opens = layout.Rewards(row, coefficients[i]);
            if (opens != (role == Role.Decision) || (opens && !layout.IsBinary(columns[i])))
            {
                return false;
            }

            amounts += role == Role.Amount ? 1 : 0;
            switches += role == Role.Switch ? 1 : 0;
            decisions += opens ? 1 : 0;
        }

        return decisions > 0 && (amounts > 0 || switches > 1);
    }

    /// <summary>A switch that can be off just when this variable is 0, and the most that the variable can be.</summary>
    private (int Switch, double Most)? SwitchOf(int column)
    {
        if (layout.Structure.Role[column] == Role.Switch)
        {
            return layout.IsBinary(column) ? (column, 1) : null;
        }

        foreach (int row in model.Columns.Indices(column))
        {
            if (model.Lower[column] == 0 && LinkOf(column, row) is (int on, double bound) && ServesOnly(on, column))
            {
                return (on, Math.Min(bound, layout.MostWork(layout.SubblockOf(column))));
            }
        }

        return null;
    }

    private (int Switch, double Bound)? LinkOf(int amount, int row)
    {
        if (model.Rows.Indices(row).Length != 2 || !layout.HasOneLimit(row))
        {
            return null;
        }

        var form = new UpperForm(layout, row);
        bool isLink = form.Kind == LocalRow.Link && form.Columns[form.Head] == amount;
        return isLink ? (form.Columns[1 - form.Head], form.LinkBound) : null;
    }

    /// <summary>Whether nothing but the links of one amount gains from a switch.</summary>
    private bool ServesOnly(int on, int amount)
    {
        ReadOnlySpan<int> rows = model.Columns.Indices(on);
        for (int i = 0; i < rows.Length; i++)
        {
            if (layout.Rewards(rows[i], model.Columns.Values(on)[i]) && LinkOf(amount, rows[i]) is null)
            {
                return false;
            }
        }

        return Array.TrueForAll(layout.Costs, costs => costs[on] >= 0);
    }

    /// <summary>A row that the new ones imply gives its place to the first of them. The rest go to the end.</summary>
    private LinearModel Rewrite(Dictionary<int, BigM> found)
    {
        var rows = new RowBuffer();
        for (int row = 0; row < model.RowCount; row++)
        {
            if (found.GetValueOrDefault(row) is { IsImplied: true } bigM)
            {
                AddImplication(rows, bigM.Switches[0], bigM.Openers);
            }
            else
            {
                rows.Copy(model, row);
            }
        }

        List<Family> families = [.. model.RowFamilies];
        foreach (IGrouping<string, int> family in found.Keys.Order().GroupBy(layout.FamilyOfRow))
        {
            int start = rows.Count;
            foreach (BigM bigM in family.Select(row => found[row]))
            {
                Array.ForEach(bigM.Switches[(bigM.IsImplied ? 1 : 0)..], on => AddImplication(rows, on, bigM.Openers));
            }

            families.Add(new Family(family.Key, start, rows.Count - start, _ => []));
        }

        return new LinearModel(model, rows) { RowFamilies = families };
    }

    private static void AddImplication(RowBuffer rows, int on, int[] openers)
    {
        foreach (int opener in openers)
        {
            rows.Add(opener, 1);
        }

        rows.Add(on, -1);
        rows.EndRow(0, double.PositiveInfinity);
    }

    /// <param name="Switches">Those of the work that the row limits.</param>
    /// <param name="Openers">The decisions, one of which the work needs.</param>
    /// <param name="IsImplied">Whether any one of them admits all the work, so that the row says no more.</param>
    private sealed record BigM(int[] Switches, int[] Openers, bool IsImplied);
}
