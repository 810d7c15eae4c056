using FireRisk.Hardware.Tests.Metering;
using FireRisk.Meter.Board;
using FireRisk.Meter.Metering;
using FireRisk.Simulator.Boards;

namespace FireRisk.Hardware.Tests.Timing;

/// <summary>The analyser's board layer: the real driver, on a fake chip whose pins follow the simulated board.</summary>
internal sealed class SlowAnalyserBoard : IBoard, ILoadDisconnect, IMeteringBus
{
    // A frame is two writes of the select pin and a transfer, whose arrays are first wrapped in spans.
    private const int NativeCallsInAFrame = 3;
    private const int InstructionsInAFrame = 80;

    private readonly SimulatedBoard _board;
    private readonly SlowProcessor _processor;
    private readonly StallingNetwork _network;
    private readonly FakeAde9153A _chip = new() { FrameMs = 0 };
    private readonly MainsCycle _atThePins = new();
    private readonly Ade9153A _driver;
    private long _crossingUs;

    public SlowAnalyserBoard(SimulatedBoard board, SlowProcessor processor, StallingNetwork network)
    {
        (_board, _processor, _network) = (board, processor, network);
        _driver = new Ade9153A(this);
        while (!_driver.TryRead(new MainsCycle()))
        {
            Sleep(100);
        }
    }

    public long UptimeMs
    {
        get
        {
            _processor.Call(instructions: 15);
            return _board.UptimeMs;
        }
    }

    public long UnixTimeMs => _network.Clock.UnixTimeMs;

    // The interpreter wakes a sleeping thread up to a tick of 10 ms late.
    public void Sleep(int milliseconds) => After(0).Sleep(milliseconds + (int)(_board.Clock.Microseconds % 10));

    public bool IsHigh(Input input) => After(1).IsHigh(input);

    public void Drive(Output output, bool high)
    {
        bool hasAPin = output is Output.HighVoltage or Output.TestLoad or Output.Watchdog;
        (hasAPin ? After(1) : AfterALatchWrite()).Drive(output, high);
        _driver.IsInAHurry = _board.IsHigh(Output.TestLoad);
        if (output == Output.Watchdog && high)
        {
            _processor.Kick();
        }
    }

    public void ConnectLoad(bool connected) => AfterALatchWrite().ConnectLoad(connected);

    public void SelectRange(int range) => AfterALatchWrite().SelectRange(range);

    public int ReadAdc(AnalogInput input) => After(0).ReadAdc(input);

    public bool ReadCycle(MainsCycle cycle) => _driver.TryRead(cycle);

    public void Reset()
    {
        _chip.Reset();
        _board.Sleep(510);
    }

    public void Exchange(byte[] send, byte[] receive)
    {
        _processor.Call(NativeCallsInAFrame, InstructionsInAFrame);
        if (_board.Metering.LastCrossingUs != _crossingUs)
        {
            _crossingUs = _board.Metering.LastCrossingUs;
            _processor.Free(FinishCycle);
        }

        _chip.Exchange(send, receive);
    }

    private bool FinishCycle()
    {
        _board.Metering.Read(_atThePins, _board.Defects);
        _chip.Inputs = (_atThePins.Volts / 1001, _atThePins.Amps / 2000 * 0.75, _atThePins.TestLoadAmps / 1000 * 49.9);
        _chip.PowerFactor = _atThePins.Watts / Math.Max(1e-9, _atThePins.Volts * _atThePins.Amps);
        _chip.Pass(10);
        return true;
    }

    private SimulatedBoard After(int nativeCalls)
    {
        _processor.Call(nativeCalls);
        return _board;
    }

    private SimulatedBoard AfterALatchWrite()
    {
        _processor.Call(NativeCallsInAFrame, InstructionsInAFrame);
        return _board;
    }
}
