namespace Trap.Engine;

/// <summary>Writes a run's results into its locked folder, one at a time, and none after the final one.</summary>
internal sealed class ResultWriter(FolderLock folder)
{
    private readonly Lock writing = new();
    private bool isFinal;

    /// <summary>A failure, as when the workbook is open in Excel, is left for the final write to report.</summary>
    public void WriteInterim(Run run)
    {
        lock (writing)
        {
            try
            {
                if (!isFinal)
                {
                    ResultFolder.Write(run with { IsInterim = true }, folder);
                }
            }
            catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
            {
                run.Result.Options.Progress?.Invoke("the result so far could not be written, and the run goes on");
            }
        }
    }

    public void WriteFinal(Run run)
    {
        lock (writing)
        {
            isFinal = true;
            ResultFolder.Write(run, folder);
        }
    }
}
