using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Trap.Engine;

/// <summary>Other programs, as a study starts them.</summary>
internal static class ChildProcess
{
    /// <summary>Starts a program from a list of arguments, with no shell between. Its output is to be read.</summary>
    public static Process Start(IReadOnlyList<string> command, Action<ProcessStartInfo>? adjust = null)
    {
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        adjust?.Invoke(start);
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            string cause = Marshal.GetPInvokeErrorMessage(error.NativeErrorCode).TrimEnd('.');
            throw new InputException($"Cannot start {command[0]}: {cause}. Is it installed on this machine?");
        }
    }

    /// <summary>What a program prints. A failure is refused in the program's own words.</summary>
    public static string OutputOf(IReadOnlyList<string> command, Action<ProcessStartInfo>? adjust = null)
    {
        using Process process = Start(command, adjust);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InputException($"{command[0]} failed: {(errors.Result + output).Trim()}");
    }
}
