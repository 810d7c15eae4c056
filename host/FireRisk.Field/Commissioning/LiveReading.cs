using FireRisk.Protocol;
using FireRisk.Protocol.Json;

namespace FireRisk.Field.Commissioning;

/// <summary>What a meter sees on the mains. Raw values have no calibration.</summary>
/// <param name="LoopCount">How many loop results the meter has had since it started.</param>
internal sealed record LiveReading(
    long UptimeMs,
    double Volts,
    double RawVolts,
    double Amps,
    double RawAmps,
    double Watts,
    double? Celsius,
    long LoopCount,
    double LoopOhm,
    double RawLoopOhm,
    double LoopUncertaintyOhm,
    bool SelfTestPending)
{
    /// <summary>False while a monitor's chip is starting or has failed. The values are then zero.</summary>
    public bool IsMeasured { get; init; } = true;

    /// <summary>The load steps that a monitor has gathered for its next loop reading.</summary>
    public long Steps { get; init; }

    public static LiveReading Read(JsonFields reply) => new(
        reply.Count("uptimeMs"),
        reply.Micro("microVolts"),
        reply.Micro("rawMicroVolts"),
        reply.Micro("microAmps"),
        reply.Micro("rawMicroAmps"),
        reply.Micro("microWatts"),
        reply.Number("milliCelsius") is var celsius and not Reading.Absent ? celsius / 1e3 : null,
        reply.Count("loopCount"),
        reply.Micro("microOhm"),
        reply.Micro("rawMicroOhm"),
        reply.Micro("uncertaintyMicroOhm"),
        reply.Flag("selfTestPending", absent: true))
    {
        IsMeasured = reply.Flag("measured", absent: true),
        Steps = reply.Count("steps"),
    };
}
