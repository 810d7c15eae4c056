using FireRisk.Service.Hosting;
using FireRisk.Service.Notifications.Webhooks;

namespace FireRisk.Service.Upkeep;

internal sealed record HeartbeatSettings
{
    public string? Url { get; init; }

    public string? Secret { get; init; }

    public int Minutes { get; init; } = 5;

    public HeartbeatSettings Checked(ServiceSettings settings)
    {
        if (Minutes is < 1 or > 1440)
        {
            throw new RefusalException("The setting heartbeat.minutes must be from 1 to 1440.");
        }

        if (Url is null && Secret is null)
        {
            return this;
        }

        if (Url is null || !WebhookSignature.IsSecret(Secret))
        {
            throw new RefusalException(
                "A heartbeat takes heartbeat.url, and heartbeat.secret: whsec_ and at least 24 random bytes in Base64.");
        }

        try
        {
            return this with { Url = WebhookAddress.Checked(Url, settings.AllowUnencrypted) };
        }
        catch (RefusalException refusal)
        {
            throw new RefusalException($"The setting heartbeat.url: {refusal.Message}", refusal);
        }
    }

    // A record would print its secret.
    public override string ToString() => nameof(HeartbeatSettings);
}

internal sealed record BackupSettings
{
    /// <summary>Without one, no backup is made.</summary>
    public string? Folder { get; init; }

    public int Hours { get; init; } = 24;

    /// <summary>How many of the latest are kept.</summary>
    public int Keep { get; init; } = 7;

    /// <summary>The first of each of so many months is kept too, for damage that is noticed late.</summary>
    public int KeepMonths { get; init; } = 3;

    public BackupSettings Checked() => this is { Hours: >= 1 and <= 24 * 31, Keep: >= 1, KeepMonths: >= 0 }
        ? this
        : throw new RefusalException("backups.hours must be from 1 to 744, backups.keep at least 1, and keepMonths 0 or more.");
}

internal sealed record DiskSettings
{
    /// <summary>The size that the database may reach. A host cannot see the disk of PostgreSQL.</summary>
    public double? LimitGigabytes { get; init; }

    public DiskSettings Checked() => LimitGigabytes is null or (> 0 and < 1e9)
        ? this
        : throw new RefusalException("The setting disk.limitGigabytes must be above 0.");
}

internal sealed record MosquittoSettings
{
    /// <summary>Where `firerisk mosquitto` wrote its files, which the host then keeps current.</summary>
    public string? Folder { get; init; }
}
