using FireRisk.Risk.Contacts;
using FireRisk.Risk.Sites;
using FireRisk.Risk.Watching;
using static System.FormattableString;

namespace FireRisk.Risk.Leakage;

/// <summary>
/// Judges residual current. Every sensor upstream of a leak sees it too, so it is laid at the last one that does.
/// </summary>
internal static class LeakageWatch
{
    /// <summary>True if a finding has begun or become worse.</summary>
    public static bool Add(Channel channel, long timeMs, double milliAmps)
    {
        WatchedPoint point = channel.Point;
        SiteSettings settings = point.Settings;
        ResidualCurrent residual = point.Residual;
        Held held = residual.Add(channel.Label, timeMs, milliAmps, settings.ResidualCriticalMilliAmps);
        if (held.IsCritical)
        {
            return Note(point, timeMs, ContactSeverity.Critical, residual.MilliAmps, settings.ResidualCriticalMilliAmps);
        }

        double warning = WarningMilliAmps(point);
        double steady = Math.Max(held.ForAnHour ?? 0, held.DayMedian ?? 0);
        if (steady >= warning)
        {
            return Note(point, timeMs, ContactSeverity.Warning, steady, warning);
        }

        if (held.DayMedian is { } median && residual.UsualMilliAmps is { } usual
            && median >= usual + Math.Max(settings.ResidualRiseMilliAmps, usual / 2))
        {
            return Note(point, timeMs, ContactSeverity.Advisory, median, usual);
        }

        return false;
    }

    public static double WarningMilliAmps(WatchedPoint point) =>
        (point.Description.RcdMilliAmps / 2) ?? point.Settings.ResidualWarningMilliAmps;

    public static WatchFinding? FindingAt(WatchedPoint point, long nowMs)
    {
        Episode episode = point.Residual.Episode;
        if (episode.SeverityAt(nowMs) is not { } severity)
        {
            return null;
        }

        Sighting worst = episode[severity];
        string leak = $"{Words.Figure(worst.Value)} mA";
        string summary = severity switch
        {
            ContactSeverity.Critical => $"{leak} leaked to earth at {point.Name} for a minute or more. "
                + Invariant($"From {worst.Against:0} mA, leakage can start a fire."),
            ContactSeverity.Warning => $"{leak} leaked to earth at {point.Name} for an hour or more. "
                + Invariant($"The limit is {worst.Against:0} mA."),
            _ => $"Leakage to earth at {point.Name} has risen to {leak} as a day's median, from a usual "
                + $"{Words.Figure(worst.Against)} mA. Damp or damaged insulation does that.",
        };
        string action = severity == ContactSeverity.Critical
            ? "Switch off the circuits one by one until the leakage stops. Leave that one off, and call an electrician now."
            : "Have an electrician find the circuit or appliance with a leakage clamp, and test its insulation.";
        return new WatchFinding(
            $"{WatchFinding.ResidualCurrentKind} {point.Id}", WatchFinding.ResidualCurrentKind, point.Id, severity,
            Ms.Time(episode.SinceMs), Ms.Time(worst.LatestMs), summary, action)
        {
            SevereSince = Ms.Time(worst.FirstMs),
            Size = worst.Value,
        };
    }

    private static bool Note(WatchedPoint seenAt, long timeMs, ContactSeverity severity, double milliAmps, double against)
    {
        double rise = milliAmps - (seenAt.Residual.UsualMilliAmps ?? 0);
        WatchedPoint source = seenAt.Descendants.LastOrDefault(
            point => timeMs - point.Residual.LatestMs < Ms.Hour && point.Residual.RiseMilliAmps > Math.Max(rise / 2, 1))
                ?? seenAt;
        if (source != seenAt && severity == ContactSeverity.Advisory)
        {
            against = source.Residual.UsualMilliAmps ?? 0;
            milliAmps = against + Math.Min(rise, source.Residual.RiseMilliAmps);
        }

        return source.Residual.Episode.Note(timeMs, severity, milliAmps, against);
    }
}
