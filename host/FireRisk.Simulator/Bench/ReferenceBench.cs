using FireRisk.Meter.Insulation;
using FireRisk.Meter.Service;
using FireRisk.Protocol;
using FireRisk.Protocol.Json;
using FireRisk.Simulator.Boards;
using FireRisk.Simulator.Physics;

namespace FireRisk.Simulator.Bench;

/// <summary>
/// The hands at a simulated meter. It listens in on the service port, connects the references that the laptop names, presses
/// ARM when the lamp blinks, and calls out what a perfect multimeter shows. The meter learns nothing from it.
/// </summary>
internal sealed class ReferenceBench(ISerialLine line, SimulatedBoard board, SteadyMains mains, Action<string> say)
    : TappedLine(line, () => board.UptimeMs, say)
{
    private const double SupplyVolts = 232;
    private const double SupplyOhm = 0.45;
    private const double HouseholdAmps = 3;

    private long _nextPressMs;
    private bool _voltmeterIsWatched;

    /// <summary>What an insulation test finds on the terminals.</summary>
    public InsulationModel Wiring { get; set; } = InsulationModel.Wiring(100e6);

    public bool PressesArm { get; set; } = true;

    /// <summary>The resistor that is really connected when one is asked for, to try out mistakes.</summary>
    public Func<double, double> Picks { get; set; } = ohm => ohm;

    public void RestoreSupply() => Supply(SupplyVolts, HouseholdAmps, 0);

    public void Attend(InsulationTest test)
    {
        if (test.Phase == TestPhase.WaitingForArm && PressesArm && board.UptimeMs >= _nextPressMs)
        {
            board.PressArm();
            _nextPressMs = board.UptimeMs + 2000;
        }
        else if (test.Phase == TestPhase.Measuring && _voltmeterIsWatched && test.ElapsedMs > 5000)
        {
            _voltmeterIsWatched = false;
            Show("voltmeter", board.TerminalVolts, "V", again: true);
        }
    }

    protected override void Follow(JsonFields request)
    {
        string? command = MeterCommand.Read(request)?.Name;
        if (command == ServiceCommand.Hold && request.Count("seconds") == 0)
        {
            RestoreSupply();
        }
        else if (command == ServiceCommand.Hold)
        {
            Connect(request);
        }
        else if (command == ServiceCommand.Insulation)
        {
            board.Terminals = Wiring;
        }

        _voltmeterIsWatched = command == ServiceCommand.Point || (_voltmeterIsWatched && command == ServiceCommand.Progress);
    }

    private void Connect(JsonFields request)
    {
        double ohm = request.Count("benchOhm");
        double volts = request.Count("benchMilliVolts") / 1e3;
        double amps = request.Count("benchMilliAmps") / 1e3;
        board.Terminals = ohm > 0 ? InsulationModel.Resistor(Picks(ohm)) : InsulationModel.Open;
        Supply(volts > 0 ? volts : SupplyVolts, amps, Picks(request.Count("benchMicroOhm") / 1e6));
        ShowMains(volts, amps);
    }

    private void Supply(double volts, double amps, double addedOhm)
    {
        mains.LoopOhm = SupplyOhm + addedOhm;
        mains.LoadSiemens = amps / volts;
        mains.SourceVolts = volts + (amps * mains.LoopOhm);
    }
}
