namespace FireRisk.Meter.Atm90
{
    internal sealed class Atm90Options
    {
        /// <summary>0x8000 is a gain of one.</summary>
        public int VoltageGain { get; set; }

        public bool Is60Hertz { get; set; }

        /// <summary>Every current is paired with the first voltage. An ATM90E36A cannot, so link its inputs by wire.</summary>
        public bool HasOneVoltage { get; set; }

        /// <summary>1, 2 or 4 for each current input. The fourth is the ATM90E36A's alone.</summary>
        public int[] Amplifiers { get; } = { 1, 1, 1, 1 };
    }
}
