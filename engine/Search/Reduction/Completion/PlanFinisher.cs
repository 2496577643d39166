namespace Trap.Engine;

/// <summary>
/// The last step of every plan: it is tidied, and then checked against every row. Threads may share it.
/// </summary>
internal sealed class PlanFinisher(ObjectiveSpace space, Layout layout)
{
    public Trimmer Trimmer { get; } = new(layout.Model);

    /// <summary>Null where the values, which belong to the layout's model, are no plan.</summary>
    public Point? Finish(PlanState state)
    {
        Trimmer.Trim(state);
        new Rescheduler(layout, state).Postpone();
        Assignment plan = state.ToAssignment();

        // The layout may hold rewritten rows, and a plan must obey those that the user wrote.
        LinearModel declared = space.Model;
        PlanState check = layout.Model == declared ? state : PlanState.Of(declared, plan);
        bool isPlan = check.BrokenRows().Count == 0 && check.IsInDomain();
        return isPlan ? new Point(space.Evaluate(declared, check.Values), plan, IsPlan: true) : null;
    }
}
