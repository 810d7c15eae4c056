using System.Globalization;
using System.Text.RegularExpressions;
using FireRisk.Files.Tables;

namespace FireRisk.Files.Devices;

/// <param name="Path">A member of the JSON, such as data.u[0]; or the last levels of a topic that holds one number.</param>
internal sealed record MappedValue(string Path, int Channel, int Phase, Measure Measure, double Scale);

/// <summary>The user's word on where a device's messages hold each value: lines such as "L1 volts = data.u[0] * 0.1".</summary>
internal sealed partial record JsonMapping(IReadOnlyList<MappedValue> Values, string? TimePath)
{
    public const int MostCharacters = 8000;

    private static readonly Dictionary<string, Measure> Measures = new(StringComparer.OrdinalIgnoreCase)
    {
        ["volts"] = Measure.Volts,
        ["amps"] = Measure.Amps,
        ["watts"] = Measure.Watts,
        ["export"] = Measure.ExportWatts,
        ["pf"] = Measure.PowerFactor,
        ["celsius"] = Measure.Celsius,
        ["ambient_celsius"] = Measure.AmbientCelsius,
        ["residual_ma"] = Measure.ResidualMilliAmps,
    };

    /// <summary>Null for a blank text.</summary>
    /// <exception cref="InputException">It names the line and the cause.</exception>
    public static JsonMapping? Parse(string? text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return null;
        }

        if (text.Length > MostCharacters)
        {
            throw Error(null, $"it may have {MostCharacters} characters.");
        }

        (List<MappedValue> values, string? timePath) = ([], null);
        foreach ((int index, string line) in text.Split('\n', StringSplitOptions.TrimEntries).Index())
        {
            if (line is "" or ['#', ..])
            {
                continue;
            }

            Match match = LinePattern().Match(line);
            if (match.Groups["name"].Value.Equals("time", StringComparison.OrdinalIgnoreCase))
            {
                timePath = match.Groups["path"].Value;
                continue;
            }

            MappedValue value = ValueOf(match, index + 1);
            bool isRepeated = values.Exists(other => other with { Path = value.Path, Scale = value.Scale } == value);
            values.Add(isRepeated ? throw Error(index + 1, "that value is given twice.") : value);
        }

        return values.Count > 0 && values.GroupBy(value => (value.Channel, value.Phase))
            .All(channel => channel.Any(value => value.Measure == Measure.Volts))
            ? new JsonMapping(values, timePath)
            : throw Error(null, "each phase and channel needs a line for its volts.");
    }

    /// <summary>The path by which the mapping names a topic that holds one number; null if it does not.</summary>
    public string? PathOf(string topic) => Values.Select(value => value.Path)
        .FirstOrDefault(path => topic == path || topic.EndsWith($"/{path}", StringComparison.Ordinal));

    private static MappedValue ValueOf(Match match, int line)
    {
        if (!match.Success)
        {
            throw Error(line, "write it like \"volts = data.u\", \"L2 watts = p[1] * 1000\" or \"channel 2 amps = i2\".");
        }

        if (!Measures.TryGetValue(match.Groups["name"].Value, out Measure measure))
        {
            throw Error(
                line, $"{Quoted.Text(match.Groups["name"].Value)} is not one of time, {string.Join(", ", Measures.Keys)}.");
        }

        double Number(string group, double otherwise) =>
            match.Groups[group].Success ? double.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : otherwise;

        (double channel, double factor) = (Number("channel", 1), Number("factor", 1));
        if (channel is < 1 or > Statement.MostChannels || factor == 0)
        {
            throw Error(line, $"a channel is from 1 to {Statement.MostChannels}, and a factor is not 0.");
        }

        double scale = match.Groups["operator"].Value == "/" ? 1 / factor : factor;
        return new MappedValue(match.Groups["path"].Value, (int)channel - 1, (int)Number("phase", 0), measure, scale);
    }

    private static InputException Error(long? line, string cause) => new("The mapping", line, cause);

    [GeneratedRegex(
        @"^(?:channel\s*(?<channel>[0-9]{1,3})\s+)?(?:L(?<phase>[1-3])\s+)?(?<name>\w+)\s*[=:]\s*(?:\$\.)?(?<path>[^*]+?)" +
        @"(?:(?:\s*(?<operator>\*)|\s+(?<operator>/))\s*(?<factor>-?[0-9]{1,9}(?:\.[0-9]{1,9})?))?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex LinePattern();
}
