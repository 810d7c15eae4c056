namespace FireRisk.Service.Editing;

/// <summary>What a change of the site came to: one line for each place.</summary>
internal sealed class SiteChanges
{
    public List<string> Added { get; } = [];

    public List<string> Changed { get; } = [];

    public List<string> Retired { get; } = [];

    private bool IsEmpty => Added.Count + Changed.Count + Retired.Count == 0;

    public override string ToString() =>
        IsEmpty ? "Nothing differs." : $"{Added.Count} added, {Changed.Count} changed and {Retired.Count} retired.";
}
