namespace FireRisk.Risk.Contacts.Tracking;

/// <summary>
/// Follows one loop's resistance through noise, temperature and changes of level, and weighs the signs of a rise.
/// </summary>
internal sealed class LoopTrack(ContactSettings settings)
{
    private const double WildScore = 3.5;
    private const double SlowFallDays = 14;

    // How far a whole loop's copper swings unseen, as standard deviations: with the year, and with the weather.
    private const double SeenSeasonKelvin = 0.2;
    private const double UnseenSeasonKelvin = 3.2;
    private const double SupplySeasonKelvin = 9;
    private const double UnseenWeatherKelvin = 1.2;
    private const double SupplyWeatherKelvin = 2.5;

    private readonly SampledReadings _sampled = new();
    private readonly LearnedWander _wander = new();
    private readonly SparseJump _jump = new();
    private readonly Thermometer _thermometer = new();
    private readonly RecentValues _newLevel = new();
    private readonly StepDown _stepDown = new();
    private readonly Surge _surge = new();
    private RareExcursions _excursions = new();
    private Unsettled _unsettled = Unsettled.ByStart;
    private double _day;
    private double _learnedOhm;

    private enum Unsettled
    {
        No,
        ByStart,
        ByInstrument,
        ByRepair,
        ByFall,
    }

    public LoopModel Model { get; } = new();

    public ReadingNoise Noise { get; } = new();

    public RampSearch Ramps { get; } = new();

    public HighReadings Highs { get; } = new();

    public double Day => _day;

    public bool HasBaseline => _unsettled != Unsettled.ByStart;

    /// <summary>False while the next few readings are needed to find a new level.</summary>
    public bool IsSettled => _unsettled == Unsettled.No;

    public double SmallestAlertOhm => Math.Max(Math.Max(settings.SmallestAlertOhm, 3.5 * OwnWanderOhm), 2.5 * Noise.DigitOhm);

    /// <summary>Without a thermometer, the weather adds to the wander.</summary>
    public double WanderOhm => _thermometer.IsLost
        ? Math.Max(OwnWanderOhm, double.Hypot(settings.WanderOhm, Model.CopperOhm(UnseenWeatherKelvin)))
        : OwnWanderOhm;

    /// <summary>
    /// The setting, unless this loop has shown itself to be more restless, or is a supply's that must be taken to be.
    /// </summary>
    public double OwnWanderOhm =>
        Math.Max(Math.Max(settings.WanderOhm, _wander.Ohm), IsFromSamples ? Model.CopperOhm(SupplyWeatherKelvin) : 0);

    /// <summary>How large a slow rise could pass for a season that no thermometer sees.</summary>
    public double HiddenBySeasonOhm
    {
        get
        {
            if (!IsFromSamples)
            {
                return _thermometer.IsLost ? Model.SeasonOhm : 0;
            }

            bool hasSeenAYear = _day - _sampled.SinceDay >= 365;
            return hasSeenAYear
                ? Model.SeasonOhm
                : 2 * Math.Max(Model.SeasonOhm, SampledReadings.SeasonShare * Model.BaselineOhm);
        }
    }

    private double SeasonKelvin
    {
        get
        {
            if (IsFromSamples)
            {
                return SupplySeasonKelvin;
            }

            return _thermometer.IsLost ? UnseenSeasonKelvin : SeenSeasonKelvin;
        }
    }

    // Made from samples; or one a day with no thermometer, as `firerisk loop` makes them from a logger's files.
    private bool IsFromSamples => _sampled.IsActive || (_thermometer.IsLost && Noise.IntervalDays is > 0.75 and < 4);

    public double CompensationOhm(double? celsius) =>
        Model.CompensationOhm(LoopModel.ConditionsAt(_day, _thermometer.At(celsius)));

    public double HealthyOhm(double day, double? celsius) =>
        Terms.Dot(Model.Estimate, LoopModel.ConditionsAt(day, _thermometer.At(celsius))) - Model.ExcessOhm;

    /// <summary>Whatever step comes next is the instrument's. The excess, and the evidence of a ramp, carry over it.</summary>
    public void Recalibrate()
    {
        Model.Doubt(Terms.PerKelvin, 0.05 * Model.OhmPerKelvin);
        Unsettle(Unsettled.ByInstrument);
    }

    public void Repair()
    {
        Model.ClearExcess(settings.WanderOhm);
        _excursions = new RareExcursions();
        Unsettle(Unsettled.ByRepair);
    }

