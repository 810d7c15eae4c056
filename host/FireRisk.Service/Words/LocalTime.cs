using System.Globalization;
using System.Text.RegularExpressions;

namespace FireRisk.Service.Words;

/// <summary>Dates as the reader would say them, in their time zone. Months are named, so no date is ambiguous.</summary>
internal sealed partial record LocalTime(TimeZoneInfo Zone, DateTimeOffset Now)
{
    /// <summary>Where the wiring is, if the reader may be elsewhere.</summary>
    public TimeZoneInfo? SiteZone { get; init; }

    public LocalTime OnSite => this with { Zone = SiteZone ?? Zone };

    public DateOnly Today => DateOnly.FromDateTime(Of(Now));

    public static TimeZoneInfo? FindZone(string? id) =>
        id is not null && ZoneId().IsMatch(id) && TimeZoneInfo.TryFindSystemTimeZoneById(id, out TimeZoneInfo? zone)
            ? zone
            : null;

    /// <summary>What a wall clock in the zone shows at <paramref name="time"/>.</summary>
    public DateTime Of(DateTimeOffset time) => TimeZoneInfo.ConvertTime(time, Zone).DateTime;

    /// <summary>The moment at which a wall clock in the zone shows <paramref name="local"/>.</summary>
    public DateTimeOffset At(DateTime local)
    {
        var unzoned = DateTime.SpecifyKind(local, DateTimeKind.Unspecified);
        return new DateTimeOffset(unzoned, Zone.GetUtcOffset(unzoned)).ToUniversalTime();
    }

    /// <summary>"3 March 2026".</summary>
    public string Date(DateTimeOffset time) => Format(time, "d MMMM yyyy");

    /// <param name="dayOnly">It stands for a day in UTC and no moment of it, so no zone may shift it.</param>
    public string Date(DateTimeOffset time, bool dayOnly) => For(dayOnly).Date(time);

    /// <summary>This, or UTC for a time that stands for a day alone.</summary>
    public LocalTime For(bool dayOnly) => dayOnly ? this with { Zone = TimeZoneInfo.Utc } : this;

    /// <summary>
    /// "Inspect by 3 March 2026", or "Inspect now" once that day has come. It is the same day for every reader.
    /// </summary>
    public string InspectBy(DateTimeOffset deadline)
    {
        // One that is counted from a date with no time is at midnight or noon UTC, as that date is.
        LocalTime calendar = OnSite.For(dayOnly: deadline.UtcTicks % (12 * TimeSpan.TicksPerHour) == 0);
        return calendar.Of(deadline).Date <= OnSite.Of(Now).Date ? "Inspect now" : $"Inspect by {calendar.Date(deadline)}";
    }

    /// <summary>"3 Mar 2026, 14:05".</summary>
    public string DateAndTime(DateTimeOffset time) => Format(time, "d MMM yyyy, HH:mm");

    /// <summary>"12 minutes ago".</summary>
    public string Ago(DateTimeOffset time) =>
        Now - time < TimeSpan.FromMinutes(1) ? "just now" : $"{Figures.Span(Now - time)} ago";

    public string Format(DateTimeOffset time, string pattern) => Of(time).ToString(pattern, CultureInfo.InvariantCulture);

    // On Unix an id is a path under the zone folder, so a cookie's text must not be able to name any other file.
    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9_+/ -]{0,63}\z")]
    private static partial Regex ZoneId();
}
