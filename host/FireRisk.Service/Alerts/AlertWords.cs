using FireRisk.Protocol;
using FireRisk.Service.Hazards;
using FireRisk.Service.Words;

namespace FireRisk.Service.Alerts;

internal static class AlertWords
{
    public static string Subject(this Alert alert) =>
        alert is { Kind: AlertKind.MeterSilent, BuildingWide: true } ? "Meters silent" : AlertKind.Of(alert.Kind).Subject;

    public static string Where(this Alert alert) => alert switch
    {
        { BuildingWide: true } => alert.Building,
        { Circuit: null or Reading.MainCircuit } => $"{alert.Board}, {alert.Building}",
        _ => $"{alert.Board} / {alert.Circuit}, {alert.Building}",
    };

    public static string Since(this Alert alert, LocalTime time) => time.Date(alert.Time, alert.TimeIsDay);

    public static string Progress(this Alert alert, LocalTime time) => alert switch
    {
        { Resolved: { } resolved } => $"Resolved {time.Date(resolved)}",
        { State: AlertState.Snoozed, SnoozedUntil: { } until } => $"Snoozed until {time.DateAndTime(until)}",
        { State: AlertState.Acknowledged } => "Acknowledged",
        _ => "Not acknowledged",
    } + (alert.Assignee is null ? "" : $" · assigned to {alert.Assignee}");
}
