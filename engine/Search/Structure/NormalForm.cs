namespace Trap.Engine;

/// <summary>
/// A model in the one spelling that the readers of its structure know. Every rewrite keeps the plans and their values,
/// and the numbers of all variables and rows. A model that needs none is not copied.
/// </summary>
internal sealed class NormalForm
{
    // A variable in more rows than this stays, since putting its sum into each of them would swell the matrix.
    private const int MostUses = 8;

    private readonly LinearModel declared;
    private readonly Structure structure;

    // Each variable that was substituted, with the row that defines it.
    private readonly List<(int Column, int Row)> definitions = [];
    private LinearModel model;

    public NormalForm(LinearModel declared, Structure structure)
    {
        (this.declared, this.structure, model) = (declared, structure, declared);
        Task transposing = Task.Run(() => declared.Columns);
        DropRedundant();
        List<int> workRows = RowsOfAmounts();
        transposing.Wait();
        MergeSides(workRows);
        while (TrySubstitute(workRows))
        {
            DropRedundant();
            MergeSides(workRows = RowsOfAmounts());
        }

        Rescale();
        Layout = new Disaggregation(new Layout(model, structure)).Apply();
    }

    public Layout Layout { get; }

    /// <summary>Gives the substituted variables their values, in a state of the declared model.</summary>
    public void Restore(PlanState state)
    {
        foreach ((int column, int row) in definitions)
        {
            double value = state[column] - (state.Activity(row) / CoefficientOf(declared, row, column));
            state.SetSolved(column, value);
        }
    }

    private static double CoefficientOf(LinearModel model, int row, int column) =>
        model.Rows.Values(row)[model.Rows.Indices(row).IndexOf(column)];

    private static (double Lower, double Upper) Scaled(double lower, double upper, double factor) =>
        factor > 0 ? (Times(lower, factor), Times(upper, factor)) : (Times(upper, factor), Times(lower, factor));

    /// <summary>A row that was divided by its demand gets that very number back.</summary>
    private static double Times(double value, double factor) =>
        Math.Abs(factor) == 1 ? (value * factor) + 0.0 : Rounding.Snap(value * factor, Math.Abs(value * factor));

    private bool IsWork(int column) => structure.Role[column] != Role.Decision;

    /// <summary>Empties rows such as z ≥ 0, which only repeat a domain but seem to reward their variables.</summary>
    private void DropRedundant()
    {
        if (!Enumerable.Range(0, model.RowCount).Any(HoldsBySigns))
        {
            return;
        }

        Rewrite(
            (row, written) =>
            {
                if (HoldsBySigns(row))
                {
                    return (double.NegativeInfinity, double.PositiveInfinity);
                }

                written.AddLine(model.Rows, row);
                return (model.RowLower[row], model.RowUpper[row]);
            }
        );
    }

    /// <summary>Whether a row holds at 0, and each of its variables can only move it away from its one limit.</summary>
    private bool HoldsBySigns(int row)
    {
        ReadOnlySpan<int> columns = model.Rows.Indices(row);
        ReadOnlySpan<double> coefficients = model.Rows.Values(row);
        for (int i = 0; i < columns.Length; i++)
        {
            double limitAhead = coefficients[i] > 0 ? model.RowUpper[row] : model.RowLower[row];
            if (double.IsFinite(limitAhead) || model.Lower[columns[i]] < 0)
            {
                return false;
            }
        }

        return !columns.IsEmpty && model.RowLower[row] <= 0 && model.RowUpper[row] >= 0;
    }

