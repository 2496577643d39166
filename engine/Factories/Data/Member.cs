namespace Trap.Engine;

/// <summary>
/// A named member of one of a factory's sets. It belongs to that factory and to those derived from it.
/// </summary>
public abstract class Member
{
    private protected Member(string name, int index) => (Name, Index) = (name, index);

    /// <summary>The name in the input.</summary>
    public string Name { get; }

    /// <summary>The position in its set, from 0. Periods are in time order.</summary>
    public int Index { get; }

    /// <summary>Whether it is the very same member.</summary>
    public sealed override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <summary>The position in its set.</summary>
    public sealed override int GetHashCode() => Index;

    /// <summary>The name.</summary>
    public sealed override string ToString() => Name;
}

/// <summary>One operation on one part.</summary>
public sealed class Job : Member
{
    internal Job(string name, int index)
        : base(name, index) { }

    /// <summary>The part that it is an operation on, where the input names one.</summary>
    internal string? Part { get; set; }
}

/// <summary>A machine, or a group of like machines with one capacity.</summary>
public sealed class Machine : Member
{
    internal Machine(string name, int index)
        : base(name, index) { }

    /// <summary>The group of machines of its kind, where the input names one.</summary>
    internal string? Group { get; set; }
}

/// <summary>A time bucket of the plan.</summary>
public sealed class Period : Member
{
    internal Period(string name, int index, int? year = null)
        : base(name, index) => Year = year;

    /// <summary>The calendar year, where the input gives quarters, months or dates.</summary>
    public int? Year { get; }
}
