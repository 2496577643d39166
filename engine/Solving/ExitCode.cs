namespace Trap.Engine;

/// <summary>How a process that runs Trap ends.</summary>
internal static class ExitCode
{
    public const int Complete = 0;
    public const int Bug = 1;
    public const int BadInput = 2;
    public const int NoPlan = 3;
    public const int Stopped = 4;

    public static int Of(Status status) =>
        status switch
        {
            Status.Complete or Status.WithinTolerance or Status.Selected => Complete,
            Status.Partial => Stopped,
            _ => NoPlan,
        };
}
