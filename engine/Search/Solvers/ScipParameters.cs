using System.Globalization;
using System.Text;

namespace Trap.Engine;

/// <summary>SCIP's settings. Its defaults suit one long solve; a front is a long series of short ones.</summary>
internal static class ScipParameters
{
    // Up to this size a search tree finds plans sooner than heuristics that dive or solve sub-problems.
    private const int SmallModel = 5000;

    // Strong dual reductions stay off: with them SCIP 10.0 calls some small feasible masters infeasible.
    private const string Always = """
        misc/catchctrlc = FALSE
        misc/allowstrongdualreds = FALSE
        presolving/maxrestarts = 0
        propagating/probing/maxprerounds = 0
        propagating/symmetry/freq = -1
        propagating/symmetry/maxprerounds = 0
        separating/maxroundsroot = 3
        separating/maxrounds = 0
        branching/preferbinary = TRUE

        """;

    // On a master, SCIP's cuts and its strong branching cost more than they save.
    private const string OnMasters = """
        separating/maxroundsroot = 0
        branching/relpscost/minreliable = 0
        branching/relpscost/maxreliable = 0

        """;

    // On large numbers SCIP's cuts remove feasible points, and scaling the costs would undo that of the ScaledProblem.
    // Its presolving of variable bounds, such as (2b), loses the optimum in one of five orders of the variables.
    private const string OnLargeNumbers = """
        separating/maxroundsroot = 0
        misc/scaleobj = FALSE
        constraints/varbound/maxprerounds = 0

        """;

    // Presolving is where rounding errors gather, and another seed takes another path through the tree.
    private const string OnSecondTry = """
        presolving/maxrounds = 0
        randomization/randomseedshift = 1

        """;

    private const string CostlyHeuristics =
        "adaptivediving alns clique conflictdiving crossover distributiondiving farkasdiving feaspump "
        + "fracdiving gins guideddiving intshifting linesearchdiving locks lpface objpscostdiving pscostdiving "
        + "randrounding rens rins rootsoldiving shiftandpropagate subnlp undercover vbounds veclendiving";

    private static readonly string FewHeuristics = string.Concat(
        CostlyHeuristics.Split(' ').Select(name => $"heuristics/{name}/freq = -1\n")
    );

    public static string For(MipProblem problem)
    {
        bool isProof = problem.Model.VariableCount <= SmallModel && !problem.Effort.IsSketch;
        var text = new StringBuilder(Always)
            .Append(problem.IsMaster ? OnMasters : "")
            .Append(problem.HasLargeNumbers ? OnLargeNumbers : "")
            .Append(problem.IsSecondTry ? OnSecondTry : "")
            .Append(isProof ? FewHeuristics : "");
        text.Append(CultureInfo.InvariantCulture, $"limits/absgap = {problem.AbsoluteGap}\n");
        if (double.IsFinite(problem.GoodEnough))
        {
            text.Append(CultureInfo.InvariantCulture, $"limits/primal = {problem.GoodEnough}\n");
        }

        if (problem.Effort.StallNodes is { } nodes)
        {
            text.Append(CultureInfo.InvariantCulture, $"limits/stallnodes = {nodes}\n");
        }

        if (problem.Effort.Nodes is { } most)
        {
            text.Append(CultureInfo.InvariantCulture, $"limits/nodes = {most}\n");
        }

        return text.ToString();
    }
}
