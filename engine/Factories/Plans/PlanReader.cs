using System.Collections.Concurrent;

namespace Trap.Engine;

/// <summary>
/// Reads solutions of one model in a factory's terms, on any number of threads.
/// They share most of their variables, so each variable is traced to its route only once.
/// </summary>
internal sealed class PlanReader(Factory factory, LinearModel model)
{
    private readonly ConcurrentDictionary<int, Slot?> slots = [];

    public FactoryPlan Read(Solution solution) =>
        new(
            Entries(solution.Assignment, PlanVariables.Qualified, (slot, _) =>
                new Qualification(slot.Route, slot.Period)
            ),
            Allocations(solution, PlanVariables.Pieces)
        );

    /// <summary>The work that the variables of this name hold.</summary>
    public Allocation[] Allocations(Solution solution, string pieces) =>
        Entries(solution.Assignment, pieces, (slot, value) =>
            new Allocation(slot.Route, slot.Period, (int)Math.Round(value))
        );

    private T[] Entries<T>(Assignment assignment, string name, Func<Slot, double, T> entry)
    {
        List<long> order = [];
        List<T> entries = [];
        foreach (Family family in model.VariableFamilies.Where(family => family.Name == name))
        {
            for (int i = 0; i < assignment.Columns.Length; i++)
            {
                int column = assignment.Columns[i];
                if (
                    column >= family.Start
                    && column < family.Start + family.Count
                    && SlotOf(family, column) is { } slot
                )
                {
                    long periodAndJob = (slot.Period.Index * (long)factory.Jobs.Count) + slot.Route.Job.Index;
                    order.Add((periodAndJob * factory.Machines.Count) + slot.Route.Machine.Index);
                    entries.Add(entry(slot, assignment.Values[i]));
                }
            }
        }

        T[] sorted = [.. entries];
        Array.Sort(order.ToArray(), sorted);
        return sorted;
    }

    private Slot? SlotOf(Family family, int column)
    {
        if (!slots.TryGetValue(column, out Slot? slot))
        {
            slot = slots[column] =
                family.IndicesOf(column - family.Start) is [Job job, Machine machine, Period period]
                && factory.RouteOf(job, machine) is { } found
                    ? new Slot(found, period)
                    : null;
        }

        return slot;
    }

    private sealed record Slot(Route Route, Period Period);
}
