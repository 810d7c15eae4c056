using FireRisk.Field.Commissioning;
using FireRisk.Field.Link;
using FireRisk.Files.Carried;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Storage;

namespace FireRisk.Field.Calibrating;

/// <summary>Measures, fits and verifies a calibration. It writes nothing to the meter.</summary>
internal sealed class Calibrator(ConnectedMeter meter, IElectrician electrician)
{
    // Ids count seconds from here, so they rise, never recur after a roll-back, and fit 31 bits until 2088.
    private static readonly DateTimeOffset Epoch = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public int ValidMonths { get; init; } = 12;

    public string? By { get; init; }

    public string? References { get; init; }

    /// <summary>Gives the record of a verified calibration that the meter does not have yet.</summary>
    public async Task<CalibrationRecord> PrepareAsync(IReadOnlyList<CalibrationPoint> plan, CancellationToken cancellation)
    {
        MeterIdentity identity = await meter.IdentifyAsync(cancellation);
        identity.RequireId();
        if (meter.Link.Clock.GetUtcNow().Year is < 2025 or > 2087)
        {
            throw new MeterException("this computer's date is wrong, and the record would carry it. Set it first.");
        }

        Calibration found = await meter.ReadCalibrationAsync(cancellation);
        double? celsius = (await meter.LiveAsync(cancellation)).Celsius;
        var run = new ReferenceRun(meter, electrician);
        List<Observation> observations = [];
        while (true)
        {
            IReadOnlyList<Observation> measured = await run.MeasureAsync(plan, cancellation);
            await run.ReleaseAsync(measured, cancellation);
            observations.AddRange(measured);
            try
            {
                return Record(identity, observations, found, celsius);
            }
            catch (ChannelRefusedException refusal)
            {
                // One doubtful channel must not cost the work on all the others.
                if (!await electrician.TryAgainAsync(refusal.Message, cancellation))
                {
                    throw;
                }

                plan = [.. observations.Where(seen => seen.Channel == refusal.Channel).Select(seen => seen.Point)];
                observations.RemoveAll(seen => seen.Channel == refusal.Channel);
            }
        }
    }

    private CalibrationRecord Record(MeterIdentity identity, List<Observation> observations, Calibration found, double? celsius)
    {
        DateTimeOffset now = DateTimeOffset.FromUnixTimeSeconds(meter.Link.Clock.GetUtcNow().ToUnixTimeSeconds());
        Dictionary<Channel, string> names = identity.Wiring is { } wiring
            ? MonitorInput.AllOf(wiring).ToDictionary(input => input.Channel, input => input.Name)
            : Enum.GetValues<Channel>().ToDictionary(channel => channel, Channels.Name);
        Channel[] untouched = [.. names.Keys.Except(observations.Select(seen => seen.Channel))];
        Channel[] never = [.. untouched.Where(channel => found.CurveOf(channel).Count == 0)];
        int id = Math.Max((int)(now - Epoch).TotalSeconds, found.Id + 1);

        // Channels that were left alone are no fresher than they were.
        DateTimeOffset due = never.Length > 0 ? now
            : untouched.Length > 0 ? DateTimeOffset.FromUnixTimeMilliseconds(found.DueMs)
            : now.AddMonths(ValidMonths);
        Calibration left = CurveFit.Fit(observations, found, id, now, due);
        return new CalibrationRecord(
            CarriedFile.CurrentVersion,
            identity.Settings.MeterId,
            identity.Status.Firmware ?? "unknown",
            id,
            found.Id,
            now,
            due,
            By,
            References,
            celsius,
            Verification.Of(observations, found, left),
            [.. never.Select(channel => names[channel])],
            CalibrationRecord.Seal(CalibrationStore.Encode(left)));
    }
}
