namespace Trap.Engine;

/// <summary>
/// Finds how far the limits of a model's own families must give way to allow a plan. This is elastic programming
/// (Chinneck, Feasibility and Infeasibility in Optimization, 2008), with one elastic variable for a whole family, as
/// one budget stands behind all of its rows.
/// </summary>
internal sealed class LeastChange(LinearModel model)
{
    // Each family takes a solve of its own, and a model file has as many families as rows.
    private const int MostFamilies = 12;
    private const int MostMends = 3;
    private const int MostRowsNamed = 3;

    /// <summary>
    /// The families that a variant adds to the standard model or changes in it. A further set of work is neither.
    /// </summary>
    public static IEnumerable<Family> OwnFamilies(LinearModel model, LinearModel standard)
    {
        bool IsFurtherWork(Family own) =>
            model.VariableFamilies.Any(amounts =>
                amounts.Name.Split(' ', 2) is [PlanVariables.Pieces, string work]
                && standard.RowFamilies.Any(known => own.Name == PlanVariables.Under(known.Name, work))
            );
        bool IsAlike(int row, int knownRow) =>
            model.RowLower[row] == standard.RowLower[knownRow]
            && model.RowUpper[row] == standard.RowUpper[knownRow]
            && model.Rows.Values(row).SequenceEqual(standard.Rows.Values(knownRow));
        bool IsCopyOf(Family own, Family known) =>
            (own.Name, own.Count) == (known.Name, known.Count)
            && Enumerable.Range(0, own.Count).All(i => IsAlike(own.Start + i, known.Start + i));
        return model.RowFamilies.Where(own =>
            !IsFurtherWork(own) && !standard.RowFamilies.Any(known => IsCopyOf(own, known))
        );
    }

    /// <summary>
    /// A change to each family that is enough by itself, or else one to several. None where the time runs out first.
    /// </summary>
    public List<(string Text, bool IsLeast)> Of(IEnumerable<Family> candidates, Deadline time)
    {
        // The small families tend to hold the rule at fault, and the large ones the model's plumbing.
        Family[] families = [.. candidates.Where(family => family.Count > 0).OrderBy(family => family.Count)];
        List<(string, bool)> mends = [];
        if (families.Length > MostFamilies)
        {
            return mends;
        }

        foreach (Family family in families.TakeWhile(_ => mends.Count < MostMends))
        {
            if (Ease([family], families.Length == 1 ? time : time.Share(0.5)) is { } mend)
            {
                mends.Add(mend);
            }
        }

        if (mends.Count == 0 && families.Length > 1 && Ease(families, time) is { } joint)
        {
            mends.Add(joint);
        }

        return mends;
    }

    private (string Text, bool IsLeast)? Ease(Family[] families, Deadline time)
    {
        if (time.IsSpent)
        {
            return null;
        }

        LinearModel elastic = Elastic(families);
        SolveResult result = time.Spend(stop => Optimiser.Solve(elastic, new SolveOptions(), stop));
        if (result.Solutions is not [Solution best, ..])
        {
            return null;
        }

        var plan = new PlanState(model);
        foreach (int column in best.Assignment.Columns.Where(column => column < model.VariableCount))
        {
            plan.Set(column, best[column]);
        }

        string[] changes =
        [
            .. plan.BrokenRows()
                .GroupBy(row => Family.Holding(model.RowFamilies, row))
                .Select(broken => Describe(broken.Key, [.. broken], broken.Max(plan.Violation))),
        ];
        return changes.Length == 0 ? null : (string.Join(", and ", changes), result.Status == Status.Complete);
    }

    private string Describe(Family family, int[] broken, double step)
    {
        int[] rows = [.. Enumerable.Range(family.Start, family.Count)];
        (double lower, double upper) = (model.RowLower[family.Start], model.RowUpper[family.Start]);
        bool hasOneLimit =
            (double.IsInfinity(lower) || double.IsInfinity(upper))
            && Array.TrueForAll(rows, row => model.RowLower[row] == lower && model.RowUpper[row] == upper);
        string change =
            !hasOneLimit ? $"eased by {Numbers.Show(step)}"
            : double.IsFinite(upper) ? $"raised from {Numbers.Show(upper)} to {Numbers.Show(upper + step)}"
            : $"lowered from {Numbers.Show(lower)} to {Numbers.Show(lower - step)}";
        string place =
            broken.Length < rows.Length && broken.Length <= MostRowsNamed
                ? $" in {Phrases.List([.. broken.Select(model.RowName)], MostRowsNamed)}"
                : "";
        return $"the limit of \"{family.Name}\" {change}{place}";
    }

    /// <summary>The model with a variable for each family that widens all its rows. Their sum is minimised.</summary>
    private LinearModel Elastic(Family[] families)
    {
        var rows = new RowBuffer();
        void Copy(int row, int column, double coefficient, double lower, double upper)
        {
            for (int i = 0; i < model.Rows.Indices(row).Length; i++)
            {
                rows.Add(model.Rows.Indices(row)[i], model.Rows.Values(row)[i]);
            }

            if (column >= 0)
            {
                rows.Add(column, coefficient);
            }

            rows.EndRow(lower, upper);
        }

        int[] eases = [.. Enumerable.Range(model.VariableCount, families.Length)];
        foreach (Family family in model.RowFamilies)
        {
            int ease = Array.IndexOf(families, family) is >= 0 and int place ? eases[place] : -1;
            foreach (int row in Enumerable.Range(family.Start, family.Count))
            {
                (double lower, double upper) = (model.RowLower[row], model.RowUpper[row]);
                if (ease < 0)
                {
                    Copy(row, ease, 0, lower, upper);
                }

                if (ease >= 0 && double.IsFinite(upper))
                {
                    Copy(row, ease, -1, double.NegativeInfinity, upper);
                }

                if (ease >= 0 && double.IsFinite(lower))
                {
                    Copy(row, ease, 1, lower, double.PositiveInfinity);
                }
            }
        }

        T[] With<T>(T[] known, T added) => [.. known, .. Enumerable.Repeat(added, eases.Length)];
        return new LinearModel(rows.ToMatrix())
        {
            Lower = With(model.Lower, 0),
            Upper = With(model.Upper, double.PositiveInfinity),
            IsInteger = With(model.IsInteger, false),
            RowLower = [.. rows.Lower],
            RowUpper = [.. rows.Upper],
            Objectives = [new Objective("change", Sense.Minimise, isScenario: false, 0, eases, With([], 1.0))],
            VariableFamilies = [.. model.VariableFamilies, new Family("ease", eases[0], eases.Length, i => [i])],
            RowFamilies = [new Family("row", 0, rows.Count, row => [row])],
            Structure = model.Structure is { } known
                ? new Structure(
                    With(known.Block, -1),
                    With(known.Alternative, -1),
                    With(known.Period, -1),
                    With(known.Role, Role.Decision)
                )
                : null,
        };
    }
}
