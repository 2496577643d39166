namespace Trap.Engine;

/// <summary>What the workers of one run share. None of it changes while they work.</summary>
/// <param name="Oracle">Has the objectives, the exact method's solver, and what stops the run.</param>
/// <param name="Finisher">Checks each plan.</param>
/// <param name="Mip">Solves any relaxation or part of the model.</param>
/// <param name="Record">Counts the solves.</param>
internal sealed record Workshop(Oracle Oracle, PlanFinisher Finisher, IMipSolver Mip, RunRecord Record)
{
    // Where a task has more options than this on average, most are alike. The fast path's master leaves those out,
    // while a Benders master would have to rule them out one by one.
    private const int ManyOptions = 12;

    public ObjectiveSpace Space => Oracle.Space;

    public CancellationToken Stop => Oracle.Effort.Stop;

    /// <summary>Whether the solver is to get nothing but the whole model.</summary>
    public bool IsPlain { get; init; }

    /// <summary>Whether the solver is known to do well on the fast path's masters.</summary>
    public bool HasEasyMasters { get; init; }

    /// <summary>The decomposition that bounds come from; null for a model without one.</summary>
    public DecomposedModel? Relaxation { get; init; }

    /// <summary>The one that plans come from. It is the same, unless demands can borrow from each other.</summary>
    public DecomposedModel? Guide { get; init; }

    /// <summary>That of the <see cref="CoreModel"/>; null where it would be the guide again.</summary>
    public DecomposedModel? Core { get; init; }

    /// <summary>Values of another run's plans, whose decisions may be good ones here too.</summary>
    public IReadOnlyList<Assignment> Hints { get; init; } = [];

    /// <summary>Whether the decomposition holds every row of the model.</summary>
    public bool IsFullyRead => Relaxation?.Model.Unread.Count == 0;

    public bool HasManyOptions =>
        Relaxation?.Model is { } model
        && model.OptionCount > ManyOptions * model.Parts.Sum(part => (long)part.Tasks.Length);

    /// <summary>Whether a variable is a decision that opens work, such as a qualification.</summary>
    public Predicate<int> Keys()
    {
        if ((Core ?? Guide)?.Model is not { } model)
        {
            return _ => false;
        }

        return column =>
            model.DecisionOf[column] is >= 0 and int decision
            && model.Whole.IsInteger[column]
            && !model.Gates.ByDecision.Indices(decision).IsEmpty;
    }

    /// <summary>
    /// The same with the model's decompositions. They take a second on a large one, so a stop does not wait.
    /// </summary>
    public Workshop Decomposing(Layout layout)
    {
        DecomposedModel? Decompose(Layout? own, bool isRelaxation) =>
            own is not null && WorkModel.Of(own, isRelaxation) is { } model
                ? new(model, Space, layout, Finisher, Mip)
                : null;
        Task<Workshop> reading = Task.Run(() =>
        {
            DecomposedModel? relaxation = Decompose(layout, isRelaxation: true);
            DecomposedModel? guide = relaxation is { Model.HasBorrowing: false }
                ? relaxation
                : Decompose(layout, isRelaxation: false);
            DecomposedModel? core = Decompose(CoreModel.Of(layout), isRelaxation: false);
            bool isNew = guide is not null && core is not null && core.Model.Shape != guide.Model.Shape;
            return this with { Relaxation = relaxation, Guide = guide ?? core, Core = isNew ? core : null };
        });
        Task.WaitAny([reading], Stop);
        return reading.GetAwaiter().GetResult();
    }
}
