namespace FireRisk.Meter.Samples
{
    /// <summary>
    /// Which changes of voltage cannot wait for the next sample. The bands are the host's defaults at 230 V. Under 170 V
    /// they are scaled to 120 V, so a meter needs no setting; a fall from one range to the other is a jump anyway.
    /// </summary>
    internal static class VoltageEvents
    {
        private const int NominalMilliVolts = 230_000;
        private const int LowMilliVolts = 207_000;
        private const int HighMilliVolts = 253_000;
        private const int DangerMilliVolts = 265_000;

        /// <summary>Whether a phase has changed that much since the host was last told of it.</summary>
        public static bool IsEvent(int toldMilliVolts, int milliVolts)
        {
            int change = Distance(toldMilliVolts, milliVolts);
            if (change > toldMilliVolts / 16 && change > 5000)
            {
                return true;
            }

            int told = At230(toldMilliVolts);
            int now = At230(milliVolts);
            if ((told > DangerMilliVolts) != (now > DangerMilliVolts))
            {
                return true;
            }

            // Solar panels can hold a supply at the edge of its tolerance for hours, which is not worth a sample a second.
            bool outside = !IsInTolerance(told) || !IsInTolerance(now);
            return outside && change > 2000;
        }

        /// <summary>From 1 upwards. A lost neutral outranks any dip or power cut.</summary>
        public static int Urgency(int milliVolts)
        {
            int volts = At230(milliVolts) / 1000;
            if (volts > NominalMilliVolts / 1000)
            {
                return 10 * (volts - (NominalMilliVolts / 1000));
            }

            return 1 + (NominalMilliVolts / 1000) - volts;
        }

        private static bool IsInTolerance(int milliVolts) => milliVolts >= LowMilliVolts && milliVolts <= HighMilliVolts;

        private static int At230(int milliVolts) => milliVolts < 170_000 ? milliVolts * 23 / 12 : milliVolts;

        private static int Distance(int a, int b) => a > b ? a - b : b - a;
    }
}
