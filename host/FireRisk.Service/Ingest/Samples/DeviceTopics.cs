using FireRisk.Files.Devices;
using FireRisk.Protocol;

namespace FireRisk.Service.Ingest.Samples;

/// <summary>The topics on which a meter may send samples: our own, and each make's with the meter's id as its prefix.</summary>
internal static class DeviceTopics
{
    /// <summary>With {0} for the id. They serve as an external broker's rules, and as the host's subscriptions there.</summary>
    private static readonly string[] Shapes =
    [
        Topics.Of("{0}", Topics.Sample),
        "{0}/events/rpc", "{0}/status/+", "{0}/online", "shellies/{0}/#", "tele/{0}/+", "stat/{0}/+",
        "{0}/sensor/+/state", "{0}/status", "homeassistant/sensor/{0}/+/config",
        "{0}/json", "{0}/telegram", "{0}/reading/+", "zigbee2mqtt/{0}", "zigbee2mqtt/{0}/availability", "{0}/data/#",
    ];

    public static IEnumerable<string> For(string meter) => Shapes.Select(shape => shape.Replace("{0}", meter));

    /// <summary>The id that stands where a make puts its device's name; null if that can be no meter's.</summary>
    public static string? OwnerOf(string topic)
    {
        string? owner = topic.Split('/', 5) switch
        {
            ["firerisk", "v1", string id, Topics.Sample] => id,
            ["firerisk", ..] => null,
            ["shellies" or "tele" or "stat" or "cmnd" or "zigbee2mqtt", string id, ..] => id,
            ["homeassistant", "sensor", string id, _, "config"] => id,
            [string id, ..] => id,
            _ => null,
        };
        return Topics.IsMeterId(owner) ? owner : null;
    }

    public static bool IsDiscovery(string topic) => DeviceTopic.Parse(topic).Use == TopicUse.Discovery;

    /// <summary>What every device of a make announces to all, and which is nobody's fault.</summary>
    public static bool IsAnnouncement(string topic) => topic == "shellies/announce"
        || topic.StartsWith("tasmota/discovery/", StringComparison.Ordinal)
        || topic.StartsWith("esphome/discover", StringComparison.Ordinal)
        || topic.StartsWith("zigbee2mqtt/bridge/", StringComparison.Ordinal)
        || (topic.StartsWith("homeassistant/", StringComparison.Ordinal) && topic.EndsWith("/config", StringComparison.Ordinal));

    /// <summary>Where a device waits for commands: its own topics and its group's. Nothing is ever sent there.</summary>
    public static bool IsForCommands(string filter, string meter) => OwnerOf(filter) == meter || filter.Split('/') switch
    {
        ["shellies", "command"] or ["homeassistant", "status"] or ["esphome", "discover" or "ping", ..] => true,
        ["cmnd", string group, ..] => group is "tasmotas" or "sonoffs" || group.EndsWith("_fb", StringComparison.Ordinal),
        _ => false,
    };
}