    /// <summary>Takes a reading, and returns the spell of high readings that it confirms, if any.</summary>
    public HighSpell? Add(double day, ContactReading reading, Alarm alarm)
    {
        Advance(day, reading, alarm);
        double residualOhm = reading.Ohm - Model.ExpectedOhm;
        if (!IsSettled)
        {
            Settle(residualOhm, alarm);
            return null;
        }

        double doubtKelvin = _thermometer.DoubtKelvin(day), outageVariance = Model.PerKelvinSquared * doubtKelvin * doubtKelvin;
        double modelVariance = Model.ExpectedVariance() + outageVariance;
        double noiseVariance = Noise.Variance * _sampled.RelativeVariance;
        double variance = modelVariance + noiseVariance;
        double score = residualOhm / Math.Sqrt(variance);

        // The error that a reading shares with its neighbours does not average out, so it counts for that many readings.
        double weighedVariance =
            variance + (noiseVariance * (Noise.Redundancy - 1)) + (outageVariance * 2 * _thermometer.Missed);
        double redundancy = weighedVariance / variance;
        double calmVariance = _sampled.IsActive ? noiseVariance : Noise.CalmVariance;
        double calmScore = residualOhm / Math.Sqrt(modelVariance + calmVariance), excessOhm = Model.ExcessOhm + residualOhm;
        HighSpell? spell = Highs.Add(day, calmScore, excessOhm, Noise);
        HighSpell? excursions = _excursions.Add(day, excessOhm, Math.Sqrt(variance), settings.LimitOhm);
        spell ??= alarm.IsRaised ? null : excursions;
        if (IsFromSamples && !alarm.IsRaised)
        {
            HighSpell? jump = _jump.Add(day, residualOhm, _learnedOhm, modelVariance, noiseVariance, Noise);
            spell = jump ?? spell;
        }

        _learnedOhm = 0;
        if (Math.Abs(score) < WildScore)
        {
            HighSpell? surge = alarm.IsRaised ? null : _surge.Add(day, score, excessOhm, redundancy, Noise.IntervalDays);
            spell ??= surge;
            double expectedOhm = Model.ExpectedOhm;
            Learn(residualOhm, weighedVariance, alarm.IsRaised);
            _learnedOhm = Model.ExpectedOhm - expectedOhm;
            if (!alarm.IsRaised)
            {
                double ownVariance = weighedVariance - modelVariance + outageVariance;
                _wander.Add(day, reading.Ohm - CompensationOhm(reading.Celsius), ownVariance, WanderOhm);
            }
        }

        if (_thermometer.Missed == 0 && alarm is not { IsRaised: true, Pattern: GrowthPattern.Intermittent })
        {
            Noise.Learn(score);
        }

        if (_stepDown.Add(day, score, redundancy))
        {
            AcceptFall(days: 0);
        }

        return spell;
    }

    /// <param name="days">How long it took. A slow fall may be a season of the loop's own, from which it will rise again.</param>
    public void AcceptFall(double days)
    {
        if (days > SlowFallDays)
        {
            Model.DoubtSeason();
        }

        Unsettle(Unsettled.ByFall);
    }

    /// <summary>Takes a jump as the end of a recent fall, if it can be that.</summary>
    public bool TryUndoFall(double jumpOhm)
    {
        bool undone = _stepDown.TryUndo(_day, jumpOhm, Noise.Ohm);
        if (undone)
        {
            Unsettle(Unsettled.ByInstrument);
        }

        return undone;
    }

    public void JumpTo(double excessOhm)
    {
        Model.Shift(Terms.Excess, excessOhm - Model.ExcessOhm);
        Model.Doubt(Terms.Excess, Noise.Ohm / 2);
        Highs.Clear();
    }

    public void Keep(Snapshot snapshot)
    {
        Model.Keep(snapshot);
        Noise.Keep(snapshot);
        Ramps.Keep(snapshot);
        Highs.Keep(snapshot);
        _thermometer.Keep(snapshot);
        _newLevel.Keep(snapshot);
        _stepDown.Keep(snapshot);
        _surge.Keep(snapshot);
        snapshot.Field(ref _unsettled);
        snapshot.Field(ref _day);
        if (snapshot.Version >= 2)
        {
            _sampled.Keep(snapshot);
            _wander.Keep(snapshot);
            _jump.Keep(snapshot);
            _excursions.Keep(snapshot);
            snapshot.Field(ref _learnedOhm);
        }
    }

