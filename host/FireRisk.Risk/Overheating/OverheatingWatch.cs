using FireRisk.Risk.Contacts;
using FireRisk.Risk.Samples;
using FireRisk.Risk.Watching;
using static System.FormattableString;

namespace FireRisk.Risk.Overheating;

/// <summary>Terminals that run hot: one finding for each place, about its worst phase.</summary>
internal static class OverheatingWatch
{
    /// <summary>True if a finding has begun or become worse.</summary>
    public static bool Add(Channel channel, in Sample sample)
    {
        TerminalHeat heat = channel.Heat;
        double amps = sample.Amps ?? ((sample.Watts ?? 0) / Math.Max(sample.Volts, 1));
        heat.AddLoad(sample.TimeMs, amps / channel.Point.Description.RatedAmps);
        if (sample.AmbientCelsius is { } air)
        {
            channel.Point.Ambient = new AmbientReading(sample.TimeMs, air);
        }

        return sample.Celsius is { } celsius
            && heat.AddProbe(channel, sample.TimeMs, celsius, channel.Point.Ambient.At(sample.TimeMs));
    }

    public static WatchFinding? FindingAt(WatchedPoint point, long nowMs)
    {
        Channel[] hot = [.. point.Channels.Where(channel => channel.Heat.Episode.SeverityAt(nowMs) is not null)];
        if (hot.MaxBy(channel => channel.Heat.Episode.SeverityAt(nowMs)) is not { } hottest)
        {
            return null;
        }

        ContactSeverity severity = hottest.Heat.Episode.SeverityAt(nowMs)!.Value;
        Sighting worst = hottest.Heat.Episode[severity];
        Conductor? conductor = point.IsThreePhase ? (Conductor)hottest.Label : null;
        string terminal = conductor is null ? "A terminal" : $"The {conductor} terminal";
        string cause = worst.Value - worst.Against >= point.Settings.TerminalRiseKelvin
            ? Invariant($"That is {worst.Value - worst.Against:0} K more than its load and the air explain, as at a loose joint.")
            : Invariant($"The limit is {point.Settings.TerminalWarningCelsius:0} °C.");
        string action = severity == ContactSeverity.Critical
            ? "Switch off its load now, and have an electrician remake the terminal and replace any scorched conductor."
            : "Keep its load low, and have an electrician check the terminal with a thermal camera and remake it.";
        return new WatchFinding(
            $"{WatchFinding.OverheatingKind} {point.Id}", WatchFinding.OverheatingKind, point.Id, severity,
            Ms.Time(hot.Min(channel => channel.Heat.Episode.SinceMs)), Ms.Time(worst.LatestMs),
            Invariant($"{terminal} at {point.Name} reached {worst.Value:0} °C. {cause}"), action)
        {
            SevereSince = Ms.Time(worst.FirstMs),
            Conductor = conductor,
            Size = worst.Value,
        };
    }

    public static IEnumerable<WatchMessage> MessagesAt(WatchedPoint point) =>
        point.Channels.Where(channel => channel.Heat.IsProbeFaulty).Take(1).Select(channel => new WatchMessage(
            point.Id,
            MessageKind.ProbeFault,
            Invariant($"The terminal probe at {point.Name} reads {channel.Heat.Celsius:0} °C, so it is open or shorted. ")
            + "That terminal is not watched."));
}

/// <summary>The latest temperature of the air at a place.</summary>
internal readonly record struct AmbientReading(long TimeMs, double Celsius)
{
    public static AmbientReading None => new(Ms.Never, 0);

    /// <summary>Null when it is old, or from a probe that is open or shorted.</summary>
    public double? At(long nowMs) => nowMs - TimeMs < Ms.Hour && Celsius is > -35 and < 80 ? Celsius : null;
}
