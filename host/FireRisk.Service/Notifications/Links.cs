namespace FireRisk.Service.Notifications;

/// <summary>The addresses of the pages that mail and webhooks lead to.</summary>
internal static class Links
{
    public static string Alert(long id) => FormattableString.Invariant($"/alerts/{id}");

    public static string AlertsOf(string building) => "/alerts" + QueryString.Create("building", building);
}
