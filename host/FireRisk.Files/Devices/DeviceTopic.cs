namespace FireRisk.Files.Devices;

internal enum TopicUse
{
    /// <summary>Logs, announcements and the like, which say nothing of the mains.</summary>
    Chatter,
    Values,
    LastWill,
    Discovery,

    /// <summary>No make's topic. Its payload may still hold values.</summary>
    Unknown,
}

/// <summary>What a topic's shape says: the make, the device and what the message is for.</summary>
/// <param name="Device">The start that all the device's topics share, such as shellies/kitchen or tele/kitchen.</param>
/// <param name="Series">For a topic that holds one component or one number, which.</param>
internal readonly record struct DeviceTopic(Make Make, TopicUse Use, string Device, string Series = "")
{
    public static DeviceTopic Parse(string topic)
    {
        string[] levels = topic.Split('/');
        string Without(int last) => string.Join('/', levels, 0, levels.Length - last);
        return levels switch
        {
            ["firerisk", "v1", _, "sample"] => new(Make.Plain, TopicUse.Values, Without(1)),
            ["firerisk", ..] => new(Make.Plain, TopicUse.Chatter, topic),
            [_, .., "events", "rpc"] => new(Make.Shelly, TopicUse.Values, Without(2)),
            [_, .., "status", string part] when part.Contains(':') => new(Make.Shelly, TopicUse.Values, Without(2), part),
            [_, .., "status", _] or [_, .., "debug", "log"] => new(Make.Shelly, TopicUse.Chatter, Without(2)),
            ["shellies", _, "emeter", string index, string name] =>
                new(Make.ShellyGen1, TopicUse.Values, Without(3), $"{index}/{name}"),
            ["shellies", _, "relay", string index, "power"] =>
                new(Make.ShellyGen1, TopicUse.Values, Without(3), $"{index}/power"),
            ["shellies", _, "voltage"] => new(Make.ShellyGen1, TopicUse.Values, Without(1), "all/voltage"),
            ["shellies", _, "online"] => new(Make.ShellyGen1, TopicUse.LastWill, Without(1)),
            ["shellies", string id, ..] => new(Make.ShellyGen1, TopicUse.Chatter, $"shellies/{id}"),
            ["tele" or "stat", _, .., string kind] => new(Make.Tasmota, TasmotaUse(kind), "tele" + Without(1)[4..]),
            [_, .., "tele" or "stat", string kind] => new(Make.Tasmota, TasmotaUse(kind), Without(2)),
            ["zigbee2mqtt", "bridge", ..] or ["zigbee2mqtt", .., "set" or "get"] =>
                new(Make.Zigbee2Mqtt, TopicUse.Chatter, topic),
            ["zigbee2mqtt", _, .., "availability"] => new(Make.Zigbee2Mqtt, TopicUse.LastWill, Without(1)),
            ["zigbee2mqtt", _, ..] => new(Make.Zigbee2Mqtt, TopicUse.Values, topic),
            [_, "sensor", .., "config"] => new(Make.EspHome, TopicUse.Discovery, topic),
            ["homeassistant" or "cmnd" or "$SYS", ..] or [_, "discover" or "discovery", ..] =>
                new(Make.Unknown, TopicUse.Chatter, topic),
            [_, .., "sensor", string name, "state"] => new(Make.EspHome, TopicUse.Values, Without(3), name),
            [_, .., "reading", string name] => new(Make.Dsmr, TopicUse.Values, Without(2), name),
            [_, .., "json" or "telegram" or "raw"] => new(Make.Dsmr, TopicUse.Values, Without(1)),
            [_, .., "online" or "status"] => new(Make.Unknown, TopicUse.LastWill, Without(1)),
            [_, .., "state" or "debug" or "announce" or "command" or "rpc"] => new(Make.Unknown, TopicUse.Chatter, Without(1)),
            _ => new(Make.Unknown, TopicUse.Unknown, topic),
        };
    }

    private static TopicUse TasmotaUse(string kind) => kind switch
    {
        "SENSOR" or "STATUS8" or "STATUS10" => TopicUse.Values,
        "LWT" => TopicUse.LastWill,
        _ => TopicUse.Chatter,
    };
}
