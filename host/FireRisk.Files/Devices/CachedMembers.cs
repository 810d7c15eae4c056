namespace FireRisk.Files.Devices;

/// <summary>
/// Zigbee2MQTT repeats every member that it knows whenever one changes. A repeated voltage was not measured again.
/// </summary>
internal sealed class CachedMembers
{
    private const long RefreshMs = 30 * 60_000;

    private double? _volts;
    private long _voltsAtMs;

    public void KeepOnlyChanges(ref Report report)
    {
        if (report[Measure.Volts] == _volts && report.TimeMs - _voltsAtMs < RefreshMs)
        {
            report[Measure.Volts] = null;
        }
        else if (report.Has(Measure.Volts))
        {
            (_volts, _voltsAtMs) = (report[Measure.Volts], report.TimeMs);
        }
    }
}
