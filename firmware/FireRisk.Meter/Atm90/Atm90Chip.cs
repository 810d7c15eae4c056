namespace FireRisk.Meter.Atm90
{
    /// <summary>
    /// An ATM90E32AS or ATM90E36A; it finds out which. The chip averages 16 cycles, so values change three times a second.
    /// Nothing here waits. Values count only if <see cref="Confirm"/> is true after they were read.
    /// </summary>
    internal sealed class Atm90Chip
    {
        /// <summary>Low enough that the ADC's 720 mV cannot overflow the 16-bit register.</summary>
        public const int CurrentGain = 0x6000;

        /// <summary>
        /// RMS counts for a volt at the pins, at a gain of one. The data sheets leave it to calibration. CircuitSetup's
        /// gain for its 22 Ω burden gives this, and both makers' gains for their transformers agree within 5 %.
        /// </summary>
        public const double CountsPerVolt = 108_300;

        public const int UnitGain = 0x8000;
        public const int FullScaleCurrentCounts = 58_000;
        public const int NeutralInput = 3;

        private const int ResetWord = 0x789A;
        private const int StartUpMs = 100;
        private const int SettleMs = 1_000;
        private const int RetryMs = 1_000;
        private const int FailuresTolerated = 3;
        private const int ForgiveAfterMs = 60_000;

        private readonly Atm90Link _link;
        private Atm90Options _options;
        private Stage _stage;
        private long _nextMs;
        private int _failures;

        public Atm90Chip(IAtm90Bus bus, int selectPin) => _link = new Atm90Link(bus, selectPin);

        private enum Stage
        {
            Reset,
            SetUp,
            Settling,
            Ready,
        }

        public bool IsReady => _stage == Stage.Ready;

        /// <summary>It has failed again and again, without a minute's work in between.</summary>
        public bool IsFaulty => _failures >= FailuresTolerated;

        public bool IsAtm90E36 { get; private set; }

        /// <summary>Whether either chip answers on a select pin. It only reads.</summary>
        public static bool Answers(IAtm90Bus bus, int selectPin)
        {
            var link = new Atm90Link(bus, selectPin);
            return link.ReadUnchecked(Atm90Register.PlConstHigh) == Atm90Setup.PlConstHighAtReset
                && link.ReadUnchecked(Atm90Register.PlConstLow) == Atm90Setup.PlConstLowAtReset;
        }

        public void Restart(Atm90Options options)
        {
            _options = options;
            _stage = Stage.Reset;
            _nextMs = 0;
            _failures = 0;
        }

        /// <summary>Takes the next step towards <see cref="IsReady"/>, when its time has come.</summary>
        public void Tend(long nowMs)
        {
            if (nowMs < _nextMs)
            {
                return;
            }

            if (_stage == Stage.Reset)
            {
                Reset();
                Enter(Stage.SetUp, nowMs + StartUpMs);
            }
            else if (_stage == Stage.SetUp)
            {
                SetUp(nowMs);
            }
            else if (_stage == Stage.Settling)
            {
                Enter(Stage.Ready, nowMs + ForgiveAfterMs);
            }
            else
            {
                _failures = 0;
            }
        }

        public int ReadVoltage(int input) => _link.Read(Atm90Register.URmsA + input);

        public int ReadCurrent(int input) =>
            _link.Read(input == NeutralInput ? Atm90Register.IRmsN36 : Atm90Register.IRmsA + input);

        /// <summary>
        /// In thousandths, negative for export. Power is taken from it, because it is one word and the same in both
        /// chips, whose power registers differ in unit and can change between their two halves.
        /// </summary>
        public int ReadPowerFactor(int input) => (short)_link.Read(Atm90Register.PowerFactorA + input);

        /// <summary>A chip that a surge has reset still answers, with other gains. It is then set up again.</summary>
        public bool Confirm(long nowMs)
        {
            _link.Expect(Atm90Register.IGainA, CurrentGain);
            if (_link.HasFailed)
            {
                Fail(nowMs);
            }

            return IsReady;
        }

        private void Reset()
        {
            int start = _link.ReadUnchecked(Atm90Register.ConfigStart36);
            bool looksLike36 = start is Atm90Setup.BlockAtReset or Atm90Setup.BlockOpen or Atm90Setup.BlockLocked;

            // An ATM90E36A whose start register was corrupted looks like the other, so every other retry doubts that.
            IsAtm90E36 = looksLike36 || (_failures > 0 && _failures % 2 == 0);
            _link.LastData = IsAtm90E36 ? Atm90Register.LastSpiData36 : Atm90Register.LastSpiData32;
            _link.WriteUnchecked(IsAtm90E36 ? Atm90Register.SoftReset36 : Atm90Register.SoftReset32, ResetWord);
            _link.HasFailed = false;
        }

        private void SetUp(long nowMs)
        {
            if (IsAtm90E36)
            {
                Atm90Setup.Write36(_link, _options);
            }
            else
            {
                Atm90Setup.Write32(_link, _options);
            }

            if (_link.HasFailed)
            {
                Fail(nowMs);
            }
            else
            {
                Enter(Stage.Settling, nowMs + SettleMs);
            }
        }

        private void Fail(long nowMs)
        {
            _failures++;
            Enter(Stage.Reset, _failures == 1 ? nowMs : nowMs + RetryMs);
        }

        private void Enter(Stage stage, long nextMs)
        {
            _stage = stage;
            _nextMs = nextMs;
        }
    }
}
