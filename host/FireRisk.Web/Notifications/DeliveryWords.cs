using FireRisk.Service.Notifications.Deliveries;
using FireRisk.Service.Notifications.Rules;
using FireRisk.Service.Words;

namespace FireRisk.Web.Notifications;

internal static class DeliveryWords
{
    public static Look Look(this Delivery delivery) => delivery switch
    {
        { State: DeliveryState.Sent } => new(Tone.Good, "Sent"),
        { State: DeliveryState.GivenUp } => new(Tone.Critical, "Given up"),
        { State: DeliveryState.Withdrawn } => new(Tone.Neutral, "Withdrawn"),
        { Error: not null } => new(Tone.Warning, "Failing"),
        _ => new(Tone.Learning, "Waiting"),
    };

    /// <summary>How and when: "Email, 3 Mar 2026, 14:05".</summary>
    public static string Progress(this Delivery delivery, LocalTime time)
    {
        string tried = $"tried {Figures.Count(delivery.Attempts, "time")}";
        return (delivery.Channel == Channel.Email ? "Email, " : "Webhook, ") + delivery switch
        {
            { State: DeliveryState.Sent } => time.DateAndTime(delivery.Attempted!.Value),
            { State: DeliveryState.GivenUp } => $"{tried} since {time.DateAndTime(delivery.Queued)}",
            { State: DeliveryState.Withdrawn } => $"queued {time.DateAndTime(delivery.Queued)}",
            _ when delivery.Due <= time.Now => "being sent",
            { Error: not null } => $"{tried}, next at {time.Format(delivery.Due, "HH:mm")}",
            _ => $"held until {time.Format(delivery.Due, "HH:mm")} for more of its kind",
        };
    }
}
