using System.Reflection;
using System.Runtime.InteropServices;
using Google.OrTools.LinearSolver;

namespace Trap.Engine;

/// <summary>Loads OR-Tools' native library, or says what the computer lacks.</summary>
internal static class NativeSolvers
{
    private const string LibraryName = "google-ortools-native";

    // Windows itself has none of these, and OR-Tools is linked against them.
    private static readonly string[] VisualCppRuntime = ["vcruntime140.dll", "vcruntime140_1.dll", "msvcp140.dll"];

    private static readonly Lazy<bool> Loading = new(Load);

    /// <summary>Must come before the first use of OR-Tools, whose own failure to load names no cause.</summary>
    public static void Locate() => _ = Loading.Value;

    private static bool Load()
    {
        Assembly wrapper = typeof(Solver).Assembly;
        try
        {
            NativeLibrary.SetDllImportResolver(wrapper, (name, assembly, _) => LoadFromRuntimes(name, assembly));
        }
        catch (InvalidOperationException)
        {
            // The host program has a resolver of its own.
            return false;
        }

        try
        {
            return LoadFromRuntimes(LibraryName, wrapper) != 0 || NativeLibrary.Load(LibraryName, wrapper, null) != 0;
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            throw new InputException(Explain(error));
        }
    }

    private static string Explain(Exception error)
    {
        if (
            OperatingSystem.IsWindows()
            && !Array.TrueForAll(VisualCppRuntime, name => NativeLibrary.TryLoad(name, out _))
        )
        {
            return "The solver needs the Microsoft Visual C++ Redistributable (x64), which this computer lacks. "
                + "Install the latest one from Microsoft, or with: winget install Microsoft.VCRedist.2015+.x64";
        }

        return $"The solver's library cannot be loaded on {RuntimeInformation.RuntimeIdentifier}. Trap runs on "
            + "Windows (x64), and on Linux with glibc and macOS (x64 and Arm). On one of those, install Trap again. "
            + $"The system says: {error.Message.Trim()}";
    }

    /// <summary>A script that refers to the assemblies of a build by their paths gets no help from the host.</summary>
    private static nint LoadFromRuntimes(string name, Assembly assembly)
    {
        (string system, string ending) =
            OperatingSystem.IsWindows() ? ("win", ".dll")
            : OperatingSystem.IsMacOS() ? ("osx", ".dylib")
            : ("linux", ".so");
        string runtime = $"{system}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}";
        string folder = Path.GetDirectoryName(assembly.Location) ?? "";
        string path = Path.Combine(folder, "runtimes", runtime, "native", name + ending);
        return File.Exists(path) ? NativeLibrary.Load(path) : 0;
    }
}
