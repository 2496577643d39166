namespace Trap.Engine;

/// <summary>
/// The linear relaxation of the decisions and all parts together, on the decisions and options that have entered so
/// far. Where the work has costs, a Benders cut of a whole part overstates what a qualification gains. Here each option
/// has its own row with its gate, as in the strong formulation of facility location.
/// </summary>
internal sealed class JointLp : IDisposable
{
    // A value this close to a whole number counts as whole.
    private const double Integrality = 1e-6;

    private readonly WorkModel model;
    private readonly LinearModel decisions;
    private readonly GrowingLp lp;
    private readonly Penalties penalties;

    // By part, where its rows and its tasks' rows begin.
    private readonly (int Rows, int Tasks)[] starts;

    // The programme's numbers, by those of the work model.
    private readonly Dictionary<int, int> columnOfDecision = [];
    private readonly Dictionary<int, int> linkOfOption = [];

    // By option: whether it has entered, and whether the decisions that have could open it.
    private readonly bool[] hasOption;
    private readonly bool[] canOpen;

    /// <param name="model">The model.</param>
    /// <param name="axes">The objectives that may get limits.</param>
    /// <param name="stop">Ends a solve with an exception.</param>
    public JointLp(WorkModel model, int[] axes, CancellationToken stop)
    {
        (this.model, decisions, lp) = (model, model.Decisions.Model, new GrowingLp(stop));
        hasOption = new bool[model.Gates.Constants.Length];
        canOpen = Array.ConvertAll(model.Gates.Constants, constant => constant > 0);
        penalties = new Penalties(lp);
        Rows = new JointRows(model, lp, penalties, columnOfDecision);
        Objectives = new JointObjectives(model, lp, axes);
        starts = [.. model.Parts.Select(AddRowsOf)];
        Array.ForEach(decisions.RowsExcludingZero, Rows.AddOwn);
        Array.ForEach(
            [.. model.Parts.SelectMany(part => part.Measures), .. decisions.VariablesExcludingZero],
            AddDecision
        );
    }

    /// <summary>The decisions that have entered.</summary>
    public IEnumerable<int> Decisions => columnOfDecision.Keys;

    public JointObjectives Objectives { get; }

    public JointRows Rows { get; }

    public long Work => lp.Work;

    /// <summary>Whether the last solution does without penalties.</summary>
    public bool Fits => penalties.AreNone;

    private double[] Weights => [.. Enumerable.Range(0, model.Decisions.Costs.Length).Select(Objectives.WeightOf)];

    public bool Holds(int decision) => columnOfDecision.ContainsKey(decision) || IsTotal(decision);

    /// <summary>Whether an option has not entered yet, though the programme's decisions could open it.</summary>
    public bool Lacks(WorkPart part, int option) =>
        canOpen[part.FirstOption + option] && !hasOption[part.FirstOption + option] && !part.Options[option].IsUnserved;

    /// <summary>The last solution's decisions, with whole values where they are nearly so.</summary>
    public JointSolution Solution()
    {
        int[] chosen = [.. Decisions.Where(decision => ValueOf(decision) != 0).Order()];
        return new JointSolution(new Assignment(chosen, Array.ConvertAll(chosen, ValueOf)), Weights, lp.Objective);
    }

    public void Bound(int decision, double lower, double upper) =>
        lp.SetBounds(columnOfDecision[decision], lower, upper);

    /// <inheritdoc cref="GrowingLp.TrySolve"/>
    public bool TrySolve(bool wasFeasible) => lp.TrySolve(wasFeasible);

    /// <summary>The last solution's multipliers.</summary>
    public JointPrices Prices()
    {
        double[] weights = Weights;
        BendersCut CutOf(WorkPart part) =>
            new(
                model,
                part,
                [.. Enumerable.Range(starts[part.Number].Rows, part.RowCount).Select(lp.PriceOf)],
                Array.ConvertAll(part.Costs, cost => weights[cost.Objective] * cost.Scale),
                lp.Duals.AsSpan(starts[part.Number].Tasks, part.Tasks.Length).ToArray()
            );

        return new JointPrices(weights, [.. model.Parts.Select(CutOf)], Rows.Priced);
    }

    /// <summary>A decision enters with its other timings, of which a plan needs at most one.</summary>
    public void AddDecision(int decision)
    {
        if (Holds(decision))
        {
            return;
        }

        int[] members = model.Timings.SetOf[decision] is >= 0 and int set ? model.Timings.Sets[set] : [decision];
        Array.ForEach(members, AddColumnOf);
        Rows.Admit(members);
        if (members.Length > 1)
        {
            int atMostOne = lp.AddRow(double.NegativeInfinity, 1);
            Array.ForEach(members, member => lp.SetEntry(atMostOne, columnOfDecision[member], 1));
        }
    }

