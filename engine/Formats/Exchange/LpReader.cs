namespace Trap.Engine;

/// <summary>Reads the linear part of the LP format of CPLEX and Gurobi, with one objective or several.</summary>
internal sealed class LpReader(LpTokens tokens)
{
    private const string RowExample = "a row such as \"limit: 2 x + y <= 5\"";
    private const string BoundExample = "a bound such as \"0 <= x <= 4\" or \"x free\"";

    private static readonly string[] ObjectiveAttributes = ["Priority", "Weight", "AbsTol", "RelTol"];
    private static readonly string[] IntegerHeadings = ["gen", "general", "generals", "int", "integer", "integers"];
    private static readonly string[] BinaryHeadings = ["bin", "binary", "binaries"];

    private readonly OrderedDictionary<string, Column> columns = [];
    private readonly List<(string Name, Sum Sum, double Lower, double Upper)> rows = [];
    private readonly List<(string Name, Sum Sum, Sense Sense, bool IsScenario)> objectives = [];

    public LinearModel Read()
    {
        bool isMaximised = tokens.TakeHeading("Minimize or Maximize") == "max";
        do
        {
            ReadObjective(isMaximised);
        } while (tokens.Next.Kind is LpKind.Label or LpKind.ScenarioNote);

        _ = tokens.EndsSection(columns.ContainsKey, isInList: false);
        while (tokens.TakeHeading("a sign, or a heading such as Subject To") is not "end" and var heading)
        {
            Action readEntry = EntryReader(heading);
            bool isList = IntegerHeadings.Contains(heading) || BinaryHeadings.Contains(heading);
            while (!tokens.EndsSection(columns.ContainsKey, isList))
            {
                readEntry();
            }
        }

        tokens.Take(LpKind.EndOfFile, "nothing after End");
        return Build();
    }

    private Action EntryReader(string heading) =>
        heading switch
        {
            "subject to" or "such that" or "st" or "st." or "s.t." or "lazy constraints" or "user cuts" => ReadRow,
            "bound" or "bounds" => ReadBound,
            _ when IntegerHeadings.Contains(heading) => () => TakeColumn().IsInteger = true,
            _ when BinaryHeadings.Contains(heading) => () => TakeColumn().IsBinary = true,

            // Some tools write these headings even with nothing under them.
            _ => () =>
                throw tokens.Fault($"Trap does not support the section \"{heading}\". State it with linear rows."),
        };

    private void ReadObjective(bool isMaximised)
    {
        bool isScenario = tokens.Next.Kind == LpKind.ScenarioNote;
        if (isScenario)
        {
            tokens.Take();
        }

        string name = tokens.Next.Kind == LpKind.Label ? tokens.Take().Text : "objective";
        if (objectives.Exists(earlier => earlier.Name == name))
        {
            throw tokens.Fault($"two objectives are named \"{name}\". Rename one.");
        }

        // Only a weight's sign bears on a front.
        bool isOpposed = false;
        while (tokens.IsSetting && ObjectiveAttributes.Contains(tokens.Next.Text, StringComparer.OrdinalIgnoreCase))
        {
            bool isWeight = tokens.Take().Text.Equals("Weight", StringComparison.OrdinalIgnoreCase);
            tokens.Take();
            isOpposed |= TakeNumber() < 0 && isWeight;
        }

        Sense sense = isMaximised ^ isOpposed ? Sense.Maximise : Sense.Minimise;
        if (isScenario && objectives.Exists(earlier => earlier.IsScenario && earlier.Sense != sense))
        {
            throw tokens.Fault($"scenario \"{name}\" differs in sense from the others. Minimise all or maximise all.");
        }

        objectives.Add((name, TakeFiniteSum(), sense, isScenario));
    }

    private void ReadRow()
    {
        string name = tokens.Next.Kind == LpKind.Label ? tokens.Take().Text : $"R{rows.Count + 1}";
        var range = new Range(double.NegativeInfinity, double.PositiveInfinity);
        bool hasLeftSide = tokens.Next.Kind != LpKind.Relation;
        Sum sum = TakeSum();
        string relation = tokens.Take(LpKind.Relation, $"a sign or a relation, in {RowExample}");

        // Gurobi writes a row without variables as "name: <= 5".
        if (sum.Terms.Count > 0 || !hasLeftSide)
        {
            range = range.Limited(relation, TakeNumber());
        }
        else
        {
            range = range.Limited(Mirrored(relation), sum.Constant);
            sum = TakeFiniteSum();
            if (sum.Terms.Count == 0 || tokens.Next.Kind != LpKind.Relation)
            {
                throw tokens.Fault("a row that starts with a number needs both sides, as in \"-5 <= x - y <= 5\".");
            }

            range = TakeSecondSide(range, relation);
        }

        bool isEnded = tokens.Next.Line > tokens.Line || tokens.Next.Kind is LpKind.Label or LpKind.EndOfFile;
        if (!isEnded)
        {
            throw tokens.Unexpected($"one number on the right of {RowExample}");
        }

        range = new Range(Less(range.Lower, sum.Constant), Less(range.Upper, sum.Constant));
        RequireReachable(range, name);
        rows.Add((name, sum, range.Lower, range.Upper));
    }

