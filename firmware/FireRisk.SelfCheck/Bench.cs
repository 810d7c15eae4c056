using FireRisk.Meter.Board;

namespace FireRisk.SelfCheck
{
    /// <summary>A board on a known loop and a known insulation, with a clock of its own.</summary>
    internal sealed class Bench : IBoard, ILoadDisconnect
    {
        public const double LoopOhm = 0.45;
        public const double InsulationOhm = 25_000_000;

        private readonly bool[] _outputs = new bool[(int)Output.Buzzer + 1];
        private bool _connected;
        private int _range;
        private int _noise = 1;

        public bool ArmPressed { get; set; }

        public bool RelayIsWelded { get; set; }

        public double Celsius { get; set; } = 21;

        public long UptimeMs { get; private set; }

        public long UnixTimeMs => 1_750_000_000_000 + UptimeMs;

        public void Sleep(int milliseconds) => UptimeMs += milliseconds;

        public bool IsHigh(Input input) => input != Input.ArmPressed || ArmPressed;

        public void Drive(Output output, bool high) => _outputs[(int)output] = high;

        public void ConnectLoad(bool connected) => _connected = connected;

        public void SelectRange(int range) => _range = range;

        public int ReadAdc(AnalogInput input)
        {
            UptimeMs++;
            double source = !IsOn(Output.HighVoltage) ? 0 : IsOn(Output.Select500V) ? 540 : 270;
            double shuntOhm = FrontEnd.ShuntOhm(_range);
            double amps = source / ((IsOn(Output.Reference) ? FrontEnd.ReferenceOhm : InsulationOhm) + shuntOhm);
            double volts = input switch
            {
                AnalogInput.LeakageCurrent => FrontEnd.PedestalVolts + (amps * shuntOhm * FrontEnd.CurrentGain),
                AnalogInput.TestVoltage => FrontEnd.PedestalVolts + (source / FrontEnd.VoltageRatio),
                AnalogInput.LowTestVoltage => FrontEnd.PedestalVolts + (source / FrontEnd.LowVoltageRatio),
                _ => FrontEnd.ProbeVoltsAtZeroCelsius + (Celsius * FrontEnd.ProbeVoltsPerKelvin),
            };
            int counts = (int)((volts / FrontEnd.AdcFullScaleVolts * FrontEnd.AdcMaxCounts) + (10 * Noise()) + 0.5);
            return counts < FrontEnd.AdcMaxCounts ? counts : FrontEnd.AdcMaxCounts;
        }

        public bool ReadCycle(MainsCycle cycle)
        {
            UptimeMs += 10;
            double load = IsOn(Output.TestLoad) && (_connected || RelayIsWelded) ? 1 / FrontEnd.TestLoadOhm : 0;
            cycle.Volts = (230 + (0.02 * Noise())) / (1 + (LoopOhm * load));
            cycle.TestLoadAmps = cycle.Volts * load;
            return true;
        }

        /// <summary>From −1 to 1. The two runtimes' Random classes give different numbers.</summary>
        public double Noise()
        {
            _noise = (int)(_noise * 48_271L % int.MaxValue);
            return (2.0 * _noise / int.MaxValue) - 1;
        }

        private bool IsOn(Output output) => _outputs[(int)output];
    }
}
