namespace Trap.Engine;

/// <summary>Gives an entry's filled sheets. The count of known headers in a row helps to tell a separator.</summary>
internal delegate List<NamedSheet> OpenEntry(Func<object?[], int> countHeaders, Reading reading);

/// <summary>A file of a folder, a sheet of a workbook or a part of a sheet: something that may be a table.</summary>
/// <param name="Name">The sheet's name, or the file's without its extension.</param>
/// <param name="Label">How the account and messages name it.</param>
/// <param name="Open">Reads it.</param>
internal sealed record InputEntry(string Name, string Label, OpenEntry Open)
{
    /// <summary>Of two files for one table, the one of lower rank is read.</summary>
    public int Rank { get; init; }

    /// <summary>The table that its content shows it to be, where no name did.</summary>
    public string? Presumed { get; init; }

    /// <summary>Whether it is too large to be opened merely to see what it holds.</summary>
    public bool IsLarge { get; init; }

    public bool IsWorkbookFile { get; init; }

    public static InputEntry Of(NamedSheet sheet) => new(sheet.Name, sheet.Label, (_, _) => [sheet]);

    /// <summary>Names match in any case and spacing, in the singular and the plural.</summary>
    public static bool Matches(string name, string table) => Stem(name) == Stem(table);

    public static string Stem(string name) =>
        CellText.Key(name) switch
        {
            "routes" => "routing",
            "billofmaterials" or "billofmaterial" or "billsofmaterials" or "billsofmaterial" => "bom",
            [.. var stem, 'i', 'e', 's'] => stem + "y",
            [.. var stem, 's'] => stem,
            var key => key,
        };

    /// <summary>The filled sheets, or none where it cannot be read. Nothing is warned of.</summary>
    public List<NamedSheet> Peek(Func<object?[], int> countHeaders, ReadOptions options)
    {
        try
        {
            return Open(countHeaders, Reading.Quiet(options)).FindAll(sheet => sheet.Read().Rows.Count > 0);
        }
        catch (InputException)
        {
            return [];
        }
    }
}
