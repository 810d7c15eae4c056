using System.Runtime.InteropServices;
using FireRisk.Files.Devices;
using FireRisk.Files.Devices.Formats;
using FireRisk.Risk.Samples;

namespace FireRisk.Service.Ingest.Samples;

/// <summary>A message that may hold samples.</summary>
internal readonly ref struct SampleMessage(string topic, ReadOnlySpan<byte> payload)
{
    public string Topic { get; } = topic;

    public ReadOnlySpan<byte> Payload { get; } = payload;

    /// <summary>A broker had kept it, so it says nothing of the present.</summary>
    public bool IsRetained { get; init; }

    /// <summary>It came through a broker that other hosts hear too.</summary>
    public bool IsShared { get; init; }
}

/// <summary>One device's decoder, and its news until they are written. Any thread may use it.</summary>
internal sealed class DeviceLine(string meter, string? mapping)
{
    private const int LongestTopic = 200;
    private const int MostSamples = 4000;
    private const long AlarmingWaitMs = 5000;
    private const int WritesBetweenMerges = 40;

    private readonly Lock _gate = new();
    private DeviceDecoder _decoder = new(JsonMapping.Parse(mapping));
    private string? _mapping = mapping;
    private DeviceNews? _news;
    private int _writes = Random.Shared.Next(WritesBetweenMerges);

    /// <returns>How many samples it added.</returns>
    public int Take(in SampleMessage message, long nowMs)
    {
        lock (_gate)
        {
            DeviceNews news = News();
            int before = news.Samples.Count;
            string? cause = _decoder.Decode(message.Topic, message.Payload, nowMs, news.Samples, message.IsRetained);
            news.IsShared = message.IsShared;
            news.IsOffline = _decoder.IsOnline == false;
            if (!message.IsRetained && !news.IsOffline)
            {
                (news.HeardMs, news.Topic) = (nowMs, message.Topic);
                news.FirstHeardMs = news.FirstHeardMs == 0 ? nowMs : news.FirstHeardMs;
            }

            int added = Noted(news, before);
            if (cause is not null)
            {
                Refuse(message.Topic, cause, nowMs);
            }

            return added;
        }
    }

    public void Refuse(string topic, string cause, long nowMs)
    {
        lock (_gate)
        {
            DeviceNews news = News();
            news.BadCount++;
            news.BadRun++;
            news.LastBad = (nowMs, topic[..Math.Min(topic.Length, LongestTopic)], cause);
        }
    }

    public void Describe(Discovery sensor)
    {
        lock (_gate)
        {
            _decoder.Describe(sensor);
        }
    }

    public void Remap(string? text)
    {
        lock (_gate)
        {
            if (text != _mapping)
            {
                (_decoder, _mapping) = (new DeviceDecoder(JsonMapping.Parse(text)), text);
            }
        }
    }

    /// <summary>Hands over the news that have waited so long, or that cannot wait.</summary>
    /// <param name="added">Samples that were waiting for their other parts until now.</param>
    public DeviceNews? TakeDue(long nowMs, long waitMs, out int added)
    {
        added = 0;
        lock (_gate)
        {
            if (_decoder.IsWaiting)
            {
                DeviceNews waiting = News();
                int before = waiting.Samples.Count;
                _decoder.Flush(waitMs == 0 ? long.MaxValue : nowMs, waiting.Samples);
                added = Noted(waiting, before);
            }

            if (_news is not { } news || !IsDue(news, waitMs))
            {
                return null;
            }

            news.MergesBlocks = ++_writes % WritesBetweenMerges == 0;
            _news = null;
            return news;
        }
    }

    private static bool IsDue(DeviceNews news, long waitMs) => news.Samples.Count >= MostSamples
        || news.WaitedMs >= (news.IsAlarming ? Math.Min(waitMs, AlarmingWaitMs) : waitMs);

    // What may be a lost neutral, a hot terminal or a large leak.
    private static bool IsAlarming(in Sample sample) =>
        sample.Volts is > 253 or (< 207 and > 140) || sample.Celsius >= 70 || sample.ResidualMilliAmps >= 300;

    private DeviceNews News() => _news ??= new DeviceNews(meter);

    private int Noted(DeviceNews news, int before)
    {
        foreach (ref readonly ChannelSample one in CollectionsMarshal.AsSpan(news.Samples)[before..])
        {
            (news.Make, news.BadRun) = (_decoder.Make, 0);
            news.IsAlarming |= IsAlarming(one.Sample);
        }

        return news.Samples.Count - before;
    }
}
