using System.Text.Json;

namespace FireRisk.Files.Devices.Formats;

/// <summary>What a Home Assistant discovery message says of a sensor.</summary>
internal sealed record Discovery(string StateTopic, string? DeviceClass, string? Unit)
{
    /// <summary>Null for a message that names no topic, such as the empty one that removes a sensor.</summary>
    public static Discovery? Read(ReadOnlySpan<byte> payload)
    {
        try
        {
            var json = new Utf8JsonReader(payload, JsonValues.Options);
            using JsonDocument document = JsonDocument.ParseValue(ref json);
            string? Text(params string[] names) => names
                .Select(name => document.RootElement.TryGetProperty(name, out JsonElement value) ? value.GetString() : null)
                .FirstOrDefault(text => text is not null);

            return Text("stat_t", "state_topic") is { } topic
                ? new Discovery(
                    topic.Replace("~", Text("~")), Text("dev_cla", "device_class"), Text("unit_of_meas", "unit_of_measurement"))
                : null;
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            return null;
        }
    }
}
