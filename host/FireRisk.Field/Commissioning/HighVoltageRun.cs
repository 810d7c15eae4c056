using FireRisk.Field.Link;
using FireRisk.Meter.Insulation;
using FireRisk.Protocol;
using FireRisk.Protocol.Json;

namespace FireRisk.Field.Commissioning;

/// <summary>
/// Follows a test from its request until the meter has proved discharge. However it ends, the electrician is told whether
/// the terminals are safe, and only the meter's own measurement counts as safe.
/// </summary>
internal sealed class HighVoltageRun(ConnectedMeter meter, Action<TestProgress> show, Action<string> say)
{
    public const string Safe = "The meter has measured the terminals: discharged and safe.";
    public const string NotSafe = "NOT SAFE: treat the terminals as charged or live until the meter's SAFE lamp is lit.";

    public Task<Reading> TestAsync(string? circuit, int volts, int seconds, CancellationToken cancellation) =>
        ResultAsync(request => request.Number("volts", volts).Number("seconds", seconds).Text("circuit", circuit), cancellation);

    /// <summary>
    /// One of a circuit's pairs, ended at 60 s when its ratios cannot matter. The meter does not keep it: the host would take
    /// a circuit's last pair for its state, and file it under the meter's own board.
    /// </summary>
    public Task<Reading> TestPairAsync(InsulationRequest test, CancellationToken cancellation) => ResultAsync(
        request => request.Number("volts", test.Volts)
            .Number("seconds", test.Seconds)
            .Number("stopBelowKiloOhm", test.FailedKiloOhm)
            .Number("stopFromKiloOhm", test.AmpleKiloOhm)
            .Flag("keep", false),
        cancellation);

    /// <summary>One sample on a fixed range, for calibration.</summary>
    public Task<TestProgress> PointAsync(int volts, int range, CancellationToken cancellation) =>
        RunAsync(ServiceCommand.Point, request => request.Number("volts", volts).Number("range", range), cancellation);

    private async Task<Reading> ResultAsync(Action<JsonWriter> write, CancellationToken cancellation)
    {
        await RunAsync(ServiceCommand.Insulation, write, cancellation);
        return await meter.Link.AskAsync(ServiceCommand.Result, null, ReadingJson.Read, CancellationToken.None);
    }

    private async Task<TestProgress> RunAsync(string command, Action<JsonWriter> write, CancellationToken cancellation)
    {
        TestProgress end;
        try
        {
            try
            {
                await meter.Link.AskAsync(command, write, cancellation);
                end = await FollowAsync(cancellation);
            }
            catch (OperationCanceledException)
            {
                await meter.Link.AskAsync(MeterCommand.Stop, null, CancellationToken.None);
                say((await FollowAsync(CancellationToken.None)).IsSafe ? Safe : NotSafe);
                throw;
            }
        }
        catch (LinkLostException lost)
        {
            throw new LinkLostException(
                $"{lost.Message} The meter ends a test by itself {ServiceCommand.SilenceMs / 1000} s " +
                $"after it last hears the laptop. {NotSafe}",
                lost);
        }

        say(end.IsSafe ? Safe : NotSafe);
        return end.Outcome == TestOutcome.Completed ? end : throw new MeterException($"no result: {Explain(end.Outcome)}");
    }

    private async Task<TestProgress> FollowAsync(CancellationToken cancellation)
    {
        while (true)
        {
            TestProgress progress = await meter.Link.AskAsync(ServiceCommand.Progress, null, TestProgress.Read, cancellation);
            show(progress);
            if (progress.HasEnded)
            {
                return progress;
            }

            await meter.PauseAsync(cancellation);
        }
    }

    private static string Explain(TestOutcome outcome) => outcome switch
    {
        TestOutcome.None => "the meter restarted.",
        TestOutcome.Stopped => "the test was stopped. If nobody pressed STOP, check that it is released.",
        TestOutcome.NotArmed => $"nobody pressed ARM within {InsulationTest.ArmWithinMs / 1000} s.",
        TestOutcome.CircuitLive => "the circuit is LIVE, or the tester is not plugged in. Isolate it and prove it dead.",
        TestOutcome.ReferenceFailed => "the meter misread its own reference. Calibrate it, or have it repaired.",
        TestOutcome.Unsteady => "the current jumped out of range: the insulation broke down, or the resistance is far too low.",
        _ => "the meter failed during the test. Run `firerisk meter self-test`.",
    };
}
