using System.ComponentModel;
using System.Text.Json.Serialization;
using FireRisk.Protocol;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;

namespace FireRisk.Web.Api.Resources;

[Description("One measurement, as it was taken. Of loop, insulation and load, it has the one that its kind names.")]
internal sealed class ApiReading(Point point, StoredReading stored)
{
    public DateTime Time => stored.Time.UtcDateTime;

    [Description("The meter had no clock or a wrong one, so the time was worked out from its uptime.")]
    public bool TimeEstimated => stored.TimeEstimated;

    [Description("What the meter's own clock said, where that is not believed.")]
    public DateTime? MeterTime => stored.MeterTimeMs is { } own ? DateTime.UnixEpoch.AddMilliseconds(own) : null;

    public string Circuit => point.Name;

    [Description("1 to 3; null on a single phase.")]
    public int? Phase => point.Phase == 0 ? null : point.Phase;

    public ReadingKind Kind => stored.Reading.Kind;

    public double? Celsius => stored.Celsius;

    [Description("The id of the calibration in force, or 0. A step between two ids is not a change in the circuit.")]
    public long Calibration => stored.Reading.Calibration;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ApiLoopReading? Loop => Kind == ReadingKind.Loop ? new(stored.Reading) : null;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ApiInsulationReading? Insulation => Kind == ReadingKind.Insulation ? new(stored.Reading) : null;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ApiLoadReading? Load => Kind == ReadingKind.Load ? new(stored.Reading) : null;

    /// <summary>Its place in the table, as a cursor.</summary>
    public string Key() =>
        FormattableString.Invariant($"{stored.PointId}.{stored.Reading.TimeMs}.{stored.BootId}.{stored.Reading.Seq}");
}

internal sealed class ApiLoopReading(Reading reading)
{
    public double? Ohm => StoredReading.Scaled(reading.MicroOhm, 1e6);

    [Description("One standard deviation, from the scatter of the load steps.")]
    public double? UncertaintyOhm => StoredReading.Scaled(reading.UncertaintyMicroOhm, 1e6);

    [Description("The load steps were the household's own, not the test load's.")]
    public bool Passive => reading.Passive;

    [Description("The resistance was above the meter's range, so ohm is a lower bound.")]
    public bool OverRange => reading.OverRange != Protocol.OverRange.None;
}

internal sealed class ApiInsulationReading(Reading reading)
{
    public double? Volts => StoredReading.Scaled(reading.Volts, 1);

    public ApiSample? R15 => Sample(reading.R15KiloOhm, OverRange.R15);

    public ApiSample? R30 => Sample(reading.R30KiloOhm, OverRange.R30);

    public ApiSample? R60 => Sample(reading.R60KiloOhm, OverRange.R60);

    public ApiSample? R600 => Sample(reading.R600KiloOhm, OverRange.R600);

    [Description("One standard deviation of r60.")]
    public double? UncertaintyMegaohm => StoredReading.Scaled(reading.UncertaintyKiloOhm, 1e3);

    private ApiSample? Sample(long kiloOhm, OverRange which) =>
        StoredReading.Scaled(kiloOhm, 1e3) is { } megaohm ? new ApiSample(megaohm, reading.OverRange.HasFlag(which)) : null;
}

[Description("An insulation resistance. If overRange, it is a lower bound.")]
internal sealed record ApiSample(double Megaohm, bool OverRange);

[Description("The current over a period that ends at the reading's time.")]
internal sealed class ApiLoadReading(Reading reading)
{
    public double? PeriodSeconds => StoredReading.Scaled(reading.PeriodMs, 1e3);

    [Description("The part of the period spent over the rated current.")]
    public double? OverloadSeconds => StoredReading.Scaled(reading.OverloadMs, 1e3);

    public double? MeanAmps => StoredReading.Scaled(reading.MeanMilliAmps, 1e3);

    public double? PeakAmps => StoredReading.Scaled(reading.PeakMilliAmps, 1e3);

    public double? RatedAmps => StoredReading.Scaled(reading.RatedMilliAmps, 1e3);

    [Description("The current was above the meter's range, so the amps are lower bounds.")]
    public bool OverRange => reading.OverRange != Protocol.OverRange.None;
}
