using System.Buffers;

namespace Trap.Engine;

/// <summary>
/// Walks the sections of an MPS file in one layout, and hands each record to the part that it concerns.
/// </summary>
internal sealed class MpsReader
{
    private static readonly Dictionary<string, Section> Sections = Enum.GetValues<Section>()
        .Where(name => name != Section.None)
        .ToDictionary(name => name.ToString().ToUpperInvariant());

    private static readonly Dictionary<string, string> Unsupported = new()
    {
        ["SOS"] = "special ordered sets",
        ["SETS"] = "special ordered sets",
        ["QUADOBJ"] = "quadratic terms",
        ["QMATRIX"] = "quadratic terms",
        ["QSECTION"] = "quadratic terms",
        ["QCMATRIX"] = "quadratic constraints",
        ["CSECTION"] = "cones",
        ["INDICATORS"] = "indicator constraints",
        ["GENCONS"] = "general constraints",
        ["PWLOBJ"] = "piecewise-linear objectives",
        ["SCENARIOS"] = "changes of the model by scenario",
    };

    private static readonly SearchValues<char> Controls = SearchValues.Create([
        .. Enumerable
            .Range(0, 160)
            .Select(code => (char)code)
            .Where(letter => char.IsControl(letter) && letter != '\t'),
    ]);

    private readonly ModelLines lines;
    private readonly MpsLayout layout;
    private readonly MpsRows rows;
    private readonly MpsColumns columns;
    private readonly MpsObjectives objectives;
    private readonly HashSet<Section> seen = [];
    private Section section;
    private string? setName;
    private bool awaitsValue;

    public MpsReader(ModelLines lines, MpsLayout layout)
    {
        (this.lines, this.layout) = (lines, layout);
        rows = new MpsRows(lines);
        columns = new MpsColumns(lines, rows);
        objectives = new MpsObjectives(lines, rows);
    }

    private enum Section
    {
        None,
        Name,
        ObjSense,
        ObjName,
        Rows,
        LazyCons,
        UserCuts,
        Columns,
        Rhs,
        Ranges,
        Bounds,
        Endata,
    }

    private string Heading => section.ToString().ToUpperInvariant();

    public LinearModel Read()
    {
        // DOS editors end a file with Ctrl-Z.
        while (lines.Next()?.TrimEnd('\x1A') is { } line)
        {
            string[] words = MpsFields.Words(line);
            if (words.Length == 0)
            {
                continue;
            }

            if (line[0] == '*' || words[0] == "*")
            {
                objectives.ReadComment(words);
            }
            else if (line.AsSpan().ContainsAny(Controls))
            {
                throw lines.Fault(
                    "the line holds control characters. Give a plain text file, unpacked if it is compressed."
                );
            }
            else if (section == Section.Endata)
            {
                throw lines.Fault("the file goes on after ENDATA. Remove the rest, or move it before ENDATA.");
            }
            else if (!ReadHeading(words, indented: line[0] is ' ' or '\t'))
            {
                ReadRecord(WithoutComment(layout == MpsLayout.Fixed && !awaitsValue ? CardFields(line) : words));
            }
        }

        return section == Section.Endata
            ? Build()
            : throw lines.Fault("the file ends without ENDATA, so it may be cut short. Copy or export it again.");
    }

    private bool ReadHeading(string[] words, bool indented)
    {
        if (indented && words.Length > 1)
        {
            return false;
        }

        string word = words[0].ToUpperInvariant();
        if (Unsupported.TryGetValue(word, out string? feature))
        {
            throw lines.Fault(
                $"section {word} holds {feature}, which Trap does not support. "
                    + "State them with linear rows and integer variables."
            );
        }

        bool takesValue = word is "NAME" or "OBJSENSE" or "OBJSENS" or "OBJNAME";
        if (
            !Sections.TryGetValue(word == "OBJSENS" ? "OBJSENSE" : word, out Section next)
            || (words.Length > 1 && !takesValue)
        )
        {
            if (!indented && !awaitsValue && words.Length == 1)
            {
                throw lines.Fault(
                    $"\"{words[0]}\" is not a section of an MPS file.{Spelling.Suggest(word, Sections.Keys)}"
                );
            }

            return false;
        }

        Enter(next);
        if (awaitsValue && words.Length > 1)
        {
            ReadRecord(words[1..]);
        }

        return true;
    }

