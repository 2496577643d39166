using System.Globalization;

namespace Trap.Engine;

/// <summary>
/// The sizes past which an input is refused before it exhausts time or memory. docs/input-reference.md lists them.
/// </summary>
internal static class InputLimits
{
    public const long FileBytes = 200_000_000;
    public const long UnpackedBytes = 1_000_000_000;
    public const int Rows = 3_000_000;
    public const int Cells = 60_000_000;
    public const int Routes = 2_000_000;
    public const int Periods = 1_000;
    public const int NameLength = 200;
    public const int ColumnRules = 2_000;
    public const int Depth = 500;

    /// <summary>
    /// The most routes, jobs or machines times periods: the model has a few variables or rows for each.
    /// </summary>
    public const long ModelSize = 20_000_000;

    /// <summary>The most lines of a bill of materials times periods.</summary>
    public const long BillSize = 200_000_000;

    /// <summary>The largest number in any cell. Beyond it a solver's tolerances swallow whole units.</summary>
    public const double Value = 1e9;

    public static void Require(long size, long limit, string place, string unit)
    {
        if (size > limit)
        {
            throw Problems.Refusal(
                place,
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"it is over Trap's limit of {limit:N0} {unit}. Leave out what the plan does not need, or split it."
                )
            );
        }
    }

    public static void RequireModel(string place, long routes, int jobs, int machines, int periods)
    {
        Require(routes, Routes, place, "routes");
        Require(periods, Periods, place, "periods");
        Require(routes * periods, ModelSize, place, "routes times periods");
        Require((long)Math.Max(jobs, machines) * periods, ModelSize, place, "jobs or machines times periods");
    }

    /// <summary>Reads a file that another program, such as Excel, may hold open.</summary>
    public static byte[] ReadFile(string path)
    {
        FilesRead.Note(path);
        if (!File.Exists(path))
        {
            throw Problems.Refusal(path.Length > 0 ? path : "\"\"", "there is no such file or folder.");
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        if (!file.CanSeek)
        {
            throw Problems.Refusal(path, "it is a pipe or a device. Save the input as a file.");
        }

        Require(file.Length, FileBytes, path, "bytes in a file");
        byte[] bytes = new byte[file.Length];
        file.ReadExactly(bytes);
        return bytes;
    }
}
