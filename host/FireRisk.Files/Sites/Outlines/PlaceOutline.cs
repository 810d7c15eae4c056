using System.Text.Json.Nodes;
using FireRisk.Risk.Sites;

namespace FireRisk.Files.Sites.Outlines;

/// <summary>The numbers are stored.</summary>
internal enum PlaceKind
{
    Site = 0,
    Building = 1,
    Board = 2,
    Circuit = 3,
}

/// <summary>
/// A place as it was described, with no default filled in, and the places within it. Files and forms are read into this, and
/// tables and exports are written from it.
/// </summary>
internal sealed class PlaceOutline(PlaceKind kind, string name)
{
    /// <summary>The key in <see cref="Comments"/> of what stands above the place as a whole.</summary>
    public const string Heading = "";

    private readonly List<PlaceOutline> _children = [];

    public PlaceKind Kind => kind;

    /// <summary>0 until it is stored.</summary>
    public long Id { get; set; }

    public string Name { get; set; } = name;

    /// <summary>Its keys in the site format, apart from those that have a property here. Every value is text.</summary>
    public JsonObject Keys { get; set; } = [];

    /// <summary>By the key that they stand above.</summary>
    public Dictionary<string, string> Comments { get; set; } = [];

    public string? Meter { get; set; }

    public PlaceOutline? FedBy { get; set; }

    public PlaceOutline? Via { get; set; }

    /// <summary>When it went out of use. What is within it went no later.</summary>
    public DateTimeOffset? Retired { get; set; }

    public PlaceOutline? Parent { get; private set; }

    public IReadOnlyList<PlaceOutline> Children => _children;

    public IEnumerable<PlaceOutline> ChildrenInUse => _children.Where(child => child.Retired is null);

    /// <summary>A circuit of which only the name is known, from readings.</summary>
    public bool IsUndescribed => kind == PlaceKind.Circuit && Keys.Count == 0 && Meter is null;

    /// <summary>The key under which the site format lists what is within it.</summary>
    public string? ListKey => kind switch
    {
        PlaceKind.Site => "buildings",
        PlaceKind.Building => "boards",
        PlaceKind.Board => "circuits",
        _ => null,
    };

    public PlaceOutline Building => kind == PlaceKind.Building ? this : Parent!.Building;

    /// <summary>Such as "Alder House / Flat 1 / sockets".</summary>
    public string Path => Parent is null or { Kind: PlaceKind.Site } ? Name : $"{Parent.Path} / {Name}";

    /// <summary>Itself, and all that is within it, each before its children.</summary>
    public IEnumerable<PlaceOutline> All() => _children.SelectMany(child => child.All()).Prepend(this);

    public PlaceOutline? ChildNamed(string? childName) =>
        ChildrenInUse.FirstOrDefault(child => Names.Same(child.Name, childName));

    /// <summary>Makes it the last child, taking it from where it was.</summary>
    public PlaceOutline Adopt(PlaceOutline child)
    {
        child.Parent?._children.Remove(child);
        child.Parent = this;
        _children.Add(child);
        return child;
    }

    public PlaceOutline Add(string childName) => Adopt(new PlaceOutline(kind + 1, childName));

    /// <param name="value">Null takes the key out, so that its default holds.</param>
    public void Set(string key, JsonNode? value)
    {
        if (value is null)
        {
            Keys.Remove(key);
        }
        else
        {
            Keys[key] = value;
        }
    }
}
