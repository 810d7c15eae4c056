using FireRisk.Risk.Sections.Fitting;
using FireRisk.Risk.Watching;

namespace FireRisk.Risk.Sections.Locating;

/// <summary>A place where a joint could be: the points beyond it, and the conductor where the data could tell.</summary>
internal sealed class Suspect
{
    private readonly HashSet<WatchedPoint> _beyond;

    /// <param name="penalty">How much better it must fit than a suspect that the description offers, in χ².</param>
    public Suspect(IEnumerable<WatchedPoint> beyond, Conductor? conductor, double penalty = 0)
    {
        Conductor = conductor;
        Beyond = [.. beyond.Where(point => point.Channels.Any(Carries)).OrderBy(point => point.Order)];
        _beyond = [.. Beyond];
        Penalty = penalty;
    }

    public WatchedPoint[] Beyond { get; }

    public Conductor? Conductor { get; }

    public double Penalty { get; }

    public bool IsShared => Beyond.Length > 1;

    /// <summary>False where another suspect would look just the same, and claims less.</summary>
    public bool IsDistinct => Conductor switch
    {
        null => Beyond.Length > 0,
        Watching.Conductor.N => Beyond.SelectMany(point => point.Channels).DistinctBy(channel => channel.Phase).Count() > 1,
        _ => IsShared || Beyond is [{ IsThreePhase: true }],
    };

    public bool Holds(WatchedPoint point) => _beyond.Contains(point);

    public bool Overlaps(Suspect other) => _beyond.Overlaps(other.Beyond);

    /// <summary>The described wiring that all the points beyond it share, nearest to them.</summary>
    public Stretch? SharedStretch() =>
        Beyond[0].Description.Route.FirstOrDefault(run => Beyond.All(point => point.Description.Route.Contains(run)));

    /// <summary>The rating of the device that protects the joint.</summary>
    public double RatedAmps(WatchedPoint? upstream)
    {
        if (!IsShared)
        {
            return Beyond[0].Description.RatedAmps;
        }

        WatchedPoint? feeder = Beyond[0].Ancestors.FirstOrDefault(above => Beyond.All(point => point.Ancestors.Contains(above)));
        return SharedStretch()?.RatedAmps ?? (feeder ?? upstream ?? Beyond[0]).Description.RatedAmps;
    }

    /// <summary>
    /// The share of the joint's resistance that a current on one phase meets on the way to a channel beyond it.
    /// </summary>
    public double Share(Channel channel, int loadPhase)
    {
        if (Conductor == Watching.Conductor.N)
        {
            return loadPhase == channel.Phase ? 1 : -0.5;
        }

        return loadPhase == channel.Phase && Carries(channel) ? 1 : 0;
    }

    /// <summary>The part of a load that lies beyond the joint.</summary>
    public double PartOf(Load load) => (double)load.Channels.Count(channel => Holds(channel.Point)) / load.Channels.Length;

    private bool Carries(Channel channel) => Conductor is null or Watching.Conductor.N || channel.Phase == (int)Conductor;
}
