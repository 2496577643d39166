namespace Trap.Engine;

/// <summary>A row as an MPS file declares it.</summary>
internal sealed class MpsRow(string name, char type, int number)
{
    public string Name => name;

    /// <summary>N, L, G or E.</summary>
    public char Type => type;

    public int Number => number;

    public double? RightHandSide { get; set; }

    public double? Range { get; set; }

    /// <summary>Whether an objective runs against the file's sense, which a negative weight says.</summary>
    public bool IsOpposed { get; init; }

    /// <summary>The column that last gave it a coefficient.</summary>
    public int LastColumn { get; set; } = -1;

    public (double Lower, double Upper) Bounds
    {
        get
        {
            double side = RightHandSide ?? 0;
            double width = Math.Abs(Range ?? (type == 'E' ? 0 : double.PositiveInfinity));
            bool extendsDown = type == 'L' || (type == 'E' && Range < 0);
            return extendsDown ? (ExchangeNumbers.Sum(side, -width), side) : (side, ExchangeNumbers.Sum(side, width));
        }
    }

    public Term[] Terms(SparseMatrix matrix, double factor = 1)
    {
        var terms = new Term[matrix.Indices(number).Length];
        for (int i = 0; i < terms.Length; i++)
        {
            terms[i] = new Term(matrix.Indices(number)[i], factor * matrix.Values(number)[i]);
        }

        return terms;
    }
}

/// <summary>What the ROWS, RHS and RANGES sections say.</summary>
internal sealed class MpsRows(ModelLines lines)
{
    private const int MostRows = 20_000_000;
    private const int MostObjectives = 100;

    private readonly OrderedDictionary<string, MpsRow> rows = [];

    public int Count => rows.Count;

    public List<MpsRow> Objectives { get; } = [];

    public bool Has(string name) => rows.ContainsKey(name);

    public MpsRow Find(string name) =>
        rows.TryGetValue(name, out MpsRow? row)
            ? row
            : throw lines.Fault(
                $"row \"{name}\" is not declared in ROWS.{Spelling.Suggest(name, rows.Keys.Take(10_000))}"
            );

    public void Declare(string[] fields)
    {
        // CPLEX and Gurobi follow an objective's name with its priority, weight and two tolerances.
        bool hasAttributes = fields is ["N" or "n", _, _, _, _, _];
        if (fields.Length != 2 && !hasAttributes)
        {
            throw lines.Fault("expected a row's type and name, as in \"L limit\".");
        }

        if (fields[0].ToUpperInvariant() is not [('N' or 'L' or 'G' or 'E') and var type])
        {
            throw lines.Fault($"\"{fields[0]}\" is not a type of row. Use N, L, G or E.");
        }

        double[] attributes = Array.ConvertAll(fields[2..], lines.Coefficient);
        var row = new MpsRow(fields[1], type, rows.Count) { IsOpposed = attributes is [_, < 0, ..] };
        if (!rows.TryAdd(row.Name, row))
        {
            throw lines.Fault($"row \"{row.Name}\" is declared twice. Rename one.");
        }

        if (type == 'N')
        {
            Objectives.Add(row);
        }

        if (rows.Count > MostRows || Objectives.Count > MostObjectives)
        {
            throw lines.Fault(
                $"the model passes the limit of {MostRows} rows or {MostObjectives} objectives. Give a smaller one."
            );
        }
    }

    public void SetRightHandSide(string name, string value)
    {
        MpsRow row = Find(name);
        row.RightHandSide =
            row.RightHandSide is not null ? throw lines.Fault($"row \"{name}\" has two right-hand sides. Keep one.")
            : row.Type == 'N' ? lines.Coefficient(value)
            : lines.Bound(value);
        RequireMeaningfulSide(row);
    }

    public void SetRange(string name, string value)
    {
        MpsRow row = Find(name);
        row.Range =
            row.Type == 'N'
                ? throw lines.Fault($"objective \"{name}\" cannot have a range. Bound it with a row of its own.")
            : row.Range is not null ? throw lines.Fault($"row \"{name}\" has two ranges. Keep one.")
            : lines.Bound(value);
        RequireMeaningfulSide(row);
    }

    public void AddTo(ModelBuilder builder, SparseMatrix matrix)
    {
        foreach (MpsRow row in rows.Values.Where(row => row.Type != 'N'))
        {
            (double lower, double upper) = double.IsInfinity(row.RightHandSide ?? 0)
                ? (double.NegativeInfinity, double.PositiveInfinity)
                : row.Bounds;
            builder.AddRow(row.Name, row.Terms(matrix), lower, upper);
        }
    }

    private void RequireMeaningfulSide(MpsRow row)
    {
        bool isFree =
            row is { Range: null } and ({ Type: 'L', RightHandSide: > 0 } or { Type: 'G', RightHandSide: < 0 });
        if (double.IsInfinity(row.RightHandSide ?? 0) && !isFree)
        {
            throw lines.Fault(
                $"row \"{row.Name}\" cannot hold with an infinite right-hand side. Give it a number below 1e20."
            );
        }
    }
}
