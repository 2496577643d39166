using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>
/// Gurobi's native library. OR-Tools 9.15 unloads it right after loading it, so the handle here is never freed.
/// OR-Tools also ends the process on a missing function or licence, so both are tried here first.
/// </summary>
internal sealed partial class GurobiLibrary
{
    private const string OtherSolver = "or use --solver scip.";

    // The free licence that comes with Gurobi solves models of up to 2,000 variables.
    private const int BeyondTrialSize = 2001;

    // Those that are called here, and the one that OR-Tools needs and that Gurobi 12.0.0 and 13 lack.
    private static readonly string[] NeededFunctions =
    [
        "GRBcopyparams",
        "GRBemptyenv",
        "GRBsetintparam",
        "GRBstartenv",
        "GRBnewmodel",
        "GRBoptimize",
        "GRBgeterrormsg",
        "GRBfreemodel",
        "GRBfreeenv",
    ];

    private readonly nint handle;

    private GurobiLibrary(string path, nint handle) => (Path, this.handle) = (path, handle);

    private delegate int EmptyEnvironment(out nint environment);

    private delegate int SetParameter(nint environment, [MarshalAs(UnmanagedType.LPUTF8Str)] string name, int value);

    private delegate int NewModel(
        nint environment,
        out nint model,
        nint name,
        int variableCount,
        nint costs,
        nint lower,
        nint upper,
        nint kinds,
        nint names
    );

    private delegate int Operation(nint subject);

    private delegate nint LastError(nint environment);

    public string Path { get; }

    /// <summary>The folder in GUROBI_HOME, or else those that Gurobi's installers use.</summary>
    public static IReadOnlyList<string> Homes()
    {
        if (Environment.GetEnvironmentVariable("GUROBI_HOME") is { Length: > 0 } home)
        {
            return [home];
        }

        string[] roots =
            OperatingSystem.IsWindows() ? [@"C:\", @"C:\Program Files"]
            : OperatingSystem.IsMacOS() ? ["/Library"]
            : ["/opt"];
        return
        [
            .. roots
                .Where(Directory.Exists)
                .SelectMany(root => Directory.GetDirectories(root, "gurobi*", new EnumerationOptions()))
                .SelectMany(version => Directory.GetDirectories(version, "*", new EnumerationOptions())),
        ];
    }

    /// <summary>The newest library in these installations that OR-Tools can use.</summary>
    public static GurobiLibrary Open(IReadOnlyList<string> homes)
    {
        List<string> faults = [];
        foreach (string path in homes.SelectMany(LibrariesIn).OrderByDescending(VersionOf))
        {
            try
            {
                nint handle = NativeLibrary.Load(path);
                string? missing = Array.Find(NeededFunctions, name => !NativeLibrary.TryGetExport(handle, name, out _));
                if (missing is null)
                {
                    return new GurobiLibrary(path, handle);
                }

                NativeLibrary.Free(handle);
                faults.Add($"{path} lacks the function {missing}, which OR-Tools needs.");
            }
            catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
            {
                faults.Add($"{path} is damaged, or was built for another kind of computer.");
            }
        }

        string place = homes.Count == 0 ? "" : $" in {string.Join(" or ", homes)}";
        string fault = faults.Count == 0 ? $"Gurobi's library was not found{place}." : string.Join(' ', faults);
        throw new InputException(
            $"{fault} Install Gurobi 10, 11, or 12 from 12.0.1 on, "
                + $"and set GUROBI_HOME to the folder that holds its bin and lib, {OtherSolver}"
        );
    }

    /// <summary>Refuses, in Gurobi's own words, a licence that is absent, has expired or is for small models.</summary>
    public void RequireLicence()
    {
        nint environment = 0;
        nint model = 0;
        void Require(int code)
        {
            if (code != 0)
            {
                string? words = Marshal.PtrToStringUTF8(Function<LastError>("GRBgeterrormsg")(environment));
                throw new InputException(
                    $"Gurobi's licence does not let it solve (error {code}): {words?.Trim().TrimEnd('.')}. "
                        + $"Mend the licence, {OtherSolver}"
                );
            }
        }

        try
        {
            Require(Function<EmptyEnvironment>("GRBemptyenv")(out environment));
            Require(Function<SetParameter>("GRBsetintparam")(environment, "OutputFlag", 0));
            Require(Function<Operation>("GRBstartenv")(environment));

            // A limit on size shows only in a solve, and there OR-Tools hides the cause.
            Require(Function<NewModel>("GRBnewmodel")(environment, out model, 0, BeyondTrialSize, 0, 0, 0, 0, 0));
            Require(Function<Operation>("GRBoptimize")(model));
        }
        finally
        {
            Free("GRBfreemodel", model);
            Free("GRBfreeenv", environment);
        }
    }

    private static IEnumerable<string> LibrariesIn(string home) =>
        ((string[])["lib", "lib64", "bin"])
            .Select(folder => System.IO.Path.GetFullPath(System.IO.Path.Combine(home, folder)))
            .Where(Directory.Exists)
            .SelectMany(Directory.GetFiles)
            .Where(path => LibraryName().IsMatch(path));

    private static int VersionOf(string path) =>
        int.Parse(LibraryName().Match(path).Groups["version"].Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"[\\/](lib)?gurobi(?<version>[0-9]{2,4})\.(so|dylib|dll)$")]
    private static partial Regex LibraryName();

    private void Free(string function, nint subject)
    {
        if (subject != 0)
        {
            _ = Function<Operation>(function)(subject);
        }
    }

    private T Function<T>(string name) =>
        Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(handle, name));
}
