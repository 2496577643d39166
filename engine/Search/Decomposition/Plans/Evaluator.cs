namespace Trap.Engine;

/// <summary>Whole decisions with their values when pieces can be split. It is no plan yet.</summary>
/// <param name="Choice">The decisions that bear on the work, such as qualifications.</param>
/// <param name="Decisions">Those with all that follows from them, such as the measures.</param>
/// <param name="Values">By objective.</param>
/// <param name="Shortfall">How far the work is from fitting, and the decisions from their rows.</param>
/// <param name="Goal">What each part minimised.</param>
internal sealed record Draft(Assignment Choice, Assignment Decisions, double[] Values, double Shortfall, PartGoal Goal)
{
    public bool IsFeasible => Shortfall <= Subproblems.Violation;
}

/// <summary>
/// Values a choice of decisions by the parts' linear programmes, and remembers each part by what is open to it.
/// </summary>
internal sealed class Evaluator
{
    private const int MostRemembered = 300_000;

    private readonly WorkModel model;
    private readonly Subproblems parts;
    private readonly Dictionary<ulong, PartValue> remembered = [];
    private readonly HashSet<int> givens;

    // For each part, the last solution that left its measures at their least, and the gated options that it used.
    private readonly (PartValue Value, int[] Used)?[] calm;

    public Evaluator(Subproblems parts)
    {
        (this.parts, model) = (parts, parts.Model);
        (State, Point) = (new PlanState(model.Decisions.Model), new DecisionPoint(model));
        Repair = new RowRepair(model.Decisions.Model, decision => model.Decisions.Costs.Sum(costs => costs[decision]));
        calm = new (PartValue, int[])?[model.Parts.Count];
        givens = [.. model.Parts.SelectMany(part => part.Givens)];
    }

    /// <summary>The decisions of the last choice that was loaded, with their rows.</summary>
    public PlanState State { get; }

    /// <summary>The same with their gates.</summary>
    public DecisionPoint Point { get; }

    public RowRepair Repair { get; }

    public long Work { get; private set; }

    public bool BearsOnWork(int decision) =>
        !model.Gates.ByDecision.Indices(decision).IsEmpty || givens.Contains(decision);

    /// <summary>Sets the <see cref="State"/> to a choice, and all other decisions to their least.</summary>
    public void Load(Assignment choice)
    {
        State.Clear();
        LinearModel bounds = model.Decisions.Model;
        foreach (int decision in bounds.VariablesExcludingZero)
        {
            State.Set(decision, bounds.Lower[decision] > 0 ? bounds.Lower[decision] : bounds.Upper[decision]);
        }

        for (int i = 0; i < choice.Columns.Length; i++)
        {
            State.Set(choice.Columns[i], choice.Values[i]);
        }
    }

    /// <summary>
    /// Values the decisions in the <see cref="State"/>, after raising those that their rows call for.
    /// </summary>
    public Draft Evaluate(PartGoal goal)
    {
        Repair.Mend(State);
        Point.Load(State.ToAssignment());
        int[] chosen = [.. Point.Support.Where(BearsOnWork)];
        var choice = new Assignment(chosen, Array.ConvertAll(chosen, decision => Point[decision]));
        Work += 3000 + (100 * chosen.Length) + (10 * chosen.Length * model.Parts.Count);

        double shortfall = 0;
        foreach (WorkPart part in model.Parts)
        {
            PartValue value = ValueOf(part, goal);
            shortfall += value.Shortfall;
            for (int line = 0; line < part.Measures.Length; line++)
            {
                State.Set(part.Measures[line], Math.Max(State[part.Measures[line]], value.Measures[line]));
            }

            for (int i = 0; i < part.Costs.Length; i++)
            {
                State.Set(part.Costs[i].Total, value.Totals[i]);
            }
        }

        shortfall += Repair.Mend(State).Sum(row => Repair.ShortfallOf(State, row));
        Assignment decisions = State.ToAssignment();
        return new Draft(choice, decisions, model.Decisions.ValuesOf(decisions), shortfall, goal);
    }

    /// <summary>Whether the last choice is known to leave a part's measures at their least.</summary>
    public bool IsCalm(WorkPart part) =>
        calm[part.Number] is (_, int[] used) && Array.TrueForAll(used, option => Point.IsOpen(part, option));

    private PartValue ValueOf(WorkPart part, PartGoal goal)
    {
        if (IsCalm(part))
        {
            return calm[part.Number]!.Value.Value;
        }

        ulong key = KeyOf(part, goal);
        if (remembered.TryGetValue(key, out PartValue? known))
        {
            return known;
        }

        if (remembered.Count == MostRemembered)
        {
            remembered.Clear();
        }

        PartLp lp = parts.Programmes[part.Number];
        lp.Dive(Point, goal);
        var value = new PartValue(lp.Measures.ToArray(), lp.Totals, lp.Shortfall);
        bool isAtFloor = part.Measures.All(measure => value.Measures[0] <= model.Decisions.Model.Lower[measure]);
        if (part.IsMinimax && isAtFloor && value.Shortfall == 0)
        {
            bool IsGatedAndUsed(int option) =>
                option < part.Options.Length
                && lp.Shares[option] > 0
                && !model.Gates.ByOption.Indices(part.FirstOption + option).IsEmpty;
            calm[part.Number] = (value, [.. lp.Awake.ToArray().Where(IsGatedAndUsed)]);
        }

        return remembered[key] = value;
    }

    /// <summary>A hash stands for the open options. A collision could only mislead the search, never a proof.</summary>
    private ulong KeyOf(WorkPart part, PartGoal goal)
    {
        static ulong Hash(int number, double value) =>
            Jitter.Hash(Jitter.Hash((ulong)number) ^ BitConverter.DoubleToUInt64Bits(value));

        ulong key = Hash(~part.Number, goal.Weights.Sum());
        foreach (int option in Point.TouchedIn(part))
        {
            key += Hash(option, Math.Min(1, Point.Gate(part, option)));
        }

        foreach (int given in part.Givens)
        {
            key += Hash(int.MaxValue - given, Point[given]);
        }

        return key;
    }

    private sealed record PartValue(double[] Measures, double[] Totals, double Shortfall);
}
