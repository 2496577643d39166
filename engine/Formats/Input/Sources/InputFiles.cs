namespace Trap.Engine;

/// <summary>Lists the files of a folder that may be tables.</summary>
internal static class InputFiles
{
    private const long LargeFile = 5_000_000;

    // In order of preference. Those after the web pages are listed only to be refused by the name of their format.
    private static readonly string[] Extensions = (
        ".CSV .TSV .XLSX .XLSM .XLS .TXT .ODS .XLSB .HTML .HTM "
        + ".XML .FODS .MHT .MHTML .NUMBERS .DBF .SLK .DIF .PARQUET .JSON .PDF .DOCX .RTF .ZIP .GZ"
    ).Split(' ');

    /// <summary>Names that start with a point or ~$ are the shadows that macOS and Excel leave.</summary>
    public static List<InputEntry> In(string folder, bool isAdded = false) =>
        [
            .. Directory
                .GetFiles(folder)
                .Where(path => Rank(path) >= 0 && Path.GetFileName(path) is not (['.', ..] or ['~', '$', ..]))
                .OrderBy(Rank)
                .ThenBy(path => path, StringComparer.Ordinal)
                .Select(path => Entry(path, isAdded)),
        ];

    /// <summary>Whether a file is in one of the formats that are read, as far as its name tells.</summary>
    public static bool IsReadable(InputEntry entry) => entry.Rank <= Rank(".htm");

    /// <summary>Messages name a file that is added to the input by its path, since its name may be there too.</summary>
    public static InputEntry Entry(string path, bool isAdded = false)
    {
        // Windows hides extensions, so a file that was named demand.csv by hand is often demand.csv.csv.
        string name = Path.GetFileNameWithoutExtension(path).Replace(".csv", "", StringComparison.OrdinalIgnoreCase);
        string file = isAdded ? path : Path.GetFileName(path);
        return new(name, file, (countHeaders, reading) => Open(path, file, name, countHeaders, reading))
        {
            Rank = Rank(path),
            IsLarge = new FileInfo(path) is { Exists: true, Length: > LargeFile },
            IsWorkbookFile = Path.GetExtension(path).ToUpperInvariant() is ['.', 'X', 'L', ..] or ".ODS",
        };
    }

    private static int Rank(string path) => Array.IndexOf(Extensions, Path.GetExtension(path).ToUpperInvariant());

    private static List<NamedSheet> Open(
        string path,
        string file,
        string name,
        Func<object?[], int> countHeaders,
        Reading reading
    )
    {
        byte[] bytes = InputLimits.ReadFile(path);
        if (!WorkbookSheets.Recognises(bytes))
        {
            Sheet text = TextSheet.Read(file, TextDecoder.Decode(bytes, file, reading), countHeaders);
            return [new(name, file, () => text)];
        }

        List<NamedSheet> filled = WorkbookSheets.Read(file, bytes).FindAll(sheet => sheet.Read().Rows.Count > 0);
        return filled.ConvertAll(sheet => sheet with { Label = filled.Count == 1 ? file : $"{file}, {sheet.Label}" });
    }
}
