namespace Trap.Engine;

/// <summary>What the COLUMNS and BOUNDS sections say.</summary>
internal sealed class MpsColumns(ModelLines lines, MpsRows rows)
{
    private const int MostColumns = 20_000_000;
    private const int MostEntries = 100_000_000;

    private readonly OrderedDictionary<string, Column> columns = [];
    private readonly List<int> starts = [];
    private readonly List<int> entryRows = [];
    private readonly List<double> entryValues = [];
    private bool betweenMarkers;

    /// <summary>The column whose entries are being read.</summary>
    public string? Current { get; private set; }

    public bool Has(string name) => columns.ContainsKey(name);

    public void ReadEntries(string[] fields)
    {
        if (fields is [.., var marker, var kind] && fields.Length <= 4 && IsMarker(marker))
        {
            ReadMarker(kind);
            return;
        }

        if (fields.Length is not (3 or 5))
        {
            throw lines.Fault(
                "expected a column and then one or two pairs of a row and a value, as in \"x limit 2.5\"."
            );
        }

        if (fields[0] != Current)
        {
            Begin(fields[0]);
        }

        for (int i = 1; i < fields.Length; i += 2)
        {
            MpsRow row = rows.Find(fields[i]);
            row.LastColumn =
                row.LastColumn != columns.Count
                    ? columns.Count
                    : throw lines.Fault($"column \"{Current}\" has two coefficients in row \"{row.Name}\". Keep one.");
            entryRows.Add(row.Number);
            entryValues.Add(lines.Coefficient(fields[i + 1]));
        }

        if (columns.Count > MostColumns || entryRows.Count > MostEntries)
        {
            throw lines.Fault(
                $"the model passes the limit of {MostColumns} variables or {MostEntries} coefficients. "
                    + "Give a smaller one."
            );
        }
    }

    /// <summary>Applies one bound, and returns the name of its set where the line gives one.</summary>
    public string? ReadBound(string[] fields)
    {
        string type = fields is [var first, ..] ? first.ToUpperInvariant() : "";
        bool needsValue = type switch
        {
            "LO" or "UP" or "FX" or "LI" or "UI" => true,
            "FR" or "MI" or "PL" or "BV" => false,
            "SC" or "SI" => throw lines.Fault(
                $"bound {type} makes a variable semi-continuous, which Trap does not support. "
                    + "Switch it with a binary variable."
            ),
            _ => throw lines.Fault($"\"{type}\" is not a type of bound. Use LO, UP, FX, FR, MI, PL, BV, LI or UI."),
        };

        // The set's name may be left out, and a type that needs no value may still have one.
        (string? set, string name, string? value) = fields switch
        {
            [_, var a, var b, var c] => (a, b, c),
            [_, var a, var b] when Has(a) && (needsValue || !Has(b)) => (null, a, b),
            [_, var a, var b] when !needsValue => (a, b, null),
            [_, var a, var b] when !Has(b) => (null, a, b),
            [_, var a] when !needsValue => (null, a, null),
            _ => throw lines.Fault("expected a bound's type, set, column and value, as in \"UP BND x 4\"."),
        };
        Column column = columns.GetValueOrDefault(name)
            ?? throw lines.Fault(
                $"column \"{name}\" is not in COLUMNS.{Spelling.Suggest(name, columns.Keys.Take(10_000))}"
            );
        column.Apply(type, value is null ? 0 : lines.Bound(value));
        return column is { Lower: double.PositiveInfinity } or { Upper: double.NegativeInfinity }
            ? throw lines.Fault(
                $"no value of \"{name}\" meets an infinite bound on that side. Give it a number below 1e20."
            )
            : set;
    }

    public void AddTo(ModelBuilder builder)
    {
        foreach ((string name, Column column) in columns)
        {
            bool isBinary = column is { IsInteger: true, Lower: null, Upper: null };
            double lower = column.Lower ?? (column.Upper < 0 ? double.NegativeInfinity : 0);
            builder.AddVariable(
                name,
                lower,
                column.Upper ?? (isBinary ? 1 : double.PositiveInfinity),
                column.IsInteger
            );
        }
    }

    /// <summary>The coefficients, with a line for each row and objective.</summary>
    public SparseMatrix ByRow() =>
        new SparseMatrix([.. starts, entryRows.Count], [.. entryRows], [.. entryValues]).Transpose(rows.Count);

    private bool IsMarker(string field) =>
        field.AsSpan().Trim("'\"").Equals("MARKER", StringComparison.OrdinalIgnoreCase) && !rows.Has(field);

    private void ReadMarker(string kind)
    {
        betweenMarkers = (kind.Trim('\'', '"').ToUpperInvariant(), betweenMarkers) switch
        {
            ("INTORG", false) => true,
            ("INTEND", true) => false,
            ("INTORG" or "INTEND", _) => throw lines.Fault(
                $"marker {kind} is out of turn. Follow each 'INTORG' with one 'INTEND'."
            ),
            _ => throw lines.Fault($"marker {kind} is not supported. Use only 'INTORG' and 'INTEND'."),
        };
        Current = null;
    }

    private void Begin(string name)
    {
        Current = columns.TryAdd(name, new Column { IsInteger = betweenMarkers })
            ? name
            : throw lines.Fault(
                $"column \"{name}\" began further up. Keep a column's lines together, or rename this one."
            );
        starts.Add(entryRows.Count);
    }

    private sealed class Column
    {
        public bool IsInteger { get; set; }

        public double? Lower { get; private set; }

        public double? Upper { get; private set; }

        public void Apply(string type, double value)
        {
            IsInteger |= type is "BV" or "LI" or "UI";
            (Lower, Upper) = type switch
            {
                "LO" or "LI" => (value, Upper),
                "UP" or "UI" => (Lower, value),
                "FX" => (value, value),
                "MI" => (double.NegativeInfinity, Upper),
                "PL" => (Lower, double.PositiveInfinity),
                "BV" => (0, 1),
                _ => ((double?)double.NegativeInfinity, (double?)double.PositiveInfinity),
            };
        }
    }
}
