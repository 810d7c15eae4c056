using FireRisk.Files.Devices;
using FireRisk.Files.Tables;

namespace FireRisk.Files.Logs;

/// <summary>Turns a log's entries, oldest first, into samples in their right units, still oldest first.</summary>
internal sealed class LogJoiner(TableFile file, LogMeters meters, BadRows badRows)
{
    // Units are judged from this many entries at a time, before any of them is passed on.
    private const int BlockEntries = 1 << 14;
    private const int PhaseSlots = 4;

    private readonly List<Channel?> _channels = [];
    private readonly Queue<(Channel Channel, long SinceMs)> _waiting = new();
    private readonly List<LoggedSample> _ready = [];
    private long _latestMs = long.MinValue;

    public IEnumerable<LoggedSample> Join(IEnumerable<LogEntry> entries)
    {
        var block = new LogEntry[BlockEntries];
        using IEnumerator<LogEntry> source = entries.GetEnumerator();
        for (int count = BlockEntries; count == BlockEntries;)
        {
            for (count = 0; count < BlockEntries && source.MoveNext(); count++)
            {
                block[count] = source.Current;
            }

            Take(block.AsSpan(0, count), isLast: count < BlockEntries);
            foreach (LoggedSample sample in _ready)
            {
                yield return sample;
            }

            _ready.Clear();
        }

        file.SumUpNotes();
    }

    private void Take(Span<LogEntry> block, bool isLast)
    {
        HashSet<Channel> undecided = [];
        foreach (ref LogEntry entry in block)
        {
            if (ChannelOf(entry) is { Units.IsSettled: false } channel)
            {
                channel.Units.Observe(entry.Report);
                undecided.Add(channel);
            }
        }

        foreach (Channel channel in undecided)
        {
            channel.Units.Decide(text => file.Note(channel.Meter is null ? text : $"for {Quoted.Text(channel.Meter)}, {text}"));
        }

        foreach (ref LogEntry entry in block)
        {
            Take(entry);
        }

        if (isLast)
        {
            FinishBefore(long.MaxValue);
            badRows.RequireFew();
        }
    }

    private void Take(in LogEntry entry)
    {
        Channel channel = ChannelOf(entry);
        Report report = entry.Report;
        channel.Units.Apply(ref report);
        if (ReportLimits.FaultOf(report) is { } fault)
        {
            badRows.LeaveOut(entry.Line, $"{fault} If the log has another unit, give --unit {fault.Split(' ')[0]}=UNIT.");
            return;
        }

        badRows.CountGood();
        FinishBefore(report.TimeMs - ReportJoiner.WindowMs);
        if (channel.Joiner.IsEndedBy(report))
        {
            Finish(channel);
        }

        bool wasWaiting = channel.Joiner.WaitingSinceMs is not null;
        channel.Line = entry.Line;
        if (channel.Joiner.Add(report))
        {
            Finish(channel);
        }
        else if (!wasWaiting)
        {
            _waiting.Enqueue((channel, report.TimeMs));
        }
    }

    private void FinishBefore(long timeMs)
    {
        while (_waiting.TryPeek(out (Channel Channel, long SinceMs) first) && first.SinceMs < timeMs)
        {
            _waiting.Dequeue();
            if (first.Channel.Joiner.WaitingSinceMs == first.SinceMs)
            {
                Finish(first.Channel);
            }
        }
    }

    private void Finish(Channel channel)
    {
        if (channel.Joiner.Finish() is { } sample)
        {
            // A sample that waited for its parts may have been overtaken, by less than the joiner's window.
            _latestMs = Math.Max(_latestMs, sample.TimeMs);
            _ready.Add(new LoggedSample(channel.Meter, sample with { TimeMs = _latestMs }, channel.Line));
        }
    }

    private Channel ChannelOf(in LogEntry entry)
    {
        int slot = (entry.Meter * PhaseSlots) + entry.Report.Phase;
        while (_channels.Count <= slot)
        {
            _channels.Add(null);
        }

        return _channels[slot] ??= new Channel(meters[entry.Meter], new UnitGuess(file.Options.Units.ContainsKey("watts")));
    }

    private sealed class Channel(string? meter, UnitGuess units)
    {
        public string? Meter => meter;

        public ReportJoiner Joiner { get; } = new();

        public UnitGuess Units => units;

        public long Line { get; set; }
    }
}
