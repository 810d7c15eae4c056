using FireRisk.Protocol;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Ingest;

/// <summary>Records what a meter says of itself.</summary>
internal static class MeterStatuses
{
    private static readonly TimeSpan LongestSelfTest = TimeSpan.FromHours(1);

    public static void Save(Sql sql, Arrival arrival, DateTimeOffset now)
    {
        MeterRecord before = MeterRegistry.Require(sql, arrival.Meter);
        MeterRecord after = arrival.Status!.Online
            ? Updated(before, arrival, now)
            : before with { OfflineSince = before.OfflineSince ?? now };
        sql.Execute(
            """
            UPDATE meters SET status_at = @StatusAt, offline_since = @OfflineSince, firmware = @Firmware, self_test = @SelfTest,
                self_test_due = @SelfTestDue, fault = @Fault, alarm = @alarm, alarm_since = @AlarmSince, alarm_at = @AlarmAt,
                calibration = @Calibration, calibrated = @Calibrated, calibration_due = @CalibrationDue, outbox = @Outbox,
                dropped = @Dropped, rated_amps = @RatedAmps
            WHERE id = @Id
            """,
            new
            {
                after.Id,
                after.StatusAt,
                after.OfflineSince,
                after.Firmware,
                after.SelfTest,
                after.SelfTestDue,
                after.Fault,
                alarm = after.Alarm ? 1 : 0,
                after.AlarmSince,
                after.AlarmAt,
                after.Calibration,
                after.Calibrated,
                after.CalibrationDue,
                after.Outbox,
                after.Dropped,
                after.RatedAmps,
            });
        if (arrival.Status.RatedMilliAmps != Reading.Absent && after.RatedAmps is { } amps)
        {
            Rerate(sql, after.Id, amps, now);
        }

        bool troubled = after.Alarm || after.Fault is not null || after.SelfTest == SelfTestState.Failed;
        if (troubled || Judged(before) != Judged(after))
        {
            Reviews.Want(sql, Placements.BoardsOf(sql, [after.Id]), now, urgent: troubled);
        }
    }

    /// <summary>What the hazards look at. Most statuses change none of it.</summary>
    private static MeterRecord Judged(MeterRecord meter) =>
        meter with { StatusAt = null, Firmware = null, Outbox = 0, Dropped = 0 };

    private static MeterRecord Updated(MeterRecord meter, Arrival arrival, DateTimeOffset now)
    {
        MeterStatus status = arrival.Status!;
        return meter with
        {
            StatusAt = now,
            OfflineSince = arrival.IsRetained ? meter.OfflineSince : null,
            Firmware = Text(status.Firmware),

            // A restart must not clear a failed self-test before the next one has run, nor put off one that never ends.
            SelfTest = status.SelfTest == SelfTestState.NotRun ? meter.SelfTest : status.SelfTest,
            SelfTestDue = arrival.AwaitsSelfTest ? meter.SelfTestDue ?? StartOf(status, now) + LongestSelfTest : null,
            Fault = Text(status.Fault),
            Alarm = status.Alarm,
            AlarmSince = status.Alarm && !meter.Alarm ? now : meter.AlarmSince,
            AlarmAt = status.Alarm ? now : meter.AlarmAt,
            Calibration = status.Calibration,
            Calibrated = Time(status.CalibratedMs),
            CalibrationDue = Time(status.CalibrationDueMs),
            Outbox = status.Outbox,
            Dropped = status.Dropped,
            RatedAmps = StoredReading.Scaled(status.RatedMilliAmps, 1e3) ?? meter.RatedAmps,
        };
    }

    private static void Rerate(Sql sql, string meter, double amps, DateTimeOffset now)
    {
        List<long> boards = sql.Query<long>(
            """
            UPDATE places SET commissioned_amps = @amps
            WHERE id IN (SELECT place_id FROM placements WHERE meter = @meter AND ended IS NULL)
                AND COALESCE(commissioned_amps, 0) <> @amps
            RETURNING id
            """,
            new { meter, amps });
        foreach (long board in boards)
        {
            List<long> points = sql.Query<long>("SELECT id FROM points WHERE board_id = @board", new { board });
            PendingPoints.Restart(sql, points.ConvertAll(point => (point, PendingPoints.Onward)), now);
        }
    }

    private static DateTimeOffset StartOf(MeterStatus status, DateTimeOffset now) =>
        now.AddMilliseconds(-Math.Clamp(status.UptimeMs, 0, TimeSpan.MillisecondsPerDay));

    private static DateTimeOffset? Time(long timeMs) =>
        timeMs is Reading.Absent or 0 ? null : DateTimeOffset.FromUnixTimeMilliseconds(timeMs);

    private static string? Text(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Replace('\0', ' ');
}
