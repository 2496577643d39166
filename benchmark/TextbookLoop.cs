using System.Diagnostics;
using Google.OrTools.LinearSolver;
using Trap.Engine;

namespace Trap.Benchmark;

/// <summary>
/// The ε-constraint method as textbooks give it, for two integer objectives: two solves a point, on SCIP's own settings
/// with no gap.
/// </summary>
internal static class TextbookLoop
{
    /// <summary>The number of points that it finds, giving up after a number of seconds.</summary>
    public static (int Points, double Seconds, bool IsComplete) Run(LinearModel model, double cap)
    {
        var clock = Stopwatch.StartNew();
        int points = 0;
        for (double limit = double.PositiveInfinity; clock.Elapsed.TotalSeconds < cap; points++)
        {
            if (Minimise(model, 0, [double.PositiveInfinity, limit]) is not { } first)
            {
                return (points, clock.Elapsed.TotalSeconds, true);
            }

            limit = Minimise(model, 1, [first, limit])!.Value - 1;
        }

        return (points, clock.Elapsed.TotalSeconds, false);
    }

    private static double? Minimise(LinearModel model, int goal, double[] limits)
    {
        using Solver solver = Solver.CreateSolver("SCIP");
        Variable[] variables =
        [
            .. model.Lower.Select((lower, i) => solver.MakeVar(lower, model.Upper[i], model.IsInteger[i], "")),
        ];
        void Fill(
            Action<Variable, double> set,
            ReadOnlySpan<int> columns,
            ReadOnlySpan<double> coefficients,
            double sign
        )
        {
            for (int i = 0; i < columns.Length; i++)
            {
                set(variables[columns[i]], sign * coefficients[i]);
            }
        }

        for (int row = 0; row < model.RowCount; row++)
        {
            Fill(
                solver.MakeConstraint(model.RowLower[row], model.RowUpper[row]).SetCoefficient,
                model.Rows.Indices(row),
                model.Rows.Values(row),
                1
            );
        }

        foreach ((Engine.Objective objective, double limit) in model.Objectives.Zip(limits))
        {
            Fill(
                solver.MakeConstraint(double.NegativeInfinity, limit).SetCoefficient,
                objective.Columns,
                objective.Coefficients,
                objective.Sign
            );
        }

        Fill(
            solver.Objective().SetCoefficient,
            model.Objectives[goal].Columns,
            model.Objectives[goal].Coefficients,
            model.Objectives[goal].Sign
        );
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        return solver.Solve(parameters) == Solver.ResultStatus.OPTIMAL ? Math.Round(solver.Objective().Value()) : null;
    }
}
