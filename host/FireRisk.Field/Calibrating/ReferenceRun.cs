using FireRisk.Field.Commissioning;
using FireRisk.Field.Link;
using FireRisk.Files.Carried;
using FireRisk.Meter.Board;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Insulation;
using FireRisk.Protocol;
using MathNet.Numerics.Statistics;

namespace FireRisk.Field.Calibrating;

/// <summary>Measures the points of a plan. It changes nothing in the meter, and holds back its readings meanwhile.</summary>
internal sealed class ReferenceRun(ConnectedMeter meter, IElectrician electrician)
{
    // A run that breaks off may leave a resistor in the line, so the hold outlasts it.
    public const int HoldSeconds = 1800;

    private const int SecondsAveraged = 4;
    private const double VoltsPerCount = FrontEnd.AdcFullScaleVolts / FrontEnd.AdcMaxCounts;
    private static readonly TimeSpan RemindEvery = TimeSpan.FromSeconds(5);

    public async Task<IReadOnlyList<Observation>> MeasureAsync(
        IReadOnlyList<CalibrationPoint> plan, CancellationToken cancellation)
    {
        List<Observation> observations = [];
        foreach (CalibrationPoint point in plan)
        {
            electrician.Tell($"\nPoint {observations.Count + 1} of {plan.Count}: {point.ChannelName}, {point.Setting}" +
                (point.IsCheck ? " (check)" : ""));
            observations.Add(await PlausibleAsync(point, observations, cancellation));
        }

        return observations;
    }

    /// <summary>Lets the meter report again, once the references are out of the circuit.</summary>
    public async Task ReleaseAsync(IReadOnlyList<Observation> observations, CancellationToken cancellation)
    {
        await UntilAcceptedAsync(null, () => LeftInTheLineAsync(observations, cancellation), cancellation);
        await meter.Link.AskAsync(ServiceCommand.Hold, request => request.Number("seconds", 0), cancellation);
    }

    // The host takes the step at a new calibration for the meter's, so a joint that this work left loose must be found now.
    private async Task<string?> LeftInTheLineAsync(IReadOnlyList<Observation> observations, CancellationToken cancellation)
    {
        if (observations.All(seen => seen.Channel != Channel.Loop))
        {
            return null;
        }

        double before = CurveFit.LoopLine(observations).Bare;
        Observation after = await ObserveLoopAsync(new CalibrationPoint(Measurand.Loop, true) { Ohm = 0 }, cancellation);
        return after.Raw - before > Measurand.Loop.Limit(before) + (3 * after.Scatter)
            ? $"the loop is {Amount.Text(after.Raw - before, "Ω")} higher than before. Is a resistor still in, or a joint loose?"
            : null;
    }

    private async Task<Observation> PlausibleAsync(
        CalibrationPoint point, List<Observation> earlier, CancellationToken cancellation)
    {
        Observation? seen = null;
        await UntilAcceptedAsync(
            point, async () => (seen = await ObserveAsync(point, cancellation)).Doubt(earlier), cancellation);
        return seen!;
    }

    /// <param name="point">What the references are to be; null for none.</param>
    /// <param name="doubt">Measures, and says what is wrong, or gives null.</param>
    private async Task UntilAcceptedAsync(CalibrationPoint? point, Func<Task<string?>> doubt, CancellationToken cancellation)
    {
        while (true)
        {
            string? problem;
            try
            {
                await HoldAsync(point, cancellation);
                await RequireSafeLeadsAsync(point, cancellation);
                await PrepareAsync(point, cancellation);
                await HoldAsync(point, cancellation);
                problem = await doubt();
            }
            catch (MeterException failure)
            {
                problem = failure.Message;
            }

            if (problem is null)
            {
                return;
            }

            if (!await electrician.TryAgainAsync(problem, cancellation))
            {
                throw new MeterException(point is null ? problem : $"{point.ChannelName}, {point.Setting}: {problem}");
            }
        }
    }

    // Nobody is told to handle the leads on the strength of an earlier point, whose end the laptop may have missed.
    private async Task RequireSafeLeadsAsync(CalibrationPoint? point, CancellationToken cancellation)
    {
        if (point is { UsesHighVoltage: true }
            && !(await meter.Link.AskAsync(ServiceCommand.Progress, null, TestProgress.Read, cancellation)).IsSafe)
        {
            throw new MeterException(HighVoltageRun.NotSafe);
        }
    }

