using FireRisk.Meter.Monitoring;
using FireRisk.Meter.Outbox;
using FireRisk.Meter.Storage;
using FireRisk.Simulator.Meters;
using FireRisk.Simulator.Storage;

namespace FireRisk.Simulator.Monitors;

/// <summary>The real firmware on a simulated ready-made board.</summary>
internal sealed class SimulatedMonitor : NetworkedMeter
{
    /// <param name="settings">Until they name a broker, readings gather in the outbox.</param>
    public SimulatedMonitor(SimulatedMonitorBoard board, MeterSettings settings)
        : base(board.Clock)
    {
        Board = board;
        Firmware = new MonitorLoop(board, new MemoryFlash(), Network, new UnpluggedLine(), Random.Shared.Next());
        Settings.Save(settings);
    }

    public SimulatedMonitorBoard Board { get; }

    public MonitorLoop Firmware { get; }

    protected override SettingsStore Settings => Firmware.Station.Settings;

    protected override ReadingOutbox Outbox => Firmware.Station.Outbox;

    protected override string? LinkProblem => Firmware.Station.Uplink.Problem;

    protected override void Step() => Firmware.Step();

    protected override void Communicate() => Firmware.Communicate();
}
