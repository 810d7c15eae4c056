namespace FireRisk.Meter.Board
{
    /// <summary>
    /// The ESP32's GPIO numbers in the analyser's revision A. Revision B, which hardware/ describes, has the service port on
    /// 13 and 14, and no pin for the amber lamp or the metering chip's reset.
    /// </summary>
    public static class Pins
    {
        public const int HighVoltageEnable = 25;
        public const int TestLoadEnable = 26;
        public const int WatchdogKick = 4;
        public const int ArmedLamp = 13;

        public const int ArmPressed = 32;
        public const int StopReleased = 33;
        public const int CircuitDead = 27;

        // ADC1 only: ADC2 is unusable with Wi-Fi.
        public const int LeakageCurrent = 36;
        public const int TestVoltage = 39;
        public const int LowTestVoltage = 34;
        public const int Temperature = 35;

        public const int SpiClock = 18;
        public const int SpiMiso = 19;
        public const int SpiMosi = 23;
        public const int MeteringSelect = 21;
        public const int LatchSelect = 22;

        // GPIO 14 toggles at boot, which does no harm to a chip that is about to be reset.
        public const int MeteringRun = 14;

        public const int ServiceTransmit = 17;
        public const int ServiceReceive = 16;

        /// <summary>ADC1's channels 0 to 7 are GPIO 36 to 39, then 32 to 35.</summary>
        public static int AdcChannelOf(int gpio) => gpio >= 36 ? gpio - 36 : gpio - 28;
    }
}