    public void AddOption(WorkPart part, int option)
    {
        WorkOption own = part.Options[option];
        int number = part.FirstOption + option;
        ReadOnlySpan<int> keys = model.Gates.ByOption.Indices(number);
        double most = own.MostShare * model.Gates.Constants[number];
        int column = lp.AddColumn(0, keys.IsEmpty && most < 1 ? most : double.PositiveInfinity);
        hasOption[number] = true;
        lp.SetEntry(starts[part.Number].Tasks + own.Task, column, 1);
        SetEntries(starts[part.Number].Rows, column, part.Shares, option);
        Array.ForEach(part.Costs, cost => Objectives.Add(cost.Objective, column, cost.Scale * cost.Shares[option]));
        if (keys.IsEmpty)
        {
            return;
        }

        int link = linkOfOption[number] = lp.AddRow(double.NegativeInfinity, most);
        lp.SetEntry(link, column, 1);
        for (int i = 0; i < keys.Length; i++)
        {
            if (columnOfDecision.TryGetValue(keys[i], out int key))
            {
                lp.SetEntry(link, key, -own.MostShare * model.Gates.ByOption.Values(number)[i]);
            }
        }
    }

    public void Dispose() => lp.Dispose();

    /// <summary>The options carry their costs themselves here, so the parts' totals are not needed.</summary>
    private bool IsTotal(int decision) => decision >= model.Decisions.Origins.Length;

    /// <summary>A decision that has entered since the last solve is 0.</summary>
    private double ValueOf(int decision)
    {
        double value = lp.Values.ElementAtOrDefault(columnOfDecision[decision]);
        bool isWhole = decisions.IsInteger[decision] && Math.Abs(value - Math.Round(value)) <= Integrality;
        return isWhole ? Math.Round(value) : value;
    }

    private (int Rows, int Tasks) AddRowsOf(WorkPart part)
    {
        (int first, int overflow) = (lp.RowCount, penalties.AddColumn());
        foreach (double limit in part.Limits)
        {
            lp.SetEntry(lp.AddRow(double.NegativeInfinity, limit), overflow, -1);
        }

        foreach (WorkTask _ in part.Tasks)
        {
            lp.SetEntry(lp.AddRow(1, 1), penalties.AddColumn(), 1);
        }

        return (first, first + part.RowCount);
    }

    private void AddColumnOf(int decision)
    {
        int column = columnOfDecision[decision] = lp.AddColumn(decisions.Lower[decision], decisions.Upper[decision]);
        foreach ((int objective, double[] costs) in model.Decisions.Costs.Index())
        {
            Objectives.Add(objective, column, costs[decision]);
        }

        foreach (WorkPart part in model.Parts)
        {
            if (Array.IndexOf([.. part.Measures, .. part.Givens], decision) is >= 0 and int line)
            {
                SetEntries(starts[part.Number].Rows, column, part.DecisionTerms, line);
            }
        }

        ReadOnlySpan<int> options = model.Gates.ByDecision.Indices(decision);
        for (int i = 0; i < options.Length; i++)
        {
            canOpen[options[i]] = true;
            if (linkOfOption.TryGetValue(options[i], out int link))
            {
                WorkPart part = model.Parts[model.Gates.PartOf[options[i]]];
                double share = part.Options[options[i] - part.FirstOption].MostShare;
                lp.SetEntry(link, column, -share * model.Gates.ByDecision.Values(decision)[i]);
            }
        }
    }

    private void SetEntries(int firstRow, int column, SparseMatrix matrix, int line)
    {
        for (int i = 0; i < matrix.Indices(line).Length; i++)
        {
            lp.SetEntry(firstRow + matrix.Indices(line)[i], column, matrix.Values(line)[i]);
        }
    }
}

/// <summary>The multipliers of a <see cref="JointLp"/>.</summary>
/// <param name="Weights">By objective.</param>
/// <param name="Parts">By part, the prices of its rows and tasks.</param>
/// <param name="Rows">The rows on the decisions alone that have a price.</param>
internal sealed record JointPrices(double[] Weights, BendersCut[] Parts, (MasterRow Row, double Price)[] Rows);

/// <summary>A solution of a <see cref="JointLp"/>, without its work.</summary>
/// <param name="Decisions">With the measures.</param>
/// <param name="Weights">By objective, as in its prices.</param>
/// <param name="Objective">What the programme minimises.</param>
internal sealed record JointSolution(Assignment Decisions, double[] Weights, double Objective);
