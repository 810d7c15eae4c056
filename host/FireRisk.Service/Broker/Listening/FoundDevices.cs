using FireRisk.Files.Devices;
using FireRisk.Files.Devices.Formats;

namespace FireRisk.Service.Broker.Listening;

/// <param name="Source">The start of its topics.</param>
internal sealed record FoundDevice(string Source, Make Make, IReadOnlyList<ChannelSample> Latest)
{
    /// <summary>What its owner calls it.</summary>
    public string Name => Source[(Source.LastIndexOf('/') + 1)..];
}

/// <summary>
/// The devices on the broker that is listened to which give a mains voltage. Only their latest values are held.
/// </summary>
internal sealed class FoundDevices
{
    private const int MostCandidates = 5000;

    private readonly Lock _gate = new();
    private readonly Dictionary<string, Candidate> _candidates = [];
    private readonly List<ChannelSample> _samples = [];

    public List<FoundDevice> List(long nowMs)
    {
        lock (_gate)
        {
            foreach (Candidate candidate in _candidates.Values)
            {
                candidate.Decoder.Flush(nowMs, _samples);
                Note(candidate);
            }

            return
            [
                .. _candidates.Where(one => one.Value.Latest.Count > 0).OrderBy(one => one.Key, StringComparer.Ordinal)
                    .Select(one => new FoundDevice(one.Key, one.Value.Decoder.Make, [.. one.Value.Latest.Values])),
            ];
        }
    }

    public void Take(string source, string topic, ReadOnlySpan<byte> payload, long nowMs)
    {
        lock (_gate)
        {
            if (CandidateOf(source) is { } candidate)
            {
                // A retained value is old, but shows that the device is there.
                candidate.Decoder.Decode(topic, payload, nowMs, _samples);
                Note(candidate);
            }
        }
    }

    public void Describe(string source, Discovery sensor)
    {
        lock (_gate)
        {
            CandidateOf(source)?.Decoder.Describe(sensor);
        }
    }

    public void Clear()
    {
        lock (_gate)
        {
            _candidates.Clear();
        }
    }

    private Candidate? CandidateOf(string source)
    {
        if (_candidates.TryGetValue(source, out Candidate? known))
        {
            return known;
        }

        // A busy broker's other topics must not use up the room.
        if (_candidates.Count >= MostCandidates)
        {
            _candidates.Where(one => one.Value.Latest.Count == 0).ToList().ForEach(one => _candidates.Remove(one.Key));
        }

        return _candidates.Count < MostCandidates ? _candidates[source] = new Candidate() : null;
    }

    private void Note(Candidate candidate)
    {
        foreach (ChannelSample one in _samples)
        {
            candidate.Latest[(one.Channel, one.Sample.Phase)] = one;
        }

        _samples.Clear();
    }

    private sealed class Candidate
    {
        public DeviceDecoder Decoder { get; } = new();

        public SortedDictionary<(int Channel, int Phase), ChannelSample> Latest { get; } = [];
    }
}
