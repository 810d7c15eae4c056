using FireRisk.Files.Devices;

namespace FireRisk.Service.Ingest.Samples;

/// <summary>All that one device has said since its last write.</summary>
internal sealed class DeviceNews(string meter)
{
    private readonly long _sinceTicks = Environment.TickCount64;

    public string Meter => meter;

    public List<ChannelSample> Samples { get; } = [];

    /// <summary>Since the first of it arrived, whatever has been done to the host's clock.</summary>
    public long WaitedMs => Environment.TickCount64 - _sinceTicks;

    /// <summary>When it last showed that it is there; 0 if it has not.</summary>
    public long HeardMs { get; set; }

    /// <summary>When it first did.</summary>
    public long FirstHeardMs { get; set; }

    /// <summary>Its last will came after that.</summary>
    public bool IsOffline { get; set; }

    /// <summary>It came through a broker that other hosts hear too.</summary>
    public bool IsShared { get; set; }

    /// <summary>Its small blocks are due to be joined.</summary>
    public bool MergesBlocks { get; set; }

    public bool IsAlarming { get; set; }

    public Make Make { get; set; }

    public string? Topic { get; set; }

    public long BadCount { get; set; }

    /// <summary>Those of the bad messages that came after its last sample.</summary>
    public long BadRun { get; set; }

    public (long AtMs, string Topic, string Cause)? LastBad { get; set; }
}
