using System.Globalization;

namespace Trap.Engine;

/// <summary>Writes the part of the LP format that CPLEX and Gurobi share.</summary>
internal sealed class LpWriter(LinearModel model, TextWriter text)
{
    private const int LineWidth = 100;

    // The format's dialects each write a row with two sides differently, but all read two rows.
    private readonly ExportedModel file = new(model, PortableNames.Lp, holdsRange: (_, _) => false);
    private readonly bool[] isMentioned = new bool[model.VariableCount];
    private int lineLength;

    public void Write()
    {
        WriteObjectives();
        foreach (string note in VariationNotes.Of(model, file.ObjectiveNames))
        {
            text.WriteLine($"\\ {note}");
        }

        text.WriteLine("Subject To");
        foreach (((int source, double lower, double upper), string name) in file.Rows.Zip(file.RowNames))
        {
            Put(name + ":");
            PutSum(model.Rows.Indices(source), model.Rows.Values(source));
            Put(
                lower == upper ? $"= {ExchangeNumbers.Format(upper)}"
                : double.IsFinite(lower) ? $">= {ExchangeNumbers.Format(lower)}"
                : $"<= {ExchangeNumbers.Format(upper)}"
            );
            EndLine();
        }

        text.WriteLine("Bounds");
        for (int variable = 0; variable < model.VariableCount; variable++)
        {
            WriteBounds(variable);
        }

        WriteList("Binaries", IsBinary);
        WriteList("Generals", variable => model.IsInteger[variable] && !IsBinary(variable));
        text.WriteLine("End");
    }

    private bool IsBinary(int variable) =>
        model.IsInteger[variable] && model.Lower[variable] == 0 && model.Upper[variable] == 1;

    private void WriteObjectives()
    {
        int count = model.Objectives.Count;
        text.WriteLine(
            (file.Sense == Sense.Minimise ? "Minimize" : "Maximize") + (count > 1 ? " multi-objectives" : "")
        );
        foreach ((int place, Objective objective) in model.Objectives.Index())
        {
            if (objective.IsScenario)
            {
                text.WriteLine(LpTokens.ScenarioNote);
            }

            Put(file.ObjectiveNames[place] + ":");
            if (count > 1)
            {
                // The attributes must share the name's line, and the sum must start a new one.
                string weight = objective.Sense == file.Sense ? "1" : "-1";
                text.Write($" Priority={ExchangeNumbers.Format(count - place)} Weight={weight} AbsTol=0 RelTol=0");
                Wrap();
            }

            PutSum(objective.Columns, objective.Coefficients);
            if (objective.Constant != 0)
            {
                Put($"{(objective.Constant < 0 ? '-' : '+')} {ExchangeNumbers.Format(Math.Abs(objective.Constant))}");
            }

            EndLine();
        }
    }

    private void PutSum(ReadOnlySpan<int> variables, ReadOnlySpan<double> coefficients)
    {
        // A sum needs a term.
        if (variables.IsEmpty)
        {
            Put($"0 {file.VariableNames.FirstOrDefault("nothing")}");
        }

        // A string for each of millions of terms would keep the collector busier than the disk.
        Span<char> term = stackalloc char[512];
        for (int i = 0; i < variables.Length; i++)
        {
            (string name, double size) = (file.VariableNames[variables[i]], Math.Abs(coefficients[i]));
            string sign =
                coefficients[i] < 0 ? "- "
                : i == 0 ? ""
                : "+ ";
            _ =
                size == 1
                    ? term.TryWrite(CultureInfo.InvariantCulture, $"{sign}{name}", out int length)
                    : term.TryWrite(CultureInfo.InvariantCulture, $"{sign}{size:R} {name}", out length);
            Put(term[..length]);
            isMentioned[variables[i]] = true;
        }
    }

    private void WriteBounds(int variable)
    {
        (string name, double lower, double upper) = (
            file.VariableNames[variable],
            model.Lower[variable],
            model.Upper[variable]
        );

        // A variable in no sum exists only through its bounds.
        if (isMentioned[variable] && (IsBinary(variable) || (lower == 0 && double.IsInfinity(upper))))
        {
            return;
        }

        text.WriteLine(
            (double.IsFinite(lower), double.IsFinite(upper)) switch
            {
                _ when lower == upper => $" {name} = {ExchangeNumbers.Format(lower)}",
                (true, true) => $" {ExchangeNumbers.Format(lower)} <= {name} <= {ExchangeNumbers.Format(upper)}",
                (true, false) => $" {name} >= {ExchangeNumbers.Format(lower)}",
                (false, true) => $" -inf <= {name} <= {ExchangeNumbers.Format(upper)}",
                (false, false) => $" {name} free",
            }
        );
    }

    private void WriteList(string heading, Predicate<int> belongs)
    {
        int[] members = Array.FindAll([.. Enumerable.Range(0, model.VariableCount)], belongs);
        if (members.Length > 0)
        {
            text.WriteLine(heading);
            Array.ForEach(members, variable => Put(file.VariableNames[variable]));
            EndLine();
        }
    }

    private void Put(ReadOnlySpan<char> piece)
    {
        if (lineLength > 2 && lineLength + piece.Length >= LineWidth)
        {
            Wrap();
        }

        text.Write(' ');
        text.Write(piece);
        lineLength += piece.Length + 1;
    }

    private void Wrap()
    {
        text.Write("\n  ");
        lineLength = 2;
    }

    private void EndLine()
    {
        text.WriteLine();
        lineLength = 0;
    }
}
