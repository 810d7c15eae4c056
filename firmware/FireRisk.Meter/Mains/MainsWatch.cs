using FireRisk.Meter.Board;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Samples;
using FireRisk.Protocol;

namespace FireRisk.Meter.Mains
{
    /// <summary>
    /// The sampling loop: it averages the metering chip's results by the second, for live values, load and steps.
    /// </summary>
    internal sealed class MainsWatch
    {
        private const int StepMs = 100;
        private const int MostResultsPerStep = 10;

        // After a longer pause, such as an insulation test, the time in between counts as not watched.
        private const int LongestPauseMs = 2_500;

        private readonly IBoard _board;
        private readonly Instrument _instrument;
        private readonly PassiveLoop _passive;
        private readonly LoadWatch _load = new LoadWatch();
        private readonly CycleAverage _second = new CycleAverage();
        private long _startedMs;

        public MainsWatch(IBoard board, Instrument instrument)
        {
            _board = board;
            _instrument = instrument;
            _passive = new PassiveLoop(instrument);
        }

        /// <summary>How many of the last seconds had no mains.</summary>
        public int DeadSeconds { get; private set; }

        /// <summary>Samples for about 100 ms. False if the chip failed.</summary>
        public bool Step()
        {
            long now = _board.UptimeMs;
            if (now - _startedMs > LongestPauseMs)
            {
                _passive.Interrupt();
                Restart(now);
            }

            long endMs = now + StepMs;
            for (int i = 0; i < MostResultsPerStep && now < endMs; i++)
            {
                if (!_second.Read(_board, 1))
                {
                    return false;
                }

                now = _board.UptimeMs;
                if (now / 1000 != _startedMs / 1000)
                {
                    EndSecond(now);
                    Restart(now);
                }
            }

            return true;
        }

        private void Restart(long nowMs)
        {
            _second.Clear();
            _startedMs = nowMs;
        }

        private void EndSecond(long nowMs)
        {
            LiveValues live = _instrument.Live;
            live.ChipIsDegraded = _second.IsDegraded;
            live.RawVolts = _second.Volts;
            live.RawAmps = _second.Amps;
            live.Volts = _instrument.Calibration.Apply(Channel.MainsVoltage, live.RawVolts);
            live.Amps = _instrument.Calibration.Apply(Channel.Current, live.RawAmps);
            double rawVoltAmps = live.RawVolts * live.RawAmps;
            live.Watts = rawVoltAmps > 0 ? _second.Watts * live.Volts * live.Amps / rawVoltAmps : 0;

            DeadSeconds = live.RawVolts < TestLoad.LeastMainsVolts ? DeadSeconds + 1 : 0;
            _instrument.OverVoltage.Add(nowMs, live.Volts);
            if (_instrument.IsOnHold)
            {
                _passive.Forget();
            }
            else if (_instrument.SelfTest.TrustsMains)
            {
                _passive.Add(nowMs, _second);
                _instrument.Samples.Add(Moment.Of(live), nowMs, _board.UnixTimeMs);
                Reading load = _load.Add(nowMs, (int)(nowMs - _startedMs), live.Amps, _instrument.RatedAmps);
                if (load != null)
                {
                    _instrument.Publish(load);
                }
            }
            else if (_instrument.OverVoltage.IsSeen)
            {
                // No self-test can run at this voltage, and the host must hear of it all the same.
                _instrument.Samples.Add(Moment.Of(live), nowMs, _board.UnixTimeMs);
            }

            _passive.ReportIfDue(nowMs);
        }
    }
}
