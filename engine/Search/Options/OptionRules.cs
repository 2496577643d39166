namespace Trap.Engine;

/// <summary>Which options make sense, alone and for a model.</summary>
internal static class OptionRules
{
    /// <summary>Refuses values that are out of range.</summary>
    public static void Check(SolveOptions options)
    {
        Require("The time limit", options.TimeLimit, value => value > 0, "more than 0 seconds");
        Require("The time limit for each solve", options.SolveTimeLimit, value => value > 0, "more than 0 seconds");
        Require(
            "The gap",
            options.Gap,
            value => value is >= 0 and < 1,
            "from 0 to less than 1, such as 0.0005 for 0.05%"
        );
        Require("The stall limit", options.StallLimit, value => value >= 1, "1 node or more");
        Require("The number of threads", options.Threads, value => value >= 1, "1 or more");
        Require("The resolution", options.Resolution, value => value > 0, "more than 0");
        Require("The tolerance", options.Tolerance?.Excess, value => value >= 0, "0 or more");
        Require(
            "The tolerance on cost",
            options.Tolerance?.Cost,
            value => value >= 0,
            "0 or more, such as 0.01 for 1%"
        );
        foreach (double size in options.Tolerance?.Others ?? [])
        {
            Require("The tolerance on a further objective", size, value => value >= 0, "0 or more");
        }

        Require("Kappa", options.Kappa, value => value >= 0, "0 or more");
        foreach (double size in options.Epsilon ?? [])
        {
            Require("A value of epsilon", size, value => value >= 0, "0 or more");
        }
    }

    /// <summary>A copy with the method that will run.</summary>
    public static SolveOptions Resolve(SolveOptions options, LinearModel model)
    {
        Check(options);
        int scenarios = model.Objectives.Count(objective => objective.IsScenario);
        int certain = model.Objectives.Count(objective => objective is { IsScenario: false, Variation: null });
        IEnumerable<string> axes = model
            .Objectives.Where(own => own.Variation is null)
            .OrderBy(own => own.IsScenario)
            .Take(certain + 1)
            .Select(own => own.Name);
        string? fault =
            model.Objectives.Count == 0 ? "The model has no objective. Add one."
            : options.Method == Method.ThreeStage && scenarios == 0
                ? "The three-stage method needs a model with cost scenarios. Use --method all-efficient."
            : options.Method == Method.QuadrantShrinking && model.Objectives.Count > 3
                ? $"Quadrant shrinking takes up to three objectives and scenarios, "
                    + $"and this model has {model.Objectives.Count}. Use --method all-efficient."
            : scenarios > 1 && options.Epsilon is { } epsilon && epsilon.Count != certain + 1
                ? $"Epsilon needs {certain + 1} values here, one each for {string.Join(", ", axes)}."
            : options.Tolerance is { Others.Count: > 0 and var others } && others >= certain
                ? $"--tolerance has {others + 2} parts. This model takes at most {certain + 1}: "
                    + "one for each certain objective, and a share of the cost."
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }

        // With several certain objectives a scenario's front is no longer a sweep, and all efficient points cost little
        // more.
        return options with
        {
            Method =
                options.Method is not (Method.Automatic or Method.ThreeStage) ? options.Method
                : scenarios > 0 && certain == 1 ? Method.ThreeStage
                : Method.AllEfficient,
        };
    }

    private static void Require(string subject, double? given, Func<double, bool> isValid, string range)
    {
        if (given is { } value && !(double.IsFinite(value) && isValid(value)))
        {
            throw new InputException($"{subject} is {Numbers.Show(value)}. It must be {range}.");
        }
    }
}
