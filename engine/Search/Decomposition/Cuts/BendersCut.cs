namespace Trap.Engine;

/// <summary>
/// A Benders cut in its Lagrangian form. Give each row of a part a price of 0 or more, and each task any price. A
/// plan's work then costs at least the tasks' prices, less what each open option gains by being cheaper than its task.
/// It also costs at most what the rows' room is worth. The cut holds for any prices, so it does not rest on their
/// accuracy.
/// </summary>
/// <remarks>The gains are computed when they are asked for, since a part may have tens of thousands.</remarks>
internal sealed class BendersCut : MasterRow
{
    // How many of the gains are tried as the divisor of a mixed-integer rounding.
    private const int MostDivisors = 4;

    private readonly Gates gates;
    private readonly double[] rowPrices;
    private readonly double[] costWeights;
    private readonly double[] taskPrices;

    // The least and the most that the terms can add up to, and the limit without the constants of any gates.
    private readonly double leastOfTerms;
    private readonly double mostOfTerms;
    private readonly double plainLimit;
    private readonly double gainOfConstants;

    private List<(int Decision, double Coefficient)> terms = [];
    private GainRounding rounding;

    /// <param name="model">The model.</param>
    /// <param name="part">The part.</param>
    /// <param name="rowPrices">0 or more for each row.</param>
    /// <param name="costWeights">0 or more for each of the part's costs.</param>
    /// <param name="taskPrices">For each task's whole demand.</param>
    public BendersCut(WorkModel model, WorkPart part, double[] rowPrices, double[] costWeights, double[] taskPrices)
    {
        (gates, Part) = (model.Gates, part);
        (this.rowPrices, this.costWeights, this.taskPrices) = (rowPrices, costWeights, taskPrices);
        int[] decisions = [.. part.Measures, .. part.Givens];
        terms.AddRange(decisions.Select((decision, line) => (decision, part.DecisionTerms.Dot(line, rowPrices))));
        terms.AddRange(part.Costs.Select((cost, i) => (cost.Total, -costWeights[i])));
        terms.RemoveAll(term => term.Coefficient == 0);

        double room = Vectors.Dot(rowPrices, part.Limits);
        plainLimit = room - taskPrices.Sum() + (Safety * (Math.Abs(room) + taskPrices.Sum(Math.Abs)));
        foreach (int option in part.Ungated)
        {
            double gain = FullGain(option) * gates.Constants[part.FirstOption + option];
            bool hasGate = gain != 0 && !gates.ByOption.Indices(part.FirstOption + option).IsEmpty;
            plainLimit += hasGate ? 0 : gain;
            gainOfConstants += hasGate ? gain : 0;
        }

        LinearModel bounds = model.Decisions.Model;
        foreach ((int decision, double coefficient) in terms)
        {
            leastOfTerms += coefficient * (coefficient > 0 ? bounds.Lower : bounds.Upper)[decision];
            mostOfTerms += coefficient * (coefficient > 0 ? bounds.Upper : bounds.Lower)[decision];
        }

        rounding = GainRounding.Clipping(mostOfTerms - plainLimit);
        Limit = plainLimit + gainOfConstants;
    }

    public WorkPart Part { get; }

    public IReadOnlyList<(int Decision, double Coefficient)> Terms => terms;

    /// <summary>By how much one whole demand of its task is dearer on an option than the task's price.</summary>
    public double ReducedCost(int option) =>
        Part.PriceOf(option, rowPrices, costWeights) - taskPrices[Part.Options[option].Task];

    /// <summary>What an option's gate takes off the cut.</summary>
    public double Gain(int option)
    {
        double gain = FullGain(option);
        return gain > 0 && gates.IsWhole[Part.FirstOption + option] ? rounding.Of(gain) : gain;
    }

    /// <summary>
    /// The mixed-integer roundings of this cut that a point breaks the most: one with its terms, and one in which they
    /// make all the room that their bounds allow, so that the gates must supply the rest.
    /// </summary>
    public IEnumerable<MasterRow> RoundingsAt(DecisionPoint point)
    {
        (double Gain, double Gate, bool IsWhole)[] used =
        [
            .. point
                .TouchedIn(Part)
                .Select(option =>
                    (Gain: FullGain(option), point.Opened(Part, option), gates.IsWhole[Part.FirstOption + option])
                )
                .Where(entry => entry.Gain > 0),
        ];
        double[] divisors =
        [
            .. used.Where(entry => entry.IsWhole)
                .OrderByDescending(entry => entry.Gain * Math.Min(entry.Gate, 1 - entry.Gate))
                .Take(MostDivisors)
                .Select(entry => entry.Gain),
        ];
        double Broken(GainRounding own) =>
            own.Need - used.Sum(entry => (entry.IsWhole ? own.Of(entry.Gain) : entry.Gain) * entry.Gate);
        BendersCut Rounded(double ofTerms, bool keepsTerms)
        {
            double need = ofTerms - plainLimit;
            var copy = (BendersCut)MemberwiseClone();
            copy.rounding = divisors
                .Select(divisor => GainRounding.By(divisor, need))
                .Prepend(GainRounding.Clipping(need))
                .MaxBy(Broken);
            copy.terms = keepsTerms ? terms : [];
            copy.Limit = (keepsTerms ? ofTerms : 0) - copy.rounding.Need + gainOfConstants;
            return copy;
        }

        yield return double.IsFinite(mostOfTerms) && mostOfTerms > plainLimit
            ? Rounded(mostOfTerms, keepsTerms: true)
            : this;
        if (terms.Count > 0 && leastOfTerms > plainLimit)
        {
            yield return Rounded(leastOfTerms, keepsTerms: false);
        }
    }

    public override double ActivityAt(DecisionPoint point)
    {
        double activity = 0;
        foreach ((int decision, double coefficient) in terms)
        {
            activity += coefficient * point[decision];
        }

        foreach (int option in point.TouchedIn(Part))
        {
            activity -= Gain(option) * point.Opened(Part, option);
        }

        return activity;
    }

    public override void Write(DecisionSubset subset, Span<double> byPlace)
    {
        foreach ((int decision, double coefficient) in terms)
        {
            if (subset.PlaceOf(decision) is >= 0 and int place)
            {
                byPlace[place] += coefficient;
            }
        }

        (int lastOption, double gain) = (-1, 0);
        foreach ((int option, int place, double entry) in subset.GateTermsIn(Part))
        {
            (lastOption, gain) = (option, option == lastOption ? gain : Gain(option));
            byPlace[place] -= gain * entry;
        }
    }

    public override void AddTo(double factor, Span<double> byDecision, Span<double> byGate)
    {
        foreach ((int decision, double coefficient) in terms)
        {
            byDecision[decision] += factor * coefficient;
        }

        for (int task = 0; task < taskPrices.Length; task++)
        {
            bool canGain = taskPrices[task] > 0 || !Part.IsMonotone;
            for (int option = Part.TaskStarts[task]; canGain && option < Part.TaskStarts[task + 1]; option++)
            {
                byGate[Part.FirstOption + option] -= factor * Gain(option);
            }
        }
    }

    private double FullGain(int option)
    {
        ref readonly WorkOption own = ref Part.Options[option];
        double taskPrice = taskPrices[own.Task];
        bool cannotGain = own.IsUnserved || (taskPrice <= 0 && Part.IsMonotone);
        return cannotGain ? 0 : own.MostShare * Math.Max(0, taskPrice - Part.PriceOf(option, rowPrices, costWeights));
    }
}
