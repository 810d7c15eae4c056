using System.Text.Json;
using System.Text.Json.Nodes;
using FireRisk.Service.Hazards;
using FireRisk.Service.Portfolio;

namespace FireRisk.Service.HomeAssistant;

/// <summary>Describes a board as one device, in the form of Home Assistant's MQTT device discovery.</summary>
internal static class Discovery
{
    /// <summary>After this long without a state, Home Assistant shows the entity as unavailable.</summary>
    public static readonly TimeSpan Expiry = TimeSpan.FromMinutes(5);

    private static readonly string? Version = typeof(Discovery).Assembly.GetName().Version?.ToString(3);

    public static string Topic(string prefix, string meter) => $"{prefix}/device/firerisk_{meter}/config";

    public static byte[] Of(BoardSummary board, PhaseFigures phases, bool simulated)
    {
        string stateTopic = BoardState.Topic(board.Key);
        JsonObject components = [];

        // Each entity shows the state's field of its own name. A null renders as None, which means unknown.
        void Add(string key, string name, JsonObject options, string platform = "sensor")
        {
            options["platform"] = platform;
            options["name"] = name;
            options["unique_id"] = $"firerisk.{board.Key}.{key}";
            options["value_template"] = $"{{{{ value_json.{key} }}}}";
            options["expire_after"] = (int)Expiry.TotalSeconds;
            components[key] = options;
        }

        void AddQuantity(string key, string name, string unit) => Add(key, name, new()
        {
            ["unit_of_measurement"] = unit,
            ["state_class"] = "measurement",
            ["json_attributes_topic"] = stateTopic,
            ["json_attributes_template"] = $"{{{{ value_json.{key}_details | tojson }}}}",
        });

        JsonArray conditions = [.. Enum.GetValues<Condition>().Select(condition => (JsonNode)BoardState.NameOf(condition))];
        Add("hazard", "Wiring", new() { ["device_class"] = "safety" }, "binary_sensor");
        Add("condition", "Condition", new() { ["device_class"] = "enum", ["options"] = conditions });
        Add("summary", "Summary", []);
        Add("inspect_by", "Inspect by", new() { ["device_class"] = "timestamp" });
        Add("open_alerts", "Open alerts", new() { ["state_class"] = "measurement" });
        AddQuantity("heating", "Joint heating at full load", "W");
        AddQuantity("loop", "Loop resistance", "mΩ");
        AddQuantity("insulation", "Insulation resistance", "MΩ");
        foreach (PhaseFigure figure in phases.All)
        {
            AddQuantity(figure.Key, figure.Name, "mΩ");
        }

        return JsonSerializer.SerializeToUtf8Bytes(new
        {
            device = new
            {
                identifiers = new[] { $"firerisk.{board.Key}" },
                name = $"{board.Name}, {board.Building}",
                manufacturer = "FireRisk",
                model = simulated ? "Simulated meter" : "Meter",
                serial_number = board.Key,
            },
            origin = new { name = "FireRisk", sw_version = Version },
            state_topic = stateTopic,
            components,
        });
    }
}
