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

    public IEnumerable<WatchFinding> Findings => Watches.SelectMany(watch => watch.Findings)
        .Concat(_sources.Values.Select(source => source.Load?.Finding).OfType<WatchFinding>());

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
            source.Reducers[sample.Phase].Add(sample, _readings);
            TakeReadings(source, sample.Phase);
        }

        foreach (Source source in _sources.Values)
        {
            foreach ((int phase, SampleReducer reducer) in source.Reducers.Index())
            {
                reducer.Flush(_readings);
                TakeReadings(source, phase);
            }
        }

        Watches.ForEach(watch => watch.Finish());
        return this;
    }

    private void TakeReadings(Source source, int phase)
    {
        foreach (Reduced reading in _readings)
        {
            if (reading is ReducedLoop loop && source.IsAlone)
            {
                source.Loop.TryAdd(loop.ToContactReading());
            }
            else if (reading is ReducedLoad load && source.Load?.Add(load, phase) == true)
            {
                Alerts.Add((load.Time, source.Load.Finding!));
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

        // An overload means nothing against a rating that was only assumed.
        double? rating = amps ?? loop.Place?.RatedAmps;
        return new Source(watch, watch[meter], loop, rating is { } rated ? new WatchedLoad(meter, rated, site.TimeZone) : null);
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

    private sealed record Source(BuildingWatch Watch, WatchedPoint Point, WatchedCircuit Loop, WatchedLoad? Load)
    {
        public SampleReducer[] Reducers { get; } =
            [.. Enumerable.Range(0, 4).Select(_ => new SampleReducer { RatedAmps = Loop.Detector.Settings.RatedAmps })];

        public long Samples { get; set; }

        public bool IsAlone => Point.Parent is null && Point.Channels.Length == 1;
    }
}
