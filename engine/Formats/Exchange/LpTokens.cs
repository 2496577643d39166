using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>The kinds of word in an LP file.</summary>
internal enum LpKind
{
    /// <summary>A section's keyword, in lower case and with single spaces.</summary>
    Heading,

    /// <summary>The name of a row or an objective, without its colon.</summary>
    Label,
    Name,
    Number,
    Sign,
    Relation,

    /// <summary>The comment that marks the next objective as a scenario.</summary>
    ScenarioNote,
    Other,
    EndOfFile,
}

internal readonly record struct LpToken(LpKind Kind, string Text, int Line);

/// <summary>The words of an LP file, with one in view.</summary>
internal sealed partial class LpTokens
{
    /// <summary>The comment by which Trap marks a scenario, which the format cannot state.</summary>
    public const string ScenarioNote = "\\ A scenario of the uncertain objective";

    // The pattern's groups are named after these.
    private static readonly (LpKind Kind, string Group)[] WordKinds =
    [
        .. ((LpKind[])[LpKind.Label, LpKind.Number, LpKind.Name, LpKind.Sign, LpKind.Relation, LpKind.Other]).Select(
            kind => (kind, kind.ToString())
        ),
    ];

    private readonly ModelLines lines;
    private readonly Queue<LpToken> pending = [];
    private int headingCount;

    public LpTokens(ModelLines lines)
    {
        (this.lines, Variations) = (lines, new VariationNotes(lines));
        Take();
    }

    /// <summary>What the comments so far say of the objectives.</summary>
    public VariationNotes Variations { get; }

    public LpToken Next { get; private set; }

    /// <summary>The line of the token that was last taken.</summary>
    public int Line { get; private set; }

    /// <summary>Whether the next token is a heading or the file's end.</summary>
    public bool IsSectionOver => Next.Kind is LpKind.Heading or LpKind.EndOfFile;

    /// <summary>Whether an equals sign follows the next token on its line, as in Priority=2.</summary>
    public bool IsSetting => pending.TryPeek(out LpToken after) && after.Text == "=";

    public LpToken Take()
    {
        LpToken taken = Next;
        while (pending.Count == 0 && lines.Next() is { } line)
        {
            Split(line);
        }

        Next = pending.TryDequeue(out LpToken token) ? token : new LpToken(LpKind.EndOfFile, "", lines.Number);
        Line = taken.Line;
        return taken;
    }

    /// <summary>Takes the next token's text, or refuses it with what was expected in its place.</summary>
    public string Take(LpKind kind, string expected) => Next.Kind == kind ? Take().Text : throw Unexpected(expected);

    public InputException Fault(string cause) => lines.Fault(Line, cause);

    public InputException Unexpected(string expected) =>
        lines.Fault(
            Next.Line,
            Next switch
            {
                { Kind: LpKind.EndOfFile } => "the file stops before End. It may have been cut short.",
                { Text: "[" or "^" } => "Trap does not support quadratic terms. State them with linear rows.",
                { Text: "->" } => "Trap does not support indicator constraints. State them with linear rows.",
                _ => $"expected {expected}, but found \"{Problems.Printable(Next.Text)}\".",
            }
        );

    private void Split(string line)
    {
        if (line.AsSpan().Trim().SequenceEqual(ScenarioNote) && headingCount == 1)
        {
            pending.Enqueue(new LpToken(LpKind.ScenarioNote, ScenarioNote, lines.Number));
        }

        if (line.StartsWith('\\'))
        {
            Variations.Read(line[1..].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        }

        // A backslash starts a comment, and DOS editors end a file with Ctrl-Z.
        string text = line.Split('\\', 2)[0].TrimEnd('\x1A');

        // The first two headings may have text after them. Further on, "max" or "st" may well be a variable.
        Match heading = headingCount switch
        {
            0 => SenseHeading().Match(text),
            1 when RowsHeading().Match(text) is { Success: true } rows => rows,
            _ => LoneHeading().Match(text),
        };
        if (heading.Success)
        {
            string[] words = heading.Groups[1].Value.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            pending.Enqueue(new LpToken(LpKind.Heading, string.Join(' ', words).ToLowerInvariant(), lines.Number));
            headingCount++;
        }

        foreach (Match word in Word().Matches(text, heading.Length))
        {
            (LpKind kind, string group) = Array.Find(WordKinds, known => word.Groups[known.Group].Success);
            pending.Enqueue(new LpToken(kind, word.Groups[group].Value, lines.Number));
        }
    }

    [GeneratedRegex(@"^\s*(min|max)(?:imi[sz]e|imum)?(?:\s+multi-objectives?)?(?=\s|$)", RegexOptions.IgnoreCase)]
    private static partial Regex SenseHeading();

    [GeneratedRegex(@"^\s*(subject\s+to|such\s+that|st\.?|s\.t\.)(?=\s|$)(?!\s*[-+:]\s)", RegexOptions.IgnoreCase)]
    private static partial Regex RowsHeading();

    [GeneratedRegex(
        @"^\s*(lazy\s+constraints|user\s+cuts|bounds?|gen|generals?|int|integers?|bin|binary|binaries|end"
            + @"|semi|semis|semi-continuous|sos|pwlobj|pwl|general\s+constraints|scenario\s+\w+)\s*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex LoneHeading();

    // Gurobi's names hold brackets, as in x[a-1,2], but a bracket that starts a word opens quadratic terms.
    [GeneratedRegex(
        """
            (?<Label> (?> [^-+<>=:\[\s\p{Cc}] (\[[^\]\s\p{Cc}]*\] | [^-+<>=:\s\p{Cc}])* )) \s* :
            | (?<Number> ([0-9]+\.?[0-9]* | \.[0-9]+) ([eE][-+]?[0-9]+)? | (?i:inf(inity)?)(?![^<>=\s]))
            | (?<Name> [^-+*^<>=:.\[\]\s\p{Cc}] (\[[^\]\s\p{Cc}]*\] | [^-+*^<>=:\s\p{Cc}])*)
            | (?<Relation> =[<>] | [<>]=? | ==?)
            | (?<Sign> [-+](?!>))
            | (?<Other> -> | \S)
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Word();
}
