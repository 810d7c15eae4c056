using FireRisk.Field.Link;
using FireRisk.Files.Carried;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Monitoring;
using FireRisk.Meter.Storage;
using FireRisk.Protocol;
using FireRisk.Protocol.Json;

namespace FireRisk.Field.Commissioning;

/// <param name="Settings">Without passwords, which a meter never gives out.</param>
/// <param name="NetworkProblem">Why the meter is not connected, when it knows.</param>
internal sealed record MeterIdentity(MeterStatus Status, MeterSettings Settings, string? NetworkProblem)
{
    /// <summary>How a ready-made board is wired; null for the analyser.</summary>
    public MonitorSettings? Wiring { get; init; }

    public string Board => Wiring?.Model.Name ?? BoardModel.AnalyserName;

    public string RequireId() => Settings.MeterId.Length > 0
        ? Settings.MeterId
        : throw new MeterException("the meter has no id yet. Give it one: firerisk meter configure --id ID.");
}

/// <summary>A meter at the other end of the cable.</summary>
internal sealed class ConnectedMeter(MeterLink link)
{
    private const int MostBursts = 3;

    // Time for the test load to cool from its duty limit, and for a burst.
    private static readonly TimeSpan BurstWithin = TimeSpan.FromMinutes(4);

    // The meter answers about ten times a second, and that sets the pace of every wait.
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(5);

    public MeterLink Link => link;

    public async Task<MeterIdentity> IdentifyAsync(CancellationToken cancellation)
    {
        (MeterStatus status, long protocol, string? problem) = await link.AskAsync(
            ServiceCommand.Identify,
            null,
            reply => (MeterStatus.Read(reply), reply.Required("protocol"), reply.Text("network", JsonFields.MaxBytes)),
            cancellation);
        if (protocol > ServiceCommand.Version)
        {
            throw new MeterException($"the meter speaks version {protocol} of the service protocol. Update firerisk.");
        }

        return await link.AskAsync(
            ServiceCommand.Settings,
            null,
            reply => new MeterIdentity(status, new MeterSettings().With(reply), problem)
            {
                Wiring = MonitorReadings.WiringOf(reply),
            },
            cancellation);
    }

    /// <summary>Waits until the meter is online, has a reason why it is not, or has tried for a minute.</summary>
    public Task<MeterIdentity> AwaitNetworkAsync(CancellationToken cancellation) => UntilAsync(
        IdentifyAsync,
        now => now.Status.Online || now.NetworkProblem is not null,
        now => now.Status.UptimeMs,
        TimeSpan.FromSeconds(70),
        "the meter did not try to connect.",
        cancellation);

    public Task<LiveReading> LiveAsync(CancellationToken cancellation) =>
        link.AskAsync(ServiceCommand.Live, null, LiveReading.Read, cancellation);

    /// <summary>One of a monitor's clamps, from 1, with its phase.</summary>
    public Task<LiveReading> LiveAsync(int clamp, CancellationToken cancellation) =>
        link.AskAsync(ServiceCommand.Live, request => request.Number("clamp", clamp), LiveReading.Read, cancellation);

    /// <summary>Live values that were averaged wholly after <paramref name="earlier"/>.</summary>
    public Task<LiveReading> NextSecondAsync(LiveReading earlier, CancellationToken cancellation) => LiveUntilAsync(
        live => live.UptimeMs / 1000 > earlier.UptimeMs / 1000, TimeSpan.FromMinutes(1), "the meter has stalled.", cancellation);

    public async Task<MeterStatus> SelfTestAsync(CancellationToken cancellation)
    {
        await link.AskAsync(MeterCommand.SelfTest, null, cancellation);
        await AwaitSelfTestAsync(cancellation);
        return (await IdentifyAsync(cancellation)).Status;
    }