    // Isolating the meter to fit a resistor restarts it, and it forgets the hold: so it is reminded until the work is done.
    private async Task PrepareAsync(CalibrationPoint? point, CancellationToken cancellation)
    {
        Task prepared = electrician.PrepareAsync(point, cancellation);
        while (await Task.WhenAny(prepared, Task.Delay(RemindEvery, meter.Link.Clock, CancellationToken.None)) != prepared)
        {
            await HoldAsync(point, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await prepared;
    }

    // A meter ignores the bench members. They let a switching bench on the same line, or the simulator, set the references.
    private Task HoldAsync(CalibrationPoint? point, CancellationToken cancellation) => meter.Link.AskAsync(
        ServiceCommand.Hold,
        request => request.Number("seconds", HoldSeconds)
            .Number("benchOhm", Whole(point is { UsesHighVoltage: true } ? point.Ohm : null))
            .Number("benchMicroOhm", Whole(point?.Measurand == Measurand.Loop ? point.Ohm * 1e6 : null))
            .Number("benchMilliVolts", Whole(point?.Measurand == Measurand.MainsVoltage ? point.Shown * 1e3 : null))
            .Number("benchMilliAmps", Whole(point?.Measurand == Measurand.Current ? point.Shown * 1e3 : null)),
        cancellation);

    private static long Whole(double? value) => value is { } known ? (long)Math.Round(known) : Reading.Absent;

    private Task<Observation> ObserveAsync(CalibrationPoint point, CancellationToken cancellation) =>
        point.UsesHighVoltage ? ObserveArmedAsync(point, cancellation)
        : point.Measurand == Measurand.Loop ? ObserveLoopAsync(point, cancellation)
        : ObserveMainsAsync(point, cancellation);

    private async Task<Observation> ObserveArmedAsync(CalibrationPoint point, CancellationToken cancellation)
    {
        electrician.Tell($"Stand clear and press ARM: up to {point.SourceVolts * FrontEnd.SourceOpenCircuitRatio:0} V for " +
            $"{InsulationTest.CalibrationPointSeconds} s.{(point.NeedsInstrument ? " Read the voltmeter meanwhile." : "")}");
        TestProgress end = await new HighVoltageRun(meter, _ => { }, electrician.Tell)
            .PointAsync(point.SourceVolts, point.Range, cancellation);
        if (!end.IsSafe)
        {
            throw new MeterException("the terminals are not proved safe.");
        }

        // One sample has no scatter to judge by, so each signal is taken to be within one ADC count.
        double shuntOhm = FrontEnd.ShuntOhm(point.Range);
        double ratio = end.VoltageChannel == Channel.LowTestVoltage ? FrontEnd.LowVoltageRatio : FrontEnd.VoltageRatio;
        double voltsScatter = Verification.Rectangular(VoltsPerCount * ratio);
        if (point.Measurand == Measurand.TestVoltage)
        {
            // The meter's divider spans the shunt as well as the terminals.
            double volts = await electrician.ReadInstrumentAsync(point, cancellation) + (end.RawAmps * shuntOhm);
            return new Observation(point, end.VoltageChannel, volts, end.RawVolts, voltsScatter);
        }

        double ampsScatter = Verification.Rectangular(VoltsPerCount / (shuntOhm * FrontEnd.CurrentGain));
        double ohm = point.Ohm!.Value;
        double scatter = ohm * double.Hypot(voltsScatter / end.RawVolts, ampsScatter / end.RawAmps);
        return new Observation(point, end.CurrentChannel, ohm, end.RawAmps, scatter)
        {
            Voltage = (end.VoltageChannel, end.RawVolts),
        };
    }

    private async Task<Observation> ObserveMainsAsync(CalibrationPoint point, CancellationToken cancellation)
    {
        // The second that is being averaged now began before the references were ready.
        LiveReading live = await meter.NextSecondAsync(await meter.LiveAsync(cancellation), cancellation);
        if (point.Input is not null)
        {
            // A monitor's chip averages for itself, which makes it most of a second later.
            live = await meter.NextSecondAsync(await meter.NextSecondAsync(live, cancellation), cancellation);
        }

        List<double> raw = [];
        while (raw.Count < SecondsAveraged)
        {
            live = await meter.NextSecondAsync(live, cancellation);
            if (point.Input is { Number: > 1 } input)
            {
                live = await meter.LiveAsync(input.Number, cancellation);
            }

            raw.Add(point.Measurand == Measurand.Current ? live.RawAmps : live.RawVolts);
        }

        double shown = await electrician.ReadInstrumentAsync(point, cancellation);
        return new Observation(point, point.Channel, shown, raw.Mean(), raw.StandardDeviation());
    }

    private async Task<Observation> ObserveLoopAsync(CalibrationPoint point, CancellationToken cancellation)
    {
        electrician.Tell("Measuring. The test load may first have to cool for a few minutes.");
        LiveReading live = await meter.MeasureLoopAsync(cancellation);

        // Each point is a difference of two results.
        return new Observation(point, Channel.Loop, point.Ohm!.Value, live.RawLoopOhm, Math.Sqrt(2) * live.LoopUncertaintyOhm);
    }
}
