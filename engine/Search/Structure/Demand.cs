namespace Trap.Engine;

/// <summary>
/// A row like (2a), which shares one block's work in one period among alternatives. A script may weigh its amounts, as
/// with a yield, and add terms of its own, such as pieces that are bought, late or taken from stock.
/// </summary>
/// <param name="Row">Its number.</param>
/// <param name="Amounts">The variables that can meet it, each with what one piece of it counts.</param>
/// <param name="Pieces">What they must add up to at least, whatever its other terms are.</param>
/// <param name="MayExceed">Whether they may add up to more.</param>
internal sealed record Demand(int Row, (int Column, double Yield)[] Amounts, double Pieces, bool MayExceed)
{
    /// <summary>Whether a row has a lower limit, and gains from amounts of one block in one period.</summary>
    public static bool IsAskedBy(LinearModel model, Structure structure, int row)
    {
        ReadOnlySpan<int> columns = double.IsFinite(model.RowLower[row]) ? model.Rows.Indices(row) : [];
        int first = -1;
        for (int i = 0; i < columns.Length; i++)
        {
            bool isWork = structure.Role[columns[i]] != Role.Decision;
            if (model.Rows.Values(row)[i] > 0 && IsOnAlternative(model, structure, columns[i]))
            {
                first = first < 0 ? columns[i] : first;
                bool isInPlace =
                    structure.Block[columns[i]] == structure.Block[first]
                    && structure.Period[columns[i]] == structure.Period[first];
                if (!isInPlace)
                {
                    return false;
                }
            }
            else if (isWork)
            {
                return false;
            }
        }

        return first >= 0;
    }

    /// <summary>Whether a variable is a declared amount, or has the indices and the range of one.</summary>
    public static bool IsOnAlternative(LinearModel model, Structure structure, int column) =>
        structure.Role[column] == Role.Amount
        || (
            structure.Role[column] == Role.Decision
            && Math.Min(structure.Block[column], Math.Min(structure.Alternative[column], structure.Period[column])) >= 0
            && !(model.IsInteger[column] && model.Upper[column] == 1)
        );
}
