using FireRisk.Service.Alerts;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Words;

namespace FireRisk.Web.Alerts;

internal static class AlertLinks
{
    /// <summary>What an address calls its board; null for an outage of the whole building.</summary>
    public static string? BoardKey(this Alert alert) => alert.BoardId == 0 ? null : BoardSummary.KeyOf(alert.BoardId);

    /// <summary>Opens the reader's own mail program, with all that an electrician needs to know.</summary>
    public static string MailLink(this Alert alert, LocalTime time)
    {
        string deadline = alert.InspectBy is { } day ? $" {time.InspectBy(day)}." : "";
        string body = string.Join(
            "\r\n\r\n", alert.Where(), alert.Headline + deadline, $"What to do: {alert.Action}", $"Seen: {alert.Evidence}");
        return $"mailto:?subject={Uri.EscapeDataString($"{alert.Subject()}: {alert.Where()}")}&body={Uri.EscapeDataString(body)}";
    }
}
