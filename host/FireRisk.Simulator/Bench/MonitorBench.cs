using FireRisk.Meter.Monitoring;
using FireRisk.Meter.Service;
using FireRisk.Protocol;
using FireRisk.Protocol.Json;
using FireRisk.Simulator.Boards;
using FireRisk.Simulator.Physics;

namespace FireRisk.Simulator.Bench;

/// <summary>
/// The household at a simulated monitor: a kettle that goes on and off, and some leakage. During a calibration it gives
/// the steady voltage or current that the laptop names instead. All phases are alike.
/// </summary>
internal sealed class MonitorBench(ISerialLine line, SimulatedClock clock, Action<string> say)
    : TappedLine(line, () => clock.Microseconds / 1000, say), IMains
{
    public const double SupplyOhm = 0.45;
    public const double LeakageAmps = 0.012;

    private const double SourceVolts = 233;
    private const double StandingAmps = 3;
    private const double KettleAmps = 9;
    private const double KettleSeconds = 10;

    private MainsState? _reference;

    public MainsState At(double time, double testLoadSiemens)
    {
        double amps = (long)Math.Floor(time / KettleSeconds) % 2 == 0 ? StandingAmps : StandingAmps + KettleAmps;
        return _reference ?? Resistive(SourceVolts - (SupplyOhm * amps), amps);
    }

    public double CelsiusAt(double time) => 31;

    /// <summary>Each clamp is taken to be where the settings say. A circuit carries a third of the load.</summary>
    public MainsState Through(ClampSetting clamp, MainsState phase)
    {
        if (_reference is not null || clamp.IsMain)
        {
            return phase;
        }

        return Resistive(phase.Volts, clamp.IsResidual ? LeakageAmps : phase.Amps / 3);
    }

    protected override void Follow(JsonFields request)
    {
        if (MeterCommand.Read(request)?.Name != ServiceCommand.Hold)
        {
            return;
        }

        double volts = request.Count("benchMilliVolts") / 1e3;
        double amps = request.Count("benchMilliAmps") / 1e3;
        _reference = request.Count("seconds") == 0 ? null : Resistive(volts > 0 ? volts : SourceVolts, amps);
        ShowMains(volts, amps);
    }

    private static MainsState Resistive(double volts, double amps) => new(volts, amps, volts * amps);
}
