using System.Runtime.InteropServices;
using FireRisk.Files.Devices.Formats;
using FireRisk.Risk.Samples;

namespace FireRisk.Files.Devices;

/// <param name="Channel">Which of the device's separate loads, from 0.</param>
internal readonly record struct ChannelSample(int Channel, Sample Sample);

/// <summary>
/// Turns one device's live messages into samples. It has no clock and does no I/O. Use it from one thread at a time.
/// </summary>
internal sealed class DeviceDecoder(JsonMapping? mapping = null)
{
    public const long OldestMs = 31L * 24 * 3_600_000;

    // A stated time and a time of arrival may disagree by this much and still be one clock's.
    private const long JitterMs = 5000;
    private const long EchoMs = 500;

    [ThreadStatic]
    private static List<Statement>? t_statements;

    private readonly MessageReader _reader = new(mapping);
    private readonly List<Channel> _channels = [];
    private string? _topic;
    private DeviceTopic _shape;
    private bool _hasThirdClamp;

    /// <summary>Recognised from the latest message that held a value.</summary>
    public Make Make => _reader.Make;

    /// <summary>What its last will or its greeting last said, unless it has sent values since.</summary>
    public bool? IsOnline { get; private set; }

    /// <summary>Whether part of a sample waits for the rest, so that <see cref="Flush"/> has work to do.</summary>
    public bool IsWaiting => _channels.Exists(channel => channel.Joiner.WaitingSinceMs is not null);

    /// <summary>Adds the samples that the message completes. A message that cannot be understood changes nothing.</summary>
    /// <param name="isRetained">The broker kept it from some earlier time, so its values are old.</param>
    /// <returns>Why it cannot be understood, as the end of a sentence; otherwise null.</returns>
    public string? Decode(
        string topic, ReadOnlySpan<byte> payload, long arrivalMs, List<ChannelSample> into, bool isRetained = false)
    {
        if (topic != _topic)
        {
            (_topic, _shape) = (topic, DeviceTopic.Parse(topic));
        }

        if (_shape.Use == TopicUse.Discovery)
        {
            Describe(Discovery.Read(payload));
            return null;
        }

        if (_shape.Use == TopicUse.LastWill && MessageReader.IsOnline(payload) is { } isOnline)
        {
            IsOnline = isOnline;
            return null;
        }

        // An empty message clears a retained one.
        return isRetained || (payload.IsEmpty && _shape.Make != Make.Plain)
            ? null
            : DecodeValues(topic, payload, arrivalMs, into);
    }

    public void Describe(Discovery? sensor)
    {
        if (sensor is not null)
        {
            _reader.Describe(sensor);
        }
    }

    /// <summary>Adds the samples whose parts have had their time to arrive.</summary>
    public void Flush(long nowMs, List<ChannelSample> into)
    {
        foreach (Channel channel in _channels.Where(channel => nowMs - channel.Joiner.WaitingSinceMs > ReportJoiner.WindowMs))
        {
            Finish(channel, into);
        }
    }

    private static long TimeOf(in Statement statement, long arrivalMs)
    {
        long ageMs = arrivalMs - statement.Report.TimeMs;
        return statement.Clock == Clock.Utc && ageMs is >= 0 and <= OldestMs ? statement.Report.TimeMs : arrivalMs;
    }

    private string? DecodeValues(string topic, ReadOnlySpan<byte> payload, long arrivalMs, List<ChannelSample> into)
    {
        List<Statement> statements = t_statements ??= [];
        statements.Clear();
        bool isBare;
        try
        {
            isBare = _reader.Read(topic, _shape, payload, statements);
        }
        catch (BadMessageException bad)
        {
            return bad.Message;
        }

        // One impossible sample does not spoil the others of its message.
        string? cause = null;
        foreach (ref Statement statement in CollectionsMarshal.AsSpan(statements))
        {
            if (ReportLimits.FaultOf(statement.Report) is { } fault)
            {
                cause = fault;
                continue;
            }

            IsOnline = null;
            Take(statement, arrivalMs, isBare, into);
        }

        return cause;
    }

    private void Take(in Statement statement, long arrivalMs, bool isBare, List<ChannelSample> into)
    {
        _hasThirdClamp |= Make == Make.ShellyGen1 && statement.Channel == 2;
        Channel channel = ChannelOf(statement);
        Report report = statement.Report with { TimeMs = TimeOf(statement, arrivalMs) };

        // A Shelly's status repeats the notification before it, and has no time of its own.
        bool isEcho = Make == Make.Shelly && statement.Clock == Clock.None && Math.Abs(arrivalMs - channel.StatedAtMs) <= EchoMs;
        channel.StatedAtMs = statement.Clock == Clock.Utc ? arrivalMs : channel.StatedAtMs;
        if (isEcho || channel.LatestMs - report.TimeMs is > 0 and <= JitterMs)
        {
            report.TimeMs = channel.LatestMs;
        }

        channel.LatestMs = report.TimeMs;
        if (Make == Make.Zigbee2Mqtt)
        {
            channel.Cache.KeepOnlyChanges(ref report);
        }

        if (channel.Joiner.IsEndedBy(report))
        {
            Finish(channel, into);
        }

        if (Make == Make.Plain)
        {
            channel.Joiner.Forget();
        }

        if (channel.Joiner.Add(report) || !isBare)
        {
            Finish(channel, into);
        }
    }

    private void Finish(Channel channel, List<ChannelSample> into)
    {
        if (channel.Joiner.Finish() is { } sample)
        {
            // Only the 3EM has a third clamp, and its clamps are the phases.
            into.Add(_hasThirdClamp ? new(0, sample with { Phase = channel.Number + 1 }) : new(channel.Number, sample));
        }
    }

    private Channel ChannelOf(in Statement statement)
    {
        foreach (Channel known in _channels)
        {
            if (known.Number == statement.Channel && known.Phase == statement.Report.Phase)
            {
                return known;
            }
        }

        _channels.Add(new Channel(statement.Channel, statement.Report.Phase));
        return _channels[^1];
    }

    private sealed class Channel(int number, int phase)
    {
        public int Number => number;

        public int Phase => phase;

        public ReportJoiner Joiner { get; } = new();

        public CachedMembers Cache => field ??= new CachedMembers();

        public long LatestMs { get; set; }

        /// <summary>When the last message with a time of its own arrived.</summary>
        public long StatedAtMs { get; set; }
    }
}
