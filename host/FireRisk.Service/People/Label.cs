using FireRisk.Service.Hosting;

namespace FireRisk.Service.People;

/// <summary>A short name that somebody typed. It may hold any character that fits on one line.</summary>
internal static class Label
{
    public const int Longest = 100;

    public static string Checked(string? typed, string field) => typed?.Trim() switch
    {
        null or "" => throw new RefusalException($"Fill in the {field}."),
        string text when text.Length > Longest || text.Any(char.IsControl) =>
            throw new RefusalException($"The {field} must be one line of at most {Longest} characters."),
        string text => text,
    };
}
