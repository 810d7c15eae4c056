using FireRisk.Service.People;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Notifications;

/// <summary>The dashboard's address as people reach it, which the host cannot tell from the port that it listens on.</summary>
internal sealed class DashboardLink(Database database, NotificationSettings settings)
{
    /// <summary>Null until a setting or an admin's browser has told it.</summary>
    public Uri? Read(Sql sql) =>
        (settings.DashboardUrl ?? sql.First<string>("SELECT dashboard FROM notification_state")) is { } address
            ? new Uri(address)
            : null;

    /// <summary>A request names any host it likes, and the link goes to everybody, so only an admin's is believed.</summary>
    public void Learn(HttpContext context, Visitor visitor)
    {
        if (visitor.Role == Role.Admin
            && Uri.TryCreate($"{context.Request.Scheme}://{context.Request.Host}", UriKind.Absolute, out Uri? address))
        {
            database.Write(sql => sql.Execute(
                "INSERT INTO notification_state (id, dashboard) VALUES (1, @url) ON CONFLICT (id) DO UPDATE SET dashboard = @url",
                new { url = address.AbsoluteUri }));
        }
    }
}
