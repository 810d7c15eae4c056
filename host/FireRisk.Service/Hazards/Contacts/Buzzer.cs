using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Words;

namespace FireRisk.Service.Hazards.Contacts;

/// <summary>
/// A meter's own warning, of a rise that the host has not found in its readings. The meter may have seen what never arrived,
/// and a joint reads well again once it has cooled, so it stands until a repair or a person's decision.
/// </summary>
internal sealed record Buzzer(long Board, MeterRecord Meter)
{
    /// <summary>The readings that wait in a meter will say more than its buzzer, and soon.</summary>
    private static readonly TimeSpan TimeForBacklog = TimeSpan.FromMinutes(10);

    public static Buzzer? On(BoardCase board) => On(board, board.Board.Id, board.Fitted);

    public static Buzzer? On(BuildingCase building, long board) => On(
        building,
        board,
        [
            .. from placement in Placements.At(building.Sql, board)
               let meter = MeterRegistry.Find(building.Sql, placement.Meter)
               where meter is not null
               select new FittedMeter(meter, placement),
        ]);

    /// <summary>A joint that the readings show explains the buzzer, but not a danger that the meter names.</summary>
    public Buzzer? Unless(bool explained) => explained && Meter.Danger is null ? null : this;

    /// <summary>Several in one building are taken for one joint, until readings show otherwise.</summary>
    public static void Report(Case @case, List<Buzzer> sounding)
    {
        if (sounding is not [Buzzer first, .. var others])
        {
            return;
        }

        DateTimeOffset since = sounding.Min(buzzer => buzzer.Meter.AlarmSince!.Value);
        string meters = others.Count == 0
            ? $"The meter {first.Meter.Id}"
            : $"{Figures.Count(sounding.Count, "meter")} in this building";
        string? danger = sounding.Select(buzzer => buzzer.Meter.Danger).FirstOrDefault(words => words is not null);
        @case.Report(new Finding(
            Cause.OnBoard(AlertKind.ContactGrowth, first.Board),
            Severity.Critical,
            danger is null
                ? "The meter's own lamp and buzzer have warned of a joint at its limit, of heat or of overvoltage."
                : $"The meter warns: {danger}.",
            $"{meters} gave that warning on {@case.Time.Date(since)}. The readings that have arrived do not show why.",
            $"{ContactWords.Urgency(Severity.Critical)} Check the joints on the board, then work back to the intake.")
        {
            Since = since,
            EvidenceAt = sounding.Max(buzzer => buzzer.Meter.AlarmAt!.Value),
            GoesOn = true,
            InspectBy = Finding.Deadline(Severity.Critical, since),
            AlsoOn = [.. others.Select(buzzer => buzzer.Board)],
        });
    }

    private static Buzzer? On(Case @case, long board, IReadOnlyList<FittedMeter> fitted)
    {
        MeterRecord? meter =
            fitted.Where(one => one.Placement.IsMain && one.Meter.AlarmAt is { } at && WasThere(one.Placement, at))
            .Select(one => one.Meter).MaxBy(one => one.AlarmAt);
        if (meter is null || (meter is { Outbox: > 0, Danger: null } && !@case.HasCome(meter.AlarmSince + TimeForBacklog)))
        {
            return null;
        }

        // Only a press on the meter silences it, so one that goes on after the repair that answered it gets a day for that.
        DateTimeOffset answeredAfter = meter.AlarmAt!.Value - TimeSpan.FromDays(1);
        bool repaired = VisitLog.Repairs(@case.Sql, board)
            .Exists(visit =>
                visit.PlaceId == board && visit.Time >= answeredAfter && visit.Time >= meter.AlarmSince!.Value.AddMinutes(-1));
        bool decided = !meter.Alarm
            && Decision.On(@case.Sql, AlertKind.ContactGrowth, board).Exists(one => one.Time >= meter.AlarmSince);
        return repaired || decided ? null : new Buzzer(board, meter);
    }

    private static bool WasThere(Placement placement, DateTimeOffset time) =>
        !(time < placement.Began) && !(time > placement.Ended);
}