    private void ReadBound()
    {
        Column column;
        if (tokens.Next.Kind == LpKind.Name)
        {
            column = TakeColumn();
            if (tokens.Next.Text.Equals("free", StringComparison.OrdinalIgnoreCase))
            {
                tokens.Take();

                // CBC writes "x <= 4" and then "x Free" for a variable with an upper bound alone.
                column.Range = column.Range with { Lower = double.NegativeInfinity };
                return;
            }

            column.Range = column.Range.Limited(tokens.Take(LpKind.Relation, BoundExample), TakeNumber());
        }
        else
        {
            double side = TakeNumber();
            string relation = tokens.Take(LpKind.Relation, BoundExample);
            column = TakeColumn();
            column.Range = TakeSecondSide(column.Range.Limited(Mirrored(relation), side), relation);
        }

        RequireReachable(column.Range, columns.GetAt(column.Number).Key);
    }

    private Range TakeSecondSide(Range range, string first)
    {
        if (tokens.Next.Kind != LpKind.Relation)
        {
            return range;
        }

        string second = tokens.Take().Text;
        return DirectionOf(first) * DirectionOf(second) > 0
            ? range.Limited(second, TakeNumber())
            : throw tokens.Fault("two relations must point the same way, as in \"0 <= x <= 4\".");
    }

    private Sum TakeFiniteSum() =>
        TakeSum() is var sum && double.IsFinite(sum.Constant)
            ? sum
            : throw tokens.Fault("a constant counts as infinite. Give a number below 1e20.");

    /// <summary>Takes terms and constants for as long as signs join them. The sum may be empty.</summary>
    private Sum TakeSum()
    {
        var sum = new Sum();
        bool isFirst = true;
        while (tokens.Next.Kind == LpKind.Sign || (isFirst && tokens.Next.Kind is LpKind.Number or LpKind.Name))
        {
            isFirst = false;
            double sign = TakeSigns();
            bool hasNumber = tokens.Next.Kind == LpKind.Number;
            double factor = hasNumber ? sign * TakeNumber() : sign;
            if (hasNumber && tokens.Next.Kind != LpKind.Name)
            {
                sum.Constant = ExchangeNumbers.Sum(sum.Constant, factor);
            }
            else if (double.IsInfinity(factor))
            {
                throw tokens.Fault("a coefficient counts as infinite. Give a number below 1e20.");
            }
            else
            {
                sum.Terms.Add(new Term(TakeColumn().Number, factor));
            }
        }

        return sum;
    }

    private double TakeSigns()
    {
        double sign = 1;
        while (tokens.Next.Kind == LpKind.Sign)
        {
            sign *= tokens.Take().Text == "-" ? -1 : 1;
        }

        return sign;
    }

    private double TakeNumber()
    {
        double sign = TakeSigns();
        return (sign * ExchangeNumbers.Parse(tokens.Take(LpKind.Number, "a number"))!.Value) + 0.0;
    }

    private Column TakeColumn()
    {
        string name = tokens.Take(LpKind.Name, "a variable");
        if (!columns.TryGetValue(name, out Column? column))
        {
            columns[name] = column = new Column(columns.Count);
        }

        return column;
    }

    private void RequireReachable(Range range, string name)
    {
        if (!(range.Lower < double.PositiveInfinity && range.Upper > double.NegativeInfinity))
        {
            throw tokens.Fault(
                $"no value of \"{name}\" meets an infinite bound on that side. Give a number below 1e20."
            );
        }
    }

    private LinearModel Build()
    {
        var builder = new ModelBuilder();
        foreach ((string name, Column column) in columns)
        {
            (double lower, double upper) = column.Range;
            (lower, upper) = column.IsBinary ? (Math.Max(lower, 0), Math.Min(upper, 1)) : (lower, upper);
            builder.AddVariable(name, lower, upper, column.IsInteger || column.IsBinary);
        }

        foreach ((string name, Sum sum, double lower, double upper) in rows)
        {
            builder.AddRow(name, sum.Terms, lower, upper);
        }

        foreach ((string name, Sum sum, Sense sense, bool isScenario) in objectives)
        {
            if (isScenario)
            {
                builder.AddScenario(name, sense, sum.Terms, sum.Constant);
            }
            else
            {
                tokens.Variations.Add(builder, name, sense, sum.Terms, sum.Constant);
            }
        }

        tokens.Variations.RequireAllUsed();
        return builder.Build();
    }

    private static double Less(double side, double constant) => ExchangeNumbers.Sum(side, -constant) + 0.0;

    /// <summary>-1 for "at most", 1 for "at least", and 0 for "equal".</summary>
    private static int DirectionOf(string relation) =>
        relation.Contains('<') ? -1
        : relation.Contains('>') ? 1
        : 0;

    private static string Mirrored(string relation) =>
        DirectionOf(relation) switch
        {
            < 0 => ">=",
            > 0 => "<=",
            _ => "=",
        };

    private readonly record struct Range(double Lower, double Upper)
    {
        public Range Limited(string relation, double side) =>
            DirectionOf(relation) switch
            {
                < 0 => this with { Upper = side },
                > 0 => this with { Lower = side },
                _ => new Range(side, side),
            };
    }

    private sealed class Sum
    {
        public List<Term> Terms { get; } = [];

        public double Constant { get; set; }
    }

    private sealed class Column(int number)
    {
        public int Number => number;

        public Range Range { get; set; } = new(0, double.PositiveInfinity);

        public bool IsInteger { get; set; }

        public bool IsBinary { get; set; }
    }
}
