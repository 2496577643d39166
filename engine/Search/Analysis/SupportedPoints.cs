using System.Numerics;

namespace Trap.Engine;

/// <summary>
/// The efficient points that no mixture of others dominates, which are those that a weighted sum can find.
/// </summary>
internal static class SupportedPoints
{
    // A weighted sum that counts more steps than this is not asked of the solver.
    private const double MostSteps = 1e8;

    // On a continuous front, a corner must lie this many tolerances below the line between its neighbours.
    private const double CornerDepth = 20;

    /// <summary>For two objectives, by dichotomy: the supported points, and perhaps a few others.</summary>
    public static List<Point> Between(Oracle oracle)
    {
        ObjectiveSpace space = oracle.Space;
        List<Point> found = FrontEnds.Find(oracle);
        Stack<(Point Left, Point Right)> gaps = new(found is [var first, var last] ? [(first, last)] : []);
        while (gaps.TryPop(out (Point Left, Point Right) gap))
        {
            (double[] left, double[] right) = (gap.Left.Values, gap.Right.Values);
            if (!space[0].IsBetter(left[0], right[0]) || !space[1].IsBetter(right[1], left[1]))
            {
                continue;
            }

            Region box = space.Everything.With(0, space[0].Below(right[0])).With(1, space[1].Below(left[1]));
            if (Chord(space, left, right) is not var (sum, most))
            {
                found.AddRange(EpsilonConstraint.Sweep(oracle, 0, 1, box));
            }
            else if (oracle.Minimise([sum], box.With(sum, most)) is { } point)
            {
                found.Add(point);
                gaps.Push((point, gap.Right));
                gaps.Push((gap.Left, point));
            }
        }

        return found;
    }

    /// <summary>The supported ones among efficient points that include all supported ones.</summary>
    public static IEnumerable<Point> Among(ObjectiveSpace space, List<Point> plans)
    {
        // Without steps, a mixture must win by more than the tolerance.
        BigInteger Ahead(Point other, Point plan, int i) =>
            new BigInteger(Math.Round((other.Values[i] - plan.Values[i]) / space[i].Grain(0)))
            + (
                space[i].IsDiscrete
                || !space[i]
                    .IsBetter(Math.Min(other.Values[i], plan.Values[i]), Math.Max(other.Values[i], plan.Values[i]))
                    ? 0
                    : 1
            );
        return plans.Where(plan =>
            !HasDominatingMixture([
                .. Enumerable.Range(0, space.Count).Select(i => plans.Select(other => Ahead(other, plan, i)).ToArray()),
            ])
        );
    }

    /// <summary>
    /// The limit on a weighted sum that admits the line through two points and all below; null where it is too fine for
    /// the solver.
    /// </summary>
    private static Limit? Chord(ObjectiveSpace space, double[] left, double[] right)
    {
        (double width, double height) = (right[0] - left[0], left[1] - right[1]);
        if (space[0].IsDiscrete && space[1].IsDiscrete)
        {
            (double across, double down) = (Math.Round(width / space[0].Step), Math.Round(height / space[1].Step));
            double divisor = (double)BigInteger.GreatestCommonDivisor(new(across), new(down));
            var steps = new Criterion([down / divisor / space[0].Step, across / divisor / space[1].Step], 1);
            double size = steps.Of([.. left.Zip(right, (a, b) => Math.Max(Math.Abs(a), Math.Abs(b)))]);
            return size <= MostSteps ? new Limit(steps, Math.Round(steps.Of(left))) : null;
        }

        Criterion sum = space.Weighted([height / Math.Max(width, height), width / Math.Max(width, height)]);
        double level = sum.Of(left);
        return new Limit(
            sum,
            space.Continuous.Length < 2 ? sum.AtMost(level) : level - (CornerDepth * sum.Grain(level))
        );
    }

    /// <summary>
    /// Whether some λ ≥ 0 has Dλ ≤ 0 and Dλ ≠ 0, where the columns of D lead from a point to the others: whether -ΣDλ
    /// is unbounded there. The simplex method with Bland's rule decides that in whole numbers, as a solver's tolerance
    /// would lose the points on a face.
    /// </summary>
    private static bool HasDominatingMixture(BigInteger[][] differences)
    {
        (int rows, int columns) = (differences.Length, differences[0].Length);
        int[] basis = [.. Enumerable.Range(columns, rows)];
        BigInteger[][] table =
        [
            .. differences.Select(
                (row, i) => row.Concat(basis.Select((_, slack) => slack == i ? BigInteger.One : 0)).ToArray()
            ),
            [
                .. Enumerable
                    .Range(0, columns + rows)
                    .Select(j => differences.Aggregate(BigInteger.Zero, (sum, row) => j < columns ? sum + row[j] : 0)),
            ],
        ];
        BigInteger previous = 1;
        while (Array.FindIndex(table[rows], cost => cost < 0) is >= 0 and int entering)
        {
            if (
                Enumerable.Range(0, rows).Where(i => table[i][entering] > 0).OrderBy(i => basis[i]).FirstOrDefault(-1)
                is not (>= 0 and int leaving)
            )
            {
                return true;
            }

            BigInteger[] pivot = table[leaving];
            table =
            [
                .. table.Select(row =>
                    row == pivot
                        ? row
                        :
                        [
                            .. row.Select(
                                (entry, j) => ((entry * pivot[entering]) - (row[entering] * pivot[j])) / previous
                            ),
                        ]
                ),
            ];
            (previous, basis[leaving]) = (pivot[entering], entering);
        }

        return false;
    }
}
