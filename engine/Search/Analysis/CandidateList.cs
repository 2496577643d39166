namespace Trap.Engine;

/// <summary>A solution that is known by its values alone.</summary>
/// <param name="Name">What to call it.</param>
/// <param name="Certain">Its value in each objective that is the same in all scenarios.</param>
/// <param name="Scenarios">Its value of the uncertain objective in each scenario, the nominal one first.</param>
public sealed record Candidate(string Name, IReadOnlyList<double> Certain, IReadOnlyList<double> Scenarios)
{
    /// <summary>The name.</summary>
    public override string ToString() => Name;
}

/// <summary>
/// The paper's Definitions 2 to 8, as printed, over a finite list. Every answer keeps the list's order and all ties.
/// </summary>
public sealed class CandidateList
{
    private readonly OrderedDictionary<double[], Candidate> candidates = [];
    private readonly IReadOnlyList<Sense> senses;
    private readonly int[] scenarios;
    private readonly RobustFilter filter;

    /// <summary>
    /// Takes the candidates, with a sense for each certain objective and one for the uncertain; by default all are
    /// minimised.
    /// </summary>
    public CandidateList(IEnumerable<Candidate> candidates, IReadOnlyList<Sense>? senses = null)
    {
        Candidate[] all = [.. candidates];
        if (all is not [{ Certain.Count: int certain, Scenarios.Count: > 0 and int uncertain }, ..])
        {
            throw new InputException("The list needs a candidate with a value in at least one scenario.");
        }

        this.senses = [.. senses ?? Enumerable.Repeat(Sense.Minimise, certain + 1)];
        if (this.senses.Count != certain + 1)
        {
            throw new InputException(
                $"Give {certain + 1} senses: one for each certain objective, and one for the uncertain."
            );
        }

        foreach (Candidate candidate in all)
        {
            double[] point =
            [
                .. candidate
                    .Certain.Concat(candidate.Scenarios)
                    .Select((value, i) => this.senses[Math.Min(i, certain)] == Sense.Maximise ? -value : value),
            ];
            if (
                candidate.Certain.Count != certain
                || candidate.Scenarios.Count != uncertain
                || !point.All(double.IsFinite)
            )
            {
                throw new InputException(
                    $"Candidate \"{candidate}\" needs finite values for {certain} certain objectives "
                        + $"and {uncertain} scenarios, like the first."
                );
            }

            this.candidates.Add(point, candidate);
        }

        Criterion ScaleOf(int i) =>
            new(
                [],
                Lattice.StepOf(Points.Select(point => point[i])),
                Criterion.ScaleOf(Points.Select(point => point[i]))
            );
        scenarios = [.. Enumerable.Range(certain, uncertain)];
        filter = new RobustFilter(
            [.. Enumerable.Range(0, certain + uncertain).Select(ScaleOf)],
            [.. Enumerable.Range(0, certain)],
            scenarios,
            new double[certain + uncertain]
        );
    }

    /// <summary>All candidates.</summary>
    public IReadOnlyList<Candidate> Candidates => candidates.Values;

    private IReadOnlyList<double[]> Points => candidates.Keys;

    /// <summary>Definition 2: those that none dominates in one scenario. Scenario 0 is the nominal one.</summary>
    public IReadOnlyList<Candidate> EfficientIn(int scenario) =>
        scenario >= 0 && scenario < scenarios.Length
            ? Named(FrontIn(scenarios[scenario]))
            : throw new InputException(
                $"There is no scenario {scenario}. They are numbered from 0 to {scenarios.Length - 1}."
            );

    /// <summary>Definition 3: those that are efficient in some scenario.</summary>
    public IReadOnlyList<Candidate> Flimsily() => Named(scenarios.SelectMany(FrontIn));

    /// <summary>Definition 4: those that are efficient in every scenario.</summary>
    public IReadOnlyList<Candidate> Highly() =>
        Named(scenarios.Select(FrontIn).Aggregate((common, front) => [.. common.Intersect(front)]));

    /// <summary>
    /// Definition 5: those that none dominates at worst within the neighbourhood of a nominal-efficient one.
    /// </summary>
    public IReadOnlyList<Candidate> Lightly(IReadOnlyList<double> epsilon) =>
        Named(Boxes(epsilon).SelectMany(box => filter.EfficientAtWorst(box.Near)));

    /// <summary>Definition 6: those with the best worst case in such a neighbourhood.</summary>
    public IReadOnlyList<Candidate> Representative(IReadOnlyList<double> epsilon) =>
        Named(Boxes(epsilon).SelectMany(box => filter.SafestOf(box.Near)));

    /// <summary>
    /// Definition 7, the efficiency filter: the list of those that none dominates in all scenarios at once.
    /// </summary>
    public CandidateList OnlyEfficient() => new(Named(filter.Efficient(Points)), senses);

    /// <summary>
    /// Definition 8: for each nominal-efficient one, the neighbours with the best worst case among those that gain at
    /// least κ.
    /// </summary>
    public IReadOnlyList<CandidateReplacement> Replacements(IReadOnlyList<double> epsilon, double kappa = 0.01)
    {
        OptionRules.Check(new SolveOptions { Kappa = kappa });
        return
        [
            .. from box in Boxes(epsilon)
            from point in filter.SafestOf(box.Near.FindAll(near => filter.Gains(box.Centre, near, kappa)))
            select new CandidateReplacement(
                candidates[box.Centre],
                candidates[point],
                Numbers.Tidy(filter.Gain(box.Centre, point))
            ),
        ];
    }

    private List<double[]> FrontIn(int scenario) => filter.EfficientIn(Points, filter.AxesOf(scenario));

    private IEnumerable<(double[] Centre, List<double[]> Near)> Boxes(IReadOnlyList<double> epsilon)
    {
        OptionRules.Check(new SolveOptions { Epsilon = epsilon });
        return epsilon.Count == senses.Count
            ? FrontIn(scenarios[0])
                .Select(centre => (centre, Points.Where(point => filter.IsNear(centre, point, epsilon)).ToList()))
            : throw new InputException(
                $"Epsilon needs {senses.Count} values: one for each certain objective, "
                    + "and one for the nominal scenario."
            );
    }

    private Candidate[] Named(IEnumerable<double[]> points) =>
        [.. Points.Intersect(points).Select(point => candidates[point])];
}

/// <summary>A candidate near a nominal-efficient one that saves more at worst than it adds nominally (15).</summary>
/// <param name="Of">The nominal-efficient candidate.</param>
/// <param name="By">Its replacement.</param>
/// <param name="Gain">The net gain v.</param>
public sealed record CandidateReplacement(Candidate Of, Candidate By, double Gain);
