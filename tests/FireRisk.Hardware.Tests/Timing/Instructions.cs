namespace FireRisk.Hardware.Tests.Timing;

/// <summary>The rewritten firmware reports here how many IL instructions it runs.</summary>
public static class Instructions
{
    private static long Counted;

    public static void Add(int count) => Counted += count;

    /// <summary>The count since it was last taken.</summary>
    public static long Take()
    {
        long counted = Counted;
        Counted = 0;
        return counted;
    }
}
