using FireRisk.Risk.Contacts;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Words;
using static System.FormattableString;

namespace FireRisk.Service.Hazards.Contacts;

/// <summary>What a detector's state comes to, in a manager's words.</summary>
internal static class ContactWords
{
    public static Severity SeverityOf(ContactSeverity severity) => severity switch
    {
        ContactSeverity.Critical => Severity.Critical,
        ContactSeverity.Warning => Severity.Warning,
        _ => Severity.Advisory,
    };

    public static Condition ConditionOf(ContactStatus status) => status.State switch
    {
        ContactState.Alarm => Watch.ConditionOf(SeverityOf(status.Severity!.Value)),
        ContactState.Learning => Condition.Learning,
        ContactState.Healthy when !IsSuspect(status) => Condition.Healthy,
        _ => Condition.CannotResolve,
    };

    /// <summary>At a high rating, a rise that is too small to tell from the supply's wander can be much of the limit.</summary>
    public static bool IsSuspect(ContactStatus status) =>
        status.State == ContactState.Healthy && status.Wear >= 0.5 && status.ExcessOhm > 2 * status.ExcessUncertaintyOhm;

    public static string Headline(WatchedLoop loop) => loop.Status.State switch
    {
        ContactState.Alarm => Heating(loop.Status, loop.Status.Watts, $"on the way to {End(loop.Point)}"),
        ContactState.Learning or ContactState.CannotResolve => loop.Status.Summary,
        _ when loop.IsInDoubt => "The last readings are over the limit. A few more will show whether a joint has failed.",
        _ when IsSuspect(loop.Status) =>
            "The resistance has risen by over half of what its limit allows, but too little to tell from the supply's wander.",
        _ => $"No joint is heating between the supply and {End(loop.Point)}.",
    };

    public static string StepAtChange(WatchedLoop loop) => Invariant(
        $"a rise of about {1000 * loop.Tracker.StepAtChangeOhm:0} mΩ when its meter was changed, taken to be the meter's");

    public static string NoLoops(bool hasMeter, bool hasOthers)
    {
        if (hasOthers)
        {
            return "There are no loop readings to show the joints.";
        }

        return hasMeter ? "No readings yet." : "It has no meter, so nothing is measured here.";
    }

    /// <param name="where">Such as "on this board".</param>
    public static string Heating(ContactStatus status, double watts, string where)
    {
        string course = status.Pattern switch
        {
            _ when OutlastedRepair(status) => "and its repair did not work",
            GrowthPattern.Sudden => "after a sudden jump",
            GrowthPattern.Intermittent => "on and off",
            GrowthPattern.Accelerating => "and rising ever faster",
            _ => "and rising",
        };
        return Invariant($"A joint {where} is heating: about {Math.Max(1, watts):0} W at full load, {course}.");
    }

    /// <summary>The detector's own sentences, with their days in the site's time zone.</summary>
    public static string Evidence(WatchedLoop loop, LocalTime time)
    {
        ContactStatus local = loop.Status with { Onset = In(loop.Status.Onset), RepairedAt = In(loop.Status.RepairedAt) };
        string phase = loop.Point.Phase == 0 ? "" : Invariant($"On L{loop.Point.Phase}: ");
        return phase + Wording.Alarm(local, loop.Tracker.Detector.Settings);

        DateTimeOffset? In(DateTimeOffset? moment) => moment is { } known ? TimeZoneInfo.ConvertTime(known, time.Zone) : null;
    }

    public static string Where(RisePlace place) => place switch
    {
        RisePlace.Supply => "in the building's supply",
        RisePlace.Branch => "on this board or its branch",
        RisePlace.Circuit => "on the feed to this board",
        _ => "on this board or its supply",
    };

    public static string Urgency(Severity severity) => severity switch
    {
        Severity.Critical => "Send an electrician today, and keep heavy loads off until then.",
        Severity.Warning => "Book an electrician now.",
        _ => "Plan a visit by an electrician.",
    };

    private static bool OutlastedRepair(ContactStatus status) => status.Repair == RepairOutcome.DidNotWork;

    private static string End(Point point) => point.IsMain ? "this board" : "where this circuit is measured";
}
