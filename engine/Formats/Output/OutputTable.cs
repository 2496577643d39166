namespace Trap.Engine;

/// <summary>A table on its way to a CSV file or a worksheet.</summary>
/// <param name="Name">The worksheet's name.</param>
/// <param name="Columns">The headers.</param>
/// <param name="Rows">
/// Each cell is a string, an int, a double, a <see cref="Share"/> or null. They may be read more than once.
/// </param>
internal sealed record OutputTable(string Name, IReadOnlyList<string> Columns, IEnumerable<object?[]> Rows);

/// <summary>A fraction that a workbook shows as a percentage.</summary>
internal readonly record struct Share(double Value);
