using FireRisk.Meter;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Outbox;
using FireRisk.Meter.Storage;
using FireRisk.Simulator.Boards;
using FireRisk.Simulator.Storage;

namespace FireRisk.Simulator.Meters;

/// <summary>The real firmware on a simulated board, with flash in memory and a real MQTT client.</summary>
internal sealed class SimulatedMeter : NetworkedMeter
{
    /// <param name="settings">Until they name a broker, readings gather in the outbox.</param>
    public SimulatedMeter(SimulatedBoard board, MeterSettings settings, Calibration? calibration = null)
        : base(board.Clock)
    {
        Board = board;
        Firmware = new MainLoop(board, new MemoryFlash(), Network, new UnpluggedLine(), Random.Shared.Next());
        Firmware.Settings.Save(settings);
        if (calibration is not null)
        {
            Firmware.Calibrations.Save(calibration);
        }
    }

    public SimulatedBoard Board { get; }

    public MainLoop Firmware { get; }

    /// <inheritdoc cref="MqttNetwork.WithholdsSamples"/>
    public bool WithholdsSamples { get => Network.WithholdsSamples; init => Network.WithholdsSamples = value; }

    protected override SettingsStore Settings => Firmware.Settings;

    protected override ReadingOutbox Outbox => Firmware.Outbox;

    protected override string? LinkProblem => Firmware.LinkProblem;

    protected override void Step() => Firmware.Step();

    protected override void Communicate() => Firmware.Communicate();
}
