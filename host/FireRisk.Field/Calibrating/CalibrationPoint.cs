using System.Globalization;
using FireRisk.Files.Carried;
using FireRisk.Meter.Board;
using FireRisk.Meter.Calibrations;

namespace FireRisk.Field.Calibrating;

internal enum Measurand
{
    TestVoltage,
    Insulation,
    MainsVoltage,
    Current,
    Loop,
}

/// <summary>One comparison of the meter with a reference.</summary>
/// <param name="IsCheck">Kept out of the fit, to verify it.</param>
internal sealed record CalibrationPoint(Measurand Measurand, bool IsCheck)
{
    // Above this the fine voltage channel saturates.
    private const double LowChannelVolts = (FrontEnd.AdcUsableMaxVolts - FrontEnd.PedestalVolts) * FrontEnd.LowVoltageRatio;

    /// <summary>The resistor across the insulation terminals (none: open), or in series with the loop.</summary>
    public double? Ohm { get; init; }

    public int SourceVolts { get; init; } = 500;

    /// <summary>The current range to hold.</summary>
    public int Range { get; init; }

    /// <summary>What the reference instrument shows, in volts or amps. For the standard plan, what to aim for.</summary>
    public double? Shown { get; init; }

    /// <summary>The reference's own limit of error.</summary>
    public double Percent { get; init; } = 0.5;

    /// <summary>The voltage or clamp that a plan names, from 1; null for each of them.</summary>
    public int? InputNumber { get; init; }

    /// <summary>Null on the analyser.</summary>
    public MonitorInput? Input { get; init; }

    /// <summary>
    /// A sound meter on the right reference is within this factor of nominal. The analyser's tolerances and its ADC stay
    /// within a step of the E6 resistors. A monitor's transformer is the buyer's choice, and may be for 120 V.
    /// </summary>
    public double MostGain => Input?.Measurand switch
    {
        null => 1.25,
        Measurand.MainsVoltage => 2.5,
        _ => 1.5,
    };

    public bool UsesHighVoltage => Measurand is Measurand.TestVoltage or Measurand.Insulation;

    public bool NeedsInstrument => Measurand is not (Measurand.Insulation or Measurand.Loop);

    /// <summary>The current that a nominal source drives through the resistor.</summary>
    public double NominalAmps =>
        Ohm is { } ohm ? Math.Min(FrontEnd.SourceLimitAmps, OpenVolts / (ohm + FrontEnd.SourceSeriesOhm)) : 0;

    /// <summary>The channel that a nominal meter would measure this on.</summary>
    public Channel Channel => Input?.Channel ?? Measurand switch
    {
        Measurand.TestVoltage =>
            (NominalAmps * Ohm ?? OpenVolts) < LowChannelVolts ? Channel.LowTestVoltage : Channel.TestVoltage,
        Measurand.Insulation => Channel.Range0 + Range,
        Measurand.MainsVoltage => Channel.MainsVoltage,
        Measurand.Current => Channel.Current,
        _ => Channel.Loop,
    };

    public string ChannelName => Input?.Name ?? Channel.Name();

    public string Setting => Measurand switch
    {
        Measurand.TestVoltage or Measurand.Insulation =>
            $"{(Ohm is { } ohm ? Amount.Text(ohm, "Ω") : "no resistor")} at {SourceVolts} V",
        Measurand.Loop => $"{Amount.Text(Ohm ?? 0, "Ω")} added",
        _ => string.Create(CultureInfo.InvariantCulture, $"about {Shown:0.##} {(Measurand == Measurand.Current ? "A" : "V")}"),
    };

    public string Instruction => Measurand switch
    {
        Measurand.TestVoltage when Ohm is { } ohm =>
            $"Clip {Amount.Text(ohm, "Ω")} and a DC voltmeter across the insulation terminals.",
        Measurand.TestVoltage => "Clip only a DC voltmeter across the insulation terminals.",
        Measurand.Insulation => $"Clip only {Amount.Text(Ohm ?? 0, "Ω")} across the insulation terminals: no voltmeter.",
        Measurand.MainsVoltage when Input is not null =>
            $"Put an AC voltmeter across line and neutral, where the transformer for {Input.Name} is fed.",
        Measurand.Current when Input is { IsResidual: true } =>
            $"Put {Input.Name} round one wire alone, with a steady load of {Setting} and a reference clamp on that wire.",
        Measurand.Current when Input is not null =>
            $"Run a steady load of {Setting} through {Input.Name} and a reference clamp.",
        Measurand.MainsVoltage => "Put an AC voltmeter across the meter's line and neutral.",
        Measurand.Current => $"Run a steady load of {Setting} through the meter's clamp and a reference clamp.",
        _ when Ohm > 0 =>
            $"Isolate, put {Amount.Text(Ohm.Value, "Ω")} in the line ahead of the meter's terminals, and switch on again.",
        _ => "Switch the loads off, and leave the meter on the mains with nothing added in its line.",
    };

    private double OpenVolts => SourceVolts * FrontEnd.SourceOpenCircuitRatio;

    public static double FullScaleAmps(int range) =>
        (FrontEnd.AdcUsableMaxVolts - FrontEnd.PedestalVolts) / (FrontEnd.ShuntOhm(range) * FrontEnd.CurrentGain);
}
