using FireRisk.Protocol;
using FireRisk.Service.Estate;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Ingest;

/// <summary>Finds what came of requests in one batch: first a meter's reply, and then its status or its loop reading.</summary>
internal static class RequestAnswers
{
    private const int LongestOutcome = 300;

    // The status that dates a request is sent just after the meter has begun on it.
    private const long UptimeSlackMs = 1000;

    private static readonly TimeSpan OtherPhasesWithin = TimeSpan.FromMinutes(1);

    public static void Note(Sql sql, IReadOnlyList<Arrival> arrivals, DateTimeOffset now)
    {
        Dictionary<long, MeterRequest> followed = sql
            .Query<MeterRequest>("SELECT * FROM meter_requests WHERE follow_until > @now", new { now })
            .ToDictionary(request => request.Id);
        foreach (Arrival arrival in arrivals.Where(arrival => arrival is { Refusal: null, IsRetained: false }))
        {
            if (arrival.Reply is { } reply && Replied(sql, arrival.Meter, reply, now) is { } answered)
            {
                Save(followed[answered.Id] = answered);
            }
            else if (followed.Count > 0 && (arrival.Status is not null || arrival.Reading?.Kind == ReadingKind.Loop))
            {
                foreach (MeterRequest request in followed.Values.Where(request => request.Meter == arrival.Meter).ToList())
                {
                    MeterRequest after = Followed(request, arrival, now);
                    if (after != request)
                    {
                        Save(followed[request.Id] = after);
                    }
                }
            }
        }

        void Save(MeterRequest request) => sql.Execute(
            """
            UPDATE meter_requests SET state = @State, answered = @Answered, follow_until = @FollowUntil, boot = @Boot,
                uptime_ms = @UptimeMs, outcome = @Outcome
            WHERE id = @Id
            """,
            request);
    }

    // One that was cancelled or given up may still have reached the meter, and then what the meter did is what counts.
    private static MeterRequest? Replied(Sql sql, string meter, MeterReply reply, DateTimeOffset now)
    {
        MeterRequest? request = sql.First<MeterRequest>(
            "SELECT * FROM meter_requests WHERE id = @Id AND meter = @meter AND sent IS NOT NULL AND answered IS NULL",
            new { reply.Id, meter });
        if (request is null)
        {
            return null;
        }

        return reply.Refused is { } reason
            ? request with { State = RequestState.Refused, Answered = now, Outcome = Text(reason) }
            : request with { State = RequestState.Accepted, Answered = now, FollowUntil = now + MeterRequest.LongestWork };
    }

    private static MeterRequest Followed(MeterRequest request, Arrival arrival, DateTimeOffset now) => arrival switch
    {
        _ when request.FollowUntil is null => request,
        { Status: { Online: true } status } when request.Command == MeterCommand.SelfTest => SelfTested(request, status),
        { Status: { Online: true, Boot: not Reading.Absent, UptimeMs: not Reading.Absent } status } when request.Boot is null =>
            request with { Boot = status.Boot, UptimeMs = status.UptimeMs },
        { Reading: { } reading, UnknownKind: null } when request.Command == MeterCommand.MeasureLoop =>
            Measured(request, reading, now),
        _ => request,
    };

    private static MeterRequest SelfTested(MeterRequest request, MeterStatus status)
    {
        if (status.SelfTestPending || status.SelfTest == SelfTestState.NotRun)
        {
            return request;
        }

        RequestState state = status.SelfTest == SelfTestState.Passed ? RequestState.Done : RequestState.Failed;
        return request with { State = state, FollowUntil = null, Outcome = Text(status.Fault) };
    }

    // A meter that has been offline sends its backlog first, and none of that is the answer.
    private static MeterRequest Measured(MeterRequest request, Reading reading, DateTimeOffset now)
    {
        string phase = reading.Phase == 0 ? "" : $"L{reading.Phase} ";
        bool isNew = reading.Boot == request.Boot && reading.UptimeMs >= request.UptimeMs - UptimeSlackMs;
        if (!isNew || request.Outcome?.Contains(phase, StringComparison.Ordinal) == true)
        {
            return request;
        }

        string value = phase + Milliohms(reading) + (reading.Calibration == 0 ? " (not calibrated)" : "");
        return request with
        {
            State = RequestState.Done,
            FollowUntil = reading.Phase == 0 ? null : now + OtherPhasesWithin,
            Outcome = request.Outcome is null ? value : $"{request.Outcome}, {value}",
        };
    }

    private static string Milliohms(Reading reading)
    {
        double margin = Math.Max(0.1, 2e-3 * reading.UncertaintyMicroOhm);
        return reading.UncertaintyMicroOhm == Reading.Absent
            ? FormattableString.Invariant($"{reading.MicroOhm / 1e3:0.0} mΩ")
            : FormattableString.Invariant($"{reading.MicroOhm / 1e3:0.0} ± {margin:0.0} mΩ");
    }

    private static string? Text(string? text) =>
        text is null ? null : string.Concat(text.Take(LongestOutcome).Select(c => char.IsControl(c) ? ' ' : c));
}
