namespace Trap.Engine;

/// <summary>
/// The work that Trap's own branch and bound may spend on the next of a series of solves. It follows what SCIP needed
/// where the own search failed, so a model that suits SCIP better loses little. It counts operations and nodes, never
/// seconds, so a run goes the same way on every machine.
/// </summary>
internal sealed record WorkAllowance
{
    // In the simplex method's operations, of which a second has some hundred millions.
    private const long FirstWork = 20_000_000;
    private const long ScipSetUp = 2_000_000;
    private const long ScipNode = 30_000;

    // The allowance is at least this many times the work of any solve since the last failure.
    private const int Headroom = 4;

    // It is halved with each failure in a row, down to a sixteenth of SCIP's work.
    private const int MostHalvings = 5;

    private int failures;

    public long Work { get; private set; } = FirstWork;

    public void AfterSuccess(long work) =>
        (Work, failures) = (Math.Max(Work, Headroom * work), Math.Max(0, failures - 1));

    public void AfterFailure(long scipNodes)
    {
        Work = (2 * (ScipSetUp + (ScipNode * scipNodes))) >> failures;
        failures = Math.Min(failures + 1, MostHalvings);
    }
}
