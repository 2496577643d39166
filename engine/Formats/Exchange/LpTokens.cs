using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>The kinds of word in an LP file.</summary>
internal enum LpKind
{
    /// <summary>A section's keyword, with single spaces.</summary>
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

    private const string Keywords =
        "bounds?|gen|generals?|int|integers?|bin|binary|binaries|end|semi|semis|sos|pwlobj|pwl";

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
    private bool isInComment;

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

    /// <summary>Whether an equals sign follows the next token on its line, as in Priority=2.</summary>
    public bool IsSetting => pending.TryPeek(out LpToken after) && after.Text == "=";

    public LpToken Take()
    {
        LpToken taken = Next;
        while (pending.Count == 0 && lines.NextPiece() is { } line)
        {
            Split(line);
        }

        Next = pending.TryDequeue(out LpToken token) ? token : new LpToken(LpKind.EndOfFile, "", lines.Number);
        Line = taken.Line;
        return taken;
    }

    /// <summary>Takes the next token's text, or refuses it with what was expected in its place.</summary>
    public string Take(LpKind kind, string expected) => Next.Kind == kind ? Take().Text : throw Unexpected(expected);

    /// <summary>Takes a heading, in lower case.</summary>
    public string TakeHeading(string expected) => Take(LpKind.Heading, expected).ToLowerInvariant();

    /// <summary>
    /// Whether a section ends where its next entry would start. A word such as "bin" there is a heading, whatever
    /// follows it on its line, unless it can only be a variable.
    /// </summary>
    /// <param name="isVariable">Whether the model has a variable of exactly that name.</param>
    /// <param name="isInList">Whether the section only lists variables, so that one may stand alone.</param>
    public bool EndsSection(Predicate<string> isVariable, bool isInList)
    {
        if (Next.Kind is LpKind.Name or LpKind.Heading && Keyword().IsMatch(Next.Text))
        {
            // In a row or a bound, a sign, a relation or "free" follows a variable.
            bool startsEntry =
                pending.TryPeek(out LpToken after)
                && (after.Kind is LpKind.Sign or LpKind.Relation || Is(after.Text, "free"));
            bool isEnd = Next.Kind == LpKind.Heading && Is(Next.Text, "end");
            bool isName = isInList ? isVariable(Next.Text) && !isEnd : startsEntry;
            Next = Next with { Kind = isName ? LpKind.Name : LpKind.Heading };
        }

        return Next.Kind is LpKind.Heading or LpKind.EndOfFile;
    }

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

    private static bool Is(string word, string keyword) => word.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    private void Split(string piece)
    {
        if (lines.IsContinuation && isInComment)
        {
            return;
        }

        // A backslash starts a comment, and DOS editors end a file with Ctrl-Z.
        isInComment = piece.Contains('\\');
        string text = piece.Split('\\', 2)[0].TrimEnd('\x1A');
        int start = 0;
        if (!lines.IsContinuation)
        {
            ReadComment(piece);
            start = ReadHeading(text);
        }

        AddWords(text, start);
    }

    private void ReadComment(string line)
    {
        if (line.AsSpan().Trim().SequenceEqual(ScenarioNote) && headingCount == 1)
        {
            pending.Enqueue(new LpToken(LpKind.ScenarioNote, ScenarioNote, lines.Number));
        }

        if (headingCount == 1 && GlpkConstant().Match(line) is { Success: true } constant)
        {
            AddWords($"+ {constant.Groups[1].Value}", 0);
        }

        if (line.StartsWith('\\'))
        {
            Variations.Read(line[1..].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        }
    }

    /// <summary>Gives the length of the heading with which a line starts, or 0.</summary>
    private int ReadHeading(string text)
    {
        if (headingCount == 0 && LpSolveOpening().IsMatch(text))
        {
            throw lines.Fault(
                "this is lp_solve's own LP format, and Trap reads that of CPLEX. "
                    + "Convert it with: lp_solve -parse FILE.lp -wfmps FILE.mps"
            );
        }

        // After the first two headings, "max" or "st" may well be a variable.
        Match heading = headingCount switch
        {
            0 => SenseHeading().Match(text),
            1 when RowsHeading().Match(text) is { Success: true } rows => rows,
            _ => LaterHeading().Match(text),
        };
        if (heading.Success)
        {
            string[] words = heading.Groups[1].Value.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            pending.Enqueue(new LpToken(LpKind.Heading, string.Join(' ', words), lines.Number));
            headingCount++;
        }

        return heading.Length;
    }

    private void AddWords(string text, int start)
    {
        foreach (Match word in Word().Matches(text, start))
        {
            (LpKind kind, string group) = Array.Find(WordKinds, known => word.Groups[known.Group].Success);
            pending.Enqueue(new LpToken(kind, word.Groups[group].Value, lines.Number));
        }
    }

    [GeneratedRegex(@"^\s*(min|max)(?:imi[sz]e|imum)?(?:\s+multi-objectives?)?(?=\s|$)", RegexOptions.IgnoreCase)]
    private static partial Regex SenseHeading();

    [GeneratedRegex(@"^\s*(subject\s+to|such\s+that|st\.?|s\.t\.)(?=\s|$)(?!\s*[-+:]\s)", RegexOptions.IgnoreCase)]
    private static partial Regex RowsHeading();

    // No entry starts with two names, so a heading of two words needs no line of its own. Gurobi puts the degree of
    // laziness after "Lazy Constraints".
    [GeneratedRegex(
        @"^\s*(?:(?<1>lazy\s+constraints|user\s+cuts|general\s+constraints)(?:\s+-?[0-9]\s*$|(?=\s|$))"
            + $@"|(?<1>{Keywords}|semi-continuous|scenario\s+\w+)\s*$)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex LaterHeading();

    [GeneratedRegex($"^(?:{Keywords})$", RegexOptions.IgnoreCase)]
    private static partial Regex Keyword();

    // GLPK cannot read a constant in the objective, so it writes one as a comment.
    [GeneratedRegex(@"^\\\* constant term = (\S+) \*\\")]
    private static partial Regex GlpkConstant();

    [GeneratedRegex(@"^\s*(/\*|//|(min|max)(imi[sz]e)?\s*:)", RegexOptions.IgnoreCase)]
    private static partial Regex LpSolveOpening();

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
