using FireRisk.Meter.Board;
using FireRisk.Simulator.Boards;
using FireRisk.Simulator.Physics;

namespace FireRisk.Meter.Tests.Mains;

/// <summary>What the test load costs a home when nobody asks for a measurement, judged by the current that flowed.</summary>
public class PulseBudgetTests
{
    private const double Hour = 3600;

    // Table 5 of IEC 61000-4-15: rectangular changes that give Pst 1, within 5 %.
    [Theory]
    [InlineData(1, 2.715)]
    [InlineData(7, 1.450)]
    [InlineData(110, 0.722)]
    [InlineData(1620, 0.407)]
    public void Flickermeter_ReadsTheStandardsTable(int changesAMinute, double percent)
    {
        double Volts(double time) => 1 + (percent / 200 * Math.Sign(Math.Sin(Math.PI * changesAMinute / 60 * (time + 7))));

        Assert.Equal(1, Flickermeter.Pst(Volts), 0.05);
    }

    [Theory]
    [InlineData(0.3, 253, 3600)]
    [InlineData(0.3, 230, 60)]
    [InlineData(0.7, 230, 600)]
    [InlineData(1, 230, 600)]
    [InlineData(1.6, 230, 600)]
    [InlineData(2.5, 230, 600)]
    public void Schedule_HoweverEager_StaysUnderFourKilowattHoursAndTheFlickerLimits(double ohm, double volts, int interval)
    {
        var rig = new Rig(new Installation(new Grid(new Noise(1), volts, unrest: 2), new Cable(ohm), [], new Noise(2)));
        rig.Meter.LoopIntervalSeconds = interval;
        rig.Run(200);
        List<Spell> pulses = [];
        rig.Board.Metering.Conducted += pulses.Add;

        rig.Doze(30 * Hour);

        double amps = volts / (FrontEnd.TestLoadOhm + ohm);
        double watts = volts * amps * pulses.Sum(pulse => pulse.LengthUs * 1e-6) / (30 * Hour);
        Assert.InRange(watts * 8.766, 0.01, 4);
        Assert.InRange(rig.Active.Count, 3, int.MaxValue);

        (double plt, double pst) = Flickermeter.Of(pulses, amps * ohm / volts);
        Assert.InRange(plt, 0.1, 0.65);
        Assert.InRange(pst, 0.1, ohm < 2 ? 1 : 1.5);
    }

    [Fact]
    public void QuietSupply_GetsFewerPulses_AndBothRepeatToAMilliohm()
    {
        (int Pulses, double DeviationOhm) TwoDays(double unrest)
        {
            var home = new Installation(new Grid(new Noise(3), unrest: unrest), new Cable(0.3), [], new Noise(2));
            var rig = new Rig(home);
            rig.Doze(48 * Hour);
            double[] errors = [.. rig.Active.Skip(1).Select(reading =>
                (reading.MicroOhm / 1e6) - home.LoopOhmAt(rig.Board.Clock.StartTime + (reading.UptimeMs / 1000.0)))];
            Assert.InRange(errors.Length, 44, 48);
            return ((int)rig.Active.Sum(reading => reading.Steps), Math.Sqrt(errors.Average(error => error * error)));
        }

        var (quiet, street) = (TwoDays(0.3), TwoDays(1));

        Assert.InRange(quiet.Pulses, 1, street.Pulses * 0.7);
        Assert.All([quiet.DeviationOhm, street.DeviationOhm], deviation => Assert.InRange(deviation, 0, 0.001));
    }

    [Theory]
    [InlineData(0.62)]
    [InlineData(4.5)]
    public void SuddenRise_IsConfirmedWithinMinutesOfItsFirstPulse_WhateverTheFlicker(double ohm)
    {
        var mains = new SteadyMains { LoopOhm = 0.5 };
        var rig = new Rig(mains);
        rig.Doze(10 * Hour);
        Assert.False(rig.Meter.Warning.IsOn);

        mains.LoopOhm = ohm;
        rig.Doze(Hour + 300);

        Assert.True(rig.Meter.Warning.IsOn);
        Assert.Equal(ohm, rig.Active[^1].MicroOhm / 1e6, 0.005);
    }

    [Fact]
    public void WeakestLoop_PulsesHoursApart_YetReportsBeforeTheHostCallsItStale()
    {
        var rig = new Rig(new SteadyMains { LoopOhm = 5 });
        rig.Run(200);
        List<Spell> pulses = [];
        rig.Board.Metering.Conducted += pulses.Add;

        rig.Doze(48 * Hour);

        Assert.Equal(2, rig.Active.Count);
        Assert.All(pulses.Zip(pulses.Skip(1)), pair => Assert.True(pair.Second.FromUs - pair.First.ToUs > 2 * Hour * 1e6));
    }
}