    private void Advance(double day, ContactReading reading, Alarm alarm)
    {
        double days = day - _day;
        _day = day;
        Noise.Note(reading.Ohm, days);
        if (alarm.IsRaised)
        {
            Model.Grow(days, alarm.OhmPerDay ?? 0, WanderOhm);
        }
        else
        {
            Ramps.Fade(Model.Wander(days, WanderOhm));
        }

        (bool wasLost, bool wasSampled) = (_thermometer.IsLost, _sampled.IsActive);
        _sampled.Note(day, reading.SampledUncertaintyOhm);
        if (_sampled.IsActive)
        {
            _thermometer.GiveUp();
        }

        _thermometer.Note(day, reading.Celsius, alarm.IsRaised);
        Model.MoveTo(day, _thermometer.At(reading.Celsius));
        if (_sampled.IsActive != wasSampled)
        {
            Noise.Restart(reading.SampledUncertaintyOhm * 1.5);
        }
        else if (_thermometer.IsLost != wasLost)
        {
            Noise.ExpectSwing(wasLost ? 0 : Model.PerKelvinSquared * _thermometer.SwingVariance);
        }
        else
        {
            return;
        }

        Model.ExpectSeason(SeasonKelvin);
        Unsettle(Unsettled.ByInstrument);
    }

    private void Learn(double residualOhm, double variance, bool alarmed)
    {
        Terms gain = Model.Learn(residualOhm, variance, learnSeason: !alarmed);
        if (!alarmed)
        {
            Ramps.Learn(_day, Model.Conditions, gain, residualOhm, variance);
        }
    }

    private void Unsettle(Unsettled cause)
    {
        _unsettled = _unsettled is Unsettled.ByStart or Unsettled.ByRepair ? _unsettled : cause;
        _newLevel.Clear();
        _stepDown.Clear();
        _stepDown.Forget();
        _surge.Clear();
        _jump.Clear();
        _wander.Break();
        Highs.Clear();
    }

    // A joint can get better for a while, but no better than new. One that has only ever grown is not believed to recover in
    // part, at the first time of asking: taking the supply's fall for its own would put off the escalation.
    private bool IsJointsFall(double stepOhm, Alarm alarm)
    {
        double leftOhm = Model.ExcessOhm + stepOhm;
        double toleranceOhm = Math.Max(SmallestAlertOhm, 1.5 * Noise.Ohm);
        return leftOhm > -toleranceOhm - Noise.Ohm
            && (leftOhm < toleranceOhm || alarm.Pattern == GrowthPattern.Intermittent || !_stepDown.TryExcuse(_day));
    }

    // Three readings that agree give the new level; failing that, the median of seven.
    private void Settle(double residualOhm, Alarm alarm)
    {
        bool alarmed = alarm.IsRaised;
        _newLevel.Add(residualOhm);
        bool agree = _newLevel.Count >= 3 && _newLevel.Quantile(1, 3) - _newLevel.Quantile(0, 3) < 4 * Noise.Ohm;
        if (!agree && _newLevel.Count < RecentValues.Capacity)
        {
            return;
        }

        double stepOhm = _newLevel.Quantile(0.5, agree ? 3 : RecentValues.Capacity);
        int term = Terms.Baseline;
        if (_unsettled == Unsettled.ByStart)
        {
            Noise.ExpectAtLeast(agree ? 0 : (_newLevel.Quantile(0.84) - _newLevel.Quantile(0.17)) / 1.5);
            Model.Begin(stepOhm, settings.WanderOhm);
            Model.ExpectSeason(SeasonKelvin);
            stepOhm = 0;
        }
        else if (_unsettled == Unsettled.ByFall && !alarmed)
        {
            stepOhm += Model.ExcessOhm;
            Model.ClearExcess(settings.WanderOhm);
            _stepDown.Remember(_day, -stepOhm);
        }
        else if (_unsettled == Unsettled.ByFall && IsJointsFall(stepOhm, alarm))
        {
            term = Terms.Excess;
        }

        Model.Shift(term, stepOhm);
        Model.Doubt(term, LoopModel.Unknown);
        Learn(0, Model.ExpectedVariance() + Noise.Variance, alarmed);
        if (_unsettled != Unsettled.ByInstrument)
        {
            Ramps.Restart(_day);
        }

        _unsettled = Unsettled.No;
    }
}