    private void Enter(Section next)
    {
        if (awaitsValue)
        {
            throw lines.Fault($"section {Heading} above is empty. Fill it in or remove it.");
        }

        (section, setName, awaitsValue) = (next, null, next is Section.ObjSense or Section.ObjName);
        if (!seen.Add(next))
        {
            throw lines.Fault($"section {Heading} appears twice. Join the two.");
        }

        Section? missing =
            next > Section.Rows && !seen.Contains(Section.Rows) ? Section.Rows
            : next > Section.Columns && !seen.Contains(Section.Columns) ? Section.Columns
            : null;
        if (missing is not null)
        {
            throw lines.Fault(
                $"{Heading} needs a {missing.Value.ToString().ToUpperInvariant()} section before it. "
                    + "Add or move that section."
            );
        }
    }

    private string[] CardFields(string line)
    {
        // Tools place a marker's last two words in various columns.
        if (MpsFields.Words(line) is [.., "'MARKER'", var kind])
        {
            return ["'MARKER'", kind];
        }

        string[] fields = MpsFields.CardFields(line)
            ?? throw lines.Fault(
                "the lines above are fixed MPS, but this one strays from its fields. "
                    + "Start them in columns 2, 5, 15, 25, 40 and 50."
            );
        return section == Section.Columns && MpsFields.RepeatsName(line) && columns.Current is { } name
            ? [name, .. fields]
            : fields;
    }

    private string[] WithoutComment(string[] fields)
    {
        for (int i = 2; i < fields.Length; i++)
        {
            if (fields[i][0] == '$' && !rows.Has(fields[i]) && !columns.Has(fields[i]))
            {
                return fields[..i];
            }
        }

        return fields;
    }

    private void ReadRecord(string[] fields)
    {
        switch (section)
        {
            case Section.ObjSense when awaitsValue:
                objectives.ReadSense(string.Join(' ', fields));
                break;
            case Section.ObjName when awaitsValue:
                objectives.ReadOnlyName(string.Join(' ', fields));
                break;
            case Section.Rows or Section.LazyCons or Section.UserCuts:
                rows.Declare(fields);
                break;
            case Section.Columns:
                columns.ReadEntries(fields);
                break;
            case Section.Rhs or Section.Ranges:
                ReadRowValues(fields);
                break;
            case Section.Bounds:
                RequireOneSet(columns.ReadBound(fields));
                break;
            case Section.ObjSense or Section.ObjName:
                throw lines.Fault(
                    $"{Heading} takes one value, for all objectives. "
                        + "Remove this line, and negate an objective that differs in sense."
                );
            default:
                throw lines.Fault(
                    "expected a section such as NAME or ROWS. "
                        + "Check that this is an MPS file, and start comments with *."
                );
        }

        awaitsValue = false;
    }

    private void ReadRowValues(string[] fields)
    {
        if (fields.Length is < 2 or > 5)
        {
            throw lines.Fault(
                $"expected a set's name and then one or two pairs of a row and a value, as in \"{Heading} limit 10\"."
            );
        }

        // The pairs are even in number, so an odd field is the set's name.
        int first = fields.Length % 2;
        if (first == 0 && !rows.Has(fields[0]) && rows.Has(fields[1]))
        {
            throw lines.Fault($"row \"{fields[^1]}\" lacks its value. Put a number after it.");
        }

        for (int i = first; i < fields.Length; i += 2)
        {
            if (section == Section.Rhs)
            {
                rows.SetRightHandSide(fields[i], fields[i + 1]);
            }
            else
            {
                rows.SetRange(fields[i], fields[i + 1]);
            }
        }

        RequireOneSet(first == 1 ? fields[0] : null);
    }

    // Some tools use only the first set and others merge them all, so no reading of several is safe.
    private void RequireOneSet(string? name)
    {
        setName ??= name;
        if (name is not null && name != setName)
        {
            throw lines.Fault(
                $"{Heading} has a second set, \"{name}\", after \"{setName}\". Keep one set, under one name."
            );
        }
    }

    private LinearModel Build()
    {
        var builder = new ModelBuilder();
        columns.AddTo(builder);
        SparseMatrix matrix = columns.ByRow();
        rows.AddTo(builder, matrix);
        objectives.AddTo(builder, matrix);
        return builder.Build();
    }
}
