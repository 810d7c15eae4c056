using FireRisk.Risk.Contacts;
using FireRisk.Risk.Contacts.Tracking;
using FireRisk.Risk.Sites;
using FireRisk.Risk.Watching;
using static System.FormattableString;

namespace FireRisk.Risk.Voltage;

/// <summary>A lost neutral, an overvoltage, or a supply out of tolerance: one finding for the whole building.</summary>
internal sealed class VoltageWatch(IReadOnlyList<WatchedPoint> points, SiteSettings settings)
{
    private const double MostShareOutside = 0.05;
    private const long TogetherMs = 30 * Ms.Second;

    // A neutral that makes contact again is still broken, so only a repair ends that finding.
    private readonly Episode _neutral = new(null);
    private readonly Episode _supply = new(7 * Ms.Day);
    private long _lowMs = Ms.Never;
    private long _disturbedMs = Ms.Never;

    public IEnumerable<Episode> Episodes => [_neutral, _supply];

    private IEnumerable<Channel> Channels => points.SelectMany(point => point.Channels);

    /// <summary>Whether the voltages now say nothing about the resistance of the wiring.</summary>
    public bool IsDisturbed(long timeMs) => timeMs - _disturbedMs < Ms.Minute;

    /// <summary>True if the finding has begun or become worse.</summary>
    public bool Add(Channel channel, long timeMs, double volts)
    {
        ChannelVoltage voltage = channel.Voltage;
        bool isAnyLow = timeMs - _lowMs <= TogetherMs;
        (double Volts, double Share)? outside = voltage.Add(timeMs, volts, settings, isAnyLow);
        if (voltage.IsLow)
        {
            _lowMs = timeMs;
        }

        if (voltage.IsLifted && isAnyLow && LowestAt(timeMs) is { } low)
        {
            _disturbedMs = voltage.BlamedMs = low.BlamedMs = timeMs;
            return _neutral.Note(timeMs, ContactSeverity.Critical, volts, low.Volts);
        }

        if (voltage.IsOver)
        {
            _disturbedMs = voltage.BlamedMs = timeMs;
            return _supply.Note(timeMs, ContactSeverity.Critical, volts, 0);
        }

        if (outside is { Share: > MostShareOutside } week)
        {
            voltage.BlamedMs = timeMs;
            return _supply.Note(timeMs, ContactSeverity.Advisory, week.Share, week.Volts);
        }

        return false;
    }

    public void NoteRepairs()
    {
        IEnumerable<WatchedPoint> seeing = Seeing(Ms.Never + 1);
        _neutral.RepairedMs = _supply.RepairedMs = seeing.SelectMany(point => point.Ancestors.Prepend(point))
            .Select(point => point.RepairedMs).DefaultIfEmpty(Ms.Never).Max();
    }

    public IEnumerable<WatchFinding> Findings(long nowMs)
    {
        bool isNeutral = _neutral.SeverityAt(nowMs) is not null;
        Episode episode = isNeutral ? _neutral : _supply;
        long sinceMs = _supply.SeverityAt(nowMs) is null ? episode.SinceMs : Math.Min(episode.SinceMs, _supply.SinceMs);
        WatchedPoint[] seeing = [.. Seeing(episode.SinceMs)];
        if (episode.SeverityAt(nowMs) is not { } severity || seeing.Length == 0)
        {
            yield break;
        }

        Sighting worst = episode[severity];
        (string summary, string action) = Describe(isNeutral, severity, worst);
        yield return new WatchFinding(
            WatchFinding.VoltageKind, WatchFinding.VoltageKind, CommonTo(seeing).Id, severity, Ms.Time(sinceMs),
            Ms.Time(worst.LatestMs), $"{summary} Seen at {Words.List(seeing.Select(point => point.Name))}.", action)
        {
            SevereSince = Ms.Time(worst.FirstMs),
            Points = [.. seeing.Select(point => point.Id)],
            Conductor = isNeutral ? Conductor.N : null,
            Size = severity == ContactSeverity.Critical ? worst.Value : worst.Against,
        };
    }

    public void Keep(Snapshot snapshot)
    {
        _neutral.Keep(snapshot);
        _supply.Keep(snapshot);
        snapshot.Field(ref _lowMs);
        snapshot.Field(ref _disturbedMs);
    }

    private static WatchedPoint CommonTo(WatchedPoint[] seeing) =>
        seeing[0].Ancestors.Prepend(seeing[0])
            .FirstOrDefault(above => seeing.All(point => point == above || point.Ancestors.Contains(above))) ?? seeing[0];

    private (string Summary, string Action) Describe(bool isNeutral, ContactSeverity severity, Sighting worst)
    {
        if (isNeutral)
        {
            return (
                Invariant($"Lost neutral: one phase rose to {worst.Value:0} V while another fell to {worst.Against:0} V. ")
                + "Appliances can catch fire, and earthed metal can be live.",
                "Switch off at the main switch, keep people away from earthed metal, and call an electrician and the network "
                + "operator's emergency line now.");
        }

        if (severity == ContactSeverity.Critical)
        {
            return (
                Invariant($"Overvoltage: {worst.Value:0} V for 5 s or more, on a {settings.Volts:0} V supply. ")
                + "Appliances can overheat. A lost neutral can cause it.",
                "Switch off at the main switch, and call the network operator's emergency line now.");
        }

        return (
            Invariant($"The voltage was outside {settings.Volts:0} V ± {settings.VoltageTolerancePercent:0.#} % for ")
            + Invariant($"{worst.Value * 100:0.0} % of a week, with ten-minute means such as {worst.Against:0} V. ")
            + "EN 50160 allows 5 %.",
            "Report it to the network operator, with the chart.");
    }

    private IEnumerable<WatchedPoint> Seeing(long sinceMs) =>
        points.Where(point => point.Channels.Any(channel => channel.Voltage.BlamedMs >= sinceMs));

    private ChannelVoltage? LowestAt(long timeMs) => Channels.Select(channel => channel.Voltage)
        .Where(other => other.IsLow && timeMs - other.LatestMs <= TogetherMs).MinBy(other => other.Volts);
}
