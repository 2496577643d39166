namespace Trap.Engine;

/// <summary>The direction in which an objective improves.</summary>
public enum Sense
{
    /// <summary>Less is better.</summary>
    Minimise,

    /// <summary>More is better.</summary>
    Maximise,
}

/// <summary>A coefficient on a variable, which is known by its number in the model.</summary>
/// <param name="Variable">The number that <see cref="ModelBuilder.AddVariable"/> returned.</param>
/// <param name="Coefficient">Its multiplier.</param>
public readonly record struct Term(int Variable, double Coefficient);

/// <summary>A certain objective, or the uncertain objective in one scenario.</summary>
public sealed class Objective
{
    private double[]? lastDense;

    internal Objective(string name, Sense sense, bool isScenario, double constant, int[] columns, double[] coefficients)
    {
        Name = name;
        Sense = sense;
        IsScenario = isScenario;
        Constant = constant;
        Columns = columns;
        Coefficients = coefficients;
    }

    /// <summary>The name under which results report it.</summary>
    public string Name { get; }

    /// <summary>Whether less or more is better.</summary>
    public Sense Sense { get; }

    /// <summary>Whether it is one scenario of the uncertain objective. The first scenario is the nominal one.</summary>
    public bool IsScenario { get; }

    /// <summary>Set where it is another objective's value in one scenario.</summary>
    internal Variation? Variation { get; set; }

    internal double Constant { get; }

    internal int[] Columns { get; }

    /// <summary>In the objective's own sense.</summary>
    internal double[] Coefficients { get; }

    /// <summary>The factor that turns the objective into one to minimise.</summary>
    internal double Sign => Sense == Sense.Minimise ? 1 : -1;

    /// <summary>The same objective in other terms.</summary>
    internal Objective With(int[] columns, double[] coefficients) =>
        new(Name, Sense, IsScenario, Constant, columns, coefficients) { Variation = Variation };

    /// <summary>The coefficient of every variable, in the minimised sense. It is shared, so only read it.</summary>
    internal double[] ToDense(int variableCount) =>
        lastDense is { } known && known.Length == variableCount ? known : lastDense = Spread(variableCount);

    private double[] Spread(int variableCount)
    {
        var dense = new double[variableCount];
        for (int term = 0; term < Columns.Length; term++)
        {
            dense[Columns[term]] = Sign * Coefficients[term];
        }

        return dense;
    }
}
