using FireRisk.Files.Carried;
using FireRisk.Meter.Board;
using FireRisk.Meter.Calibrations;

namespace FireRisk.Field.Calibrating;

/// <summary>A point as measured, before any calibration.</summary>
/// <param name="Reference">The true value, in the channel's unit.</param>
/// <param name="Raw">Volts, amps or ohms; for an insulation point, its current.</param>
/// <param name="Scatter">The standard uncertainty of the meter's reading, in the channel's unit.</param>
internal sealed record Observation(CalibrationPoint Point, Channel Channel, double Reference, double Raw, double Scatter)
{
    public string ChannelName => Point.Input?.Name ?? Channel.Name();

    public string Unit => Point.Measurand.Unit();

    /// <summary>For an insulation point, the test voltage that drove the current.</summary>
    public (Channel Channel, double Raw) Voltage { get; init; }

    /// <summary>What the channel's curve must turn <see cref="Raw"/> into.</summary>
    public double Actual(Calibration calibration) => Point.Measurand == Measurand.Insulation
        ? calibration.Apply(Voltage.Channel, Voltage.Raw) / (Reference + FrontEnd.ShuntOhm(Point.Range))
        : Reference;

    /// <summary>What a meter with this calibration would show. For the loop, that is the rise over the bare supply's.</summary>
    public double Indicated(Calibration calibration, double bareLoopRaw) => Point.Measurand switch
    {
        Measurand.Insulation =>
            (calibration.Apply(Voltage.Channel, Voltage.Raw) / calibration.Apply(Channel, Raw)) - FrontEnd.ShuntOhm(Point.Range),
        Measurand.Loop => calibration.Apply(Channel, Raw) - calibration.Apply(Channel, bareLoopRaw),
        _ => calibration.Apply(Channel, Raw),
    };

    /// <summary>Why this cannot be a sound meter on the stated reference, or null if it can.</summary>
    public string? Doubt(IEnumerable<Observation> earlier)
    {
        Observation? bare =
            Point.Measurand == Measurand.Loop ? earlier.FirstOrDefault(other => other.Channel == Channel.Loop) : null;
        double expected = Reference - (bare?.Reference ?? 0);
        if (Point.Measurand == Measurand.Loop && (bare is null || expected == 0))
        {
            return null;
        }

        double found = Indicated(Calibration.Nominal(), bare?.Raw ?? 0);
        if (found / expected > 1 / Point.MostGain && found / expected < Point.MostGain)
        {
            return null;
        }

        if (Point.Measurand == Measurand.Insulation && (Raw <= 0 || found > 5 * expected))
        {
            return $"almost no current flows through {Amount.Text(Reference, "Ω")}. Is a lead open?";
        }

        string question = Point switch
        {
            { Input.Measurand: Measurand.Current } => "Is the clamp shut round one wire, and are its --turns set?",
            { NeedsInstrument: true } => "Is a lead open, or the reading mistyped?",
            _ => "Is it the wrong resistor?",
        };
        return $"the meter finds {Amount.Text(found, Unit)} where {Amount.Text(expected, Unit)} is expected. {question}";
    }
}
