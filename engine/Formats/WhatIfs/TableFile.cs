namespace Trap.Engine;

/// <summary>Opens a table that the user names by its own path, with the same tolerance as a factory's tables.</summary>
internal static class TableFile
{
    private static readonly string[] Extensions = [".CSV", ".TSV", ".TXT", ".XLSX", ".XLSM", ".XLS", ".XLSB", ".ODS"];

    /// <summary>A factory's periods, with day and month in the order that these texts of a table show.</summary>
    public static Horizon HorizonOf(InputTable table, Factory factory, IEnumerable<string> texts) =>
        new Horizon(factory.Periods, DateOrder.DayFirst).For(
            [.. texts.Distinct().Where(Horizon.IsPeriod)],
            table.Table.Sheet.Place,
            table.Table.Reading.Options.DateOrder
        );

    /// <summary>Reads a CSV file, or a workbook's sheet of that name, or else its only filled sheet.</summary>
    public static InputTable Read(string path, string sheet, string[] columns, ReadOptions options, Action<string> warn)
    {
        if (!File.Exists(path))
        {
            throw Problems.Refusal(path, $"there is no such file. Name a CSV file or a workbook of the {sheet}.");
        }

        if (!Extensions.Contains(Path.GetExtension(path).ToUpperInvariant()))
        {
            throw Problems.Refusal(path, $"save the {sheet} as a .csv or .xlsx file.");
        }

        byte[] bytes = InputLimits.ReadFile(path);
        if (
            WorkbookSheets.Recognises(bytes)
            && InputTable.Read(path, sheet, columns, required: false, options, warn) is { } named
        )
        {
            return named;
        }

        // In a folder, tables are found by a loose match of names, which could pick a neighbour such as plans.xlsx.
        DirectoryInfo alone = Directory.CreateTempSubdirectory("trap-");
        try
        {
            string name = Path.GetFileName(path).TrimStart('.', '~');
            File.WriteAllBytes(Path.Combine(alone.FullName, name), bytes);
            string stem = Path.GetFileNameWithoutExtension(name)
                .Replace(".csv", "", StringComparison.OrdinalIgnoreCase);
            return InputTable.Read(alone.FullName, stem, columns, required: true, options, warn)!;
        }
        finally
        {
            alone.Delete(recursive: true);
        }
    }
}
