using System.Globalization;
using FireRisk.Risk.Contacts;
using FireRisk.Risk.Sites;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;

namespace FireRisk.Service.Hazards.Contacts;

/// <summary>Turns detectors' alarms into one finding for each joint, which says where to look.</summary>
internal sealed class JointSearch(Case @case)
{
    /// <summary>A neighbour whose readings are further behind than this proves nothing by being quiet.</summary>
    private const long LongestLagMs = 3 * TimeSpan.MillisecondsPerDay;

    public void ReportAlone(WatchedLoop loop)
    {
        string name = loop.Point.IsMain ? ((BoardCase)@case).Board.Name : loop.Point.Name;
        Report([new WiredMeter(name, null, loop.Rise)], new() { [name] = loop });
    }

    /// <param name="loops">One for each measured board and far end.</param>
    public void Report(Building building, List<WatchedLoop> loops)
    {
        List<WatchedLoop> alarmed = loops.FindAll(loop => loop.IsAlarmed);
        if (alarmed.Count == 0)
        {
            return;
        }

        long informedAfterMs = Math.Max(
            alarmed.Max(loop => loop.Tracker.Course.RisenSinceMs ?? 0), alarmed.Max(loop => loop.Tracker.LastMs) - LongestLagMs);
        Dictionary<long, WatchedLoop> byPlace = loops.ToDictionary(loop => loop.Point.PlaceId);
        List<Place> places = [.. building.Places.Where(place => byPlace.ContainsKey(place.Id))];

        // The advice calls a meter by the id that it is given here, and a manager knows a board by its name.
        ILookup<string, Place> namesakes = places.ToLookup(place => place.Name);
        Dictionary<long, string> names = places.ToDictionary(
            place => place.Id,
            place => namesakes[place.Name].Count() == 1
                ? place.Name
                : string.Create(CultureInfo.InvariantCulture, $"{place.Name} ({place.Id})"));
        Report([.. places.Select(Wired)], places.ToDictionary(place => names[place.Id], place => byPlace[place.Id]));

        // A far end whose circuit is no longer described has no position to be compared from.
        foreach (WatchedLoop loop in alarmed.Where(loop => !names.ContainsKey(loop.Point.PlaceId)))
        {
            string name = Places.Require(@case.Sql, loop.Point.PlaceId).Name;
            Report([new WiredMeter(name, null, loop.Rise)], new() { [name] = loop });
        }

        WiredMeter Wired(Place place)
        {
            WatchedLoop loop = byPlace[place.Id];
            Place? upstream = place.Upstream.FirstOrDefault(feeder => byPlace.ContainsKey(feeder.Id));
            bool informs = loop.IsAlarmed || loop.Tracker.LastMs >= informedAfterMs;
            return new WiredMeter(names[place.Id], upstream is null ? null : names[upstream.Id], informs ? loop.Rise : default);
        }
    }

    private void Report(IReadOnlyList<WiredMeter> meters, Dictionary<string, WatchedLoop> loops)
    {
        IReadOnlyList<RiseFinding> rises = RiseLocator.Locate(meters);

        // Two causes, such as the supply and a branch, may have the same worst meter. Its finding then tells of both.
        foreach (IGrouping<string, RiseFinding> causes in rises.GroupBy(rise => rise.Meter))
        {
            IEnumerable<string> others = causes.SelectMany(cause => cause.Meters).Except(rises.Select(rise => rise.Meter));
            @case.Report(Joint([.. causes], loops[causes.Key], [.. others.Select(name => loops[name])]));
        }
    }

    private Finding Joint(List<RiseFinding> causes, WatchedLoop worst, List<WatchedLoop> others)
    {
        RiseFinding rise = causes[0];
        ContactStatus status = worst.Status;
        Severity severity = ContactWords.SeverityOf(rise.Severity);
        double share = status.ExcessOhm > 0 ? Math.Min(1, rise.ExcessOhm / status.ExcessOhm) : 1;
        List<WatchedLoop> alarmed = [worst, .. others.Where(loop => loop.IsAlarmed)];
        DateTimeOffset bySeverity = Finding.Deadline(severity, status.SeveritySince!.Value);
        DateTimeOffset? byForecast = severity == Severity.Critical ? null : worst.Outlook(@case.Sql, withFan: false)?.InspectBy;
        string advice = string.Join(' ', causes.Select(cause => cause.Advice));
        return new Finding(
            Cause.At(AlertKind.ContactGrowth, worst.Point),
            severity,
            ContactWords.Heating(status, share * status.Watts, ContactWords.Where(rise.Place)),
            ContactWords.Evidence(worst, @case.Time),
            $"{ContactWords.Urgency(severity)} {advice}")
        {
            Advice = advice,
            Since = alarmed.Min(loop => loop.Status.AlarmSince!.Value),
            EvidenceAt = DateTimeOffset.FromUnixTimeMilliseconds(alarmed.Max(loop => loop.Tracker.LastRaisedMs)),
            GoesOn = true,
            InspectBy = byForecast < bySeverity ? byForecast : bySeverity,
            Size = status.Wear,
            Watts = share * status.Watts,
            BuildingWide = rise.Place == RisePlace.Supply,
            AlsoOn = [.. others.Select(loop => loop.Point.BoardId).Order()],
        };
    }
}
