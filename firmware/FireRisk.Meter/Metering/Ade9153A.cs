using FireRisk.Meter.Board;

namespace FireRisk.Meter.Metering
{
    /// <summary>
    /// The metering chip. It computes power on channel A alone, so the clamp is there and the test load is on channel B.
    /// Its gains stay at unity: the meter's own calibration corrects the values.
    /// </summary>
    public sealed class Ade9153A
    {
        private const int ProductId = 0x9153A;
        private const int CycleReady = 1 << 11; // RMS_OC_RDY; writing a one clears it
        private const int ErrorsThatNeedReset = 0x0F; // ERROR0 to ERROR3

        // Full scale is a sine of 0.5 V peak on the voltage input, and of 1 V peak over the gain on a current input.
        private const double RmsPerPeak = 0.70710678118654752;
        private const double VoltsPerCode = 0.5 * RmsPerPeak / 26_362_852 * FrontEnd.MainsDividerRatio;
        private const double ClampAmpsPerCode = RmsPerPeak / 16 / 52_725_703 / FrontEnd.ClampVoltsPerAmp;
        private const double TestLoadAmpsPerCode = RmsPerPeak / 52_725_703 / FrontEnd.TestLoadVoltsPerAmp;
        private const double WattsPerCode = VoltsPerCode * ClampAmpsPerCode * (1 << 27);

        private const double NoMainsVolts = 50;
        private const int CycleTimeoutMs = 20;
        private const int SettleMs = 1_500;
        private const int ResetEveryMs = 10_000;
        private const int DegradedMs = 60_000;

        private readonly int[] _settings =
        {
            (int)Register.Run, 1,
            (int)Register.ClampAmplifier, 0x0012, // gain 16, signal on IAP
            (int)Register.TestLoadAmplifier, 0, // gain 1
            (int)Register.DataPath, 0,
            (int)Register.Filters, 0x0C00, // high-pass corner at 0.625 Hz
            (int)Register.ComputationMode, 0x0005, // the one value that the maker allows
            (int)Register.DividerBottom, 1_000,
            (int)Register.ClampGain, 0,
            (int)Register.TestLoadGain, 0,
            (int)Register.VoltageGain, 0,
            (int)Register.PowerGain, 0,
        };

        private readonly IMeteringBus _bus;
        private readonly RegisterLink _link;
        private int _nextToCheck;
        private long _resetAtMs;
        private long _settledAtMs;
        private long _degradedUntilMs;

        public Ade9153A(IMeteringBus bus)
        {
            _bus = bus;
            _link = new RegisterLink(bus);
        }

        /// <summary>As of the last read. The first read starts the chip.</summary>
        public ChipHealth Health { get; private set; }

        /// <summary>The test load is on, so time costs energy: power is not read, and the set-up is checked later.</summary>
        internal bool IsInAHurry { get; set; }

        /// <summary>Waits for the next one-cycle result. False while there is none that can be trusted.</summary>
        public bool TryRead(MainsCycle cycle)
        {
            if (Health is ChipHealth.Failed or ChipHealth.Settling && !HasSettled())
            {
                return false;
            }

            int errorsBefore = _link.Errors;
            bool good = TryReadValues(cycle) && (IsInAHurry || (TryReadPower(cycle) && IsStillSetUp()));
            long now = _bus.UptimeMs;
            if (!good || _link.Errors != errorsBefore)
            {
                _degradedUntilMs = now + DegradedMs;
            }

            cycle.IsDegraded = now < _degradedUntilMs;
            Health = cycle.IsDegraded ? ChipHealth.Degraded : ChipHealth.Working;
            if (!good)
            {
                Health = ChipHealth.Failed;
            }

            return good;
        }

        private bool HasSettled()
        {
            if (Health == ChipHealth.Failed && _bus.UptimeMs >= _resetAtMs)
            {
                _resetAtMs = _bus.UptimeMs + ResetEveryMs;
                Health = TryStart() ? ChipHealth.Settling : ChipHealth.Failed;
                _settledAtMs = _bus.UptimeMs + SettleMs;
            }

            return Health != ChipHealth.Failed && _bus.UptimeMs >= _settledAtMs;
        }

        private bool TryStart()
        {
            _bus.Reset();
            for (int i = 0; i < _settings.Length; i += 2)
            {
                if (!_link.TrySet((Register)_settings[i], _settings[i + 1]))
                {
                    return false;
                }
            }

            return _link.Holds(Register.Product, ProductId);
        }

        private bool TryReadValues(MainsCycle cycle)
        {
            _link.Write(Register.Status, CycleReady);
            long deadline = _bus.UptimeMs + CycleTimeoutMs;
            int status = 0;
            while ((status & CycleReady) == 0)
            {
                // The time is taken before the read, so that a thread switch in between cannot look like a silent chip.
                bool late = _bus.UptimeMs >= deadline;
                if (!_link.TryRead(Register.Status, out status))
                {
                    return false;
                }

                if (late && (status & CycleReady) == 0)
                {
                    return TryReadDeadMains(cycle);
                }
            }

            if (!_link.TryRead(Register.CycleVolts, out int volts)
                || !_link.TryRead(Register.CycleTestLoadAmps, out int testLoadAmps)
                || !_link.TryRead(Register.CycleClampAmps, out int amps))
            {
                return false;
            }

            cycle.Volts = volts * VoltsPerCode;
            cycle.TestLoadAmps = testLoadAmps * TestLoadAmpsPerCode;
            cycle.Amps = amps * ClampAmpsPerCode;
            return true;
        }

        private bool TryReadPower(MainsCycle cycle)
        {
            bool read = _link.TryRead(Register.Watts, out int watts);

            // The chip's filter still holds power for a second after the mains has gone.
            cycle.Watts = cycle.Volts == 0 ? 0 : watts * WattsPerCode;
            return read;
        }

        // No result came. That is no fault if the chip still runs and sees no mains.
        private bool TryReadDeadMains(MainsCycle cycle)
        {
            cycle.Volts = cycle.TestLoadAmps = cycle.Amps = cycle.Watts = 0;
            return _link.Holds(Register.Run, 1)
                && _link.TryRead(Register.FilteredVolts, out int volts)
                && volts * VoltsPerCode < NoMainsVolts;
        }

        // A surge can change a register without any flag, so each read checks one setting, and each round the chip's errors.
        private bool IsStillSetUp()
        {
            int i = _nextToCheck;
            _nextToCheck = i < _settings.Length ? i + 2 : 0;
            return i < _settings.Length
                ? _link.Holds((Register)_settings[i], _settings[i + 1])
                : _link.TryRead(Register.ChipStatus, out int errors) && (errors & ErrorsThatNeedReset) == 0;
        }
    }
}
