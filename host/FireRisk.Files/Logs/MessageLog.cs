using System.Text;
using System.Text.RegularExpressions;
using FireRisk.Files.Devices;
using FireRisk.Files.Devices.Formats;
using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Cells;
using FireRisk.Files.Text;

namespace FireRisk.Files.Logs;

/// <summary>
/// A log of the messages that devices sent: JSON lines or P1 telegrams. A line may start with its time and its topic,
/// as mosquitto_sub writes them.
/// </summary>
internal sealed partial class MessageLog(TableFile file, LogMeters meters) : ILogLayout
{
    private const int HeadBytes = 8192;

    private readonly TimeZoneInfo? _zone = file.Options.TimeZone is not { } name ? null : TimeZones.Named(name)
        ?? throw file.Error(null, $"{Quoted.Text(name)} is not a known time zone. Examples: Europe/Berlin, +03:00.");

    public bool IsDated => true;

    public static bool Holds(TableFile file)
    {
        string head =
            Encoding.Latin1.GetString(InputFile.Head(file.Bytes, HeadBytes)).Replace("\0", "").TrimStart('ï', '»', '¿', 'ÿ', 'þ');
        string[] lines =
            [.. head.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.TrimEntries).Where(line => line.Length > 0)];
        return lines is ["[", "{", ..] || lines.Any(line => TelegramLine().IsMatch(line))
            || (lines.Length > 0 && lines.Count(IsMessage) * 2 >= lines.Length);
    }

    public IEnumerable<LogEntry> Read(BadRows badRows)
    {
        (Dictionary<string, MessageReader> readers, List<Statement> statements, List<LogEntry> entries) = ([], [], []);
        bool isEmpty = true;
        foreach ((long line, string text) in LoggedMessages.In(file))
        {
            try
            {
                Decode(line, text, readers, statements, entries);
            }
            catch (BadMessageException bad)
            {
                badRows.LeaveOut(line, bad.Message);
            }

            foreach (LogEntry entry in entries)
            {
                isEmpty = false;
                yield return entry;
            }

            entries.Clear();
        }

        if (isEmpty)
        {
            badRows.RequireFew();
            throw file.Error(null, "no message in it holds a voltage.");
        }
    }

    private static bool IsMessage(string line) => MessageLine().Match(line) is { Success: true } match
        && (match.Groups["topic"].Success || match.Groups["payload"].ValueSpan is ['{', '"' or ' ', ..] or ['[', '{', ..]);

    // A payload with no topic shows its make.
    private static string UsualTopic(string payload)
    {
        // A recorder has wrapped it, so its members are found by their names.
        if (payload.Contains("\"payload\"", StringComparison.Ordinal))
        {
            return "/json";
        }

        if (payload.Contains("\"ENERGY\"", StringComparison.Ordinal))
        {
            return "tele//SENSOR";
        }

        if (payload.Contains("\"Notify", StringComparison.Ordinal))
        {
            return "/events/rpc";
        }

        bool isOurs = payload.Contains("\"timeMs\"", StringComparison.Ordinal) || PhaseMember().IsMatch(payload);
        return isOurs && OurVolts().IsMatch(payload) ? "firerisk/v1//sample" : "/json";
    }

    private void Decode(
        long line, string text, Dictionary<string, MessageReader> readers, List<Statement> statements, List<LogEntry> entries)
    {
        Match parts = text is ['/', ..] ? Match.Empty : MessageLine().Match(text);
        if (!parts.Success && text is not ['/', ..])
        {
            throw new BadMessageException("it is not valid JSON.");
        }

        string payload = parts.Success ? parts.Groups["payload"].Value : text;
        string topic = parts.Groups["topic"].Success ? parts.Groups["topic"].Value : UsualTopic(payload);
        var shape = DeviceTopic.Parse(topic);
        string device = parts.Groups["topic"].Success
            ? shape.Device[(shape.Device.LastIndexOf('/') + 1)..]
            : DeviceMember().Match(payload).Groups[1].Value;
        meters.NumberOf(device);
        MessageReader reader = readers.TryGetValue(device, out MessageReader? known) ? known : readers[device] =
            new MessageReader(null);
        statements.Clear();
        reader.Read(topic, shape, Encoding.UTF8.GetBytes(payload), statements);
        (Clock Clock, long TimeMs) logged = JsonValues.Time(parts.Groups["time"].Value);
        foreach (Statement statement in statements)
        {
            bool statesItsOwn = statement.Clock == Clock.Utc || logged.Clock == Clock.None;
            long timeMs = statesItsOwn ? Utc(statement.Clock, statement.Report.TimeMs) : Utc(logged.Clock, logged.TimeMs);
            int meter = meters.NumberOf(statement.Channel == 0 ? device : $"{device} channel {statement.Channel + 1}".Trim());
            entries.Add(new LogEntry(line, meter, statement.Report with { TimeMs = timeMs }));
        }
    }

    private long Utc(Clock clock, long timeMs)
    {
        if (clock == Clock.None)
        {
            throw new BadMessageException(
                "the message has no time in ISO 8601 or Unix form. mosquitto_sub -F '%I %t %p' adds one.");
        }

        if (clock is Clock.Utc or Clock.Running)
        {
            return timeMs;
        }

        if (_zone is null)
        {
            file.Note("times without a zone are read as UTC. If they are local, give --time-zone.");
        }

        DateTime local = DateTimeOffset.FromUnixTimeMilliseconds(timeMs).DateTime;
        return timeMs - (long)(_zone?.GetUtcOffset(local).TotalMilliseconds ?? 0);
    }

    [GeneratedRegex(
        @"^(?:(?<time>[0-9]{4}-[0-9-]{5}[T ][0-9:.]+(?:Z|[-+][0-9:]+)?|[0-9]{10}[0-9.]*)\s+)?" +
        @"(?:(?<payload>[{\[].*?),?|(?<topic>[^\s,;{\[""/]+/[^\s,;]+) (?:= )?(?<payload>[^,;\t]*|[{\[].*))$")]
    private static partial Regex MessageLine();

    [GeneratedRegex(@"^[01]-[01]:[0-9]+\.[78]\.[0-9]\S*\(")]
    private static partial Regex TelegramLine();

    [GeneratedRegex(""" "(?:src|meter|device|device_?id|topic)"\s*:\s*"([^"]{1,100})" """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex DeviceMember();

    [GeneratedRegex("\"(?:volts|milliVolts)\"")]
    private static partial Regex OurVolts();

    [GeneratedRegex("\"(?:phase|celsius)\"")]
    private static partial Regex PhaseMember();
}
