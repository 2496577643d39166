namespace Trap.Engine;

/// <summary>
/// The last step of every plan that is not the solver's own: it is tidied, checked against every row and polished.
/// Threads may share it.
/// </summary>
/// <param name="space">The model as it was declared.</param>
/// <param name="form">Null for a model without blocks.</param>
/// <param name="mip">Polishes.</param>
internal sealed class PlanFinisher(ObjectiveSpace space, NormalForm? form, IMipSolver mip)
{
    private readonly Polisher polisher = new(space, mip);

    /// <summary>The model whose states it takes.</summary>
    public LinearModel Model { get; } = form?.Layout.Model ?? space.Model;

    public Trimmer Trimmer { get; } = new(form?.Layout.Model ?? space.Model);

    /// <summary>Null where the values are no plan.</summary>
    public Point? Finish(PlanState state)
    {
        Trimmer.Trim(state);
        if (form is not null)
        {
            new Rescheduler(form.Layout, state).Postpone();
        }

        // A plan must obey the rows as the user wrote them.
        if (Model != space.Model)
        {
            state = PlanState.Of(space.Model, state.ToAssignment());
            form!.Restore(state);
        }

        return state.IsPlan()
            ? polisher.Polish(new Point(space.Evaluate(space.Model, state.Values), state.ToAssignment(), IsPlan: true))
            : null;
    }

    /// <summary>The plan that the values are, or else the draft that they are.</summary>
    public Point FinishOrDraft(PlanState state)
    {
        if (state.BrokenAsSummed().Count == 0 && Finish(state) is { } plan)
        {
            return plan;
        }

        return new Point(space.Evaluate(Model, state.Values), state.ToAssignment(), IsPlan: false);
    }
}
