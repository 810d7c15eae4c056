using System.Diagnostics;
using FireRisk.Service.Estate;
using FireRisk.Service.Hazards;
using FireRisk.Service.Notifications.Mail;
using FireRisk.Service.People;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Notifications;

/// <summary>
/// Mails the admins while the estimates are behind, and when they have caught up. That is when the database may take no write,
/// or answer no read, so it uses no queue and remembers whom to tell. Each host speaks for itself.
/// </summary>
internal sealed partial class LagAlarm(
    Database database, Lag lag, SiteStore sites, MailServerStore servers, DashboardLink dashboard, MailSender mail,
    NotificationSettings settings, TimeProvider clock, ILogger<LagAlarm> log) : BackgroundService
{
    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan RemindAfter = TimeSpan.FromHours(4);

    /// <summary>The admins who have been told of the present trouble, and when.</summary>
    private readonly Dictionary<string, DateTimeOffset> _told = [];

    // Counted by the stopwatch, since a clock that jumps makes the estimates seem behind for a moment.
    private TimeSpan _behindFor;
    private TimeSpan _soundFor;

    private volatile Audience? _audience;

    /// <summary>The addresses that would be told now.</summary>
    public IReadOnlyList<string> Recipients => [.. _audience?.Admins.Select(admin => admin.Email) ?? []];

    private TimeSpan Patience => TimeSpan.FromSeconds(settings.BehindSeconds);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        TimeSpan rest = Patience / 4 < LongestRest ? Patience / 4 : LongestRest;
        while (true)
        {
            RememberAudience();
            long began = Stopwatch.GetTimestamp();
            await Task.Delay(rest, stoppingToken);
            await StepAsync(Stopwatch.GetElapsedTime(began), stoppingToken);
        }
    }

    // A disk that is almost full takes a write now and then, so one good moment does not end the trouble.
    private async Task StepAsync(TimeSpan elapsed, CancellationToken stopping)
    {
        if (lag.Why() is { } cause)
        {
            (_behindFor, _soundFor) = (_behindFor + elapsed, TimeSpan.Zero);
            if (_behindFor >= Patience)
            {
                await WarnAsync(cause, stopping);
            }

            return;
        }

        _soundFor += elapsed;
        if (_soundFor >= Patience)
        {
            _behindFor = TimeSpan.Zero;
            await GiveAllClearAsync(stopping);
        }
    }

    private async Task WarnAsync(string cause, CancellationToken stopping)
    {
        var trouble = new HostNews(
            "FireRisk is not watching: the estimates are behind",
            $"A new danger would raise no alert until this is put right. {cause} The host's log says more.");
        foreach (User admin in _audience?.Admins ?? [])
        {
            bool isDue = !_told.TryGetValue(admin.Email, out DateTimeOffset told) || clock.GetUtcNow() - told >= RemindAfter;
            if (isDue && await SendAsync(admin, trouble, stopping))
            {
                _told[admin.Email] = clock.GetUtcNow();
            }
            else if (isDue)
            {
                // The next attempt waits as long as the first did.
                _behindFor = TimeSpan.Zero;
            }
        }
    }

    private async Task GiveAllClearAsync(CancellationToken stopping)
    {
        var news = new HostNews("FireRisk is watching again", "The estimates have caught up, and alerts are raised as usual.");
        foreach (User admin in _audience?.Admins.Where(admin => _told.ContainsKey(admin.Email)) ?? [])
        {
            await SendAsync(admin, news, stopping);
        }

        _told.Clear();
    }

    private async Task<bool> SendAsync(User admin, HostNews news, CancellationToken stopping)
    {
        Audience audience = _audience!;
        var notice = new Notice(Notice.NewId(), Notice.Host, clock.GetUtcNow(), [], audience.Dashboard)
        {
            Zone = audience.Zone,
            News = news,
        };
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        deadline.CancelAfter(Courier.LongestAttempt);
        string? error;
        try
        {
            error = await mail.SendAsync(audience.Server, admin.Name, admin.Email, notice, deadline.Token);
        }
        catch (OperationCanceledException) when (!stopping.IsCancellationRequested)
        {
            error = "The mail server did not answer.";
        }

        if (error is not null)
        {
            LogUntold(error);
        }

        return error is null;
    }

    private void RememberAudience()
    {
        try
        {
            _audience = database.Read(Read);
        }
        catch (Exception)
        {
            // Whatever has become of the database, those who were last known are told.
        }

        Audience? Read(Sql sql)
        {
            if (servers.Read(sql) is not { } server)
            {
                return null;
            }

            List<User> admins = [.. UserStore.All(sql).Where(user => user.Role == Role.Admin)];
            return new Audience(server, admins, dashboard.Read(sql), sites.Read(sql).Site.TimeZone);
        }
    }

    [LoggerMessage(LogLevel.Warning, "An admin could not be mailed about the estimates: {Cause}")]
    private partial void LogUntold(string cause);

    private sealed record Audience(MailServer Server, List<User> Admins, Uri? Dashboard, TimeZoneInfo Zone);
}
