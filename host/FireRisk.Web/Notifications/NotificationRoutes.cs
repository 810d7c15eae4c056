using FireRisk.Service.Notifications.Rules;

namespace FireRisk.Web.Notifications;

internal static class NotificationRoutes
{
    public const string Rules = "/notifications";
    public const string Deliveries = "/notifications/deliveries";
    public const string FailingDeliveries = Deliveries + "?failing=true";
    public const string MailServer = "/notifications/mail-server";

    /// <param name="id">Null for a new rule.</param>
    public static string Rule(Channel channel, long? id = null) =>
        (channel == Channel.Email ? "/notifications/email" : "/notifications/webhook")
        + (id is null ? "" : FormattableString.Invariant($"?id={id}"));
}
