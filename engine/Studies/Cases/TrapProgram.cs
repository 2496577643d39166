using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Trap.Engine;

/// <summary>The trap command that solves a study's cases.</summary>
/// <param name="Command">The program, and any arguments that come before trap's own.</param>
internal sealed record TrapProgram(IReadOnlyList<string> Command)
{
    private const string ComplaintMark = "trap: ";

    // Ctrl-C and Slurm signal the child as well, and it gets this long to write what it has.
    // Killing it after that loses nothing proven.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(4);

    private static readonly string[] Launchers = [Executable("trap"), Executable("dotnet-trap")];

    private static string Dotnet =>
        Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", Executable("dotnet")))
            is var host
        && File.Exists(host)
            ? host
            : "dotnet";

    /// <summary>
    /// The given one; else this very program, the one beside the engine as in a checkout, or an installed one.
    /// </summary>
    public static TrapProgram Find(string? given)
    {
        string engineFolder = Path.GetDirectoryName(typeof(TrapProgram).Assembly.Location) ?? AppContext.BaseDirectory;
        string path = given
            ?? (Launchers.Contains(Path.GetFileName(Environment.ProcessPath)) ? Environment.ProcessPath : null)
            ?? FirstExisting([engineFolder], "trap.dll")
            ?? Launchers.Select(name => FirstExisting(InstallFolders(), name)).OfType<string>().FirstOrDefault()
            ?? throw new InputException(
                "A study needs the trap command, and none is installed. "
                    + "Install the tool dotnet-trap, or name one with Using."
            );
        return !File.Exists(path)
                ? throw new InputException($"{path}: there is no such file. Name the trap program or trap.dll.")
            : path.EndsWith(".dll", StringComparison.OrdinalIgnoreCase)
                ? new TrapProgram([Dotnet, Path.GetFullPath(path)])
            : new TrapProgram([Path.GetFullPath(path)]);
    }

    /// <summary>Runs it with its output going to a log, and gives its exit code and any error message.</summary>
    public (int ExitCode, string Complaint) Run(IEnumerable<string> arguments, string logPath, CancellationToken stop)
    {
        using var log = new FileStream(logPath, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        List<string> complaint = [];
        void Keep(string? line, bool isError)
        {
            if (line is null)
            {
                return;
            }

            lock (complaint)
            {
                if (isError && (complaint.Count > 0 || line.StartsWith(ComplaintMark, StringComparison.Ordinal)))
                {
                    complaint.Add(complaint.Count == 0 ? line[ComplaintMark.Length..] : line);
                }

                try
                {
                    log.Write(Encoding.UTF8.GetBytes(line + Environment.NewLine));
                }
                catch (IOException)
                {
                    // The child reports a full disk itself, and must not be left waiting on its pipe.
                }
            }
        }

        using Process child = ChildProcess.Start([.. Command, .. arguments]);
        child.OutputDataReceived += (_, line) => Keep(line.Data, isError: false);
        child.ErrorDataReceived += (_, line) => Keep(line.Data, isError: true);
        child.BeginOutputReadLine();
        child.BeginErrorReadLine();
        while (!child.WaitForExit(100))
        {
            if (stop.IsCancellationRequested && !child.WaitForExit(Grace))
            {
                child.Kill(entireProcessTree: true);
            }
        }

        child.WaitForExit();
        return (child.ExitCode, string.Join('\n', complaint.Take(3)));
    }

    private static string Executable(string name) => OperatingSystem.IsWindows() ? $"{name}.exe" : name;

    private static string? FirstExisting(IEnumerable<string> folders, string name) =>
        folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    private static string[] InstallFolders() =>
        [
            .. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(
                Path.PathSeparator,
                StringSplitOptions.RemoveEmptyEntries
            ),
            Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".dotnet", "tools"),
        ];
}
