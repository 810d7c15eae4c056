using System.Buffers;
using System.Collections.Concurrent;
using FireRisk.Protocol;
using FireRisk.Service.Estate;
using FireRisk.Service.Ingest.Samples;
using FireRisk.Service.Storage;
using MQTTnet;

namespace FireRisk.Service.Broker;

/// <summary>
/// Takes samples from an external broker. Others' devices may use that broker too, so those in other makers' formats count
/// only if they have been added as meters.
/// </summary>
internal sealed class SharedSamples(SampleIntake intake, MeterRegistry meters)
{
    private const int MostStrangers = 10_000;
    private const long AskAgainAfterMs = 2000;

    private readonly ConcurrentDictionary<string, bool> _known = new();
    private readonly ConcurrentDictionary<string, long> _strangers = new();

    /// <returns>False for a topic that is no device's.</returns>
    public bool TryTake(MqttApplicationMessage message)
    {
        if (DeviceTopics.OwnerOf(message.Topic) is not { } meter)
        {
            return false;
        }

        if (message.Topic.StartsWith(Topics.Root, StringComparison.Ordinal) || IsKnown(meter))
        {
            ReadOnlySpan<byte> payload = message.Payload.IsSingleSegment ? message.Payload.FirstSpan : message.Payload.ToArray();
            intake.Take(meter, new SampleMessage(message.Topic, payload) { IsRetained = message.Retain, IsShared = true });
        }

        return true;
    }

    private bool IsKnown(string meter)
    {
        if (_known.ContainsKey(meter))
        {
            return true;
        }

        if (_strangers.TryGetValue(meter, out long askedAt) && Environment.TickCount64 - askedAt < AskAgainAfterMs)
        {
            return false;
        }

        try
        {
            if (meters.Find(meter) is not null)
            {
                return _known[meter] = true;
            }
        }
        catch (Exception failure) when (Database.IsOutage(failure))
        {
            // The health check reports it, and nothing could be stored now.
        }

        if (_strangers.Count >= MostStrangers)
        {
            _strangers.Clear();
        }

        _strangers[meter] = Environment.TickCount64;
        return false;
    }
}
