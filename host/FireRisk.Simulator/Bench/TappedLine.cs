using FireRisk.Meter.Service;
using FireRisk.Protocol;
using FireRisk.Protocol.Json;

namespace FireRisk.Simulator.Bench;

/// <summary>A service port on which a bench listens to the laptop's requests, before the meter does.</summary>
internal abstract class TappedLine(ISerialLine line, Func<long> uptimeMs, Action<string> say) : ISerialLine
{
    private readonly ServiceFrames _frames = new();
    private string? _lastSaid;

    /// <summary>The last reading of the multimeter or the clamp.</summary>
    public double Shown { get; private set; }

    public long HeardAtMs { get; private set; } = long.MinValue / 2;

    public int Read(byte[] buffer, int offset, int count)
    {
        int read = line.Read(buffer, offset, count);
        foreach (byte next in buffer.AsSpan(offset, read))
        {
            if (_frames.Take(next) is { } request)
            {
                HeardAtMs = uptimeMs();
                Follow(request);
            }
        }

        return read;
    }

    public void Write(byte[] bytes) => line.Write(bytes);

    protected abstract void Follow(JsonFields request);

    /// <summary>Calls out the reference that a `hold` asks for on the mains, if any.</summary>
    protected void ShowMains(double volts, double amps)
    {
        if (volts > 0)
        {
            Show("voltmeter", volts, "V");
        }
        else if (amps > 0)
        {
            Show("reference clamp", amps, "A");
        }
    }

    protected void Show(string instrument, double value, string unit, bool again = false)
    {
        Shown = Math.Round(value, 2);
        string text = FormattableString.Invariant($"The {instrument} shows {Shown:0.00} {unit}.");
        if (again || text != _lastSaid)
        {
            say(_lastSaid = text);
        }
    }
}
