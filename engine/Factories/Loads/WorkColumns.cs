namespace Trap.Engine;

/// <summary>
/// Finds the variables x and s of a route in a period, and what the objectives make of them. Threads may share it.
/// </summary>
internal sealed class WorkColumns
{
    private readonly Lookup pieces;
    private readonly Lookup inUse;
    private readonly Dictionary<int, double>[] prices;

    /// <param name="model">The whole model.</param>
    /// <param name="work">The name of a further set of work; null for the factory's own.</param>
    public WorkColumns(LinearModel model, string? work = null)
    {
        pieces = new Lookup(model, PlanVariables.Under(PlanVariables.Pieces, work));
        inUse = new Lookup(model, PlanVariables.Under(PlanVariables.InUse, work));
        prices = [.. model.Objectives.Select(PricesIn)];
    }

    public (int? Pieces, int? InUse) Of(Route route, Period period) =>
        (pieces.Find(route, period), inUse.Find(route, period));

    public bool KeepObjectives(List<(int Column, double Before, double After)> steps, double tolerance) =>
        Array.TrueForAll(prices, price =>
            Math.Abs(steps.Sum(step => price.GetValueOrDefault(step.Column) * (step.After - step.Before))) <= tolerance
        );

    private Dictionary<int, double> PricesIn(Objective objective)
    {
        Dictionary<int, double> found = [];
        for (int term = 0; term < objective.Columns.Length; term++)
        {
            int column = objective.Columns[term];
            if (pieces.Holds(column) || inUse.Holds(column))
            {
                found[column] = objective.Coefficients[term];
            }
        }

        return found;
    }

    /// <summary>
    /// A family has hundreds of thousands of members, and levelling asks for few. The model's structure sorts them by
    /// job without naming each, and a job's members are named only once it is asked for.
    /// </summary>
    private sealed class Lookup
    {
        private readonly Family family;
        private readonly Groups blocks;
        private readonly Dictionary<Job, int> blockOf = [];
        private readonly Lock naming = new();
        private readonly HashSet<int> named = [];
        private readonly Dictionary<(int Job, int Machine, int Period), int> columns = [];

        public Lookup(LinearModel model, string name)
        {
            family = model.VariableFamilies.FirstOrDefault(known => known.Name == name) ?? new(name, 0, 0, _ => []);
            int[] keys = model.Structure?.Block[family.Start..(family.Start + family.Count)] ?? new int[family.Count];
            int count = keys.Length == 0 ? 0 : keys.Max() + 1;
            blocks = new Groups(count, keys);
            for (int block = 0; block < count; block++)
            {
                if (blocks[block] is [int first, ..] && family.IndicesOf(first) is [Job job, ..])
                {
                    blockOf[job] = block;
                }
            }

            // Where the blocks are not the jobs, they tell nothing.
            if (model.Structure is null || blockOf.Count < count)
            {
                blockOf.Clear();
                Name([.. Enumerable.Range(0, family.Count)]);
            }
        }

        public bool Holds(int column) => column >= family.Start && column < family.Start + family.Count;

        public int? Find(Route route, Period period)
        {
            lock (naming)
            {
                if (blockOf.TryGetValue(route.Job, out int block) && named.Add(block))
                {
                    Name(blocks[block]);
                }

                bool isFound = columns.TryGetValue(
                    (route.Job.Index, route.Machine.Index, period.Index),
                    out int column
                );
                return isFound ? column : null;
            }
        }

        private void Name(ReadOnlySpan<int> positions)
        {
            foreach (int position in positions)
            {
                if (family.IndicesOf(position) is [Job job, Machine machine, Period period])
                {
                    columns[(job.Index, machine.Index, period.Index)] = family.Start + position;
                }
            }
        }
    }
}
