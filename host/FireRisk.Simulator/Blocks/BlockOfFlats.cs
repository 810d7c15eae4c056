using FireRisk.Simulator.Physics;

namespace FireRisk.Simulator.Blocks;

/// <summary>A three-phase block of flats that lives second by second, and gives its meters' samples in time order.</summary>
internal sealed class BlockOfFlats
{
    private const double CopperPerKelvin = 0.00393;
    private const long DaySeconds = 86_400;
    private const long AgeEverySeconds = 120;

    private readonly RestlessSupply _supply;
    private readonly Weather _weather;
    private readonly Dice _dice;
    private readonly CheapMeter[] _byStamp;
    private readonly PriorityQueue<Switching, long> _switchings = new();
    private readonly Dictionary<CheapMeter, double> _dampMilliAmps = [];
    private readonly double[] _shares = [1, 1, 1];
    private (long From, long Until, int Phase, double Share) _upset;
    private long _second;
    private long _plannedUntil;

    public BlockOfFlats(BlockPlan plan)
    {
        var noise = new Noise((ulong)plan.Seed);
        (Plan, Wiring) = (plan, new BlockWiring(plan, noise.Fork(0)));
        (_supply, _weather, _dice) = (new(noise.Fork(1)), new(noise.Fork(2), plan.HasUpsets), new(noise.Fork(3)));
        _byStamp = [.. Wiring.Meters.OrderBy(meter => meter.Millisecond)];
        _second = plan.Start.ToUnixTimeSeconds();
        _plannedUntil = _second - (_second % DaySeconds);
        Array.ForEach(_byStamp, meter => meter.Start(_second));
        Age();
    }

    public BlockPlan Plan { get; }

    public BlockWiring Wiring { get; }

    /// <summary>Indoors.</summary>
    public double Celsius { get; private set; }

    /// <summary>
    /// When the supply's neutral is broken, in Unix seconds. The least loaded phase rises, and the most loaded falls.
    /// </summary>
    public (double From, double Until) LostNeutral { get; set; }

    /// <summary>The Unix seconds of a day of its life.</summary>
    public double TimeOf(double day) => Plan.Start.ToUnixTimeSeconds() + (day * Seconds.Day);

    public void LiveUntil(double day, SampleSink sink)
    {
        for (long end = (long)TimeOf(day); _second < end; _second++)
        {
            if (_second >= _plannedUntil)
            {
                PlanDay();
            }

            if (_second % AgeEverySeconds == 0)
            {
                Age();
            }

            while (_switchings.TryPeek(out Switching switching, out long due) && due <= _second)
            {
                _switchings.Dequeue().Run.Draw(switching.Phase, switching.Amps, switching.LeakMilliAmps);
            }

            _supply.Tick(_second);
            foreach (CheapMeter meter in _byStamp)
            {
                if (meter.DueSecond == _second)
                {
                    meter.Read(_second, this, sink);
                }
            }
        }
    }

    public double VoltsAt(Run run, int phase)
    {
        double volts = _supply.Volts(phase) - run.DropVolts(phase);
        if (_second >= _upset.From && _second < _upset.Until && (_upset.Phase == phase || _upset.Phase > 2))
        {
            return volts * _upset.Share;
        }

        return _second >= LostNeutral.From && _second < LostNeutral.Until ? volts * StarShare(phase) : volts;
    }

    // Millman's theorem, with an earth electrode that takes a little of what the neutral should.
    private double StarShare(int phase)
    {
        const double ElectrodeAmps = 4;
        for (int other = 0; other < 3; other++)
        {
            _shares[other] = Math.Max(0.2, Wiring.Service.Amps(other).Real);
        }

        double total = _shares.Sum() + ElectrodeAmps;
        (double own, double next, double last) = (_shares[phase], _shares[(phase + 1) % 3], _shares[(phase + 2) % 3]);
        return double.Hypot(1 - ((own - ((next + last) / 2)) / total), Math.Sqrt(0.75) * (next - last) / total);
    }

    private void PlanDay()
    {
        Wiring.Households.ForEach(household => household.PlanDay(_plannedUntil, _switchings));
        long start = _plannedUntil + (long)_dice.Between(0, 20 * Seconds.Hour);
        if (Plan.HasUpsets && _dice.Chance(0.02))
        {
            _upset = (start, start + (long)_dice.Between(60, 3 * Seconds.Hour), 3, 0);
        }
        else if (Plan.HasUpsets && _dice.Chance(0.3))
        {
            _upset = (start, start + (long)_dice.Between(1, 60), _dice.Under(5), _dice.Between(0.5, 0.9));
        }

        _plannedUntil += DaySeconds;
    }

    private void Age()
    {
        double sun = Plan.HasSolar ? _weather.Sun(_second) : 0;
        Celsius = _weather.Celsius(_second);
        _supply.SetLevel(_second, 9 * sun);
        Wiring.Service.Age(_second, _weather.SupplyFactor(_second));
        Wiring.Indoors.ForEach(run => run.Age(_second, 1 + (CopperPerKelvin * (Celsius - 20))));
        if (Plan.HasSolar)
        {
            Wiring.Households.Last(household => household.SolarPeakAmps > 0).Shine(sun);
        }

        foreach (CheapMeter meter in _byStamp)
        {
            meter.Warm(_second, Celsius);
            if (meter.Damp?.Invoke(_second) is { } milliAmps)
            {
                meter.Run.Draw(meter.Phases[0], 0, milliAmps - _dampMilliAmps.GetValueOrDefault(meter));
                _dampMilliAmps[meter] = milliAmps;
            }
        }
    }
}
