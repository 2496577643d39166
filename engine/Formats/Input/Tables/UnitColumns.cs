namespace Trap.Engine;

/// <summary>Finds the column that gives the unit of each number in another, such as H or MIN.</summary>
internal static class UnitColumns
{
    private static readonly HashSet<string> HeaderWords = [.. "unit units uom um un u einheit enhet".Split(' ')];
    private static readonly Column Mapped = new("unit") { Excludes = _ => true };
    private static readonly Column MappedToSetup = new("setup_unit") { Excludes = _ => true };

    /// <summary>The unit columns of a time and of a setup time. Any of the four may be absent.</summary>
    public static (int OfTime, int OfSetup) OfTimes(Table table, int time, int setup)
    {
        int[] found =
        [
            .. table.Candidates(Mapped),
            .. table.FreeColumns.Where(column => HoldsTimeUnits(table, column) && !IsAnothers(table, column, time)),
        ];
        int named = table
            .Candidates(MappedToSetup)
            .Concat(found.Where(column => Unit.Of(table.Header(column)).NamesSetup))
            .FirstOrDefault(Table.Absent);
        found = [.. found.Where(column => column != named).Order()];
        if (found is [var only] && named == Table.Absent)
        {
            // One column of units serves both times, unless it is named after one or the setup states its own.
            bool isShared =
                Unit.Of(table.Header(setup)).Seconds is null
                && !Unit.Words(table.Header(only)).Any(word => word is "run" or "machine" or "cycle");
            bool isSetups = only == setup + 1 && setup != Table.Absent && only < time;
            return isSetups && Unit.Of(table.Header(time)).Seconds is not null
                ? (Table.Absent, only)
                : (only, isShared ? only : Table.Absent);
        }

        // Several stand each after its own time, or each before it.
        int side =
            found.Contains(time + 1) && (setup == Table.Absent || named >= 0 || found.Contains(setup + 1)) ? 1 : -1;
        int Beside(int column) =>
            column != Table.Absent && found.Contains(column + side) ? column + side : Table.Absent;
        return (found is [var last] ? last : Beside(time), named != Table.Absent ? named : Beside(setup));
    }

    /// <summary>The column that says "pcs" or "1000 pcs" in each row, or <see cref="Table.Absent"/>.</summary>
    public static int OfPieces(Table table) =>
        table
            .Candidates(Mapped)
            .Concat(table.FreeColumns.Where(column => IsNamedUnit(table, column) && HoldsPieceUnits(table, column)))
            .FirstOrDefault(Table.Absent);

    /// <summary>Takes the columns that say only "pcs", which change nothing.</summary>
    public static void TakePlainPieces(Table table)
    {
        foreach (int column in table.FreeColumns.Where(column => IsNamedUnit(table, column)).ToArray())
        {
            if (HoldsPieceUnits(table, column) && Units(table, column).All(unit => unit.Multiple is null))
            {
                table.Take(column, "unit");
            }
        }
    }

    private static bool IsNamedUnit(Table table, int column) => HeaderWords.Overlaps(Unit.Words(table.Header(column)));

    private static Unit[] Units(Table table, int column) =>
        Array.ConvertAll(table.Sample(column), cell => Unit.Of(CellText.Show(cell)));

    private static bool HoldsPieceUnits(Table table, int column) =>
        Units(table, column) is [_, ..] units
        && units.All(unit => unit is { NamesPieces: true, HasUnknownWord: false, Seconds: null, Span: null });

    private static bool HoldsTimeUnits(Table table, int column)
    {
        string[] texts = Array.ConvertAll(table.Sample(column), cell => CellText.Show(cell).ToLowerInvariant());
        Unit[] units = Array.ConvertAll(texts, Unit.Of);
        if (table.HoldsNumbers(column))
        {
            return false;
        }

        // Under another header, H may be a priority, STD a standard and SEK a currency.
        bool followsCost = table.Header(column - 1).Contains("cost", StringComparison.OrdinalIgnoreCase);
        return IsNamedUnit(table, column)
            ? units.Any(unit => unit is { HasUnknownWord: false } and not { Seconds: null, Span: null })
                && !(followsCost && texts.All(NumberColumns.IsCurrency))
            : units.All(unit => unit.IsTime) && texts.Any(text => text is { Length: > 2 } and not ("std" or "sek"));
    }

    // As the unit after a lead time is.
    private static bool IsAnothers(Table table, int column, int time) =>
        time != Table.Absent
        && column + 1 != time
        && table.FreeColumns.Contains(column - 1)
        && table.Sample(column - 1).Length > 0
        && table.HoldsNumbers(column - 1);
}
