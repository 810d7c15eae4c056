using FireRisk.Meter.Board;
using FireRisk.Meter.Calibrations;
using FireRisk.Simulator.Physics;

namespace FireRisk.Simulator.Boards;

/// <summary>
/// The test load with its relay, zero-crossing switch and pulse limit, and the chip that reports a cycle every half cycle.
/// </summary>
internal sealed class MeteringFrontEnd(SimulatedClock clock, IMains mains, BoardErrors errors, Noise noise)
{
    private const double PowerFilterSeconds = 0.2;
    private const long RelayUs = 10_000;
    private const long RelayLimitUs = 700_000;

    private readonly long _halfCycleUs = (long)(500_000 / errors.MainsHertz);
    private Spell _triac;
    private Spell _relay;
    private long _readUs;
    private double _watts;

    /// <summary>Told of each time that the test load drew current, once it is over.</summary>
    public event Action<Spell>? Conducted;

    public long NextCrossingUs => LastCrossingUs + _halfCycleUs;

    public long LastCrossingUs => clock.Microseconds / _halfCycleUs * _halfCycleUs;

    public void SwitchTestLoad(bool on, Defects defects)
    {
        if (on)
        {
            _triac = new Spell(NextCrossingUs, NextCrossingUs + (FrontEnd.TestLoadPulseLimitMs * 1000));
            return;
        }

        _triac = _triac.Until(NextCrossingUs);
        if ((defects & Defects.TestLoadStuckOn) == 0)
        {
            Tell(defects);
        }
    }

    public void SwitchRelay(bool closed, Defects defects)
    {
        long movedUs = clock.Microseconds + RelayUs;
        _relay = closed ? new Spell(movedUs, movedUs + RelayLimitUs) : _relay.Until(movedUs);
        if (!closed && (defects & Defects.TestLoadStuckOn) != 0)
        {
            Tell(defects);
        }
    }

    /// <summary>The cycle that ended at the last zero crossing.</summary>
    public void Read(MainsCycle cycle, Defects defects)
    {
        long now = LastCrossingUs;
        double conducting = Conduction(defects).Within(new Spell(now - (2 * _halfCycleUs), now)).LengthUs / (2.0 * _halfCycleUs);
        double time = clock.Time - ((clock.Microseconds - now) * 1e-6);
        MainsState state = mains.At(time - (_halfCycleUs * 0.5e-6), conducting / FrontEnd.TestLoadOhm);

        double seconds = (now - _readUs) * 1e-6;
        _readUs = now;
        _watts += (state.Watts - _watts) * seconds / (PowerFilterSeconds + seconds);

        double voltsGain = errors.GainOf(Channel.MainsVoltage);
        double ampsGain = errors.GainOf(Channel.Current);
        cycle.Volts = Math.Abs((state.Volts * voltsGain) + (errors.ChipNoiseVolts * noise.Normal(now)));
        cycle.Amps = Math.Abs((state.Amps * ampsGain) + (0.2 * errors.ChipNoiseVolts * noise.Normal(-now)));
        cycle.Watts = _watts * voltsGain * ampsGain;
        cycle.TestLoadAmps = state.Volts * Math.Sqrt(conducting) / FrontEnd.TestLoadOhm * errors.GainOf(Channel.Loop);
    }

    private Spell Conduction(Defects defects)
    {
        if ((defects & Defects.ThermalFuseOpen) != 0)
        {
            return default;
        }

        Spell triac = (defects & Defects.TestLoadStuckOn) != 0 ? Spell.Always : _triac;
        return triac.Within((defects & Defects.DisconnectWelded) != 0 ? Spell.Always : _relay);
    }

    private void Tell(Defects defects)
    {
        if (Conduction(defects) is { LengthUs: > 0 } spell)
        {
            Conducted?.Invoke(spell);
        }
    }
}
