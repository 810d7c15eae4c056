using FireRisk.Service.Evidence;
using FireRisk.Service.Notifications.Rules;

namespace FireRisk.Web.Notifications;

/// <summary>One answer to "which alerts?".</summary>
internal sealed record Level(string Key, Severity Severity, bool EscalationsOnly, string Words, string Meaning)
{
    public static IReadOnlyList<Level> All { get; } =
    [
        new("advisory", Severity.Advisory, false, "Every alert",
            "Also the first signs of a loose joint, a silent meter and overdue work."),
        new("warning", Severity.Warning, false, "Warning and critical",
            "Whatever needs an electrician soon, and a building's outage."),
        new("critical", Severity.Critical, false, "Critical only",
            "Whatever needs an electrician today."),
        new("escalations", Severity.Critical, true, "Escalations only",
            "For a deputy: a critical alert that nobody has acknowledged."),
    ];

    public static Level Of(NotificationRule rule) =>
        All.First(level => rule.EscalationsOnly ? level.EscalationsOnly : level.Severity == rule.Severity);
}
