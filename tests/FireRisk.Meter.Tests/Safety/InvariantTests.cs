using FireRisk.Meter.Board;
using FireRisk.Meter.Insulation;
using FireRisk.Simulator.Boards;

namespace FireRisk.Meter.Tests.Safety;

public class InvariantTests
{
    [Fact]
    public void RandomEvents_NeverBreachAnInvariant_AndEveryExitDischarges()
    {
        HashSet<TestOutcome> outcomes = [];
        int timesEnergised = 0;
        for (int seed = 0; seed < 120; seed++)
        {
            var mayhem = new Mayhem(seed);
            mayhem.Board.RunUntil(mayhem.Step, () => false, TimeSpan.FromSeconds(150));
            mayhem.Calm();
            bool endsSafe = mayhem.Board.RunUntil(
                mayhem.Step,
                () => mayhem.Meter.Instrument.Insulation.Phase == TestPhase.Idle && mayhem.Board.IsHigh(Output.SafeLamp),
                TimeSpan.FromMinutes(4));

            Assert.True(mayhem.Pins.Breaches.Count == 0, $"Seed {seed}: {string.Join("; ", mayhem.Pins.Breaches)}");
            Assert.True(endsSafe && mayhem.Board.TerminalVolts < FrontEnd.SafeVolts, $"Seed {seed} did not end discharged.");
            outcomes.UnionWith(mayhem.Outcomes);
            timesEnergised += mayhem.Pins.TimesEnergised;
        }

        // The events must reach the dangerous states, or the test shows nothing.
        Assert.InRange(timesEnergised, 500, int.MaxValue);
        Assert.All(
            [TestOutcome.Completed, TestOutcome.Stopped, TestOutcome.CircuitLive, TestOutcome.MeterFault],
            outcome => Assert.Contains(outcome, outcomes));
    }

    [Fact]
    public void TestLoad_AskedForWithoutPauseAndAcrossResets_KeepsItsDuty()
    {
        var rig = new Rig();
        var pins = new WatchedBoard(rig.Board, () => { });
        int results = 0;
        foreach (int seconds in new[] { 20, 40, 170, 20, 1800 })
        {
            rig.Board.Reset();
            var meter = new Instrument(pins, _ => results++);
            for (long endMs = seconds * 1000; rig.Board.UptimeMs < endMs;)
            {
                int before = results;
                meter.RequestLoop();
                rig.Board.RunUntil(meter.Step, () => results > before, TimeSpan.FromMilliseconds(endMs - rig.Board.UptimeMs));
            }
        }

        Assert.Empty(pins.Breaches);

        // 0.5 % of the two long runs is 197 pulses of 50 ms, in bursts of eight.
        Assert.InRange(results, 18, 24);
    }
}
