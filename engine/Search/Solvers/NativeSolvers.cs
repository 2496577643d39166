using System.Reflection;
using System.Runtime.InteropServices;
using Google.OrTools.LinearSolver;

namespace Trap.Engine;

/// <summary>Finds OR-Tools' native library when a script refers to the assemblies of a build or an installed tool by path.</summary>
internal static class NativeSolvers
{
    private static readonly Lazy<bool> Registration = new(Register);

    public static void Locate() => _ = Registration.Value;

    private static bool Register()
    {
        try
        {
            NativeLibrary.SetDllImportResolver(typeof(Solver).Assembly, Resolve);
            return true;
        }
        catch (InvalidOperationException)
        {
            // The host program has a resolver of its own.
            return false;
        }
    }

    private static nint Resolve(string name, Assembly assembly, DllImportSearchPath? _)
    {
        (string system, string ending) =
            OperatingSystem.IsWindows() ? ("win", ".dll")
            : OperatingSystem.IsMacOS() ? ("osx", ".dylib")
            : ("linux", ".so");
        string runtime = $"{system}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}";
        string path = Path.Combine(
            Path.GetDirectoryName(assembly.Location) ?? "",
            "runtimes",
            runtime,
            "native",
            name + ending
        );
        return File.Exists(path) ? NativeLibrary.Load(path) : 0;
    }
}
