namespace FireRisk.Risk.Contacts.Tracking;

/// <summary>
/// A Kalman filter for R = baseline + excess + k·(T − 20 °C) + l·(T̃ − T) + g·(T̄ − 20 °C) + c·cos ωt + s·sin ωt. T̃ lags the
/// thermometer by hours, as a cable in a wall does, and T̄ by weeks, as a buried one does. The yearly wave takes up what no
/// thermometer sees. A healthy loop's excess is a wander that returns to zero.
/// </summary>
internal sealed class LoopModel
{
    public const double ReferenceCelsius = 20;

    /// <summary>The largest doubt: enough to make the filter forget a level, and small enough to cost no precision.</summary>
    public const double Unknown = 0.3;

    private const double RadiansPerDay = 2 * Math.PI / 365.25;
    private const double CopperPerKelvin = 0.00393;
    private const double WanderDays = 12;

    // Besides wandering, the baseline itself may creep by this share of the wander in a day, as a random walk.
    private const double CreepShare = 0.1;

    private readonly Terms[] _covariance = new Terms[Terms.Count];
    private Terms _estimate;
    private Terms _conditions;

    public Terms Estimate => _estimate;

    /// <summary>What each term is multiplied by, at the time and temperature of the latest reading.</summary>
    public ref readonly Terms Conditions => ref _conditions;

    public double BaselineOhm => ExpectedOhm - ExcessOhm - CompensationOhm(_conditions);

    public double ExcessOhm => _estimate[Terms.Excess];

    public double ExcessVariance => VarianceOf(Terms.Excess);

    public double OhmPerKelvin => _estimate[Terms.PerKelvin];

    /// <summary>The mean square of what an error of 1 K does to the expected resistance.</summary>
    public double PerKelvinSquared => (OhmPerKelvin * OhmPerKelvin) + VarianceOf(Terms.PerKelvin);

    public double ExpectedOhm => Terms.Dot(_estimate, _conditions);

    /// <summary>How uncertain it is what a change of season, of some 4 K, does to the resistance.</summary>
    public double SeasonVariance =>
        (16 * VarianceOf(Terms.PerSlowKelvin)) + ((VarianceOf(Terms.SeasonCos) + VarianceOf(Terms.SeasonSin)) / 2);

    /// <summary>The amplitude of the yearly wave.</summary>
    public double SeasonOhm => double.Hypot(_estimate[Terms.SeasonCos], _estimate[Terms.SeasonSin]);

    public static Terms ConditionsAt(double day, Warmth warmth)
    {
        Terms conditions = default;
        conditions[Terms.Baseline] = conditions[Terms.Excess] = 1;
        conditions[Terms.PerKelvin] = warmth.Celsius - ReferenceCelsius;
        conditions[Terms.PerLagKelvin] = warmth.LagKelvin;
        conditions[Terms.PerSlowKelvin] = warmth.SlowCelsius - ReferenceCelsius;
        (conditions[Terms.SeasonSin], conditions[Terms.SeasonCos]) = Math.SinCos(RadiansPerDay * day);
        return conditions;
    }

    /// <summary>How much of a resistance is due to the thermometer's not being at 20 °C.</summary>
    public double CompensationOhm(in Terms conditions) =>
        (OhmPerKelvin * conditions[Terms.PerKelvin]) + (_estimate[Terms.PerLagKelvin] * conditions[Terms.PerLagKelvin]);

    /// <summary>Sets out from a first resistance: anything from none to all of that copper may follow the thermometer.</summary>
    public void Begin(double ohm, double wanderOhm)
    {
        double copperPerKelvin = CopperPerKelvin * ohm;
        _estimate[Terms.PerKelvin] = 0.5 * copperPerKelvin;
        _estimate[Terms.Baseline] = ohm - (OhmPerKelvin * _conditions[Terms.PerKelvin]);
        Doubt(Terms.PerKelvin, 0.35 * copperPerKelvin);
        Doubt(Terms.PerLagKelvin, 0.35 * copperPerKelvin);
        Doubt(Terms.PerSlowKelvin, 0.15 * copperPerKelvin);
        ClearExcess(wanderOhm);
    }

