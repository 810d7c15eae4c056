using FireRisk.Files.Sites;
using FireRisk.Risk.Samples;
using FireRisk.Risk.Sections;
using FireRisk.Risk.Sites;
using FireRisk.Risk.Watching;
using FireRisk.Simulator.Blocks;
using FireRisk.Simulator.Physics;

namespace FireRisk.Risk.Tests.Watching;

/// <summary>A simulated block of flats under a building watch.</summary>
internal sealed class WatchedBlock
{
    private readonly Building _building;
    private readonly Dictionary<string, DateTimeOffset> _repairs = [];

    /// <param name="misdescribe">Changes the site file, and not the wiring.</param>
    public WatchedBlock(BlockPlan plan, Func<string, string>? misdescribe = null)
    {
        Block = new BlockOfFlats(plan);
        _building = SiteFile.Parse(misdescribe?.Invoke(Wiring.SiteYaml) ?? Wiring.SiteYaml, "block").Buildings[0];
        Watch = Listen(new BuildingWatch(Points, _building.Settings));
    }

    public BlockOfFlats Block { get; }

    public BlockWiring Wiring => Block.Wiring;

    public BuildingWatch Watch { get; private set; }

    public List<(double Day, WatchFinding Finding)> Alerts { get; } = [];

    /// <summary>The one finding that has ever alerted, as it stands now.</summary>
    public WatchFinding OnlyFinding
    {
        get
        {
            Assert.Single(Alerts.DistinctBy(alert => alert.Finding.Key).Select(alert => alert.Finding.Summary));
            return Assert.Single(Watch.Findings);
        }
    }

    private IReadOnlyList<MeasuredPoint> Points => MeasuredPoint.Of(_building, place => place.Meter);

    public Section SectionTo(string meter) => Watch.Sections.Single(section => section.Point == meter);

    public Joint Grow(Run run, Conductor conductor, double fromDay, double ohm, double days)
    {
        run.Joints.Add((conductor, Joint.Steady(Block.TimeOf(fromDay), ohm, days * Seconds.Day)));
        return run.Joints[^1].Joint;
    }

    public WatchedBlock Until(double day)
    {
        Block.LiveUntil(day, (CheapMeter meter, in Sample sample) => Watch.Add(Watch[meter.Id], sample));
        return this;
    }

    /// <param name="day">Null withdraws it.</param>
    public void RecordRepair(string meter, double? day)
    {
        _repairs.Remove(meter);
        if (day is not null)
        {
            _repairs[meter] = Block.Plan.Start.AddDays(day.Value);
        }

        Watch.SetRepairs(_repairs);
    }

    public void Restart()
    {
        Watch = Listen(BuildingWatch.Restore(Watch.Save(), Points, _building.Settings));
        Watch.SetRepairs(_repairs);
    }

    private BuildingWatch Listen(BuildingWatch watch)
    {
        watch.Raised += (time, finding) => Alerts.Add(((time - Block.Plan.Start).TotalDays, finding));
        return watch;
    }
}
