namespace Trap.Engine;

/// <summary>Machines of one kind.</summary>
internal sealed class MachineGroup(string name, int index) : Member(name, index)
{
    public List<Machine> Machines { get; } = [];
}

/// <summary>The machines that the tables of capacity name, with their groups and thresholds.</summary>
internal sealed class MachineList
{
    private readonly List<Machine> machines = [];
    private readonly List<MachineGroup> groups = [];
    private readonly Dictionary<Machine, (double Value, Table Table, int Line)> thresholds = [];
    private int closed;

    public IReadOnlyList<Machine> All => machines;

    public IReadOnlyList<MachineGroup> Groups => groups;

    /// <summary>Finds the machines of the tables that are closed.</summary>
    public NameIndex<Machine> ByName { get; } = new([]);

    public NameIndex<MachineGroup> GroupsByName { get; } = new([]);

    /// <summary>The machine that an earlier table has named so, in any spelling, or else a new one.</summary>
    public Machine Add(string name)
    {
        if (ByName.Find(name) is { } known)
        {
            return known;
        }

        machines.Add(new Machine(name, machines.Count));
        return machines[^1];
    }

    /// <summary>Within one table, two spellings are two machines.</summary>
    public void CloseTable()
    {
        ByName.Add(machines[closed..]);
        closed = machines.Count;
    }

    public void PutInGroup(Machine machine, string name, Table table, SheetRow row)
    {
        if (name == machine.Group)
        {
            return;
        }

        MachineGroup? group = GroupsByName.Find(name);
        if (machine.Group is null)
        {
            if (group is null)
            {
                groups.Add(group = new MachineGroup(name, groups.Count));
                GroupsByName.Add([group]);
            }

            group.Machines.Add(machine);
            machine.Group = group.Name;
        }
        else if (group?.Name != machine.Group)
        {
            table.WarnOnce(
                "two groups",
                row,
                $"machine {Problems.Quote(machine.Name)} stays in the group {Problems.Quote(machine.Group)} of its "
                    + "first row, since a machine has only one."
            );
        }
    }

    public void SetThreshold(Machine machine, double value, Table table, SheetRow row)
    {
        if (
            !thresholds.TryAdd(machine, (value, table, row.Line))
            && thresholds[machine] is var first
            && first.Value != value
        )
        {
            table.Report(
                row,
                $"machine {Problems.Quote(machine.Name)} has the threshold {Numbers.Show(first.Value)} in "
                    + $"{first.Table.RowName(first.Line, table)}. A machine has one for all periods."
            );
        }
    }

    /// <summary>The threshold of each machine, with a warning where the highest limits the others.</summary>
    public double[] Thresholds(SettingsTable settings)
    {
        double Of(Machine member) => thresholds.TryGetValue(member, out var own) ? own.Value : settings.Threshold;
        static string Percent(double share) => $"{Numbers.Show(Math.Round(100 * share, 1))}%";

        // A period has one excess for all machines, and that may take none of them past its full hours.
        (Machine highest, Machine lowest) = (machines.MaxBy(Of)!, machines.MinBy(Of)!);
        if (Of(highest) > Of(lowest) && settings.Overload == Overload.Peak)
        {
            Table table = thresholds.Values.First().Table;
            table.Reading.Warn(
                table.Sheet.Place,
                $"the threshold of {Percent(Of(highest))} on {Problems.Quote(highest.Name)} caps the overload of "
                    + $"every machine at {Percent(1 - Of(highest))} of its hours, so {Problems.Quote(lowest.Name)} "
                    + $"can be loaded to {Percent(Of(lowest) + 1 - Of(highest))} at most. "
                    + "If that is not meant, lower that threshold or give --overload hours."
            );
        }

        return [.. machines.Select(Of)];
    }
}
