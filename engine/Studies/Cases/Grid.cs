using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>One thing that a study varies.</summary>
/// <param name="Name">"input", an option of trap solve with its dashes, or the name of a variant's own option.</param>
/// <param name="Values">Null stands for an option that takes no value.</param>
/// <param name="IsOwn">Whether it is a variant's own option.</param>
/// <param name="Models">The variants to which it applies; null for all.</param>
internal sealed record StudyAxis(
    string Name,
    IReadOnlyList<string?> Values,
    bool IsOwn = false,
    IReadOnlyList<string>? Models = null
)
{
    public const string Input = "input";
    public const string Model = "--model";
    public const string Changes = "--changes";
    public const string Add = "--add";

    /// <summary>The value of --changes or --add that stands for the factory as it is.</summary>
    public const string NoChanges = "none";

    /// <summary>As the command line has it.</summary>
    public string Key => IsOwn ? $"--set {Name}" : Name;

    /// <summary>The input comes first, then the variant, on which other axes depend.</summary>
    public int Rank =>
        Key switch
        {
            Input => 0,
            Model => 1,
            _ => 2,
        };
}

/// <summary>One point of the grid, as study.json holds it.</summary>
/// <param name="Name">Its folder's name, which depends only on the case itself, so that a grid can grow.</param>
/// <param name="Settings">Its value on each axis, for people.</param>
/// <param name="Arguments">
/// What follows "trap solve", without --out. The input comes first, and paths are whole.
/// </param>
internal sealed record CasePlan(
    string Name,
    OrderedDictionary<string, string> Settings,
    IReadOnlyList<string> Arguments
);

/// <summary>Spreads a study's axes into its cases.</summary>
internal static partial class Grid
{
    private const int MostCases = 100_000;

    // Paths on Windows are short.
    private const int LongestSlug = 48;

    public static List<CasePlan> Cases(IReadOnlyList<StudyAxis> given, string folder)
    {
        StudyAxis[] axes = [.. given.OrderBy(axis => axis.Rank).Select(axis => Resolve(axis, folder))];
        if (axes is not [{ Key: StudyAxis.Input }, ..])
        {
            throw new InputException(
                "The study has no input. Name one or more folders, workbooks, GKN instances or .mop files."
            );
        }

        IEnumerable<Choice[]> points =
        [
            [],
        ];
        foreach (StudyAxis axis in axes)
        {
            string label = axes.Any(other => other.Key != axis.Key && other.Name.TrimStart('-') == axis.Name)
                ? $"set {axis.Name}"
                : axis.Name.TrimStart('-');
            Choice[] choices =
            [
                .. axis.Values.Zip(Shorten(axis), (value, shown) => new Choice(axis, label, value, shown)),
            ];
            points = points.SelectMany(point =>
                Applies(axis, point) ? choices.Select(choice => (Choice[])[.. point, choice]) : [point]
            );
        }

        List<CasePlan> cases = [.. points.Take(MostCases + 1).Select(Plan)];
        return cases.Count <= MostCases
            ? cases
            : throw new InputException($"The grid has more than {MostCases} cases. Vary less, or split the study.");
    }

    public static bool IsScript(string? model) => model?.EndsWith(".fsx", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>A name that is safe in a path on every system.</summary>
    public static string Slug(string text) =>
        Unsafe().Replace(text[..Math.Min(text.Length, LongestSlug)], "-").Trim('-');

    private static bool IsPath(StudyAxis axis, string? value) =>
        axis.Key switch
        {
            StudyAxis.Input => true,
            StudyAxis.Model => IsScript(value),
            StudyAxis.Changes or StudyAxis.Add => value is not (null or StudyAxis.NoChanges),
            _ => false,
        };

    private static string Whole(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    private static StudyAxis Resolve(StudyAxis axis, string folder)
    {
        string Existing(string path) =>
            !Path.Exists(path) ? throw new InputException($"{path}: there is no such file or folder.")
            : !string.IsNullOrWhiteSpace(folder) && Whole(path) == Whole(folder)
                ? throw new InputException($"{path} is an input. Give the study a folder of its own.")
            : Whole(path);

        return axis with
        {
            Values = [.. axis.Values.Select(value => IsPath(axis, value) ? Existing(value!) : value).Distinct()],
            Models = axis.Models?.Select(model => IsScript(model) ? Whole(model) : model).ToArray(),
        };
    }

    private static bool Applies(StudyAxis axis, Choice[] point) =>
        axis.Models?.Contains(Array.Find(point, choice => choice.Axis.Key == StudyAxis.Model)?.Value ?? "robust")
        != false;

    /// <summary>Each path by as few of its last parts as tell all apart.</summary>
    private static string[] Shorten(StudyAxis axis)
    {
        for (int parts = 1; ; parts++)
        {
            string[] shown =
            [
                .. axis.Values.Select(value =>
                    IsPath(axis, value)
                        ? string.Join('/', value!.Split(Path.DirectorySeparatorChar).TakeLast(parts))
                        : value ?? "yes"
                ),
            ];
            if (shown.Distinct().Count() == shown.Length)
            {
                return shown;
            }
        }
    }

    private static CasePlan Plan(Choice[] point)
    {
        // A lone time limit says how long to go on this time, so a larger one continues the same case.
        Choice[] identity =
        [
            .. point
                .Where(choice => choice.Axis is not { Key: "--time-limit", Values.Count: 1 })
                .Where(choice => choice.Arguments.Length > 0)
                .OrderBy(choice => choice.Axis.Rank)
                .ThenBy(choice => choice.Axis.Key, StringComparer.Ordinal),
        ];
        byte[] hash = SHA256.HashData(
            Encoding.UTF8.GetBytes(string.Join('\0', identity.SelectMany(choice => choice.Arguments)))
        );
        string slug = Slug(string.Join('-', identity.Select(choice => choice.Word)));
        return new CasePlan(
            $"{slug}-{Convert.ToHexStringLower(hash, 0, 6)}".TrimStart('-'),
            new(point.Select(choice => KeyValuePair.Create(choice.Label, choice.Shown))),
            [.. point.SelectMany(choice => choice.Arguments)]
        );
    }

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex Unsafe();

    private sealed record Choice(StudyAxis Axis, string Label, string? Value, string Shown)
    {
        public string Word =>
            IsPath(Axis, Value) ? Path.GetFileNameWithoutExtension(Value!)
            : Axis.Key is StudyAxis.Model or "--method" ? Value!
            : $"{Axis.Name} {Value}";

        public string[] Arguments =>
            Axis.Key == StudyAxis.Input ? [Value!]
            : Axis.Key is StudyAxis.Changes or StudyAxis.Add && Value == StudyAxis.NoChanges ? []
            : Axis.IsOwn ? ["--set", $"{Axis.Name}={Value}"]
            : Value is null ? [Axis.Name]
            : [Axis.Name, Value];
    }
}
