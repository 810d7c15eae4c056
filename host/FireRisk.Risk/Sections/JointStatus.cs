using FireRisk.Risk.Contacts;
using FireRisk.Risk.Contacts.Tracking;
using FireRisk.Risk.Sections.Locating;
using FireRisk.Risk.Watching;
using static System.FormattableString;

namespace FireRisk.Risk.Sections;

/// <summary>A joint's place, size and pace.</summary>
/// <param name="Upstream">The id of the meter at its near end; null for the supply.</param>
/// <param name="Beyond">The ids of the first meters on its far side.</param>
/// <param name="Where">Such as "neutral, between Intake and Flat 1".</param>
/// <param name="UncertaintyOhm">One standard deviation.</param>
/// <param name="Days">Each day's 95 % interval of the excess.</param>
internal sealed record JointStatus(
    string? Upstream, IReadOnlyList<string> Beyond, string Where, double ExcessOhm, double UncertaintyOhm, double RatedAmps,
    double LimitOhm, GrowthPattern Pattern, DateTimeOffset Onset, double? DaysToLimit, RepairOutcome Repair,
    IReadOnlyList<TracePoint> Days)
{
    /// <summary>Tells a building's joints apart. It stays when the joint's place is corrected.</summary>
    public long Number { get; init; }

    /// <summary>The name of the described place that all those beyond it share, such as a riser.</summary>
    public string? SharedRun { get; init; }

    /// <summary>The heat of the excess at the rated current.</summary>
    public double Watts => RatedAmps * RatedAmps * ExcessOhm;

    public static WatchFinding FindingOf(Joint joint, JointList joints)
    {
        (Suspect suspect, WatchedPoint? upstream, Alarm alarm) = (joints.SuspectOf(joint), joints.UpstreamOf(joint), joint.Alarm);
        WatchedPoint first = suspect.Beyond[0];
        double amps = suspect.RatedAmps(upstream);
        string conductor = joint.Conductor switch
        {
            null => "",
            Conductor.N => "neutral, ",
            _ => $"{joint.Conductor}, ",
        };
        var status = new JointStatus(
            upstream?.Id, [.. suspect.Beyond.Select(point => point.Id)],
            $"{conductor}between {upstream?.Name ?? "the supply"} and {first.Name}", Math.Max(0, alarm.ExcessOhm),
            alarm.UncertaintyOhm, amps, first.LimitAt(amps), alarm.Pattern, Ms.TimeOfDays(alarm.OnsetDay),
            alarm.DaysToLimit(first.LimitAt(amps)), joint.Repair, joint.Days.Points);
        return new WatchFinding(
            joint.Key, WatchFinding.JointKind, first.Id, alarm.Severity, Ms.TimeOfDays(alarm.RaisedDay),
            Ms.TimeOfDays(joint.SeenDay), $"A joint: {status.Where}. {status.Seen(joint)} {status.Heating()}",
            Advice(suspect, upstream))
        {
            SevereSince = Ms.TimeOfDays(alarm.SeverityDay),
            Points = [.. suspect.Beyond.SelectMany(point => point.Descendants.Prepend(point)).Select(point => point.Id)],
            Conductor = joint.Conductor,
            Size = status.Watts,
            Joint = status with { Number = joint.Number, SharedRun = suspect.IsShared ? suspect.SharedStretch()?.Name : null },
        };
    }

    private static string Advice(Suspect suspect, WatchedPoint? upstream)
    {
        string terminals = suspect.Conductor switch
        {
            null => "the line and neutral terminals",
            Conductor.N => "the neutral's terminals",
            _ => $"the terminals of {suspect.Conductor}",
        };
        string check =
            $"Have an electrician check {terminals} between {upstream?.Name ?? "the supply"} and {suspect.Beyond[0].Name}";
        if (!suspect.IsShared)
        {
            return $"{check}, under load and with a thermal camera.";
        }

        string names = Words.List(suspect.Beyond.Select(point => point.Name));
        string described = suspect.SharedStretch() is { } run ? $" ({run.Name})" : "";
        return $"{check}. The joint is in the wiring that {names} share{described}, not in their own feeds.";
    }

    private string Seen(Joint joint)
    {
        (string rise, string since) = (Words.Milliohms(ExcessOhm, UncertaintyOhm), Words.Day(Onset));
        if (Repair == RepairOutcome.DidNotWork)
        {
            return $"The repair of {Words.Day(Ms.Time(joint.RepairedMs))} did not work: it is {rise} over its healthy level.";
        }

        return Pattern switch
        {
            GrowthPattern.Sudden => $"It jumped on {since}, and is {rise} over its baseline.",
            GrowthPattern.Intermittent => $"It has come and gone since {since}, up to {rise} over its baseline.",
            GrowthPattern.Accelerating => $"It has risen by {rise} since about {since}, and is rising faster.",
            _ => $"It has risen by {rise} since about {since}.",
        };
    }

    private string Heating()
    {
        string heat = Invariant($"That is {Words.Watts(Watts)} of heat at {RatedAmps:0.#} A; ")
            + Invariant($"the limit is {LimitOhm * RatedAmps * RatedAmps:0.#} W");
        return DaysToLimit switch
        {
            null or <= 0 or > 730 => $"{heat}.",
            <= 1 => $"{heat}, about a day away at this rate.",
            { } days => Invariant($"{heat}, about {Math.Ceiling(days):0} days away at this rate."),
        };
    }
}