    /// <summary>The rows that hold an amount, less the links like (2b), which are most of them.</summary>
    private List<int> RowsOfAmounts()
    {
        List<int> rows = [];
        for (int row = 0; row < model.RowCount; row++)
        {
            ReadOnlySpan<int> columns = model.Rows.Indices(row);
            (bool hasAmount, bool hasSwitch) = (false, false);
            foreach (int column in columns)
            {
                hasAmount |= structure.Role[column] == Role.Amount;
                hasSwitch |= structure.Role[column] == Role.Switch;
            }

            if (hasAmount && !(hasSwitch && columns.Length == 2))
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    /// <summary>Rows on the same sum become one, with the limits of both. The later one is left empty.</summary>
    private void MergeSides(List<int> rows)
    {
        Dictionary<(int Length, long Sum), int> firstOfShape = [];
        Dictionary<int, (double Lower, double Upper)> limits = [];
        HashSet<int> emptied = [];
        foreach (int row in rows)
        {
            long sum = 0;
            foreach (int column in model.Rows.Indices(row))
            {
                sum += (long)Jitter.Hash((ulong)column);
            }

            (int, long) shape = (model.Rows.Indices(row).Length, sum);
            if (!firstOfShape.TryAdd(shape, row) && RatioOf(firstOfShape[shape], row) is { } factor)
            {
                int first = firstOfShape[shape];
                (double lower, double upper) = limits.GetValueOrDefault(
                    first,
                    (model.RowLower[first], model.RowUpper[first])
                );
                (double least, double most) = Scaled(model.RowLower[row], model.RowUpper[row], factor);
                limits[first] = (Math.Max(lower, least), Math.Min(upper, most));
                emptied.Add(row);
            }
        }

        if (emptied.Count > 0)
        {
            Rewrite(
                (row, written) =>
                {
                    written.AddLine(model.Rows, row, emptied.Contains(row) ? 0 : 1);
                    return emptied.Contains(row)
                        ? (double.NegativeInfinity, double.PositiveInfinity)
                        : limits.GetValueOrDefault(row, (model.RowLower[row], model.RowUpper[row]));
                }
            );
        }
    }

    /// <summary>What turns one row's terms into another's; null where they are not in proportion.</summary>
    private double? RatioOf(int target, int row)
    {
        Dictionary<int, double> terms = model
            .Rows.Indices(row)
            .ToArray()
            .Zip(model.Rows.Values(row).ToArray())
            .ToDictionary();
        ReadOnlySpan<int> columns = model.Rows.Indices(target);
        ReadOnlySpan<double> coefficients = model.Rows.Values(target);
        double factor = coefficients[0] / terms.GetValueOrDefault(columns[0]);
        for (int i = 0; i < columns.Length; i++)
        {
            double miss = (factor * terms.GetValueOrDefault(columns[i])) - coefficients[i];
            if (!(Math.Abs(miss) <= Rounding.OfQuotient * Math.Abs(coefficients[i])))
            {
                return null;
            }
        }

        return factor;
    }

    /// <summary>
    /// Puts the sum that a variable names, such as a machine's load, in its place. The defining row keeps its bounds.
    /// </summary>
    private bool TrySubstitute(List<int> rows)
    {
        Dictionary<int, int> rowOf = [];
        foreach (int row in rows)
        {
            if (DefinedBy(row) is { } column && rowOf.TryAdd(column, row))
            {
                definitions.Add((column, row));
            }
        }

        if (rowOf.Count == 0)
        {
            return false;
        }

        void AddTerm(RowBuffer written, int column, double coefficient)
        {
            written.Add(column, coefficient);
            if (rowOf.TryGetValue(column, out int definition))
            {
                AddDefinition(written, definition, column, coefficient);
            }
        }

        Objective Substituted(Objective objective)
        {
            var written = new RowBuffer();
            foreach ((int column, double coefficient) in objective.Columns.Zip(objective.Coefficients))
            {
                AddTerm(written, column, coefficient);
            }

            written.EndRow(0, 0);
            SparseMatrix terms = written.ToMatrix();
            return objective.With(terms.Indices(0).ToArray(), terms.Values(0).ToArray());
        }

        Dictionary<int, int> definedIn = rowOf.ToDictionary(entry => entry.Value, entry => entry.Key);
        Objective[] objectives = [.. model.Objectives.Select(Substituted)];
        Rewrite(
            (row, written) =>
            {
                if (definedIn.TryGetValue(row, out int defined))
                {
                    return KeepBounds(written, row, defined);
                }

                for (int i = 0; i < model.Rows.Indices(row).Length; i++)
                {
                    AddTerm(written, model.Rows.Indices(row)[i], model.Rows.Values(row)[i]);
                }

                return (model.RowLower[row], model.RowUpper[row]);
            }
        );
        model = new LinearModel(model, objectives);
        return true;
    }

    /// <summary>The one variable, if any, that an equation sets to a sum of work with positive weights.</summary>
    private int? DefinedBy(int row)
    {
        if (model.RowLower[row] != 0 || model.RowUpper[row] != 0)
        {
            return null;
        }

        int[] columns = model.Rows.Indices(row).ToArray();
        if (Array.FindAll(columns, column => !IsWork(column)) is not [int defined])
        {
            return null;
        }

        double own = CoefficientOf(model, row, defined);
        bool IsFit(int column, double coefficient)
        {
            bool keepsItWhole = model.IsInteger[column] && double.IsInteger(coefficient / own);
            return coefficient / own < 0 && model.Lower[column] >= 0 && (keepsItWhole || !model.IsInteger[defined]);
        }

        bool isSum = columns
            .Zip(model.Rows.Values(row).ToArray())
            .All(term => term.First == defined || IsFit(term.First, term.Second));
        bool isName = isSum && model.Columns.Indices(defined).Length <= MostUses;
        return isName && !CarriesWork(defined, Array.FindAll(columns, IsWork)) ? defined : null;
    }

    /// <summary>
    /// Whether a variable takes one block's work to another period, as stock does. Its rows are demands.
    /// </summary>
    private bool CarriesWork(int defined, int[] work)
    {
        bool IsInPlace(int column) =>
            !IsWork(column)
            || (structure.Block[column], structure.Period[column])
                == (structure.Block[work[0]], structure.Period[work[0]]);
        bool StaysInPlace(int row) => Array.TrueForAll(model.Rows.Indices(row).ToArray(), IsInPlace);
        return work.Length > 0
            && structure.Alternative[defined] < 0
            && Array.TrueForAll(work, IsInPlace)
            && !Array.TrueForAll(model.Columns.Indices(defined).ToArray(), StaysInPlace);
    }

    /// <summary>Adds the multiple of a variable's definition that cancels a term on it.</summary>
    private void AddDefinition(RowBuffer written, int definition, int column, double coefficient)
    {
        double factor = -coefficient / CoefficientOf(model, definition, column);
        ReadOnlySpan<int> columns = model.Rows.Indices(definition);
        for (int i = 0; i < columns.Length; i++)
        {
            written.Add(
                columns[i],
                columns[i] == column ? -coefficient : Times(model.Rows.Values(definition)[i], factor)
            );
        }
    }

    /// <summary>The sum is never negative, so a variable from 0 up leaves an empty row.</summary>
    private (double Lower, double Upper) KeepBounds(RowBuffer written, int row, int defined)
    {
        double lower = model.Lower[defined] > 0 ? model.Lower[defined] : double.NegativeInfinity;
        if (double.IsFinite(lower) || double.IsFinite(model.Upper[defined]))
        {
            written.Add(defined, 1);
            AddDefinition(written, row, defined, 1);
        }

        return (lower, model.Upper[defined]);
    }

    private void Rescale()
    {
        if (Enumerable.Range(0, model.RowCount).All(row => FactorOf(row) == 1))
        {
            return;
        }

        Rewrite(
            (row, written) =>
            {
                double factor = FactorOf(row);
                for (int i = 0; i < model.Rows.Indices(row).Length; i++)
                {
                    written.Add(model.Rows.Indices(row)[i], Times(model.Rows.Values(row)[i], factor));
                }

                return Scaled(model.RowLower[row], model.RowUpper[row], factor);
            }
        );
    }

    /// <summary>
    /// A row is led by its amounts, or without any by its switches, or else by its decisions. Their coefficients are
    /// made positive, and within one block 1 where they are all alike. A gate like (2e) may face either way.
    /// </summary>
    private double FactorOf(int row)
    {
        ReadOnlySpan<int> columns = model.Rows.Indices(row);
        ReadOnlySpan<double> coefficients = model.Rows.Values(row);
        (Role lead, bool isOneBlock, bool hasDecision) = (Role.Decision, true, false);
        foreach (int column in columns)
        {
            lead = lead == Role.Amount || !IsWork(column) ? lead : structure.Role[column];
            isOneBlock &= structure.Block[column] == structure.Block[columns[0]];
            hasDecision |= !IsWork(column);
        }

        (double least, double most) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int i = 0; i < columns.Length; i++)
        {
            if (structure.Role[columns[i]] == lead)
            {
                (least, most) = (Math.Min(least, coefficients[i]), Math.Max(most, coefficients[i]));
            }
        }

        bool isGate = lead == Role.Switch && hasDecision;
        double sign = most < 0 && !columns.IsEmpty && !isGate ? -1 : 1;
        bool areAlike = lead != Role.Decision && (isOneBlock || isGate) && least == most;
        return areAlike ? sign / Math.Abs(most) : sign;
    }

    /// <param name="write">Adds a row's new terms, and gives its limits.</param>
    private void Rewrite(Func<int, RowBuffer, (double Lower, double Upper)> write)
    {
        var written = new RowBuffer();
        for (int row = 0; row < model.RowCount; row++)
        {
            (double lower, double upper) = write(row, written);
            written.EndRow(lower, upper);
        }

        model = new LinearModel(model, written);
    }
}
