namespace FireRisk.Meter.Board
{
    /// <summary>
    /// The ESP32's GPIO numbers in revision B, as in hardware/pins.md. Every switch and button is active-high with a
    /// pull-down, so a floating pin or a broken wire means "off", "stop" or "live".
    /// </summary>
    internal static class AnalyserPins
    {
        public const int HighVoltageEnable = Pins.HighVoltageEnable;
        public const int TestLoadEnable = Pins.TestLoadEnable;
        public const int WatchdogKick = Pins.WatchdogKick;

        public const int ArmPressed = Pins.ArmPressed;
        public const int StopReleased = Pins.StopReleased;
        public const int CircuitDead = Pins.CircuitDead;

        public const int LeakageCurrent = Pins.LeakageCurrent;
        public const int TestVoltage = Pins.TestVoltage;
        public const int LowTestVoltage = Pins.LowTestVoltage;
        public const int Temperature = Pins.Temperature;

        public const int SpiClock = Pins.SpiClock;
        public const int SpiMiso = Pins.SpiMiso;
        public const int SpiMosi = Pins.SpiMosi;
        public const int MeteringSelect = Pins.MeteringSelect;
        public const int LatchSelect = Pins.LatchSelect;

        // GPIO 14 toggles at boot, and the laptop ignores what fails its checksum.
        public const int ServiceTransmit = 14;
        public const int ServiceReceive = 13;
    }
}
