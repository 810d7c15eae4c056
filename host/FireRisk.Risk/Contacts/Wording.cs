using FireRisk.Risk.Contacts.Tracking;
using static System.FormattableString;

namespace FireRisk.Risk.Contacts;

/// <summary>A detector's findings in plain words.</summary>
internal static class Wording
{
    public static string Summary(ContactStatus status, ContactSettings settings, LearningPeriod learning) => status.State switch
    {
        ContactState.Alarm => Alarm(status, settings),
        ContactState.Learning => $"Still learning: it needs {Missing(learning)}. A sudden large rise would alert already.",
        ContactState.CannotResolve => Invariant(
            $"Cannot resolve its limit: at {settings.RatedAmps:0.#} A the smallest heating that would show is ")
            + Invariant($"{Watts(status.SmallestDetectableWatts)}, and the limit is {settings.LimitWatts:0.#} W."),
        _ => Invariant(
            $"No rise in resistance. Heating of {Watts(status.SmallestDetectableWatts)} at {settings.RatedAmps:0.#} A ")
            + "would show.",
    };

    public static string Alarm(ContactStatus status, ContactSettings settings) =>
        $"{Seen(status)} {Heating(status, settings)}{TimeLeft(status)}";

    public static string Milliohms(double ohm) => Invariant($"{ohm * 1000:0} mΩ");

    private static string Seen(ContactStatus status)
    {
        string rise = Invariant($"{status.ExcessOhm * 1000:0} ± {Milliohms(Math.Max(status.ExcessUncertaintyOhm, 0.001))}");
        string since = Invariant($"{status.Onset:yyyy-MM-dd}");
        return status.Pattern switch
        {
            _ when status.Repair == RepairOutcome.DidNotWork && status.AlarmSince - status.RepairedAt < TimeSpan.FromDays(90) =>
                Invariant($"The repair of {status.RepairedAt:yyyy-MM-dd} did not work: ")
                + $"resistance is {rise} over its healthy level.",
            GrowthPattern.Sudden => $"Resistance jumped on {since}, and is {rise} over its baseline.",
            GrowthPattern.Intermittent => $"Resistance has come and gone since {since}, up to {rise} over its baseline.",
            GrowthPattern.Accelerating => $"Resistance has risen by {rise} since about {since}, and is rising faster.",
            _ => $"Resistance has risen steadily by {rise} since about {since}.",
        };
    }

    private static string Heating(ContactStatus status, ContactSettings settings) =>
        Invariant($"That is {Watts(status.Watts)} of heat at {settings.RatedAmps:0.#} A; ")
        + Invariant($"the limit is {settings.LimitWatts:0.#} W");

    private static string TimeLeft(ContactStatus status) => status.DaysToLimit switch
    {
        null or 0 => ".",
        > 730 => $", more than two years away {Rate(status)}.",
        { } days => $", about {Count(Math.Ceiling(days), "day")} away {Rate(status)}.",
    };

    // A straight line is too hopeful for a path that bends upwards.
    private static string Rate(ContactStatus status) =>
        status.Pattern == GrowthPattern.Accelerating ? "at this rate, so expect it sooner" : "at this rate";

    private static string Missing(LearningPeriod learning)
    {
        string readings = Count(learning.ReadingsLeft, "more reading");
        string days = Count(Math.Ceiling(learning.DaysLeft), "more day");
        return learning.ReadingsLeft == 0 ? $"{days} of readings" : learning.DaysLeft == 0 ? readings : $"{readings} and {days}";
    }

    private static string Watts(double watts) => watts < 9.95 ? Invariant($"{watts:0.0} W") : Invariant($"{watts:0} W");

    private static string Count(double count, string thing) => Invariant($"{count:0} {thing}{(count == 1 ? "" : "s")}");
}
