using FireRisk.Meter;
using FireRisk.Simulator.Boards;
using FireRisk.Simulator.Meters;
using FireRisk.Simulator.Physics;

namespace FireRisk.Simulator.Demo;

/// <summary>One of the demo's meters. It lives through its past in seconds, by sleeping between measurements.</summary>
internal sealed class DemoMeter : IDisposable
{
    private static readonly TimeSpan WakeEvery = TimeSpan.FromHours(12);

    // Left alone a meter measures hourly, which nobody would stay to watch.
    private static readonly TimeSpan AskEvery = TimeSpan.FromMinutes(5);

    private readonly DemoBoard _board;
    private readonly DateTimeOffset _start;
    private readonly int _number;
    private DateTimeOffset _askedAt;

    /// <param name="number">Seeds the household and the board's errors.</param>
    /// <param name="start">When the history begins.</param>
    public DemoMeter(DemoBoard board, int number, DateTimeOffset start)
    {
        (_board, _number, _start) = (board, number, start);
        var errors = BoardErrors.Typical(number);
        var mains = new Installation(board.Grid, board.Feeder, board.Appliances, new Noise((ulong)number).Fork(0));
        Meter = new SimulatedMeter(
            new SimulatedBoard(new SimulatedClock(start) { StartTime = DemoSite.StartTime }, mains, errors, number),
            new() { MeterId = board.Meter, RatedMilliAmps = board.RatedAmps * 1000 },
            FactoryCalibration.Of(errors, start))
        {
            WithholdsSamples = true,
        };
    }

    public SimulatedMeter Meter { get; }

    /// <summary>
    /// Leaves the readings from after <paramref name="from"/> until just before <paramref name="now"/> in the outbox.
    /// </summary>
    public void LiveThrough(DateTimeOffset from, DateTimeOffset now, CancellationToken cancellation)
    {
        SimulatedBoard board = Meter.Board;
        Instrument instrument = Meter.Firmware.Instrument;

        // The meters' last measurements are spread out, so that afterwards one or another is always about to report.
        DateTimeOffset last = now.AddSeconds(-45 - (27 * _number));
        for (int wake = 1; _start + (wake * WakeEvery) < last.AddMinutes(-30); wake++)
        {
            cancellation.ThrowIfCancellationRequested();
            TimeSpan age = wake * WakeEvery;
            if (_start + age > from && age >= _board.FittedAfter)
            {
                board.Clock.SkipTo(_start + age);
                board.MeasureLoop(instrument, Meter.Firmware.Step);
                if (age.Days % _board.TestEveryDays == 2 && age.Hours == 12)
                {
                    TestInsulation();
                }
            }
        }

        // Also in a demo that has only just stopped: the meter must have passed its self-test before it is heard.
        board.Clock.SkipTo(last);
        board.MeasureLoop(instrument, Meter.Firmware.Step);
        _askedAt = last;
        board.Clock.SkipTo(now.AddSeconds(-20));
    }

    public void RunTo(DateTimeOffset now, CancellationToken cancellation)
    {
        if (now - _askedAt >= AskEvery)
        {
            _askedAt = now;
            Meter.Firmware.Instrument.RequestLoop();
        }

        Meter.RunTo(now, cancellation);
    }

    /// <summary>An electrician has remade the joints of this board's own cable.</summary>
    public void Repair(DateTimeOffset time) => _board.Feeder.Joint?.Repair(DemoSite.StartTime + (time - _start).TotalSeconds);

    public void Dispose() => Meter.Dispose();

    private void TestInsulation()
    {
        double time = Meter.Board.Clock.Time;
        InsulationModel wiring = InsulationModel.Wiring(_board.LeakageOhmAt(time)).At(Meter.Board.Mains.CelsiusAt(time));
        Meter.Board.Test(Meter.Firmware.Instrument, Meter.Firmware.Step, wiring, test => test.Request(500, 600, "main"));
    }
}
