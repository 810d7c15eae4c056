using System.Text;
using System.Text.Json;

namespace FireRisk.Files.Devices.Formats;

/// <summary>
/// One device's numbers that go by names of someone's choosing: ESPHome's sensors, and the members of any JSON. The user's
/// mapping says what each is. Without one, its name and its discovery message do.
/// </summary>
internal sealed class NamedValues(JsonMapping? mapping)
{
    private const int MostNames = 400;

    private static readonly HashSet<string> TimeNames = new(
        ["time", "timestamp", "ts", "timeMs", "tst", "datetime", "date", "last_changed", "_time", "@timestamp", "last_seen",
            "seconds", "t"],
        StringComparer.OrdinalIgnoreCase);

    // Each name that has been seen, with the words that describe it.
    private readonly Dictionary<string, string> _described = [];
    private readonly Dictionary<string, double> _unplaced = [];
    private ILookup<string, MappedValue>? _plan = mapping?.Values.ToLookup(value => value.Path);

    public void ReadBare(string name, ReadOnlySpan<byte> payload, List<Statement> into)
    {
        Meet(name);
        if (!Plan().Contains(name))
        {
            // It may be a load whose voltage has yet to be seen.
            if (mapping is null && _described.TryGetValue(name, out string? words) && SeriesName.Parse(words) is not null
                && JsonValues.Bare(payload, name) is { } early)
            {
                _unplaced[name] = early;
            }

            return;
        }

        List<(string, double)> values = [.. _unplaced.Where(one => Plan().Contains(one.Key)).Select(one => (one.Key, one.Value))];
        values.ForEach(placed => _unplaced.Remove(placed.Item1));
        if (JsonValues.Bare(payload, name) is { } value)
        {
            values.Add((name, value));
        }

        Place(values, into);
    }

    public void ReadJson(ReadOnlySpan<byte> payload, List<Statement> into)
    {
        var json = new Utf8JsonReader(payload, JsonValues.Options);
        json.Read();
        List<(string Path, string Text, bool IsNumber)> leaves = [];
        Flatten(ref json, "", leaves);
        foreach ((string path, _, _) in leaves.Where(leaf => leaf.IsNumber))
        {
            Meet(path);
        }

        List<(string, double)> values = [];
        foreach ((string path, string text, _) in leaves.Where(leaf => Plan().Contains(leaf.Path)))
        {
            if (JsonValues.Bare(Encoding.UTF8.GetBytes(text), path) is { } value)
            {
                values.Add((path, value));
            }
        }

        int first = into.Count;
        Place(values, into);
        IEnumerable<(Clock Clock, long)> times =
            leaves.Where(leaf => IsTime(leaf.Path)).Select(leaf => JsonValues.Time(leaf.Text));
        JsonValues.Stamp(into, first, times.OrderBy(time => time.Clock == Clock.Running).FirstOrDefault(IsStated));
    }

    /// <summary>Takes what a Home Assistant discovery message says of a sensor.</summary>
    public void Describe(string name, string? deviceClass, string? unit)
    {
        string kind = deviceClass ?? unit switch
        {
            "V" or "mV" => "voltage",
            "A" or "mA" => "current",
            "W" or "kW" => "power",
            _ => "",
        };
        string words = kind is "" or "voltage" or "current" or "power" or "power_factor" or "temperature"
            ? $"{name} {kind} {(unit is "mV" or "mA" or "kW" or "kWh" or "VA" or "var" ? unit : "")}"
            : "";
        if (mapping is null && (_described.Count < MostNames || _described.ContainsKey(name)))
        {
            (_described[name], _plan) = (words, null);
        }
    }

    private static void Flatten(ref Utf8JsonReader json, string path, List<(string, string, bool)> leaves)
    {
        if (leaves.Count > 10 * MostNames)
        {
            throw new BadMessageException($"it has more than {10 * MostNames} values.");
        }

        if (json.TokenType == JsonTokenType.StartObject)
        {
            while (JsonValues.NextMember(ref json, out ReadOnlySpan<byte> name))
            {
                Flatten(ref json, $"{path}.{Encoding.UTF8.GetString(name)}".TrimStart('.'), leaves);
            }
        }
        else if (json.TokenType == JsonTokenType.StartArray)
        {
            for (int index = 0; json.Read() && json.TokenType != JsonTokenType.EndArray; index++)
            {
                Flatten(ref json, $"{path}[{index}]", leaves);
            }
        }
        else
        {
            string text = Encoding.UTF8.GetString(json.ValueSpan);
            leaves.Add((path, text, double.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out _)));
        }
    }

    private static bool IsStated((Clock Clock, long) time) => time.Clock != Clock.None;

    private bool IsTime(string path) =>
        mapping?.TimePath is { } stated ? path == stated : TimeNames.Contains(path[(path.LastIndexOf('.') + 1)..]);

    private void Meet(string name)
    {
        if (mapping is null && _described.Count < MostNames && _described.TryAdd(name, name))
        {
            _plan = null;
        }
    }

    private ILookup<string, MappedValue> Plan()
    {
        if (_plan is not null)
        {
            return _plan;
        }

        string[] names = [.. _described.Keys];
        SeriesName?[] series = SeriesPlan.Of([.. names.Select(name => _described[name])]);
        List<string> devices =
            [.. series.OfType<SeriesName>().Select(one => one.Device).Distinct().Order(StringComparer.Ordinal)];
        return _plan =
            series.Index().Where(one => one.Item is not null && devices.IndexOf(one.Item.Device) < Statement.MostChannels)
            .Select(one => new MappedValue(
                names[one.Index], devices.IndexOf(one.Item!.Device), one.Item.Phase, one.Item.Measure, one.Item.Scale))
            .ToLookup(value => value.Path);
    }

    private void Place(List<(string Name, double Value)> values, List<Statement> into)
    {
        int first = into.Count;
        foreach ((string name, double value) in values)
        {
            foreach (MappedValue mapped in Plan()[name])
            {
                int index = into.FindIndex(first, one => one.Channel == mapped.Channel && one.Report.Phase == mapped.Phase);
                if (index < 0)
                {
                    index = into.Count;
                    into.Add(new Statement(mapped.Channel, Clock.None, new Report(0, mapped.Phase)));
                }

                Report report = into[index].Report;
                report[mapped.Measure] = Math.Round(value * mapped.Scale, 6);
                into[index] = into[index] with { Report = report };
            }
        }
    }
}
