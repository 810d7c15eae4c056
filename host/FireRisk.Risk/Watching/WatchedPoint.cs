using FireRisk.Risk.Contacts.Tracking;
using FireRisk.Risk.Leakage;
using FireRisk.Risk.Overheating;
using FireRisk.Risk.Sections.Checking;
using FireRisk.Risk.Sites;

namespace FireRisk.Risk.Watching;

/// <summary>A measured place in the tree, and all that has been learned about it.</summary>
internal sealed class WatchedPoint(MeasuredPoint description, SiteSettings settings, int order)
{
    private readonly Channel?[] _byLabel = new Channel?[4];
    private AmbientReading _ambient = AmbientReading.None;

    public MeasuredPoint Description => description;

    public SiteSettings Settings => settings;

    public string Id => description.Id;

    public string Name => description.Name;

    /// <summary>Its place in the description. Along a riser, flats are usually listed from the bottom.</summary>
    public int Order => order;

    public WatchedPoint? Parent { get; set; }

    public List<WatchedPoint> Children { get; } = [];

    /// <summary>Every channel that has ever been heard, by its label.</summary>
    public Channel[] Channels { get; private set; } = [];

    public TreeCheck Tree { get; } = new();

    public ResidualCurrent Residual { get; } = new();

    public AmbientReading Ambient { get => _ambient; set => _ambient = value; }

    /// <summary>The latest repair that was recorded here.</summary>
    public long RepairedMs { get; set; } = Ms.Never;

    /// <summary>The latest that may have mended a joint on the way here.</summary>
    public long JointRepairedMs { get; set; } = Ms.Never;

    public bool IsLive => Channels.Any(channel => channel.IsLive);

    /// <summary>The samples say so, whatever the description does.</summary>
    public bool IsThreePhase => Channels.Count(channel => channel.IsLive) > 1;

    public double LimitOhm => LimitAt(description.RatedAmps);

    public IEnumerable<WatchedPoint> Ancestors
    {
        get
        {
            for (WatchedPoint? point = Parent; point is not null; point = point.Parent)
            {
                yield return point;
            }
        }
    }

    public IEnumerable<WatchedPoint> Descendants => Children.SelectMany(child => child.Descendants.Prepend(child));

    public double LimitAt(double amps) => settings.HeatingLimitWatts / (amps * amps);

    public Channel ChannelFor(int label)
    {
        if (_byLabel[label] is { } known)
        {
            return known;
        }

        Channel added = _byLabel[label] = new Channel(this, label);
        Channels = [.. _byLabel.OfType<Channel>()];
        return added;
    }

    public void Keep(Snapshot snapshot)
    {
        byte[] labels = [.. Channels.Select(channel => (byte)channel.Label)];
        snapshot.Array(ref labels);
        foreach (byte label in labels)
        {
            ChannelFor(label % _byLabel.Length).Keep(snapshot);
        }

        snapshot.Field(ref _ambient);
        Tree.Keep(snapshot);
        Residual.Keep(snapshot);
    }
}
