using Trap.Engine;

namespace Trap.Benchmark;

/// <summary>General models whose fronts are many short solves.</summary>
/// <param name="bench">Runs the command under test.</param>
/// <param name="release">The command of an earlier release.</param>
/// <param name="glpkLoop">The textbook loop on GLPK, as a Python script that prints a model's front.</param>
/// <param name="summary">Receives the ratios.</param>
internal sealed class ModelFileSuites(Bench bench, string? release, string? glpkLoop, List<string> summary)
{
    private const double Cap = 300;

    // The loop takes most of a minute on the last, so that one is run once.
    private static readonly (string Name, int Rounds)[] Published =
    [
        ("2KP50-11", 3),
        ("2KP100-50", 3),
        ("sppnw08", 3),
        ("sppnw41", 3),
        ("MOKP_p-2_n-200_1", 1),
    ];

    public OrderedDictionary<string, Action> ByName =>
        new()
        {
            ["glpk"] = AgainstGlpk,
            ["objectives"] = ManyObjectives,
            ["large-models"] = LargeModels,
        };

    private static string[] FrontOf(string path) => File.ReadAllLines(Path.ChangeExtension(path, "front"));

    private static ModelBuilder WithGoals(Random random, int variables, int objectives, Sense sense, int most)
    {
        var builder = new ModelBuilder();
        int[] columns = [.. Enumerable.Range(0, variables).Select(i => builder.AddVariable($"x{i}", 0, 1, true))];
        for (int i = 1; i <= objectives; i++)
        {
            builder.AddObjective($"f{i}", sense, columns.Select(column => new Term(column, random.Next(1, most + 1))));
        }

        return builder;
    }

    /// <summary>After Kirlik and Sayın (2014): profits and weights to 1,000, and room for half the weight.</summary>
    private static LinearModel Knapsack(int objectives, int items)
    {
        var random = new Random(objectives);
        ModelBuilder builder = WithGoals(random, items, objectives, Sense.Maximise, 1000);
        Term[] weights = [.. Enumerable.Range(0, items).Select(item => new Term(item, random.Next(1, 1001)))];
        builder.AddRow("weight", weights, upper: Math.Ceiling(weights.Sum(term => term.Coefficient) / 2));
        return builder.Build();
    }

    /// <summary>From the same source, with costs up to 20.</summary>
    private static LinearModel Assignment(int objectives, int size)
    {
        ModelBuilder builder = WithGoals(new Random(objectives), size * size, objectives, Sense.Minimise, 20);
        for (int i = 0; i < size; i++)
        {
            builder.AddRow($"agent{i}", Enumerable.Range(0, size).Select(j => new Term((i * size) + j, 1)), 1, 1);
            builder.AddRow($"task{i}", Enumerable.Range(0, size).Select(j => new Term((j * size) + i, 1)), 1, 1);
        }

        return builder.Build();
    }

    /// <summary>
    /// Sites and customers lie in a square. The sites have fixed costs, and together three times the room needed.
    /// </summary>
    private static LinearModel FacilityLocation(int sites, int customers)
    {
        (var random, var builder) = (new Random(sites), new ModelBuilder());
        (double X, double Y)[] Places(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => (random.NextDouble(), random.NextDouble()))];
        ((double X, double Y)[] siteAt, (double X, double Y)[] customerAt) = (Places(sites), Places(customers));
        int[] demands = Array.ConvertAll(customerAt, _ => random.Next(5, 36));
        int[] open = [.. siteAt.Select((_, i) => builder.AddVariable($"open{i}", 0, 1, true))];
        int[][] serves =
        [
            .. siteAt.Select(
                (_, i) => customerAt.Select((_, j) => builder.AddVariable($"serves{i}_{j}", 0, 1, true)).ToArray()
            ),
        ];
        List<Term> haul = [];
        for (int i = 0; i < sites; i++)
        {
            IEnumerable<Term> load = serves[i].Zip(demands, (column, demand) => new Term(column, demand));
            builder.AddRow($"room{i}", [.. load, new Term(open[i], -3 * demands.Sum() / sites)], upper: 0);
            for (int j = 0; j < customers; j++)
            {
                builder.AddRow($"if-open{i}_{j}", [new Term(serves[i][j], 1), new Term(open[i], -1)], upper: 0);
                double distance = double.Hypot(siteAt[i].X - customerAt[j].X, siteAt[i].Y - customerAt[j].Y);
                haul.Add(new Term(serves[i][j], Math.Round(10 * distance * demands[j])));
            }
        }

