using FireRisk.Risk.Contacts;
using FireRisk.Risk.Contacts.Tracking;
using FireRisk.Risk.Leakage;
using FireRisk.Risk.Overheating;
using FireRisk.Risk.Samples;
using FireRisk.Risk.Sections;
using FireRisk.Risk.Sites;
using FireRisk.Risk.Voltage;

namespace FireRisk.Risk.Watching;

/// <summary>
/// Runs every hazard on the samples of one building. Give it them in time order, from one thread. Its memory does not grow
/// with their number, and the same samples give the same findings wherever it is saved and restored between them.
/// </summary>
internal sealed class BuildingWatch
{
    private const byte SnapshotVersion = 1;

    // Under this share of the nominal voltage there is no supply, or no reading.
    private const double DeadShare = 0.25;

    private readonly SiteSettings _settings;
    private readonly Dictionary<string, WatchedPoint> _byId;
    private readonly SectionWatch _sections;
    private readonly VoltageWatch _voltage;
    private readonly Dictionary<string, ContactSeverity> _announced = [];
    private long _nowMs = Ms.Never;

    public BuildingWatch(IReadOnlyList<MeasuredPoint> points, SiteSettings settings)
    {
        _settings = settings;
        Points = [.. points.Select((point, order) => new WatchedPoint(point, settings, order))];
        _byId = Points.ToDictionary(point => point.Id);
        foreach (WatchedPoint point in Points.Where(point => point.Description.UpstreamId is not null))
        {
            point.Parent = _byId[point.Description.UpstreamId!];
            point.Parent.Children.Add(point);
        }

        _sections = new SectionWatch(Points);
        _voltage = new VoltageWatch(Points, settings);
    }

    /// <summary>A finding has begun or has become more severe, at this time.</summary>
    public event Action<DateTimeOffset, WatchFinding>? Raised;

    public IReadOnlyList<WatchedPoint> Points { get; }

    /// <summary>The time of the latest sample, in Unix milliseconds.</summary>
    public long NowMs => _nowMs;

    public IReadOnlyList<WatchFinding> Findings =>
    [
        .. _sections.Findings(),
        .. Points.Select(point => OverheatingWatch.FindingAt(point, _nowMs)).OfType<WatchFinding>(),
        .. Points.Select(point => LeakageWatch.FindingAt(point, _nowMs)).OfType<WatchFinding>(),
        .. _voltage.Findings(_nowMs),
    ];

    /// <summary>One for each point that is judged here. A single-phase meter with nothing to compare with has none.</summary>
    public IReadOnlyList<Section> Sections => _sections.Sections();

    public IReadOnlyList<WatchMessage> Messages => [.. _sections.Messages(), .. Points.SelectMany(OverheatingWatch.MessagesAt)];

    public WatchedPoint this[string id] => _byId[id];

    /// <summary>Goes on where <see cref="Save"/> left off. The points and the settings may have changed since.</summary>
    /// <exception cref="InvalidDataException">The bytes are damaged, or from a newer version.</exception>
    public static BuildingWatch Restore(ReadOnlyMemory<byte> saved, IReadOnlyList<MeasuredPoint> points, SiteSettings settings)
    {
        var watch = new BuildingWatch(points, settings);
        Snapshot.Restore(SnapshotVersion, saved, watch.Keep);
        return watch;
    }

    public byte[] Save() => Snapshot.Save(SnapshotVersion, Keep);

    /// <summary>False, and nothing is done, for a sample that lies more than a minute before the latest.</summary>
    public bool Add(WatchedPoint point, in Sample sample)
    {
        if (sample.TimeMs < _nowMs - Ms.Minute || sample.TimeMs < 0)
        {
            return false;
        }

        _nowMs = Math.Max(_nowMs, sample.TimeMs);

        // Some single-phase meters say phase 1, and one may replace a meter that says none.
        Channel channel = point.ChannelFor(Math.Max(1, sample.Phase));
        bool hasSupply = sample.Volts >= DeadShare * _settings.Volts;
        bool isRaised = _sections.AdvanceTo(_nowMs);
        if (hasSupply)
        {
            isRaised |= _voltage.Add(channel, sample.TimeMs, sample.Volts);
            _sections.Add(channel, sample, isUsable: !_voltage.IsDisturbed(sample.TimeMs));
        }

        isRaised |= OverheatingWatch.Add(channel, sample);
        if (sample.ResidualMilliAmps is { } milliAmps)
        {
            isRaised |= LeakageWatch.Add(channel, sample.TimeMs, milliAmps);
        }

        if (isRaised)
        {
            Announce();
        }

        return true;
    }

