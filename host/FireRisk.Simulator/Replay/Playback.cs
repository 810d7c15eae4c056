using FireRisk.Meter.Monitoring;
using FireRisk.Meter.Storage;
using FireRisk.Simulator.Boards;
using FireRisk.Simulator.Meters;
using FireRisk.Simulator.Monitors;

namespace FireRisk.Simulator.Replay;

/// <summary>Plays a recording to the real firmware, which has only the household's own steps to go by.</summary>
internal static class Playback
{
    // Long enough for the self-test.
    private const int LeadSeconds = 20;

    // After this long the firmware reports the steps that it has, however few.
    private static readonly TimeSpan Tail = TimeSpan.FromHours(6);

    /// <summary>
    /// Returns a meter whose readings wait in its outbox, the last of them dated just before <paramref name="now"/>.
    /// </summary>
    public static NetworkedMeter Play(
        RecordedMains mains, string board, string id, DateTimeOffset now, CancellationToken cancellation)
    {
        DateTimeOffset first = now - Tail - TimeSpan.FromSeconds(mains.Stretches[^1].To + 5);
        var clock = new SimulatedClock(first.AddSeconds(-LeadSeconds)) { StartTime = -LeadSeconds };
        var settings = new MeterSettings { MeterId = id, LoopIntervalSeconds = 0 };
        NetworkedMeter meter = board == BoardModel.AnalyserName
            ? new SimulatedMeter(new SimulatedBoard(clock, mains, BoardErrors.Ideal, seed: 0), settings)
            : new SimulatedMonitor(new SimulatedMonitorBoard(BoardCircuit.Named(board), clock, [mains], seed: 0), settings);

        meter.RunTo(first, cancellation);
        foreach ((double from, double to) in mains.Stretches)
        {
            clock.SkipTo(first.AddSeconds(from));
            meter.RunTo(first.AddSeconds(to), cancellation);
        }

        clock.SkipTo(clock.Now + Tail);
        meter.RunTo(clock.Now.AddSeconds(2), cancellation);
        return meter;
    }
}
