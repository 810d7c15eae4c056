using FireRisk.Files.Logs;
using FireRisk.Files.Tables;
using FireRisk.Risk.Samples;
using FireRisk.Risk.Sites;
using FireRisk.Risk.Watching;

namespace FireRisk.Cli.Contacts;

/// <summary>
/// Feeds a log of samples to one watch a building. A single-phase meter with none upstream is also watched by its loop.
/// </summary>
/// <param name="amps">Replaces every rating.</param>
/// <param name="limitWatts">Replaces every limit.</param>
internal sealed class SampleReplay(
    TableFile file, Site site, double? amps, double? limitWatts, Func<string, WatchedCircuit> watchLoop)
{
    private const int MostMeters = 20_000;

    private readonly Dictionary<string, Source> _sources = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, BuildingWatch> _buildings = [];
    private readonly List<Reduced> _readings = [];

    public List<BuildingWatch> Watches { get; } = [];

    public List<(DateTimeOffset Time, WatchFinding Finding)> Alerts { get; } = [];

    public IEnumerable<WatchedCircuit> Loops => _sources.Values.Where(source => source.IsAlone).Select(source => source.Loop);

    public IEnumerable<string> Unplaced =>
        _sources.Values.Where(source => source.Loop.Place is null).Select(source => source.Loop.Name);

    public Dictionary<string, long> Counts => _sources.Values.ToDictionary(source => source.Loop.Meter, source => source.Samples);

    public SampleReplay Run(IEnumerable<LoggedSample> samples, CancellationToken cancellation)
    {
        string unnamed = site.Meters.Count == 1 ? site.Meters.Single() : Path.GetFileNameWithoutExtension(file.Name);
        foreach ((string? meter, Sample sample, long line) in samples)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!_sources.TryGetValue(meter ?? unnamed, out Source? source))
            {
                source = _sources[meter ?? unnamed] = Begin(meter ?? unnamed, line);
            }

            if (!source.Watch.Add(source.Point, sample))
            {
                throw file.Error(line, "this sample's time is before 1970.");
            }

            source.Samples++;
            if (source.IsAlone)
            {
                source.Reducer.Add(sample, _readings);
                TakeReadings(source);
            }
        }

        foreach (Source source in _sources.Values)
        {
            source.Reducer.Flush(_readings);
            TakeReadings(source);
        }

        Watches.ForEach(watch => watch.Finish());
        return this;
    }

    private void TakeReadings(Source source)
    {
        foreach (Reduced reading in _readings)
        {
            if (reading is ReducedLoop loop)
            {
                source.Loop.TryAdd(loop.ToContactReading());
            }
        }

        _readings.Clear();
    }

    private Source Begin(string meter, long line)
    {
        if (_sources.Count == MostMeters)
        {
            throw file.Error(line, $"there are more than {MostMeters:N0} meters. Is the meter's column the right one?");
        }

        WatchedCircuit loop = watchLoop(meter);
        BuildingWatch? watch;
        if (loop.Place?.Building is not { } building)
        {
            watch = Watch([new MeasuredPoint(meter, meter, site.Settings.RatedAmps)], site.Settings);
        }
        else if (!_buildings.TryGetValue(building.Name, out watch))
        {
            watch = _buildings[building.Name] = Watch(MeasuredPoint.Of(building, place => place.Meter), building.Settings);
        }

        return new Source(watch, watch[meter], loop);
    }

    private BuildingWatch Watch(IEnumerable<MeasuredPoint> points, SiteSettings settings)
    {
        var watch = new BuildingWatch(
            [.. points.Select(point => point with { RatedAmps = amps ?? point.RatedAmps })],
            settings with { HeatingLimitWatts = limitWatts ?? settings.HeatingLimitWatts });
        watch.Raised += (time, finding) => Alerts.Add((time, finding));
        Watches.Add(watch);
        return watch;
    }

    private sealed record Source(BuildingWatch Watch, WatchedPoint Point, WatchedCircuit Loop)
    {
        public SampleReducer Reducer { get; } = new();

        public long Samples { get; set; }

        public bool IsAlone => Point.Parent is null && Point.Channels.Length == 1;
    }
}
