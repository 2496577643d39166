namespace Trap.Engine;

/// <summary>Chooses the alternatives of one block that the master keeps.</summary>
internal sealed class BlockChoice
{
    private readonly Layout layout;
    private readonly ActiveSet active;
    private readonly List<Alternative> alternatives;
    private readonly StandIns standIns;

    public BlockChoice(Layout layout, ActiveSet active, BlockPart part)
    {
        (this.layout, this.active, Part) = (layout, active, part);
        alternatives = Alternative.Of(layout, active, part);
        standIns = new StandIns(layout, active, part);
        Columns = Choose(null);
    }

    public BlockPart Part { get; }

    /// <summary>What is left when the alternatives with a stand-in are gone.</summary>
    public int[] Columns { get; }

    public int Obstacle => standIns.Obstacle;

    /// <summary>
    /// What is left when the spare ones go too, and the rows that must then stay free of other blocks.
    /// </summary>
    public (int[] Columns, IEnumerable<int> PrivateRows) WithoutSpares(Func<int, bool> keptElsewhere)
    {
        var spares = new Spares(layout, active, Part, standIns, keptElsewhere);
        return (Choose(spares), spares.PrivateRows);
    }

    /// <summary>Each candidate is compared with those kept before it, so whatever a proof counts on stays.</summary>
    private int[] Choose(Spares? spares)
    {
        List<Alternative> kept = [];
        foreach (Alternative candidate in alternatives)
        {
            int needed = standIns.Needed;
            for (int i = 0; i < kept.Count && needed > 0; i++)
            {
                needed -= standIns.CanStandIn(kept[i], candidate) ? 1 : 0;
            }

            if (needed > 0 && spares?.IsSpare(candidate, kept) != true)
            {
                kept.Add(candidate);
            }
        }

        return
        [
            .. Array.FindAll(Part.Columns, column => layout.Structure.Alternative[column] < 0),
            .. kept.SelectMany(alternative => alternative.Columns),
        ];
    }
}
