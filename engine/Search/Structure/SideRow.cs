namespace Trap.Engine;

/// <summary>
/// A row that holds at 0, and says what the decisions of one alternative, or one of its switches, need of auxiliary
/// variables. "Σz ≤ fixture" and "overrun × Σz ≤ each + level" are side rows. An auxiliary belongs to the same
/// alternative or to no block.
/// </summary>
internal static class SideRow
{
    public static bool Is(Layout layout, int row)
    {
        LinearModel model = layout.Model;
        if (!layout.HasOneLimit(row) || !layout.HoldsAtZero(row) || model.Rows.Indices(row).IsEmpty)
        {
            return false;
        }

        ReadOnlySpan<int> columns = model.Rows.Indices(row);
        ReadOnlySpan<double> coefficients = model.Rows.Values(row);
        (int owned, int limited, int switches, int shared) = (-1, 0, 0, 0);
        for (int i = 0; i < columns.Length; i++)
        {
            int column = columns[i];
            bool isAuxiliary = layout.Rewards(row, coefficients[i]);
            bool isShared = layout.Structure.Block[column] < 0;
            owned = owned < 0 && !isShared ? column : owned;
            bool isInPlace = isShared ? isAuxiliary : layout.ShareAlternative(column, owned);
            bool isOfItsKind = isAuxiliary
                ? layout.Structure.Role[column] == Role.Decision && model.Lower[column] == 0
                : layout.IsBinary(column);
            if (!isInPlace || !isOfItsKind)
            {
                return false;
            }

            limited += isAuxiliary ? 0 : 1;
            switches += layout.Structure.Role[column] == Role.Switch ? 1 : 0;
            shared += isShared ? 1 : 0;
        }

        // One binary that needs only its own alternative's variables is an implication, which has its own rule.
        return limited == 1 ? shared > 0 : limited > 1 && switches == 0;
    }
}
