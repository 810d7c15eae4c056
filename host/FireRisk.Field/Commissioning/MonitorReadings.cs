using FireRisk.Field.Link;
using FireRisk.Meter.Monitoring;
using FireRisk.Meter.Probes;
using FireRisk.Protocol;
using FireRisk.Protocol.Json;

namespace FireRisk.Field.Commissioning;

/// <param name="Celsius">Null if it does not answer.</param>
internal sealed record ProbeReading(string Id, string Role, double? Celsius);

/// <summary>What only a ready-made board can be asked.</summary>
internal static class MonitorReadings
{
    /// <summary>Null for the analyser, whose settings name no board.</summary>
    public static MonitorSettings? WiringOf(JsonFields settings)
    {
        if (settings.Text("board", 32) is not { } name || name == BoardModel.AnalyserName)
        {
            return null;
        }

        BoardModel model = BoardModel.Named(name) ?? throw new MeterException($"the board is a {name}. Update firerisk.");
        return new MonitorSettings(model).With(settings);
    }

    /// <summary>Has each phase make a reading of the load steps that it has seen. It refuses if none has enough.</summary>
    public static async Task EstimateLoopsAsync(this ConnectedMeter meter, CancellationToken cancellation)
    {
        LiveReading asked = await meter.Link.AskAsync(MeterCommand.MeasureLoop, null, LiveReading.Read, cancellation);
        await meter.NextSecondAsync(await meter.NextSecondAsync(asked, cancellation), cancellation);
    }

    /// <summary>Those that were found, and then those in the settings that were not.</summary>
    public static async Task<IReadOnlyList<ProbeReading>> ProbesAsync(
        this ConnectedMeter meter, ProbeRoles roles, CancellationToken cancellation)
    {
        List<ProbeReading> found = await meter.Link.AskAsync(MonitorRequests.ListProbes, null, Read, cancellation);
        IEnumerable<string> missing = Enumerable.Range(0, roles.Count).Select(roles.IdAt).Except(found.Select(probe => probe.Id));
        return [.. found, .. missing.Select(id => new ProbeReading(id, roles.RoleOf(id), null))];

        List<ProbeReading> Read(JsonFields reply)
        {
            List<ProbeReading> probes = [];
            for (int number = 1; reply.Text($"probe{number}", Ds18B20.IdLength) is { } id; number++)
            {
                long milli = reply.Number($"milliCelsius{number}");
                probes.Add(new ProbeReading(id, roles.RoleOf(id), milli == Reading.Absent ? null : milli / 1e3));
            }

            return probes;
        }
    }
}
