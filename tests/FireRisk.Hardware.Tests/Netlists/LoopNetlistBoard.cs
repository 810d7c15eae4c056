using FireRisk.Hardware.Tests.Metering;
using FireRisk.Meter.Board;
using FireRisk.Meter.Metering;

namespace FireRisk.Hardware.Tests.Netlists;

/// <summary>Feeds what test-load-pulse.cir finds on the chip's pins through its registers and the real driver.</summary>
internal sealed class LoopNetlistBoard : IBoard
{
    // The netlist's cycles are those from this long after a switch.
    private const int SettledMs = 30;

    private readonly FakeAde9153A _chip = new();
    private readonly Ade9153A _driver;
    private readonly Dictionary<string, double> _pins;
    private bool _loadOn;
    private long _switchedMs;

    public LoopNetlistBoard(Dictionary<string, double> pins)
    {
        _pins = pins;
        _driver = new Ade9153A(_chip);
        _driver.TryRead(new MainsCycle());
        _chip.Pass(2000);
    }

    public long UptimeMs => _chip.UptimeMs;

    public long UnixTimeMs => 0;

    public void Sleep(int milliseconds) => _chip.Pass(milliseconds);

    public bool IsHigh(Input input) => input != Input.ArmPressed;

    public void SelectRange(int range) => Assert.Equal(0, range);

    public void Drive(Output output, bool high)
    {
        if (output == Output.TestLoad && high != _loadOn)
        {
            (_loadOn, _switchedMs) = (high, UptimeMs);
        }
    }

    public int ReadAdc(AnalogInput input)
    {
        _chip.Pass(0.2);
        return (int)((input == AnalogInput.Temperature ? 0.7 : FrontEnd.PedestalVolts) / 3.3 * 4095);
    }

    public bool ReadCycle(MainsCycle cycle)
    {
        bool seenOn = UptimeMs - _switchedMs >= SettledMs ? _loadOn : !_loadOn;
        _chip.Inputs = seenOn
            ? (_pins["on_voltage"], _pins["on_clamp"], _pins["on_load"])
            : (_pins["off_voltage"], _pins["off_clamp"], _pins["after_load"]);
        return _driver.TryRead(cycle);
    }
}