    public void MoveTo(double day, Warmth warmth) => _conditions = ConditionsAt(day, warmth);

    /// <summary>Lets time pass on a healthy loop, and returns the share of its wander that is left.</summary>
    public double Wander(double days, double wanderOhm)
    {
        double kept = Math.Exp(-days / WanderDays);
        Scale(Terms.Excess, kept);
        _covariance[Terms.Excess][Terms.Excess] += wanderOhm * wanderOhm * (1 - (kept * kept));
        _covariance[Terms.Baseline][Terms.Baseline] += CreepShare * CreepShare * wanderOhm * wanderOhm * days;
        return kept;
    }

    /// <summary>Lets time pass on a faulty loop: the baseline stands still, and the excess is free to move.</summary>
    public void Grow(double days, double ohmPerDay, double wanderOhm) =>
        Doubt(Terms.Excess, Math.Sqrt(days * ((wanderOhm * wanderOhm / 4) + (ohmPerDay * ohmPerDay * (3 + days)))));

    public double ExpectedVariance()
    {
        double variance = 0;
        for (int i = 0; i < Terms.Count; i++)
        {
            variance += _conditions[i] * Terms.Dot(_covariance[i], _conditions);
        }

        return Math.Max(0, variance);
    }

    /// <summary>Learns from a reading's residual, whose variance in all is given, and returns the gain.</summary>
    public Terms Learn(double residualOhm, double variance, bool learnSeason)
    {
        Terms spread = default, gain = default;
        for (int i = 0; i < Terms.Count; i++)
        {
            spread[i] = Terms.Dot(_covariance[i], _conditions);
            gain[i] = learnSeason || i <= Terms.PerLagKelvin ? spread[i] / variance : 0;
        }

        // Joseph's form, which holds for any gain.
        for (int i = 0; i < Terms.Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                _covariance[j][i] = _covariance[i][j] += (gain[i] * ((variance * gain[j]) - spread[j])) - (spread[i] * gain[j]);
            }
        }

        Terms.AddScaled(ref _estimate, gain, residualOhm);
        return gain;
    }

    /// <summary>Moves the estimate along a direction, by an amount with the given variance.</summary>
    public void Correct(in Terms direction, double amount, double variance)
    {
        Terms.AddScaled(ref _estimate, direction, amount);
        for (int i = 0; i < Terms.Count; i++)
        {
            Terms.AddScaled(ref _covariance[i], direction, variance * direction[i]);
        }
    }

    public void Shift(int term, double ohm) => _estimate[term] += ohm;

    public void Doubt(int term, double deviation) =>
        _covariance[term][term] += Math.Min(deviation * deviation, Unknown * Unknown);

    /// <summary>Starts the yearly wave afresh: as large as if the whole loop swung by so much.</summary>
    public void ExpectSeason(double kelvin)
    {
        foreach (int term in (ReadOnlySpan<int>)[Terms.SeasonCos, Terms.SeasonSin])
        {
            Scale(term, 0);
            Doubt(term, CopperOhm(kelvin));
        }
    }

    /// <summary>Allows that much of the loop may follow the season otherwise than was thought.</summary>
    public void DoubtSeason()
    {
        Doubt(Terms.PerSlowKelvin, CopperOhm(0.3));
        Doubt(Terms.SeasonCos, CopperOhm(1.2));
        Doubt(Terms.SeasonSin, CopperOhm(1.2));
    }

    /// <summary>The change in resistance when the whole loop warms by so much.</summary>
    public double CopperOhm(double kelvin) => CopperPerKelvin * kelvin * _estimate[Terms.Baseline];

    public void ClearExcess(double wanderOhm)
    {
        Scale(Terms.Excess, 0);
        Doubt(Terms.Excess, wanderOhm);
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Field(ref _estimate);
        snapshot.Field(ref _conditions);
        snapshot.Fields(_covariance);
    }

    private double VarianceOf(int term) => Math.Max(0, _covariance[term][term]);

    private void Scale(int term, double scale)
    {
        _estimate[term] *= scale;
        for (int i = 0; i < Terms.Count; i++)
        {
            _covariance[i][term] *= scale;
            _covariance[term][i] *= scale;
        }
    }
}
