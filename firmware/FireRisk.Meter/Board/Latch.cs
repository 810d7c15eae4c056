namespace FireRisk.Meter.Board
{
    /// <summary>Masks of the outputs on the two 74HC595s, as in hardware/pins.md. None can switch a test on.</summary>
    public static class Latch
    {
        public const int Range = 0b111;
        public const int Select500V = 1 << 3;
        public const int Reference = 1 << 4;
        public const int SafeLamp = 1 << 5;
        public const int WarningLamp = 1 << 6;
        public const int Buzzer = 1 << 7;
        public const int ArmedLamp = 1 << 8;
        public const int ConnectLoad = 1 << 9;
    }
}
