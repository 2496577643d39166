using System.Runtime.CompilerServices;

namespace Trap.Engine;

/// <summary>What one index of a variable or a row stands for.</summary>
internal static class IndexItems
{
    /// <summary>The index with its tuples spread out, and a route as its job and machine.</summary>
    public static object[] Of(object index) =>
        index switch
        {
            ITuple tuple => [.. Enumerable.Range(0, tuple.Length).SelectMany(i => Of(tuple[i]!))],
            Route route => [route.Job, route.Machine],
            _ => [index],
        };
}
