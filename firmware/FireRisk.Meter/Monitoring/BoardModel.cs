using FireRisk.Meter.Atm90;

namespace FireRisk.Meter.Monitoring
{
    /// <summary>A ready-made board: its GPIO numbers and its input circuits, from its maker's schematic.</summary>
    internal sealed class BoardModel
    {
        public const string AnalyserName = "analyser";
        public const string IpemName = "ipem";
        public const string CircuitSetupName = "circuitsetup";

        public const int SpiClock = 18;
        public const int SpiMiso = 19;
        public const int SpiMosi = 23;

        private BoardModel()
        {
        }

        public string Name { get; private set; }

        /// <summary>One for each chip.</summary>
        public int[] SelectPins { get; private set; }

        public int ServiceReceive { get; private set; }

        public int ServiceTransmit { get; private set; }

        /// <summary>1-Wire is made by a serial port whose two pins are joined.</summary>
        public int ProbeReceive { get; private set; }

        public int ProbeTransmit { get; private set; }

        /// <summary>In the order of <see cref="Lamp"/>, each lit when low; none on a board with no lamp.</summary>
        public int[] LampPins { get; private set; }

        public int Voltages { get; private set; }

        public int Clamps { get; private set; }

        public int ClampsPerChip { get; private set; }

        public double BurdenOhm { get; private set; }

        /// <summary>The gain ahead of the ADC for a clamp that carries a load.</summary>
        public int Amplifier { get; private set; }

        /// <summary>Makes a count 0.01 V with the usual transformer.</summary>
        public int VoltageGain { get; private set; }

        /// <summary>DitroniX IPEM, schematics 1.2304.203 and 1.2306.204, on a 230 V bell transformer that gives 18 V.</summary>
        public static BoardModel Ipem() => new BoardModel
        {
            Name = IpemName,
            SelectPins = new[] { 5 },
            ServiceReceive = 16,
            ServiceTransmit = 17,
            ProbeReceive = 21,
            ProbeTransmit = 22,
            LampPins = new[] { 2, 4, 15 },
            Voltages = 3,
            Clamps = 4,
            ClampsPerChip = 4,
            BurdenOhm = 4.8,
            Amplifier = 2,
            VoltageGain = 38_800,
        };

        /// <summary>
        /// CircuitSetup's 6-channel main board, on a 230 V adapter that gives 11 V. GPIO 16 and 17 are left to the PSRAM of
        /// a WROVER module.
        /// </summary>
        public static BoardModel CircuitSetup() => new BoardModel
        {
            Name = CircuitSetupName,
            SelectPins = new[] { 5, 4 },
            ServiceReceive = 25,
            ServiceTransmit = 26,
            ProbeReceive = 27,
            ProbeTransmit = 13,
            LampPins = new int[0],
            Voltages = 1,
            Clamps = 6,
            ClampsPerChip = 3,
            BurdenOhm = 22,
            Amplifier = 1,
            VoltageGain = 14_000,
        };

        /// <summary>Null for any other name.</summary>
        public static BoardModel Named(string name)
        {
            if (name == IpemName)
            {
                return Ipem();
            }

            return name == CircuitSetupName ? CircuitSetup() : null;
        }

        /// <summary>
        /// Which board the firmware has woken up on, or null for the analyser. All three have SPI on the same pins, and the
        /// analyser leaves the first select pin free.
        /// </summary>
        /// <param name="configuredAs">The board in the settings, if any: a chip that has died does not change the board.</param>
        public static BoardModel Recognise(IAtm90Bus bus, string configuredAs)
        {
            BoardModel configured = Named(configuredAs);
            BoardModel twoChips = CircuitSetup();
            if (!Atm90Chip.Answers(bus, twoChips.SelectPins[0]))
            {
                return configured;
            }

            if (Atm90Chip.Answers(bus, twoChips.SelectPins[1]))
            {
                return twoChips;
            }

            return configured ?? Ipem();
        }
    }
}
