namespace FireRisk.Service.Editing;

/// <summary>What a change of the site came to: one line for each place.</summary>
internal sealed class SiteChanges
{
    private readonly Dictionary<string, int> _lineOf = [];

    public List<string> Added { get; } = [];

    public List<string> Changed { get; } = [];

    public List<string> Retired { get; } = [];

    private bool IsEmpty => Added.Count + Changed.Count + Retired.Count == 0;

    public (string Outcome, List<string> Places)[] ByOutcome() => [("Added", Added), ("Changed", Changed), ("Retired", Retired)];

    public void Change(string place, string what)
    {
        if (_lineOf.TryAdd(place, Changed.Count))
        {
            Changed.Add($"{place}:");
        }

        Changed[_lineOf[place]] += $" {what}";
    }

    public override string ToString() =>
        IsEmpty ? "Nothing differs." : $"{Added.Count} added, {Changed.Count} changed and {Retired.Count} retired.";
}
