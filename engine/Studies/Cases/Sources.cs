using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>Fingerprints the files that a case reads, so that a change in any of them reopens the case.</summary>
internal sealed partial class Sources
{
    private static readonly string[] TableExtensions = ".CSV .TSV .TXT .XLSX .XLSM .XLS .XLSB .ODS .HTML .HTM".Split(
        ' '
    );

    private readonly Dictionary<string, string> hashes = [];

    /// <summary>Null where the files cannot be read, as when the results were copied to another machine.</summary>
    public string? Fingerprint(CasePlan plan)
    {
        try
        {
            SortedSet<string> files = new(InputFiles(plan.Arguments[0]), StringComparer.Ordinal);
            if (ValueOf(plan, StudyAxis.Model) is { } model && Grid.IsScript(model))
            {
                AddScript(files, model);
            }

            if (ValueOf(plan, StudyAxis.Changes) is { } changes)
            {
                files.Add(changes);
            }

            if (ValueOf(plan, StudyAxis.Add) is { } added)
            {
                files.UnionWith(InputFiles(added));
            }

            string listing = string.Join('\n', files.Select(file => $"{Path.GetFileName(file)} {HashOf(file)}"));
            return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(listing)));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static string? ValueOf(CasePlan plan, string option) =>
        plan.Arguments.SkipWhile(argument => argument != option).ElementAtOrDefault(1);

    /// <summary>
    /// Every table of a folder, since a variant may read its own; or a file, with its columns table and what GKN
    /// instances share.
    /// </summary>
    private static IEnumerable<string> InputFiles(string input)
    {
        if (Directory.Exists(input))
        {
            return Directory
                .GetFiles(input)
                .Where(file =>
                    TableExtensions.Contains(Path.GetExtension(file).ToUpperInvariant())
                    && Path.GetFileName(file) is not (['.', ..] or ['~', '$', ..])
                );
        }

        string[] shared =
        [
            Path.Combine(input, "..", "constant_data.csv"),
            Path.Combine(input, "..", "..", "constant_data.csv"),
        ];
        string[] columns = [TableSource.ColumnsPath(input)];
        return [input, .. shared.Select(Path.GetFullPath).Where(File.Exists).Take(1), .. columns.Where(File.Exists)];
    }

    private static void AddScript(SortedSet<string> files, string script)
    {
        if (files.Add(script))
        {
            IEnumerable<string> loaded = LoadDirective()
                .Matches(File.ReadAllText(script))
                .SelectMany(match => match.Groups["path"].Captures)
                .Select(path => Path.GetFullPath(path.Value, Path.GetDirectoryName(script)!));
            foreach (string path in loaded.Where(File.Exists))
            {
                AddScript(files, path);
            }
        }
    }

    private string HashOf(string file)
    {
        if (!hashes.TryGetValue(file, out string? hash))
        {
            // A workbook may be open in Excel.
            using var stream = new FileStream(
                file,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            hashes[file] = hash = Convert.ToHexString(SHA256.HashData(stream));
        }

        return hash;
    }

    [GeneratedRegex("""^\s*#load(?:\s+@?"+(?<path>[^"\r\n\0]+)"+)+""", RegexOptions.Multiline)]
    private static partial Regex LoadDirective();
}
