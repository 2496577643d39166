using System.Runtime.InteropServices;

namespace Trap.Engine;

/// <summary>Builds a <see cref="LinearModel"/> from C#.</summary>
public sealed class ModelBuilder
{
    private readonly List<(double Lower, double Upper, bool IsInteger)> domains = [];
    private readonly List<Family> variableFamilies = [];
    private readonly List<Family> rowFamilies = [];
    private readonly List<Objective> objectives = [];
    private int variableCount;

    /// <summary>Adds variables with their block, alternative and period, which lets a large model be solved.</summary>
    public BlockDeclaration Blocks => field ??= new BlockDeclaration(this);

    /// <summary>
    /// For callers that write whole families of rows, and then name them with <see cref="NameRows"/>.
    /// </summary>
    internal RowBuffer Rows { get; } = new();

    /// <summary>Adds a variable and returns its number.</summary>
    public int AddVariable(
        string name,
        double lower = 0,
        double upper = double.PositiveInfinity,
        bool isInteger = false
    ) => AddVariables(name, 1, _ => [], lower, upper, isInteger);

    /// <summary>Adds the constraint lower ≤ Σ terms ≤ upper.</summary>
    public void AddRow(
        string name,
        IEnumerable<Term> terms,
        double lower = double.NegativeInfinity,
        double upper = double.PositiveInfinity
    )
    {
        if (
            double.IsNaN(lower)
            || double.IsNaN(upper)
            || lower == double.PositiveInfinity
            || upper == double.NegativeInfinity
        )
        {
            throw new InputException(
                $"Constraint \"{name}\" has a bound that is NaN or infinite on the wrong side. Give it a number."
            );
        }

        Write(Rows, $"Constraint \"{name}\"", terms);
        Rows.EndRow(lower, upper);
        rowFamilies.Add(Family.Single(name, Rows.Count - 1));
    }

    /// <summary>Adds an objective that is the same in every scenario.</summary>
    public void AddObjective(string name, Sense sense, IEnumerable<Term> terms, double constant = 0) =>
        Add(name, sense, isScenario: false, LineOf(name, terms), constant);

    /// <summary>Adds one scenario of the uncertain objective. The first one added is the nominal scenario.</summary>
    public void AddScenario(string name, Sense sense, IEnumerable<Term> terms, double constant = 0) =>
        Add(name, sense, isScenario: true, LineOf(name, terms), constant);

    /// <summary>
    /// Makes a further objective uncertain, by giving its value in a scenario other than the nominal one.
    /// Results list that value under both names, such as "worst excess".
    /// </summary>
    public void AddVariation(string scenario, string objective, IEnumerable<Term> terms, double constant = 0)
    {
        var variation = new Variation(scenario, objective);
        AddVariation(variation, variation.SenseAmong(objectives), terms, constant);
    }

    internal void AddVariation(Variation variation, Sense sense, IEnumerable<Term> terms, double constant) =>
        AddVariation(variation, sense, LineOf(variation.Name, terms), constant);

    /// <summary>The model as it stands.</summary>
    public LinearModel Build() => Build(Blocks.ToStructure(variableCount));

    internal LinearModel Build(Structure? structure) =>
        new(Rows.ToMatrix())
        {
            Lower = ByVariable(domain => domain.Lower),
            Upper = ByVariable(domain => domain.Upper),
            IsInteger = ByVariable(domain => domain.IsInteger),
            RowLower = [.. Rows.Lower],
            RowUpper = [.. Rows.Upper],
            Objectives = [.. objectives],
            VariableFamilies = [.. variableFamilies],
            RowFamilies = [.. rowFamilies],
            Structure = structure,
        };

    /// <summary>Adds a family of variables and returns the number of the first.</summary>
    internal int AddVariables(
        string name,
        int count,
        Func<int, object[]> indicesOf,
        double least,
        double most,
        bool integral
    )
    {
        if (
            double.IsNaN(least)
            || double.IsNaN(most)
            || least == double.PositiveInfinity
            || most == double.NegativeInfinity
        )
        {
            throw new InputException(
                $"Variable \"{name}\" has a bound that is NaN or infinite on the wrong side. Give it a number."
            );
        }

        domains.Add(
            integral ? (Math.Ceiling(least - 1e-9) + 0.0, Math.Floor(most + 1e-9), true) : (least, most, false)
        );
        variableFamilies.Add(new Family(name, variableCount, count, indicesOf));
        variableCount += count;
        return variableCount - count;
    }

    /// <summary>Makes the rows from <paramref name="start"/> on a family.</summary>
    internal void NameRows(string name, int start, Func<int, object[]> indicesOf) =>
        rowFamilies.Add(new Family(name, start, Rows.Count - start, indicesOf));

    internal void AddVariation(Variation variation, Sense sense, RowBuffer line, double constant)
    {
        if (sense != variation.SenseAmong(objectives))
        {
            throw new InputException($"\"{variation.Name}\" differs in sense from \"{variation.Objective}\".");
        }

        Add(variation.Name, sense, isScenario: false, line, constant);
        objectives[^1].Variation = variation;
    }

    /// <summary>Adds an objective whose terms are the unfinished first row of a buffer.</summary>
    internal void Add(string name, Sense sense, bool isScenario, RowBuffer line, double constant)
    {
        if (objectives.Exists(objective => objective.Name == name))
        {
            throw new InputException($"Two objectives are named \"{name}\". Rename one.");
        }

        if (isScenario && objectives.Exists(objective => objective.IsScenario && objective.Sense != sense))
        {
            throw new InputException(
                $"Scenario \"{name}\" differs in sense from the other scenarios. Minimise all or maximise all."
            );
        }

        if (!double.IsFinite(constant))
        {
            throw new InputException(
                $"Objective \"{name}\" has the constant {Numbers.Show(constant)}. Give it a finite number."
            );
        }

        line.EndRow(0, 0);
        SparseMatrix merged = line.ToMatrix();
        objectives.Add(
            new Objective(name, sense, isScenario, constant, merged.Indices(0).ToArray(), merged.Values(0).ToArray())
        );
    }

    private T[] ByVariable<T>(Func<(double Lower, double Upper, bool IsInteger), T> part)
    {
        T[] values = GC.AllocateUninitializedArray<T>(variableCount);
        for (int i = 0; i < domains.Count; i++)
        {
            values.AsSpan(variableFamilies[i].Start, variableFamilies[i].Count).Fill(part(domains[i]));
        }

        return values;
    }

    private RowBuffer LineOf(string objective, IEnumerable<Term> terms)
    {
        var line = new RowBuffer();
        Write(line, $"Objective \"{objective}\"", terms);
        return line;
    }

    private void Write(RowBuffer buffer, string place, IEnumerable<Term> terms)
    {
        // Checked first, so that a refused row leaves nothing behind.
        ReadOnlySpan<Term> all = terms is List<Term> list ? CollectionsMarshal.AsSpan(list) : [.. terms];
        foreach ((int variable, double coefficient) in all)
        {
            if (variable < 0 || variable >= variableCount)
            {
                throw new InputException(
                    $"{place} uses variable number {variable}, which the model lacks. "
                        + "Use the numbers that AddVariable returns."
                );
            }

            if (!double.IsFinite(coefficient))
            {
                string name = Family.Holding(variableFamilies, variable).NameOf(variable);
                throw new InputException(
                    $"{place} has the coefficient {Numbers.Show(coefficient)} on {name}. Give it a finite number."
                );
            }
        }

        foreach ((int variable, double coefficient) in all)
        {
            buffer.Add(variable, coefficient);
        }
    }
}
