namespace Trap.Engine;

/// <summary>
/// Writes a run's results into its locked folder, one at a time, and none after the final one. A partial result gives
/// way to an earlier one that says more.
/// </summary>
internal sealed class ResultWriter(FolderLock folder)
{
    private readonly Lock writing = new();
    private bool hasWritten;
    private bool isFinal;

    /// <summary>A failure, as when the workbook is open in Excel, is left for the final write to report.</summary>
    public void WriteInterim(Run run)
    {
        lock (writing)
        {
            try
            {
                if (!isFinal && WhyEarlierStays(run.Result) is null)
                {
                    Write(run with { IsInterim = true });
                }
            }
            catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
            {
                run.Result.Options.Progress?.Invoke("the result so far could not be written, and the run goes on");
            }
        }
    }

    /// <summary>Gives the run with its folder, or with a note on why that was left as it was.</summary>
    public Run WriteFinal(Run run)
    {
        lock (writing)
        {
            isFinal = true;
            if (WhyEarlierStays(run.Result) is { } reason)
            {
                run.Result.Notes =
                [
                    .. run.Result.Notes,
                    $"The earlier result in \"{folder.Folder}\" is left in place, since {reason}.",
                ];
                return run;
            }

            run.Result.Options.Progress?.Invoke($"writing to {folder.Folder}");
            Write(run);
            return run with { Folder = folder.Folder };
        }
    }

    private string? WhyEarlierStays(SolveResult result) =>
        hasWritten || result.Status != Status.Partial
            ? null
            : EarlierResult.In(folder.Folder)?.WhyItStays(result, folder.Journal);

    private void Write(Run run)
    {
        ResultFolder.Write(run with { JournalKey = folder.Journal?.Key }, folder);
        hasWritten = true;
    }
}
