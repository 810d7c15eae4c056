using FireRisk.Meter.Board;
using FireRisk.Simulator.Physics;

namespace FireRisk.Simulator.Boards;

/// <summary>The board of hardware/, with its own interlocks. It gives the firmware counts and cycles, never a reading.</summary>
internal sealed class SimulatedBoard : IBoard, ILoadDisconnect
{
    // About what a conversion costs when it is called from interpreted code.
    private const int AdcMicroseconds = 370;
    private const long Never = long.MinValue / 2;

    private readonly BoardErrors _errors;
    private readonly Noise _adcNoise;
    private readonly InsulationFrontEnd _insulation;
    private readonly bool[] _outputs = new bool[Enum.GetValues<Output>().Length];
    private long _resetMs;
    private long _pressedMs = Never;
    private long _latchedMs = Never;
    private long _kickedMs = Never;
    private int _range;

    public SimulatedBoard(SimulatedClock clock, IMains mains, BoardErrors errors, int seed)
    {
        Clock = clock;
        Mains = mains;
        _errors = errors;
        _adcNoise = new Noise((ulong)seed).Fork(1);
        _insulation = new InsulationFrontEnd(errors);
        Metering = new MeteringFrontEnd(clock, mains, errors, new Noise((ulong)seed).Fork(2));
        _resetMs = NowMs;
    }

    public SimulatedClock Clock { get; }

    public IMains Mains { get; }

    public MeteringFrontEnd Metering { get; }

    /// <summary>The portable insulation tester is in its socket. Without it the inputs rest on their pedestal.</summary>
    public bool HasTester { get; set; } = true;

    public bool LoadIsConnected { get; private set; }

    public Defects Defects { get; set; }

    /// <summary>False until the meter has reached a time server.</summary>
    public bool HasClock { get; set; } = true;

    public bool StopIsPressed { get; set; }

    /// <summary>Mains is on the insulation terminals.</summary>
    public bool CircuitIsLive { get; set; }

    /// <summary>What is clipped to the insulation terminals. A new one starts discharged.</summary>
    public InsulationModel Terminals
    {
        get => _insulation.Terminals.Model;
        set => _insulation.Terminals = new ChargedInsulation(value);
    }

    /// <summary>What a perfect multimeter shows on the insulation terminals.</summary>
    public double TerminalVolts
    {
        get
        {
            ApplySwitches();
            _insulation.AdvanceTo(Clock.Microseconds * 1e-6);
            return _insulation.Terminals.Volts;
        }
    }

    public long UptimeMs => NowMs - _resetMs;

    public long UnixTimeMs => HasClock ? Clock.Now.ToUnixTimeMilliseconds() : 0;

    private long NowMs => Clock.Microseconds / 1000;

    private bool ArmIsPressed => NowMs - _pressedMs is >= 0 and < 400;

    private bool IsKicked => NowMs - _kickedMs <= FrontEnd.WatchdogMs;

    /// <summary>A person reaches for ARM, and holds it for 0.4 s.</summary>
    public void PressArm() => _pressedMs = NowMs + 300;

    public bool IsHigh(Output output) => _outputs[(int)output];

    /// <summary>The processor restarts: its pins float low, and charge in the circuit stays.</summary>
    public void Reset()
    {
        foreach (Output output in Enum.GetValues<Output>())
        {
            Drive(output, false);
        }

        ConnectLoad(false);
        SelectRange(0);
        _resetMs = NowMs;
    }

    public void Sleep(int milliseconds) => Clock.Advance(milliseconds * 1000L);

    public bool IsHigh(Input input)
    {
        ApplySwitches();
        return input switch
        {
            Input.ArmPressed => ArmIsPressed,
            Input.StopReleased => !StopIsPressed,
            _ => HasTester && !CircuitIsLive,
        };
    }

    public void Drive(Output output, bool high)
    {
        if (_outputs[(int)output] == high)
        {
            return;
        }

        ApplySwitches();
        _outputs[(int)output] = high;
        _kickedMs = output == Output.Watchdog && high ? NowMs : _kickedMs;
        if (output == Output.TestLoad)
        {
            Metering.SwitchTestLoad(high && IsKicked, Defects);
        }

        ApplySwitches();
    }

    public void ConnectLoad(bool connected)
    {
        if (connected != LoadIsConnected)
        {
            LoadIsConnected = connected;
            Metering.SwitchRelay(connected && IsKicked, Defects);
        }
    }

    public void SelectRange(int range)
    {
        _range = range;
        ApplySwitches();
    }

    public int ReadAdc(AnalogInput input)
    {
        Clock.Advance(AdcMicroseconds);
        double volts = Has(Defects.AdcDead) ? 0
            : input == AnalogInput.Temperature ? ProbeVolts()
            : _insulation.PinVolts(input, Clock.Microseconds * 1e-6);
        if (input == AnalogInput.LeakageCurrent && Has(Defects.ShuntLeaks))
        {
            volts -= (volts - FrontEnd.PedestalVolts) / 4;
        }

        return _errors.Convert(volts, _adcNoise.Normal(Clock.Microseconds));
    }

    public bool ReadCycle(MainsCycle cycle)
    {
        Clock.Advance(Metering.NextCrossingUs - Clock.Microseconds);
        Metering.Read(cycle, Defects);
        return !Has(Defects.ChipSilent);
    }

    private bool Has(Defects defect) => (Defects & defect) != 0;

    private double ProbeVolts() =>
        Has(Defects.ProbeUnplugged) ? 0
            : FrontEnd.ProbeVoltsAtZeroCelsius + (FrontEnd.ProbeVoltsPerKelvin * Mains.CelsiusAt(Clock.Time));

    // The source has power only through the ARM latch, which STOP, mains, the watchdog and its own timer each clear.
    private void ApplySwitches()
    {
        _latchedMs = StopIsPressed || CircuitIsLive || !HasTester || !IsKicked ? Never : ArmIsPressed ? NowMs : _latchedMs;
        bool powered = IsHigh(Output.HighVoltage) && NowMs - _latchedMs < FrontEnd.ArmLatchMs;
        double volts = !powered || Has(Defects.SourceDead) ? 0 : IsHigh(Output.Select500V) ? 500 : 250;
        _insulation.Switch(
            Clock.Microseconds * 1e-6,
            new(volts * FrontEnd.SourceOpenCircuitRatio, IsHigh(Output.Reference),
                !powered && !Has(Defects.DischargeRelayOpen), _range));
    }
}
