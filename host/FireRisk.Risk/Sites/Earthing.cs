namespace FireRisk.Risk.Sites;

/// <summary>How an installation is earthed, as IEC 60364-1 names the systems.</summary>
internal sealed record Earthing
{
    private Earthing(string name) => Name = name;

    public static Earthing Tt { get; } = new("TT");

    public static IReadOnlyList<Earthing> All { get; } = [new("TN-S"), new("TN-C-S"), new("TN-C"), Tt, new("IT")];

    public string Name { get; }

    /// <summary>Null unless the text names one, with or without its hyphens. PME is TN-C-S.</summary>
    public static Earthing? Named(string text)
    {
        string letters = string.Concat(text.Split('(')[0].Where(char.IsLetter)).ToUpperInvariant().Replace("PME", "TNCS");
        return All.FirstOrDefault(system => system.Name.Replace("-", "") == letters);
    }
}
