namespace Trap.Engine;

/// <summary>
/// A relaxation of a minimax part in whole pieces: some of its rows, and the tasks that cannot avoid them.
/// Leaving out the other tasks is sound because work only ever fills rows.
/// </summary>
internal sealed class BottleneckMip
{
    // The rows are multiplied by this, so that a difference of 10⁻⁸ is far above the solver's tolerance.
    private const double Magnification = 1e3;

    // The solver's bound may be this share too high, and it overlooks reduced costs of this much for each piece.
    private const double ErrorOfBound = 1e-9;
    private const double ErrorPerPiece = 1e-12;

    private readonly WorkPart part;
    private readonly HashSet<int> rows;
    private readonly List<(int Option, int Amount, int Switch)> variables = [];
    private readonly ModelBuilder builder = new();

    public BottleneckMip(WorkPart part, DecisionPoint point, HashSet<int> rows)
    {
        (this.part, this.rows) = (part, rows);
        for (int task = 0; task < part.Tasks.Length; task++)
        {
            int[] open = [.. OptionsOf(task).Where(option => point.IsOpen(part, option))];
            if (!open.Any(IsEscape))
            {
                Tasks.Add(task);
                AddTask(part.Tasks[task], open);
            }
        }
    }

    /// <summary>The tasks that it holds. Only their options bear on its bound.</summary>
    public List<int> Tasks { get; } = [];

    public IEnumerable<int> OptionsOf(int task) =>
        Enumerable
            .Range(part.TaskStarts[task], part.TaskStarts[task + 1] - part.TaskStarts[task])
            .Where(option => !part.Options[option].IsUnserved);

    /// <summary>The least measure, sought from a floor up to a ceiling, and the pieces that reach it.</summary>
    /// <returns>A bound of at most the ceiling, and no pieces where none were found below it.</returns>
    public (double Bound, Dictionary<int, double>? Pieces) Solve(
        IMipSolver mip,
        double floor,
        double ceiling,
        Effort effort
    )
    {
        int measure = builder.AddVariable("measure", Magnification * floor, Magnification * ceiling);
        Dictionary<int, List<Term>> terms = rows.Order().ToDictionary(row => row, _ => new List<Term>());
        void AddTerms(SparseMatrix matrix, int line, int variable, double factor)
        {
            for (int i = 0; i < matrix.Indices(line).Length; i++)
            {
                terms
                    .GetValueOrDefault(matrix.Indices(line)[i])
                    ?.Add(new Term(variable, factor * matrix.Values(line)[i]));
            }
        }

        foreach ((int option, int amount, int on) in variables)
        {
            AddTerms(part.PerPiece, option, amount, Magnification);
            AddTerms(part.Once, option, on, Magnification);
        }

        if (part.Measures.Length > 0)
        {
            AddTerms(part.DecisionTerms, 0, measure, 1);
        }

        foreach ((int row, List<Term> own) in terms)
        {
            builder.AddRow("", own, upper: Magnification * part.Limits[row]);
        }

        MipAnswer answer = mip.Solve(new MipProblem(builder.Build(), new LinearForm([measure], [1]), [], effort));
        double pieces = variables.Select(own => part.Options[own.Option].Most).DefaultIfEmpty().Max();
        double error =
            (ErrorOfBound * Math.Max(1, Math.Min(answer.Bound, Magnification * ceiling))) + (ErrorPerPiece * pieces);
        return (
            Math.Clamp((answer.Bound - error) / Magnification, floor, ceiling),
            answer.Values is not { } values
                ? null
                : variables.ToDictionary(
                    own => own.Option,
                    own => part.Options[own.Option].IsInteger ? Math.Round(values[own.Amount]) : values[own.Amount]
                )
        );
    }

    /// <summary>Whether an option can take its whole task without touching the rows.</summary>
    private bool IsEscape(int option) =>
        part.Options[option].MostShare >= 1 && !rows.Overlaps(part.Shares.Indices(option).ToArray());

    private void AddTask(WorkTask task, int[] open)
    {
        List<Term> amounts = [];
        List<Term> switches = [];
        foreach (int option in open)
        {
            WorkOption own = part.Options[option];
            double lot = task.MayExceed ? 0 : own.Lot;
            int amount = builder.AddVariable("", 0, own.Most, own.IsInteger);
            bool needsSwitch = open.Length > task.MostInUse || lot > 1 || !part.Once.Indices(option).IsEmpty;
            int on = needsSwitch ? builder.AddVariable("", 0, 1, isInteger: true) : -1;
            variables.Add((option, amount, on));
            amounts.Add(new Term(amount, 1));
            if (needsSwitch)
            {
                switches.Add(new Term(on, 1));
                builder.AddRow("", [new(amount, 1), new(on, -own.Most)], upper: 0);
                builder.AddRow("", [new(amount, 1), new(on, -lot)], lower: 0);
            }
        }

        builder.AddRow("", amounts, task.Demand, task.MayExceed ? Math.Ceiling(task.Demand) : task.Demand);
        if (open.Length > task.MostInUse)
        {
            builder.AddRow("", switches, upper: task.MostInUse);
        }
    }
}
