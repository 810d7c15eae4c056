namespace FireRisk.Meter.Atm90
{
    /// <summary>What is written to a chip that has just been reset. This is all that differs between the two.</summary>
    internal static class Atm90Setup
    {
        public const int PlConstHighAtReset = 0x0861;
        public const int PlConstLowAtReset = 0xC468;
        public const int BlockAtReset = 0x6886;
        public const int BlockOpen = 0x5678;
        public const int BlockLocked = 0x8765;

        private const int UGainAtReset32 = 0x8000;
        private const int UGainAtReset36 = 0xCE40;
        private const int AllowAccess32 = 0x55AA;
        private const int FirstVoltageForAll = 0x0444;
        private const int Mode0AtReset = 0x0087;
        private const int Mode0For60Hertz = 0x1000;

        public static void Write32(Atm90Link link, Atm90Options options)
        {
            link.Expect(Atm90Register.UGainA, UGainAtReset32);
            if (link.HasFailed)
            {
                return;
            }

            link.Write(Atm90Register.ConfigAccess32, AllowAccess32);
            link.Write(Atm90Register.MeterEnable32, 1);
            if (options.HasOneVoltage)
            {
                link.Write(Atm90Register.ChannelMapU32, FirstVoltageForAll);
            }

            link.Write(Atm90Register.MMode0, Mode0(options));
            link.Write(Atm90Register.MMode1, Mode1(options, 3));
            WriteGains(link, options);
            link.Write(Atm90Register.ConfigAccess32, 0);
        }

        /// <summary>Four blocks are each opened, filled, and locked under a checksum that the chip goes on verifying.</summary>
        public static void Write36(Atm90Link link, Atm90Options options)
        {
            link.Expect(Atm90Register.UGainA, UGainAtReset36);
            if (link.HasFailed)
            {
                return;
            }

            link.Write(Atm90Register.ConfigStart36, BlockOpen);
            link.Write(Atm90Register.MMode0, Mode0(options));
            link.Write(Atm90Register.MMode1, Mode1(options, 4));
            Lock(link, Atm90Register.ConfigStart36, Atm90Register.Checksum0Of36);

            link.Write(Atm90Register.CalStart36, BlockOpen);
            Lock(link, Atm90Register.CalStart36, Atm90Register.Checksum1Of36);
            link.Write(Atm90Register.HarmStart36, BlockOpen);
            Lock(link, Atm90Register.HarmStart36, Atm90Register.Checksum2Of36);

            link.Write(Atm90Register.AdjStart36, BlockOpen);
            WriteGains(link, options);
            link.Write(Atm90Register.IGainN36, Atm90Chip.CurrentGain);
            Lock(link, Atm90Register.AdjStart36, Atm90Register.Checksum3Of36);
        }

        private static int Mode0(Atm90Options options) => options.Is60Hertz ? Mode0AtReset | Mode0For60Hertz : Mode0AtReset;

        // Two bits an input: 0, 1 and 2 for gains of 1, 2 and 4.
        private static int Mode1(Atm90Options options, int inputs)
        {
            int mode = 0;
            for (int input = 0; input < inputs; input++)
            {
                mode |= (options.Amplifiers[input] / 2) << (2 * input);
            }

            return mode;
        }

        private static void WriteGains(Atm90Link link, Atm90Options options)
        {
            for (int phase = 0; phase < 3; phase++)
            {
                link.Write(Atm90Register.UGainA + (4 * phase), options.VoltageGain);
                link.Write(Atm90Register.IGainA + (4 * phase), Atm90Chip.CurrentGain);
            }
        }

        // The checksum's high byte is the XOR of the block's bytes, and its low byte is their sum.
        private static void Lock(Atm90Link link, Atm90Register start, Atm90Register checksum)
        {
            int xor = 0, sum = 0;
            for (Atm90Register register = start + 1; register < checksum; register++)
            {
                int value = link.Read(register);
                xor ^= (value >> 8) ^ (value & 0xFF);
                sum += (value >> 8) + (value & 0xFF);
            }

            link.WriteUnchecked(checksum, (xor << 8) | (sum & 0xFF));
            link.Write(start, BlockLocked);
        }
    }
}
