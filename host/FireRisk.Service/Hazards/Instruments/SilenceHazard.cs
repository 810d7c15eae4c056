using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using static System.FormattableString;

namespace FireRisk.Service.Hazards.Instruments;

/// <summary>A meter that is not heard. When most of a building's meters fall silent together, that is one finding.</summary>
internal sealed class SilenceHazard : Hazard
{
    private const string Headline = "The meter is silent, so this board is not being watched.";

    /// <summary>
    /// How long meters get to reconnect, once the host or their building is back. They back off to five minutes.
    /// </summary>
    private static readonly TimeSpan TimeToReconnect = TimeSpan.FromMinutes(6);

    public override string Name => "silence";

    public override IReadOnlyList<AlertKind> Kinds { get; } = [new(AlertKind.MeterSilent, "Meter silent")];

    public override void Judge(BoardCase board)
    {
        foreach (MeterRecord meter in board.Meters.Select(fitted => fitted.Meter))
        {
            Cause cause = CauseOf(meter, board.Board.Id);
            if (meter.Revoked is not null)
            {
                board.Show(new Watch(Condition.Silent, "The meter has been revoked, so this board is not watched."));
                board.Ends[cause] = "The meter was revoked.";
            }
            else if (board.HasCome(SilentFrom(board, meter)))
            {
                board.Show(new Watch(Condition.Silent, Headline));
                board.AskBuilding();
            }
            else
            {
                board.Ends[cause] = "The meter is heard again.";
                board.Ends[new Cause(AlertKind.MeterSilent, board.Board.BuildingId, BoardId: 0)] =
                    "Most of the meters are heard again.";
            }
        }
    }

    public override void Judge(BuildingCase building)
    {
        List<(MeterRecord Meter, long Board)> heard = building.Meters().FindAll(
            one => one.Meter is { LastSeen: not null, Revoked: null });
        var silent = heard.FindAll(one => building.HasCome(SilentFrom(building, one.Meter)));
        if (silent.Count == 0)
        {
            return;
        }

        // Those that were silent before the others fell so have failed by themselves.
        DateTimeOffset lastHeard = heard.Where(one => IsQuiet(building, one.Meter)).Union(silent)
            .Max(one => one.Meter.LastSeen!.Value);
        var earlier = silent.FindAll(one => SilentFrom(building, one.Meter) < lastHeard);
        var together = heard.Except(earlier).Where(one => IsQuiet(building, one.Meter)).ToList();
        int meters = heard.Count - earlier.Count;
        bool isOutage = together.Count >= 2 && 2 * together.Count > meters && earlier.Count < silent.Count;
        List<Finding> findings = [.. (isOutage ? earlier : silent).Select(one => Alone(building, one.Meter, one.Board))];
        if (isOutage)
        {
            findings.Add(Outage(building, together, meters));
        }

        bool mayRaise = building.HasCome(building.Attending + TimeToReconnect)
            && building.HasCome(BackSince(heard) + TimeToReconnect);
        HashSet<Cause> standing = [.. building.Previous.Select(finding => finding.Cause)];
        findings.Where(finding => mayRaise || standing.Contains(finding.Cause)).ToList().ForEach(building.Report);
        if (!mayRaise && building.Previous.Count == 0)
        {
            building.Undecided.Add(AlertKind.MeterSilent);
        }
    }

    private static Cause CauseOf(MeterRecord meter, long board) => Cause.OnBoard(AlertKind.MeterSilent, board, meter.Id);

    private static DateTimeOffset? SilentFrom(Case @case, MeterRecord meter)
    {
        // It was last heard while the host's clock was far ahead, and that would put its silence off for as long.
        if (meter.LastSeen > @case.Now + @case.Monitoring.SilentAfter)
        {
            return @case.Attending;
        }

        return @case.Monitoring.SilentFrom(meter);
    }

    private static bool IsQuiet(Case @case, MeterRecord meter) =>
        meter.OfflineSince is not null || meter.LastSeen < @case.Now - (@case.Monitoring.SilentAfterFor(meter.QuietMs) / 2);

    /// <summary>The time by which half of the meters had come back from a silence, if so many ever have.</summary>
    private static DateTimeOffset BackSince(List<(MeterRecord Meter, long Board)> heard) =>
        heard.Select(one => one.Meter.BackAt ?? DateTimeOffset.UnixEpoch).OrderDescending().ElementAt((heard.Count - 1) / 2);

    private static string When(Case @case, DateTimeOffset heard) =>
        $"{@case.Time.Format(heard, "HH:mm")} {@case.Time.Zone.Id} on {@case.Time.Date(heard)}";

    private static Finding Alone(BuildingCase building, MeterRecord meter, long board) => new(
        CauseOf(meter, board), Severity.Advisory, Headline, $"It was last heard at {When(building, meter.LastSeen!.Value)}.",
        "Check the meter's power and Wi-Fi."
            + (meter.QuietMs is null ? " It keeps its readings, and sends them when it is back." : ""))
    {
        Since = SilentFrom(building, meter)!.Value,
        EvidenceAt = meter.LastSeen.Value,
        IsAboutCircuit = false,
    };

    private static Finding Outage(BuildingCase building, List<(MeterRecord Meter, long Board)> quiet, int meters)
    {
        MeterRecord first = quiet.Select(one => one.Meter).MinBy(meter => SilentFrom(building, meter))!;
        return new Finding(
            new Cause(AlertKind.MeterSilent, building.Id, BoardId: 0), Severity.Warning,
            "Most of this building's meters have fallen silent together.",
            Invariant(
                $"{quiet.Count} of {meters} meters have not been heard since about {When(building, first.LastSeen!.Value)}."),
            "Check the building's power and its network.")
        {
            Since = SilentFrom(building, first)!.Value,
            EvidenceAt = first.LastSeen.Value,
            IsAboutCircuit = false,
            BuildingWide = true,
            AlsoOn = [.. quiet.Select(one => one.Board).Distinct().Order()],
            TakesInOthers = false,
        };
    }
}
