namespace FireRisk.Meter.Board
{
    /// <summary>
    /// Nominal values of the circuits in hardware/. Tests hold the netlists to them; calibration corrects a real board.
    /// </summary>
    public static class FrontEnd
    {
        // The ESP32's ADC at 12 dB. Signals ride on a pedestal that lifts them out of its dead zone.
        public const int AdcMaxCounts = 4095;
        public const double AdcFullScaleVolts = 3.3;
        public const double AdcUsableMinVolts = 0.15;
        public const double AdcUsableMaxVolts = 2.45;
        public const double PedestalVolts = 0.3;

        // The source idles 8 % high, so that it still gives its rated voltage at 1 mA (IEC 61557-2).
        public const double SourceOpenCircuitRatio = 1.08;
        public const double SourceSeriesOhm = 15_000;
        public const double SourceLimitAmps = 0.0015;
        public const double ReferenceOhm = 10_000_000;

        // Test voltage: ADC volts = pedestal + terminal volts / ratio.
        public const double DividerTopOhm = 10_000_000;
        public const double DividerBottomOhm = 38_300;
        public const double DividerFarad = 1e-6;
        public const double VoltageRatio = (DividerTopOhm + DividerBottomOhm) / DividerBottomOhm;
        public const double LowVoltageGain = 5;
        public const double LowVoltageRatio = VoltageRatio / LowVoltageGain;

        // Leakage current: ADC volts = pedestal + amps × ShuntOhm(range) × gain.
        public const int RangeCount = 5;
        public const double RangeSwitchOhm = 2.5;
        public const double CurrentGain = 10;
        public const double ShuntFarad = 470e-9;
        public const double FilterOhm = 39_000;
        public const double FilterFarad = 1e-6;
        public const int RangeSettleMs = 800;

        // A normally closed relay discharges the circuit whenever the source has no power.
        public const double DischargeOhm = 100_000;
        public const double MaxCircuitFarad = 2e-6;
        public const double SafeVolts = 25;
        public const int RelaySettleMs = 20;

        // Interlocks that act without the firmware.
        public const double LiveDetectPeakVolts = 35;
        public const int LiveDetectHoldMs = 100;
        public const int ArmLatchMs = 900_000;
        public const int WatchdogMs = 2_000;

        // The test load, switched at zero crossings.
        public const double TestLoadOhm = 47;
        public const int TestLoadPulseMs = 50;
        public const int TestLoadPulseLimitMs = 150;
        public const int TestLoadSettleMs = 30;
        public const int TestLoadMinRestMs = 1_000;
        public const int TestLoadMaxBurstPulses = 32;
        public const double TestLoadMaxDuty = 0.005;
        public const double MaxMainsVolts = 253;

        // What the metering chip sees: its voltage input, the clamp on channel A and the test load on channel B.
        public const double MainsDividerRatio = 1_001;
        public const double ClampVoltsPerAmp = 0.75 / 2_000;
        public const double TestLoadVoltsPerAmp = 49.9 / 1_000;

        // The MCP9700A probe. It has no pedestal; unplugged, it reads 0 V.
        public const double ProbeVoltsAtZeroCelsius = 0.5;
        public const double ProbeVoltsPerKelvin = 0.01;

        /// <summary>A range's shunt with its switch. Range 0 takes the largest current and is selected at reset.</summary>
        public static double ShuntOhm(int range) => RangeSwitchOhm + range switch
        {
            0 => 100,
            1 => 470,
            2 => 2_200,
            3 => 10_000,
            4 => 47_000,
            _ => throw new System.ArgumentOutOfRangeException(nameof(range)),
        };

        /// <summary>How far the current channel's two poles delay a slowly changing current.</summary>
        public static double CurrentDelaySeconds(int range) =>
            (ShuntOhm(range) * (ShuntFarad + FilterFarad)) + (FilterOhm * FilterFarad);
    }
}
