namespace Trap.Engine;

/// <summary>Reads a factory from files as people save them. docs/input.md has the forms.</summary>
public static class FactoryReader
{
    /// <summary>
    /// Reads a workbook, a folder of CSV files or a GKN instance. A refusal lists every problem; warnings go to
    /// standard error.
    /// </summary>
    public static Factory Read(string path) => Read(path, ReadOptions.Default, Console.Error.WriteLine);

    internal static Factory Read(string path, ReadOptions options, Action<string> warn) =>
        ReadWithAccount(path, options, warn).Factory;

    /// <summary>The factory, and what each sheet and column was taken for.</summary>
    internal static (Factory Factory, InputAccount Account) ReadWithAccount(
        string path,
        ReadOptions options,
        Action<string> warn
    )
    {
        var problems = new Problems();
        var reading = new Reading(options, warn, problems.Add);
        TableSource? source = Open(path, reading);
        if (source is null && options.Added.Count > 0)
        {
            Factory instance = ReadInstance(path, new Reading(options, warn, problems.Add));
            source = CleanSource.Of(instance, path, reading);
        }

        Factory factory = source is null
            ? ReadInstance(path, reading)
            : new FactoryInput(path, source, reading, problems).Factory;
        return (factory, reading.Account);
    }

    /// <summary>
    /// The tables of a folder, a workbook or a text file that holds several; null for any other file.
    /// </summary>
    internal static TableSource? Open(string path, Reading reading)
    {
        if (Directory.Exists(path))
        {
            return TableSource.OfFolder(path, reading);
        }

        byte[] bytes = InputLimits.ReadFile(path);
        if (WorkbookSheets.Recognises(bytes))
        {
            return TableSource.OfWorkbook(path, bytes, reading);
        }

        Reading quiet = Reading.Quiet(reading.Options);
        string text = TextDecoder.Decode(bytes, path, quiet);
        if (GknReader.IsInstance(text))
        {
            return null;
        }

        TableSource trial = OtherFormats.OfText(text) is { } format
            ? throw OtherFormats.Refusal(path, format)
            : TableSource.OfText(path, quiet);
        trial.SeekByHeader();
        return TableNames.Required.All(trial.Has) ? TableSource.OfText(path, reading) : null;
    }

    /// <summary>The input's tables for a variant, which beside a GKN instance are those of its folder.</summary>
    internal static TableSource OpenForVariant(string path, Reading reading) =>
        Directory.Exists(path) ? TableSource.OfFolder(path, reading)
        : InputLimits.ReadFile(path) is var bytes && WorkbookSheets.Recognises(bytes)
            ? TableSource.OfWorkbook(path, bytes, reading)
        : TableSource.OfFolder(Path.GetDirectoryName(Path.GetFullPath(path))!, reading);

    private static Factory ReadInstance(string path, Reading reading)
    {
        string text = TextDecoder.Decode(InputLimits.ReadFile(path), path, reading);
        if (GknReader.IsInstance(text))
        {
            return GknReader.Read(path, text, reading);
        }

        string fault =
            text.Length == 0 ? "the file is empty."
            : GknReader.IsConstantData(text)
                ? "this is what all GKN instances share. Name one of the instances, such as Instances/6.csv."
            : "it is neither a workbook nor a GKN instance, and does not hold all three tables. "
                + "For CSV files, name the folder that holds routings.csv, demand.csv and capacity.csv.";
        throw Problems.Refusal(path, fault);
    }
}
