using System.Text.RegularExpressions;
using FireRisk.Service.Alerts;

namespace FireRisk.Service.Notifications;

/// <summary>Something about the host itself, and no board.</summary>
internal sealed record HostNews(string Title, string Words);

/// <summary>What one mail or webhook says: something has happened to these alerts, which are given as they are now.</summary>
/// <param name="Type">That of an <see cref="AlertEvent"/>, or <see cref="Test"/>.</param>
/// <param name="Alerts">Worst first, and all of one kind and building. A test has none.</param>
internal sealed partial record Notice(string Id, string Type, DateTimeOffset Time, IReadOnlyList<Alert> Alerts, Uri? Dashboard)
{
    public const string Test = "test";

    /// <summary>The type of one that has <see cref="News"/>.</summary>
    public const string Host = "host";

    public HostNews? News { get; init; }

    /// <summary>The alert has worsened within the severity that it had already.</summary>
    public bool IsMuchWorse { get; init; }

    /// <summary>The site's, for the times in a mail.</summary>
    public TimeZoneInfo Zone { get; init; } = TimeZoneInfo.Utc;

    public string Title => News?.Title ?? TitleOf(Type, Alerts, IsMuchWorse);

    public static string NewId() => Guid.NewGuid().ToString("N");

    /// <summary>One line, which says on a phone's lock screen how bad it is, what it is and where.</summary>
    public static string TitleOf(string type, IReadOnlyList<Alert> alerts, bool isMuchWorse = false)
    {
        if (alerts is not [Alert worst, ..])
        {
            return "A test from FireRisk";
        }

        string severity = worst.Severity.ToString();
        string lead = worst.Resolved is not null ? "Resolved" : type switch
        {
            AlertEvent.Worsened when isMuchWorse => $"{severity}, much worse",
            AlertEvent.Worsened => $"Now {severity.ToLowerInvariant()}",
            AlertEvent.Escalated => $"{severity}, not acknowledged",
            AlertEvent.SnoozeEnded => $"{severity}, still open",
            AlertEvent.Assigned => $"{severity}, assigned to {worst.Assignee}",
            _ => severity,
        };
        string where = alerts.Count == 1 || worst.BuildingWide ? worst.Where() : $"{alerts.Count} alerts, {worst.Building}";
        return OneLine($"{lead}: {worst.Subject()} – {where}");
    }

    /// <summary>Turns line breaks, and marks that reverse the direction of writing, into spaces.</summary>
    public static string OneLine(string text) => Breaks().Replace(text, " ");

    public string? Link(string path) => Dashboard is null ? null : Dashboard.AbsoluteUri.TrimEnd('/') + path;

    [GeneratedRegex(@"[\p{Cc}\u2028-\u202E\u2066-\u2069]+")]
    private static partial Regex Breaks();
}
