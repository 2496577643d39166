namespace Trap.Engine;

/// <summary>Finds the least excess that a model allows once its qualifications are fixed.</summary>
internal static class PlanScore
{
    // In a busy period a plan close to the bound comes early, and closing the gap in whole pieces can take hours.
    private const int UsualStallLimit = 1000;
    private const double GapWithoutStallLimit = 0.01;

    /// <summary>
    /// A result with at most one solution. Its status and proof speak of plans with these qualifications.
    /// </summary>
    public static SolveResult Of(LinearModel model, SolveOptions options, RunContext context)
    {
        options = OptionRules.Resolve(options, model);
        (IndependentParts parts, Ceilings ceilings) = Separate(model);
        if (parts.IsInfeasible)
        {
            return new SolveResult(model, options) { Status = Status.Infeasible };
        }

        List<SubModel> split = parts.Split();
        int lead = Math.Max(0, model.Objectives.ToList().FindIndex(goal => goal.Name == PlanVariables.TotalExcess));
        Objective[] order = [model.Objectives[lead], .. model.Objectives.Where((_, place) => place != lead)];
        PartAnswer[] answers = Solve(Array.ConvertAll(order, ceilings.Unfold), split, options, context);
        if (Array.Exists(answers, answer => answer is { Values: null, IsProven: true }))
        {
            return new SolveResult(model, options) { Status = Status.Infeasible };
        }

        string path = $"With the qualifications fixed, the model fell into {Phrases.Count(split.Count, "part")}.";
        if (Assemble(model, parts.FixedValues(), split, answers) is not { } plan)
        {
            return new SolveResult(model, options)
            {
                Status = Status.Partial,
                Path = path,
                Notes = ["The run ended before it found a way to share out the work. There may still be one."],
            };
        }

        bool isProven = Array.TrueForAll(answers, answer => answer.IsProven);
        Solution solution = Describe(model, plan, lead, answers.Sum(answer => answer.Gap), isProven);
        return new SolveResult(model, options)
        {
            Status = isProven ? Status.Complete : Status.Partial,
            Solutions = [solution],
            Within = isProven ? new Tolerance(0, 0) : null,
            Path = path,
        };
    }

    private static (IndependentParts Parts, Ceilings Ceilings) Separate(LinearModel model)
    {
        var ceilings = Ceilings.Of(model);
        var parts = new IndependentParts(model, ceilings.Rows);
        return ceilings.Rows.Count == 0 || ceilings.LeaveNoTradeOff(parts.Components())
            ? (parts, ceilings)
            : (new IndependentParts(model, []), Ceilings.None(model));
    }

    private static PartAnswer[] Solve(Objective[] order, List<SubModel> parts, SolveOptions options, RunContext context)
    {
        double seconds = context.Clock.SecondsUntil(options.TimeLimit);
        using CancellationTokenSource stop = new Deadline(seconds, context.Interrupt).Start();

        var solver = new PartSolver(order, LimitsForAPart(options, seconds, parts.Count), stop.Token);
        var answers = new PartAnswer[parts.Count];
        int done = 0;
        Parallel.For(0, parts.Count, new ParallelOptions { MaxDegreeOfParallelism = options.ThreadCount }, i =>
        {
            answers[i] = solver.Solve(parts[i]);
            options.Progress?.Invoke($"sharing out the work: {Interlocked.Increment(ref done)} of {parts.Count} parts");
        });
        return answers;
    }

    /// <summary>
    /// Under a time limit the parts share half of it, so that the last one gets a turn and the front a look.
    /// </summary>
    private static SolveOptions LimitsForAPart(SolveOptions options, double seconds, int parts)
    {
        double turns = Math.Ceiling(parts / (double)options.ThreadCount);
        double? share = double.IsFinite(seconds) ? Math.Max(0.01, seconds / 2 / Math.Max(1, turns)) : null;
        bool hasOwnRule = (share ?? options.SolveTimeLimit ?? options.Gap ?? options.StallLimit) is not null;
        bool canStall = options.Solver == SolverKind.Scip;
        return new SolveOptions
        {
            Method = Method.AllEfficient,
            Solver = options.Solver,
            Threads = 1,
            SolveTimeLimit = options.SolveTimeLimit ?? share,
            StallLimit = hasOwnRule || !canStall ? options.StallLimit : UsualStallLimit,
            Gap = hasOwnRule || canStall ? options.Gap : GapWithoutStallLimit,
        };
    }

    /// <summary>The parts' values as one plan, checked against every row; null where a part has none.</summary>
    private static PlanState? Assemble(LinearModel model, double[] values, List<SubModel> parts, PartAnswer[] answers)
    {
        foreach ((SubModel part, PartAnswer answer) in parts.Zip(answers))
        {
            if (answer.Values is null)
            {
                return null;
            }

            foreach ((int column, double value) in part.Columns.Zip(answer.Values))
            {
                values[column] = value;
            }
        }

        var plan = new PlanState(model);
        plan.Load(values);
        new Trimmer(model).Trim(plan);
        return plan.BrokenRows().Count == 0 && plan.IsInDomain() ? plan : null;
    }

    private static Solution Describe(LinearModel model, PlanState plan, int lead, double gap, bool isProven)
    {
        double ValueOf(Objective objective) =>
            Numbers.Tidy(
                objective.Constant
                    + objective.Columns.Zip(objective.Coefficients, (column, factor) => factor * plan[column]).Sum()
            );
        double BoundOn(Objective objective, int place) =>
            isProven || Array.TrueForAll(objective.Columns, column => model.Lower[column] == model.Upper[column])
                ? ValueOf(objective)
                : ValueOf(objective) - (objective.Sign * (place == lead ? gap : double.PositiveInfinity));
        return new Solution(model, plan.ToAssignment())
        {
            Id = "S1",
            Values = [.. model.Objectives.Select(ValueOf)],
            Bounds = [.. model.Objectives.Select(BoundOn)],
            Proven = isProven,
        };
    }
}