        for (int j = 0; j < customers; j++)
        {
            builder.AddRow($"served{j}", serves.Select(site => new Term(site[j], 1)), 1, 1);
        }

        builder.AddObjective("fixed", Sense.Minimise, open.Select(column => new Term(column, random.Next(300, 901))));
        builder.AddObjective("haul", Sense.Minimise, haul);
        return builder.Build();
    }

    private void LargeModels()
    {
        string drawn = bench.Scratch("facility-30x90.mop");
        MopFile.Write(FacilityLocation(30, 90), drawn);
        string shared = Bench.Shared("cases/large-models");
        foreach (string path in (string[])[$"{shared}/sppnw13.mop", $"{shared}/facility-20x50.mop", drawn])
        {
            string name = Path.GetFileName(path);
            Measurement run = bench.Solve(name, [path, "--tolerance", "2%", "--time-limit", "60"], Bench.HasPlans);
            summary.Add(
                $"{name}: {run.Status} in {run.Seconds:F0} s with {run.Points.Length} plans, within {run.Within}"
            );
        }
    }

    private Measurement SolveKnown(string path) =>
        bench.Solve(Path.GetFileName(path), [path], run => Pairing.HasFront(run, FrontOf(path), "the known"), Cap);

    private double Loop(string path)
    {
        (double seconds, _, string output, _) = Bench.Run(Bench.Python, [glpkLoop!, path], Cap);
        string[] points = output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return points.Order().SequenceEqual(FrontOf(path).Order())
            ? seconds
            : throw new InvalidOperationException($"The GLPK loop did not give the known front of {path}:\n{output}");
    }

    private void AgainstGlpk()
    {
        if (glpkLoop is null)
        {
            summary.Add("glpk: skipped, since no --glpk-loop was given");
            return;
        }

        foreach ((string name, int rounds) in Published)
        {
            string path = Bench.Shared($"data/mop/{name}.mop");
            (double own, double loop) = Pairing.InTurns(
                rounds,
                () => SolveKnown(path).Seconds,
                () => Loop(path),
                time => time
            );
            summary.Add($"{name}: {own:F2} s against the GLPK loop's {loop:F2} s, or {loop / own:F2} times as fast");
        }
    }

    private void ManyObjectives()
    {
        Measurement ten = SolveKnown(Bench.Shared("cases/exactness/ten-objectives.mop"));
        summary.Add($"ten objectives: {ten.Status} in {ten.Seconds:F1} s");
        if (release is null)
        {
            summary.Add("three to five objectives: skipped, since no --release was given");
            return;
        }

        Compare("knapsack, 3 objectives, 40 items", Knapsack(3, 40));
        Compare("knapsack, 4 objectives, 20 items", Knapsack(4, 20));
        Compare("knapsack, 5 objectives, 15 items", Knapsack(5, 15));
        Compare("assignment, 3 objectives, 10 by 10", Assignment(3, 10));
    }

    /// <summary>The release proves its front on SCIP, which makes it a check of Trap's own branch and bound.</summary>
    private void Compare(string name, LinearModel model)
    {
        string path = bench.Scratch("drawn.mop");
        MopFile.Write(model, path);
        string IsComplete(Measurement run) => run.Status == "complete" ? "ok: complete" : "wrong: not complete";
        Measurement old = bench.Solve($"{name}, the release", [path], IsComplete, Cap, by: release);
        Measurement own = bench.Solve(
            name,
            [path],
            run => Pairing.HasFront(run, Pairing.LinesOf(old), "the release's"),
            Cap
        );
        summary.Add($"{name}: {own.Points.Length} points, {old.Seconds / own.Seconds:F1} times as fast as the release");
    }
}
