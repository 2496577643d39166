namespace Trap.Engine;

/// <summary>How often each nominal cost level is drawn (paper §5.1).</summary>
public enum CostDistribution
{
    /// <summary>Every level alike.</summary>
    Uniform,

    /// <summary>Low levels most.</summary>
    Left,

    /// <summary>High levels most.</summary>
    Right,

    /// <summary>Middle levels most.</summary>
    Symmetric,

    /// <summary>Levels at a quarter and at three quarters of the range most.</summary>
    Bimodal,
}

/// <summary>How the hours on a newly qualified machine lean against the job's usual hours (paper §5.1).</summary>
public enum Skew
{
    /// <summary>Slower and faster alike.</summary>
    Zero,

    /// <summary>Mostly slower.</summary>
    Positive,

    /// <summary>Mostly faster.</summary>
    Negative,
}

/// <summary>The kind of factory to generate.</summary>
public enum FactoryShape
{
    /// <summary>Like GKN Aerospace's: many machines, dozens of which can do each job.</summary>
    Aerospace,

    /// <summary>Groups of like machines that overlap, with a few routes for each job.</summary>
    JobShop,

    /// <summary>Cells of three machines that share no job.</summary>
    Cells,

    /// <summary>Many small jobs on few machines, each in demand only now and then.</summary>
    HighMix,
}

/// <summary>Which factory to generate.</summary>
public sealed record GeneratorOptions
{
    /// <summary>The defaults, which give a factory of the paper's size.</summary>
    public GeneratorOptions() { }

    /// <summary>The same seed gives the same factory on every platform.</summary>
    public int Seed { get; set; } = 1;

    /// <summary>The distribution of nominal costs.</summary>
    public CostDistribution Costs { get; set; } = CostDistribution.Symmetric;

    /// <summary>The skew of the hours on routes that need qualification.</summary>
    public Skew Skew { get; set; } = Skew.Positive;

    /// <summary>The highest nominal cost level; the paper uses 20 and 50.</summary>
    public int MaxCost { get; set; } = 20;

    /// <summary>A factor on the number of routes, from 0.01 to 40. At 1 the factory has the paper's size.</summary>
    public double Size { get; set; } = 1;

    /// <summary>The kind of factory.</summary>
    public FactoryShape Shape { get; set; } = FactoryShape.Aerospace;

    /// <summary>The machines' mean load, from 0.1 to 0.8. By default it is 0.3 for aerospace, and else 0.7.</summary>
    public double? Load { get; set; }
}