    /// <summary>Brings the sections' estimates up to the last sample of a log. Add no more after it.</summary>
    public void Finish() => _sections.Finish();

    /// <summary>Takes the latest repair at every point that has one. Leaving one out withdraws it.</summary>
    /// <param name="ofJoints">Those that count for joints, where they are not the same.</param>
    public void SetRepairs(
        IReadOnlyDictionary<string, DateTimeOffset> repairs, IReadOnlyDictionary<string, DateTimeOffset>? ofJoints = null)
    {
        foreach (WatchedPoint point in Points)
        {
            (point.RepairedMs, point.JointRepairedMs) = (MsAt(point, repairs), MsAt(point, ofJoints ?? repairs));
            point.Residual.Episode.RepairedMs = point.RepairedMs;
            foreach (Channel channel in point.Channels)
            {
                channel.Heat.Episode.RepairedMs = point.RepairedMs;
            }
        }

        _voltage.NoteRepairs();
        _sections.NoteRepairs();
        ForgetEnded(Findings);
    }

    /// <summary>A point's feed, or a riser that starts at it, has new cable. Those baselines are learned again.</summary>
    public void NoteRewiring(string point, DateTimeOffset time)
    {
        foreach (Channel channel in this[point].Children.Prepend(this[point]).SelectMany(rewired => rewired.Channels))
        {
            channel.Fit.NoteRewiring(Ms.Days(time.ToUnixTimeMilliseconds()));
        }
    }

    /// <summary>Hides what a person has already decided on: a point's sightings of one kind, up to a time.</summary>
    public void Dismiss(string kind, string point, DateTimeOffset until)
    {
        IEnumerable<Episode> episodes = kind switch
        {
            WatchFinding.OverheatingKind => this[point].Channels.Select(channel => channel.Heat.Episode),
            WatchFinding.ResidualCurrentKind => [this[point].Residual.Episode],
            WatchFinding.VoltageKind => _voltage.Episodes,
            _ => [],
        };
        foreach (Episode episode in episodes)
        {
            episode.RepairedMs = Math.Max(episode.RepairedMs, until.ToUnixTimeMilliseconds());
        }
    }

    private void Announce()
    {
        IReadOnlyList<WatchFinding> findings = Findings;
        ForgetEnded(findings);
        foreach (WatchFinding finding in findings)
        {
            bool isKnown = _announced.TryGetValue(Occasion(finding), out ContactSeverity before) && before >= finding.Severity;
            _announced[Occasion(finding)] = finding.Severity;
            if (!isKnown)
            {
                Raised?.Invoke(Ms.Time(_nowMs), finding);
            }
        }
    }

    private void ForgetEnded(IReadOnlyList<WatchFinding> findings)
    {
        foreach (string ended in _announced.Keys.Except(findings.Select(Occasion)).ToArray())
        {
            _announced.Remove(ended);
        }
    }

    private static long MsAt(WatchedPoint point, IReadOnlyDictionary<string, DateTimeOffset> times) =>
        times.TryGetValue(point.Id, out DateTimeOffset time) ? time.ToUnixTimeMilliseconds() : Ms.Never;

    private static string Occasion(WatchFinding finding) => $"{finding.Key} {finding.Since:O}";

    private void Keep(Snapshot snapshot)
    {
        snapshot.Field(ref _nowMs);
        snapshot.Parts(Points.Select(point => point.Id), id =>
        {
            // What was saved of a point that has since gone is read, and dropped.
            WatchedPoint point = _byId.GetValueOrDefault(id) ?? new WatchedPoint(new MeasuredPoint(id, id, 1), _settings, 0);
            point.Keep(snapshot);
        });
        _sections.Keep(snapshot);
        _voltage.Keep(snapshot);
        snapshot.Parts(_announced.Keys.Order(StringComparer.Ordinal), occasion =>
        {
            ContactSeverity severity = _announced.GetValueOrDefault(occasion);
            snapshot.Field(ref severity);
            _announced[occasion] = severity;
        });
    }
}