    public Task AwaitSelfTestAsync(CancellationToken cancellation) => LiveUntilAsync(
        live => !live.SelfTestPending,
        TimeSpan.FromMinutes(2),
        "the self-test could not run. It needs steady mains on the meter's terminals.",
        cancellation);

    /// <summary>A burst with too few good pulses gives no result, so it is asked for again.</summary>
    public async Task<LiveReading> MeasureLoopAsync(CancellationToken cancellation)
    {
        const string NoResult = "the meter gave no loop result. It needs mains, a steady load and a passed self-test.";
        for (int burst = 0; burst < MostBursts; burst++)
        {
            LiveReading before = await link.AskAsync(MeterCommand.MeasureLoop, null, LiveReading.Read, cancellation);
            LiveReading after = await LiveUntilAsync(
                live => live.LoopCount > before.LoopCount || live.UptimeMs - before.UptimeMs > BurstWithin.TotalMilliseconds,
                2 * BurstWithin,
                NoResult,
                cancellation);
            if (after.LoopCount > before.LoopCount)
            {
                return after;
            }
        }

        throw new MeterException(NoResult);
    }

    /// <summary>The calibration as the meter reads it from flash.</summary>
    public Task<Calibration> ReadCalibrationAsync(CancellationToken cancellation) => link.AskAsync(
        ServiceCommand.Calibration,
        null,
        reply => CalibrationStore.Decode(Hex.Decode(reply.Text("data", JsonFields.MaxBytes))),
        cancellation);

    /// <summary>
    /// Writes, reads back, and undoes a write that does not read back. It cannot be cancelled, so that its outcome is known
    /// unless the link is lost.
    /// </summary>
    public async Task WriteCalibrationAsync(CalibrationRecord record)
    {
        CancellationToken cancellation = CancellationToken.None;
        if ((await IdentifyAsync(cancellation)).RequireId() is var id && id != record.Meter)
        {
            throw new MeterException($"this meter is {id}, and the calibration is of {record.Meter}.");
        }

        byte[] sent = record.Unseal();
        await link.AskAsync(ServiceCommand.Calibrate, request => request.Text("data", Hex.Encode(sent)), cancellation);
        Calibration found = await ReadCalibrationAsync(cancellation);
        if (!CalibrationStore.Encode(found).SequenceEqual(sent))
        {
            Calibration left = found.Id == record.Id ? await RollBackAsync(found.Id, cancellation) : found;
            throw new MeterException($"the calibration did not read back as written. Calibration {left.Id} is in force.");
        }
    }

    /// <summary>Discards the calibration in force, and returns the one that takes its place.</summary>
    public async Task<Calibration> RollBackAsync(int id, CancellationToken cancellation)
    {
        await link.AskAsync(ServiceCommand.RollBack, request => request.Number("calibration", id), cancellation);
        return await ReadCalibrationAsync(cancellation);
    }

    public Task PauseAsync(CancellationToken cancellation) => Task.Delay(BetweenLooks, link.Clock, cancellation);

    private Task<LiveReading> LiveUntilAsync(
        Func<LiveReading, bool> done, TimeSpan limit, string otherwise, CancellationToken cancellation) =>
        UntilAsync(LiveAsync, done, live => live.UptimeMs, limit, otherwise, cancellation);

    // Limits are in the meter's own time, which also shows a restart.
    private async Task<T> UntilAsync<T>(
        Func<CancellationToken, Task<T>> look, Func<T, bool> done, Func<T, long> uptimeMs, TimeSpan limit, string otherwise,
        CancellationToken cancellation)
    {
        T seen = await look(cancellation);
        for (long start = uptimeMs(seen); !done(seen);)
        {
            await PauseAsync(cancellation);
            long before = uptimeMs(seen);
            seen = await look(cancellation);
            if (uptimeMs(seen) < before || uptimeMs(seen) - start > limit.TotalMilliseconds)
            {
                throw new MeterException(uptimeMs(seen) < before ? "the meter restarted." : otherwise);
            }
        }

        return seen;
    }
}
