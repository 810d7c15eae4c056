using FireRisk.Risk.Contacts;
using FireRisk.Risk.Samples;
using FireRisk.Risk.Watching;
using FireRisk.Service.Evidence;
using FireRisk.Service.Evidence.Samples;
using FireRisk.Service.Hazards;
using FireRisk.Service.Hazards.Overload;
using FireRisk.Service.Hazards.Tracking;
using FireRisk.Service.Words;

namespace FireRisk.Cli.Contacts;

/// <summary>One meter's load readings, before the service's own tracker of overload.</summary>
internal sealed class WatchedLoad(string meter, double ratedAmps, TimeZoneInfo zone)
{
    private readonly OverloadTracker[] _byPhase = [.. Enumerable.Range(0, 4).Select(_ => new OverloadTracker(0, ratedAmps))];

    public WatchFinding? Finding { get; private set; }

    /// <summary>True if the finding has begun or become more severe.</summary>
    public bool Add(ReducedLoad load, int phase)
    {
        OverloadTracker tracker = _byPhase[phase];
        tracker.Add(new StoredReading(0, 0, false, SampleReadings.From(load, WatchedCircuit.Main, phase)!), new RollUps());
        if (tracker.Spells.Worst is not { } spell)
        {
            return false;
        }

        ContactSeverity severity = spell.Severity switch
        {
            Severity.Critical => ContactSeverity.Critical,
            Severity.Warning => ContactSeverity.Warning,
            _ => ContactSeverity.Advisory,
        };
        WatchFinding? before = Finding;
        if (severity < before?.Severity)
        {
            return false;
        }

        (_, string evidence, string action, _) = OverloadHazard.Word(spell, new LocalTime(zone, load.Time));
        Finding = new WatchFinding(
            $"{AlertKind.Overload} {meter}", AlertKind.Overload, meter, severity, spell.FirstEver, spell.Last, evidence, action)
        {
            SevereSince = spell.FirstEver,
        };
        return severity != before?.Severity;
    }
}
