using FireRisk.Meter.Board;
using FireRisk.Meter.Numerics;

namespace FireRisk.Meter.Safety
{
    /// <summary>
    /// The lamp and buzzer that need no network. They warn of hot terminals, and when the loop has risen by enough to make 20 W
    /// at the rated current. The host sees far smaller rises; this is the last resort. It works on uncalibrated ohms, so a
    /// recalibration does not look like a rise.
    /// </summary>
    public sealed class LocalWarning
    {
        private const double LimitWatts = 20;
        private const double CopperPerKelvin = 0.00393;
        private const int ReadingsPerBaseline = 9;
        private const int ReadingsToWarn = 3;
        private const int RelearnHoldMs = 5_000;
        private const int BeepEveryMs = 4_000;
        private const int BeepMs = 500;

        private readonly double[] _recent = new double[ReadingsPerBaseline];
        private int _count;
        private int _raised;
        private bool _isHot;
        private bool _silenced;
        private long _stopReleasedAtMs;
        private bool _stopWasReleased = true;

        public bool IsOn { get; private set; }

        /// <summary>0 while it is being learned. Keep it across resets, or a fault would be learned as normal.</summary>
        public double BaselineOhm { get; set; }

        public double BaselineCelsius { get; set; }

        /// <summary>The terminals were hot at some time since the warning came on.</summary>
        internal bool HasOverheated { get; private set; }

        /// <summary>A rise has been seen, but not yet often enough.</summary>
        internal bool IsConfirming => _raised > 0 && _raised < ReadingsToWarn && !IsOn;

        internal static double LimitOhm(double ratedAmps) => LimitWatts / (ratedAmps * ratedAmps);

        /// <summary>Takes up a warning from before a reset. The rise stands until a reading shows otherwise.</summary>
        internal void Resume(bool overheated)
        {
            IsOn = true;
            HasOverheated = overheated;
            _raised = ReadingsToWarn;
        }

        internal void NoteHeat(bool isHot)
        {
            if (isHot && !_isHot)
            {
                IsOn = HasOverheated = true;
                _silenced = false;
            }

            _isHot = isHot;
        }

        /// <param name="celsius">The weather's, never a joint's own heat: that would excuse the rise that causes it.</param>
        internal void Add(double ohm, double uncertaintyOhm, double celsius, double ratedAmps)
        {
            double limitOhm = LimitOhm(ratedAmps);
            double warming = celsius > BaselineCelsius ? BaselineOhm * CopperPerKelvin * (celsius - BaselineCelsius) : 0;
            bool raised = BaselineOhm > 0 && ohm - BaselineOhm > limitOhm + warming + (3 * uncertaintyOhm);
            _raised = raised ? _raised + 1 : 0;
            if (_raised == ReadingsToWarn)
            {
                IsOn = true;
                _silenced = false;
            }

            _recent[_count++] = ohm;
            if (_count < ReadingsPerBaseline)
            {
                return;
            }

            // The baseline follows a repair or a stronger supply down, and never follows anything up.
            _count = 0;
            double median = Statistics.Median(_recent, ReadingsPerBaseline);
            double cooling = celsius < BaselineCelsius ? BaselineOhm * CopperPerKelvin * (BaselineCelsius - celsius) : 0;
            if (BaselineOhm == 0 || median < BaselineOhm - cooling - (limitOhm / 2))
            {
                BaselineOhm = median;
                BaselineCelsius = celsius;
            }
        }

        /// <summary>
        /// A joint can read normal again once cool, so only a person clears the warning. STOP silences it, and puts the
        /// lamp out if the rise has gone; held for five seconds, it accepts the present resistance as the new baseline.
        /// </summary>
        internal void Show(IBoard board, bool otherDanger)
        {
            long now = board.UptimeMs;
            if (board.IsHigh(Input.StopReleased))
            {
                // Acting on release means that a broken STOP wire, which reads as pressed for ever, clears nothing.
                if (IsOn && !_stopWasReleased)
                {
                    Acknowledge(now - _stopReleasedAtMs);
                }

                _stopReleasedAtMs = now;
                _stopWasReleased = true;
            }
            else
            {
                _stopWasReleased = false;
            }

            board.Drive(Output.WarningLamp, IsOn || otherDanger);
            board.Drive(Output.Buzzer, (otherDanger || (IsOn && !_silenced)) && now % BeepEveryMs < BeepMs);
        }

        private void Acknowledge(long heldMs)
        {
            _silenced = true;
            if (heldMs is >= RelearnHoldMs and < 3 * RelearnHoldMs)
            {
                BaselineOhm = 0;
                _count = 0;
                _raised = 0;
            }

            IsOn = _raised > 0 || _isHot;
            HasOverheated &= IsOn;
        }
    }
}
