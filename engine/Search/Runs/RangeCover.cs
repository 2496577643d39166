namespace Trap.Engine;

/// <summary>
/// Decomposes a model and covers the range of its fronts with plans: when it is asked to, or in the background once the
/// fast path has taken long. It starts from what was known before the fast path began, and the fast path sees nothing
/// of it. So a run's result does not depend on when it started.
/// </summary>
internal sealed class RangeCover : IDisposable
{
    private readonly CancellationTokenSource stop;
    private readonly ManualResetEventSlim isWanted = new();
    private readonly Task<FrontApproximation?> covering;

    public RangeCover(Preparation prepared, RunRecord record, Tolerance? wanted, double patience)
    {
        stop = CancellationTokenSource.CreateLinkedTokenSource(prepared.Oracle.Effort.Stop);
        (ObjectiveSpace space, Knowledge knowledge) = (prepared.Oracle.Space, prepared.Oracle.Knowledge);
        Knowledge start = knowledge.Fork();
        CancellationToken token = stop.Token;
        FrontApproximation? Cover()
        {
            if (space.Certain.Length > 1)
            {
                return null;
            }

            WaitHandle.WaitAny([isWanted.WaitHandle, token.WaitHandle], TimeSpan.FromSeconds(patience));
            if (token.IsCancellationRequested || Decompose(prepared, token) is not { } shared)
            {
                return null;
            }

            record.Report("looking for plans over the whole range");
            var approximation = new FrontApproximation(shared, start, knowledge, record, wanted, token);
            approximation.CoverRange();
            return approximation;
        }

        covering = Task.Factory.StartNew(
            Cover,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    /// <summary>
    /// Adds its plans to the run's knowledge once it is done. Null for a model that does not decompose.
    /// </summary>
    public FrontApproximation? Wait()
    {
        isWanted.Set();
        FrontApproximation? approximation = covering.GetAwaiter().GetResult();
        approximation?.HandOver();
        return approximation;
    }

    /// <summary>Adds the plans that it has so far.</summary>
    public void Abandon()
    {
        stop.Cancel();
        Wait();
    }

    public void Dispose()
    {
        stop.Cancel();
        ((IAsyncResult)covering).AsyncWaitHandle.WaitOne();
        stop.Dispose();
        isWanted.Dispose();
    }

    /// <summary>
    /// That takes a second on a large model, for which a trial that has just succeeded should not wait.
    /// </summary>
    private static DecomposedModel? Decompose(Preparation prepared, CancellationToken stop)
    {
        Task<DecomposedModel?> task = Task.Factory.StartNew(
            () => DecomposedModel.Of(prepared.Oracle.Space, prepared.Layout!, prepared.Mip),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        WaitHandle.WaitAny([((IAsyncResult)task).AsyncWaitHandle, stop.WaitHandle]);
        return stop.IsCancellationRequested ? null : task.GetAwaiter().GetResult();
    }
}
