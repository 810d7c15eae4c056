using FireRisk.Service.Hosting;

namespace FireRisk.Service.Notifications;

/// <summary>The section "notifications" of the settings.</summary>
internal sealed record NotificationSettings
{
    /// <summary>Where links in notifications lead. Without it, to the address at which an admin last set them up.</summary>
    public string? DashboardUrl { get; init; }

    /// <summary>
    /// How long news of silent meters and overdue work waits for more of its kind. Meters report every 15 minutes.
    /// </summary>
    public double GatherMinutes { get; init; } = 15;

    /// <summary>How long the estimates may be behind before the admins are mailed.</summary>
    public double BehindSeconds { get; init; } = 60;

    /// <summary>A PEM file of certificate authorities that mail servers and webhooks may use, besides the system's.</summary>
    public string? Authorities { get; init; }

    public NotificationSettings Checked()
    {
        bool isLink = Uri.TryCreate(DashboardUrl, UriKind.Absolute, out Uri? url)
            && url is { Scheme: "http" or "https", UserInfo: "" };
        string? wrong = this switch
        {
            { DashboardUrl: not null } when !isLink => "dashboardUrl must be like https://firerisk.example",
            { GatherMinutes: not (>= 0 and <= 24 * 60) } => "gatherMinutes must be from 0 to 1440",
            { BehindSeconds: not (>= 1 and <= 3600) } => "behindSeconds must be from 1 to 3600",
            _ => null,
        };
        return wrong is null ? this : throw new RefusalException($"The setting notifications.{wrong}.");
    }
}
