using System.ComponentModel;
using FireRisk.Service.Alerts;
using FireRisk.Service.Hosting;
using FireRisk.Service.Storage;
using FireRisk.Web.Api.Resources;
using Microsoft.AspNetCore.Routing;

namespace FireRisk.Web.Api;

internal static class AlertRoutes
{
    public static void Map(RouteGroupBuilder alerts)
    {
        alerts.MapGet("", List).Is("listAlerts", "The alerts, in the order in which they were raised.");
        alerts.MapGet("/{id:long}", (long id, HttpContext context) =>
            new ApiAlert(context.VisibleAlert(id), ApiAlert.DashboardOf(context)))
            .Is("getAlert", "One alert.");
        alerts.MapGet("/{id:long}/events", Events).Is("listAlertEvents", "Who did what with an alert, oldest first.");
        AlertStepRoutes.Map(alerts.MapGroup("/{id:long}"));
    }

    // By id rather than worst first, so that an alert that changes between two pages is not skipped.
    private static List<ApiAlert> List(
        [AsParameters] ListRequest request,
        Database database,
        [Description("open, acknowledged, snoozed, resolved, or unresolved for the first three. Default: all.")] string? state,
        string? building, string? meter,
        [Description("A user's name, or anybody else's. Empty for the alerts that nobody has.")] string? assignee) =>
            database.Read(sql =>
    {
        var filter = new AlertFilter
        {
            Resolved = null,
            Buildings = request.Buildings(building),
            Meter = meter,
            Assignee = assignee?.Trim(),
        };
        string where = Sql.Where(["a.id > @after", InState(state), .. filter.Conditions(sql)]);
        List<Alert> alerts = sql.Query<Alert>(
            $"{Alert.Select} {where} ORDER BY a.id LIMIT @take",
            filter.Arguments(new { after = request.Numbers(1)[0], take = request.Take() }));
        Uri dashboard = ApiAlert.DashboardOf(request.Context);
        return request.Page(alerts.Select(alert => new ApiAlert(alert, dashboard)), alert => alert.Id);
    });

    private static List<ApiAlertEvent> Events(long id, [AsParameters] ListRequest request, AlertQueries alerts)
    {
        long after = request.Numbers(1)[0];
        IEnumerable<AlertEvent> events = alerts.Events(request.Context.VisibleAlert(id).Id).Where(line => line.Id > after);
        return request.Page(events.Take(request.Take()).Select(line => new ApiAlertEvent(line)), line => line.Id);
    }

    private static string? InState(string? state) => state switch
    {
        null => null,
        "unresolved" => "a.resolved IS NULL",
        "open" => $"a.state = {AlertState.Open:D}",
        "acknowledged" => $"a.state = {AlertState.Acknowledged:D}",
        "snoozed" => $"a.state = {AlertState.Snoozed:D}",
        "resolved" => $"a.state = {AlertState.Resolved:D}",
        _ => throw new RefusalException("The state must be open, acknowledged, snoozed, resolved or unresolved."),
    };
}
