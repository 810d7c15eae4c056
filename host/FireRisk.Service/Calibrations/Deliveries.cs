using FireRisk.Files;
using FireRisk.Files.Carried;
using FireRisk.Protocol;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.Ingest;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Calibrations;

/// <summary>What became of one file. The counts are of readings, or of its one record.</summary>
internal sealed record Receipt(string File, string Meter, int Added, int AlreadyThere, int SetAside, string Summary);

/// <summary>Takes in the files that were carried from a board. Taking one twice adds nothing.</summary>
internal sealed class Deliveries(Database database, MonitoringSettings settings, TimeProvider clock)
{
    private static readonly TimeSpan ClockSlack = TimeSpan.FromHours(1);

    /// <summary>All or none.</summary>
    public IReadOnlyList<Receipt> Take(params IReadOnlyList<(string Name, CarriedFile File)> files) =>
        database.Write(sql => files.Select(one => Take(sql, one.Name, one.File)).ToList());

    private Receipt Take(Sql sql, string name, CarriedFile file)
    {
        try
        {
            MeterRecord meter = MeterRegistry.Find(sql, file.Meter)
                ?? throw new RefusalException($"The host has no meter {file.Meter}. Add it first.");
            return file is CalibrationRecord record ? Keep(sql, name, record) : Store(sql, name, (PulledReadings)file, meter);
        }
        catch (RefusalException refusal)
        {
            throw new InputException(name, null, refusal.Message, refusal);
        }
    }

    private static Receipt Keep(Sql sql, string name, CalibrationRecord record) => CalibrationLog.Add(sql, record)
        ? new(name, record.Meter, 1, 0, 0, $"The record of calibration {record.Id} of {record.Meter} is kept.")
        : new(name, record.Meter, 0, 1, 0, $"The record of calibration {record.Id} of {record.Meter} was already there.");

    // The messages go the way of those from the broker, as retained ones: they do not show that the meter is there now.
    private Receipt Store(Sql sql, string name, PulledReadings pulled, MeterRecord meter)
    {
        DateTimeOffset now = clock.GetUtcNow();
        if (pulled.Time > now + ClockSlack)
        {
            throw new RefusalException("The file is dated in the future. Set the laptop's clock, and pull the readings again.");
        }

        // The host dates a reading that has no time by its arrival, so such a one arrives when it was taken.
        List<Arrival> readings =
        [
            .. pulled.Date().Select(dated =>
                Carried(Topics.Reading, dated.Payload, dated.TimeIsEstimated && dated.Time < now ? dated.Time : now)),
        ];
        int added = new ArrivalBatch(sql, readings, settings, now).Store();
        int setAside = readings.Count(arrival => arrival.Refusal is not null);

        // A failed self-test must reach the host too, unless it has heard better since. Online, or it would pass for a last will.
        if (!(meter.StatusAt >= pulled.Time))
        {
            MeterStatus status = pulled.ReadStatus();
            status.Online = true;
            Arrival carried = Carried(Topics.Status, status.Encode(), now);
            new ArrivalBatch(sql, [carried], settings, pulled.Time < now ? pulled.Time : now).Store();
        }

        int known = readings.Count - added - setAside;
        string summary = FormattableString.Invariant(
            $"Readings of {meter.Id}: {added} added, {known} already there, {setAside} set aside.");
        return new Receipt(name, meter.Id, added, known, setAside, summary);

        Arrival Carried(string channel, byte[] payload, DateTimeOffset time) =>
            new(meter.Id, channel, payload, time, null) { IsRetained = true, IsCarried = true };
    }
}
