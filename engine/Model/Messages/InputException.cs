namespace Trap.Engine;

/// <summary>A fault in a user's file, option or model. The message names the place and the mend.</summary>
public sealed class InputException : Exception
{
    /// <summary>One fault, or several with a line each.</summary>
    public InputException(string message)
        : base(message) { }
}
