namespace Trap.Engine;

/// <summary>
/// Solves a <see cref="JointLp"/> over all decisions and options, by letting those enter that its prices favour.
/// Each round's prices give a Lagrangian bound for the whole model, however far they are from the optimal ones.
/// </summary>
internal sealed class ColumnGeneration(WorkModel model, JointLp lp)
{
    private const int MostRounds = 60;
    private const int OptionsPerTask = 2;
    private const int DecisionsPerRound = 40;

    // A gain below this is the solver's rounding.
    private const double NoGain = 1e-6;

    private readonly Pricing pricing = new(model);

    public long Work => pricing.Work;

    /// <summary>Lets the options enter that the parts try by themselves, with all room and with none.</summary>
    public void Seed(Subproblems parts, PartGoal goal)
    {
        var (tight, roomy) = (new DecisionPoint(model), new DecisionPoint(model));
        foreach (int measure in model.Parts.SelectMany(part => part.Measures).Distinct())
        {
            roomy.Add(measure, Math.Min(model.Decisions.Model.Upper[measure], WorkPart.LargestMeasure));
        }

        foreach (PartLp own in parts.Programmes)
        {
            own.Solve(roomy, goal);
            own.Solve(tight, goal);
            foreach (int option in own.Awake)
            {
                if (option < own.Part.Options.Length && lp.Lacks(own.Part, option))
                {
                    lp.AddOption(own.Part, option);
                }
            }
        }
    }

    /// <summary>Generates columns until the programme is about optimal. Null where the solver fails on it.</summary>
    /// <param name="corner">
    /// What the programme is aimed at. It ends early once a plane rules that out by a margin.
    /// </param>
    /// <param name="accuracy">How far the programme's value may stay above the proven one.</param>
    /// <returns>The plane of the last round.</returns>
    public SupportingPlane? Optimise(double[] corner, double accuracy)
    {
        SupportingPlane? plane = null;
        for (int round = 0; round < MostRounds; round++)
        {
            if (!lp.TrySolve(wasFeasible: round > 0))
            {
                return null;
            }

            JointPrices prices = lp.Prices();
            plane = new SupportingPlane(prices.Weights, Price(prices));
            double gap = lp.Objectives.WeightedSum - plane.Bound;
            if ((lp.Fits && gap <= accuracy) || plane.MarginOver(corner) > gap || !TryEnter(prices))
            {
                break;
            }
        }

        return plane;
    }

    /// <summary>
    /// Solves again, with new columns only while the work does not fit without. False where it never does.
    /// </summary>
    public bool TryFit(bool wasFeasible)
    {
        for (int round = 0; round < MostRounds && lp.TrySolve(wasFeasible || round > 0); round++)
        {
            if (lp.Fits)
            {
                return true;
            }

            JointPrices prices = lp.Prices();
            Price(prices);
            if (!TryEnter(prices))
            {
                break;
            }
        }

        return false;
    }

    /// <summary>Prices all decisions, and gives the bound on the weighted objectives.</summary>
    private double Price(JointPrices prices)
    {
        var costs = new double[model.Decisions.Count];
        foreach ((double weight, double[] own) in prices.Weights.Zip(model.Decisions.Costs))
        {
            Vectors.AddMultiple(costs, weight, own);
        }

        return pricing.Bound(costs, [.. prices.Parts.Select(cut => ((MasterRow)cut, 1.0)), .. prices.Rows]);
    }

    /// <summary>Like machines promise the same to a job, so only the best decision of each block enters.</summary>
    private bool TryEnter(JointPrices prices)
    {
        int[] entering =
        [
            .. pricing
                .Entering(lp.Holds, NoGain, int.MaxValue)
                .DistinctBy(model.Timings.BlockOf)
                .Take(DecisionsPerRound),
        ];
        Array.ForEach(entering, lp.AddDecision);
        return prices.Parts.Sum(AddOptions) + entering.Length > 0;
    }

    /// <summary>Lets each task's cheapest options enter where they beat its price, and gives their number.</summary>
    private int AddOptions(BendersCut prices)
    {
        (WorkPart part, int count) = (prices.Part, 0);
        List<(double ReducedCost, int Option)> cheaper = [];
        for (int task = 0; task < part.Tasks.Length; task++)
        {
            cheaper.Clear();
            for (int option = part.TaskStarts[task]; option < part.TaskStarts[task + 1]; option++)
            {
                if (lp.Lacks(part, option) && prices.ReducedCost(option) is < -NoGain and var own)
                {
                    // A share of chance keeps like jobs from all taking one machine.
                    cheaper.Add((own + (NoGain * Jitter.Of(option)), option));
                }
            }

            cheaper.Sort();
            foreach ((_, int option) in cheaper.Take(OptionsPerTask))
            {
                lp.AddOption(part, option);
                count++;
            }
        }

        return count;
    }
}
