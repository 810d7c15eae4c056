using FireRisk.Meter.Service;
using FireRisk.Simulator.Bench;
using FireRisk.Simulator.Monitors;

namespace FireRisk.Field.Tests;

/// <summary>An uncalibrated simulated meter, running on its own thread behind a real pseudo-terminal.</summary>
internal sealed class Workbench : IDisposable
{
    private static readonly DateTimeOffset Start = DateTimeOffset.UnixEpoch.AddYears(55);

    private readonly PseudoTerminal _terminal;
    private readonly BenchDevice _device;
    private CancellationTokenSource _stop = new();
    private Thread? _thread;

    public Workbench(int seed = 1, Action<BenchMeter>? prepare = null)
        : this(line => new BenchMeter(line, Start, seed, _ => { }), device => prepare?.Invoke((BenchMeter)device))
    {
    }

    public Workbench(BoardCircuit monitor)
        : this(line => new BenchMonitor(monitor, line, TimeProvider.System.GetUtcNow(), seed: 1, _ => { }), _ => { })
    {
    }

    private Workbench(Func<ISerialLine, BenchDevice> build, Action<BenchDevice> prepare)
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no pseudo-terminals.");
        _terminal = new PseudoTerminal();
        _device = build(_terminal);

        // Its clock stands still between requests, so a slow test machine is never taken for a pulled cable.
        (_device.Speed, _device.IdleSpeed) = (1e6, 0);
        while (_device.UptimeMs < 1000)
        {
            _device.Step();
        }

        prepare(_device);
        Resume();
    }

    public BenchMeter Meter => (BenchMeter)_device;

    public BenchMonitor Monitor => (BenchMonitor)_device;

    public string Port => _terminal.Path;

    /// <summary>Ends the meter's thread, so that the test can work the board itself.</summary>
    public void Pause()
    {
        _stop.Cancel();
        _thread?.Join();
    }

    public void Resume()
    {
        _stop.Dispose();
        _stop = new CancellationTokenSource();
        _thread = new Thread(() => _device.Run(_stop.Token)) { IsBackground = true };
        _thread.Start();
    }

    public void PullCable() => _terminal.Dispose();

    public void Dispose()
    {
        Pause();
        _stop.Dispose();
        _device.Dispose();
        _terminal.Dispose();
    }
}
