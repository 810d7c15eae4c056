using System.Text.Json;

namespace FireRisk.Service.Notifications.Webhooks;

/// <summary>The JSON that a webhook receives. Programs depend on it: add fields, but change none without a new version.</summary>
internal static class WebhookBody
{
    private const int Version = 1;
    private const int MostListed = 200;

    public static string Of(Notice notice, bool simulated) => JsonSerializer.Serialize(new
    {
        version = Version,
        id = notice.Id,
        type = notice.Type == Notice.Test ? notice.Type : $"alert.{notice.Type}",
        timestamp = notice.Time.UtcDateTime,
        simulated,
        title = notice.Title,
        count = notice.Alerts.Count,
        alerts = notice.Alerts.Take(MostListed).Select(alert => new
        {
            id = alert.Id,
            meter = alert.Meter,
            circuit = alert.Circuit,
            building = alert.Building,
            board = alert.Board,
            buildingWide = alert.BuildingWide,
            kind = alert.Kind,
            severity = alert.Severity.ToString().ToLowerInvariant(),
            state = alert.State.ToString().ToLowerInvariant(),
            time = alert.Time.UtcDateTime,
            timeIsDay = alert.TimeIsDay,
            headline = alert.Headline,
            evidence = alert.Evidence,
            action = alert.Action,
            assignee = alert.Assignee,
            url = notice.Link(Links.Alert(alert.Id)),
            buildingId = alert.BuildingId,
            boardId = alert.BoardId == 0 ? (long?)null : alert.BoardId,
            placeId = alert.PlaceId,
            inspectBy = alert.InspectBy?.UtcDateTime,
        }),
    });
}
