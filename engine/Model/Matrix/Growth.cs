namespace Trap.Engine;

/// <summary>Makes room in arrays that are filled from the front.</summary>
internal static class Growth
{
    /// <summary>Memory that is never written costs nothing, so large steps save copies at no price.</summary>
    public static T[] Larger<T>(T[] full) =>
        Resized(
            full,
            full.Length,
            (int)Math.Clamp((full.Length < 1 << 24 ? 4L : 2L) * full.Length, 48, Array.MaxLength)
        );

    /// <summary>An array of the given length that begins with the entries in use. The rest is not cleared.</summary>
    public static T[] Resized<T>(T[] items, int used, int length)
    {
        T[] resized = GC.AllocateUninitializedArray<T>(length);
        Array.Copy(items, resized, used);
        return resized;
    }
}
