namespace FireRisk.Risk.Contacts.Tracking;

/// <summary>Learns how far readings scatter, how often they come, and how much of the scatter neighbours share.</summary>
internal sealed class ReadingNoise
{
    private const double FirstGuessOhm = 0.010;
    private const double LeastOhm = 0.0005;
    private const double MemoryDays = 21;
    private const double MemoryReadings = 400;

    // Scatter that neighbours share, such as a daily swing that the thermometer misses, is taken to last this long.
    private const double SharedDays = 0.25;

    // A hand-held tester's last digit. Its readings can repeat exactly for months, and then all move by one.
    private const double CoarseDigitOhm = 0.01;

    // The calmest noise counts once it rests on enough. It is allowed its sampling error, and is forgotten over years.
    private const int CalmAfterReadings = 60;
    private const double CalmAfterDays = 4;
    private const double CalmMargin = 1.2;
    private const double CalmFadesDays = 1000;

    private double _variance = FirstGuessOhm * FirstGuessOhm;
    private double _calmVariance = double.PositiveInfinity;
    private double _correlation;
    private double _lastScore;
    private double _intervalDays;
    private double _lowShare;
    private int _count;
    private int _intervals;
    private bool _finerThanCoarse;

    public double Ohm => Math.Sqrt(LearnedVariance);

    /// <summary>The variance to judge a reading by: larger than the learned one while that rests on few readings.</summary>
    public double Variance => LearnedVariance * (1 + (6.0 / (_count + 3)));

    /// <summary>The last digit of the readings, where it is coarse enough to matter; otherwise 0.</summary>
    public double DigitOhm => _finerThanCoarse ? 0 : CoarseDigitOhm;

    /// <summary>The usual time between readings, gaps aside.</summary>
    public double IntervalDays => Math.Max(_intervalDays, 1.0 / 86400);

    /// <summary>The share of a reading's scatter that the next one repeats.</summary>
    public double Correlation => Math.Clamp(_correlation, 0, 0.8);

    /// <summary>How many readings it takes to tell as much as one independent reading.</summary>
    /// <remarks>As for a first-order autoregression, or for a swing that lasts hours, whichever takes more.</remarks>
    public double Redundancy => Math.Max(
        (1 + Correlation) / (1 - Correlation),
        1 + ((_correlation - (2.5 * CorrelationError)) * Math.Min(SharedDays / IntervalDays, 400)));

    /// <summary>
    /// <see cref="Variance"/> as it was at its calmest. An intermittent fault that grows slowly passes for noise, so high
    /// readings are judged by this.
    /// </summary>
    public double CalmVariance => Math.Min(Variance, CalmMargin * _calmVariance);

    private double LearnedVariance => Math.Max(_variance, Math.Max(LeastOhm * LeastOhm, DigitOhm * DigitOhm / 6));

    private double CorrelationError => 1 / Math.Sqrt(Math.Min(_count + 1, Memory));

    private double Memory => Math.Max(MemoryReadings, MemoryDays / IntervalDays);

    /// <summary>Raises the first guess for a meter whose first readings lie far apart.</summary>
    public void ExpectAtLeast(double ohm) => _variance = Math.Max(_variance, ohm * ohm);

    /// <summary>Forgets the scatter, when another kind of meter takes over.</summary>
    public void Restart(double? expectedOhm)
    {
        double ohm = expectedOhm ?? FirstGuessOhm;
        (_variance, _calmVariance, _correlation, _count) = (ohm * ohm, double.PositiveInfinity, 0, 0);
    }

    /// <summary>Allows at once for a daily swing that is no longer compensated.</summary>
    public void ExpectSwing(double variance)
    {
        _correlation = ((_correlation * _variance) + variance) / (_variance + variance);
        _variance += variance;
        _calmVariance += variance;
    }

    public void Note(double ohm, double daysSinceLast)
    {
        _finerThanCoarse |= Math.Abs(Math.IEEERemainder(ohm, CoarseDigitOhm)) > 1e-7;
        if (daysSinceLast > 0)
        {
            _intervals = Math.Min(_intervals + 1, 32);
            double days = _intervals > 1 ? Math.Min(daysSinceLast, 8 * IntervalDays) : daysSinceLast;
            _intervalDays += (days - _intervalDays) / _intervals;
        }
    }

    /// <param name="score">A reading's residual in standard deviations.</param>
    public void Learn(double score)
    {
        // Many lone low readings can only mean more noise, which would otherwise be discarded as wild.
        bool loneLow = score < -HighReadings.FarScore && _lastScore > -HighReadings.FarScore;
        _lowShare += ((loneLow ? 1 : 0) - _lowShare) / 150;

        double clipped = Math.Clamp(score, -HighReadings.FarScore, HighReadings.FarScore);
        bool hasBecomeNoisier = _lowShare > 0.045;
        if (Math.Abs(score) < 4 || (hasBecomeNoisier && score < 0))
        {
            // Early residuals were judged by a poor model, so later ones weigh more.
            _count = Math.Min(_count + 1, int.MaxValue - 8);
            double gain = Math.Max(1.5 / (_count + 3), 1 / Memory);
            _variance += (hasBecomeNoisier ? Math.Max(gain, 0.02) : gain) * ((clipped * clipped * Variance) - _variance);
            _correlation += gain * ((clipped * _lastScore) - _correlation);
        }

        _lastScore = clipped;
        if (_count >= Math.Max(CalmAfterReadings, CalmAfterDays / IntervalDays))
        {
            _calmVariance = Math.Min(Variance * (1 + (20.0 / _count)), _calmVariance * (1 + (IntervalDays / CalmFadesDays)));
        }
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Field(ref _variance);
        snapshot.Field(ref _calmVariance);
        snapshot.Field(ref _correlation);
        snapshot.Field(ref _lastScore);
        snapshot.Field(ref _intervalDays);
        snapshot.Field(ref _lowShare);
        snapshot.Field(ref _count);
        snapshot.Field(ref _intervals);
        snapshot.Field(ref _finerThanCoarse);
    }
}
