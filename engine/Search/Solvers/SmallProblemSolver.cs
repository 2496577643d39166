using System.Diagnostics;

namespace Trap.Engine;

/// <summary>
/// Stands before SCIP, whose set-up alone takes longer than most solves of a small integer model. Such a problem gets
/// the <see cref="BranchAndBound"/> first, and goes on to SCIP where that exceeds the problem's allowance.
/// </summary>
internal sealed class SmallProblemSolver(IMipSolver general) : IMipSolver
{
    // Setting up the search passes over the matrix a few times.
    private const long WorkPerEntry = 30;

    // Beside its allowance, the search may take what so many of SCIP's root nodes would.
    private const int ScipRoots = 3;

    public MipAnswer Solve(MipProblem problem)
    {
        if (problem.Allowance is not { } allowance || problem.IsSecondTry || WholeProblem.Of(problem) is not { } whole)
        {
            return general.Solve(problem);
        }

        Effort effort = problem.Effort;
        long start = Stopwatch.GetTimestamp();
        double? SecondsLeft() => effort.Seconds - Stopwatch.GetElapsedTime(start).TotalSeconds;
        bool IsOutOfTime() => effort.Stop.IsCancellationRequested || SecondsLeft() <= 0;
        long most = allowance.Work + (ScipRoots * WorkMeter.OfRoot(problem.Model));
        var search = new BranchAndBound(whole, problem.GoodEnough, work => work > most || IsOutOfTime());
        MipAnswer own = search.Solve();
        effort.Meter?.Add(search.Work + (WorkPerEntry * problem.Model.NonzeroCount));
        if (search.IsFinished || IsOutOfTime())
        {
            allowance.AfterSuccess(search.Work);
            return own;
        }

        MipAnswer answer = general.Solve(problem with { Effort = effort with { Seconds = SecondsLeft() } });
        allowance.AfterFailure(answer.Nodes);
        return answer.Values is null && answer.Bound < double.PositiveInfinity ? own : answer;
    }
}
