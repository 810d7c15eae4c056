using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using FireRisk.Protocol;
using FireRisk.Risk.Samples;
using static System.FormattableString;

namespace FireRisk.Simulator.Blocks;

internal enum Maker
{
    FireRisk,
    Shelly,
    Tasmota,
    EspHome,
}

/// <summary>Words a sample as each make of meter publishes it. Only ours has phases and sensors here.</summary>
internal static class MakersMessages
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    public static (string Topic, string Payload)[] Messages(Maker maker, string id, Sample sample) => maker switch
    {
        Maker.Shelly => [($"{id}/events/rpc", Shelly(id, sample))],
        Maker.Tasmota => [($"tele/{id}/SENSOR", Tasmota(sample))],
        Maker.EspHome =>
        [
            ($"{id}/sensor/voltage/state", Invariant($"{sample.Volts:0.0}")),
            ($"{id}/sensor/current/state", Invariant($"{sample.Amps:0.00}")),
            ($"{id}/sensor/power/state", Invariant($"{sample.Watts:0}")),
        ],
        _ => [Ours(id, [sample])],
    };

    public static (string Topic, string Payload) Ours(string id, IEnumerable<Sample> samples) => (
        Topics.Of(id, Topics.Sample),
        JsonSerializer.Serialize(
            samples.Select(sample => new
            {
                sample.TimeMs,
                Phase = sample.Phase > 0 ? sample.Phase : (int?)null,
                sample.Volts,
                sample.Amps,
                sample.Watts,
                sample.Celsius,
                sample.AmbientCelsius,
                sample.ResidualMilliAmps,
            }),
            Json));

    private static string Shelly(string id, Sample sample) => new JsonObject
    {
        ["src"] = id,
        ["dst"] = $"{id}/events",
        ["method"] = "NotifyStatus",
        ["params"] = new JsonObject
        {
            ["ts"] = Math.Round(sample.TimeMs / 1000.0, 2),
            ["pm1:0"] =
                new JsonObject { ["id"] = 0, ["voltage"] = sample.Volts, ["current"] = sample.Amps, ["apower"] = sample.Watts },
        },
    }.ToJsonString();

    private static string Tasmota(Sample sample) => new JsonObject
    {
        ["Time"] = Invariant($"{DateTimeOffset.FromUnixTimeMilliseconds(sample.TimeMs):yyyy-MM-ddTHH:mm:sszzz}"),
        ["ENERGY"] = new JsonObject { ["Power"] = sample.Watts, ["Voltage"] = sample.Volts, ["Current"] = sample.Amps },
    }.ToJsonString();
}
