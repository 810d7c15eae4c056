using System.Globalization;
using FireRisk.Risk.Samples;

namespace FireRisk.Simulator.Blocks;

/// <summary>Writes samples as the table that "firerisk watch" reads.</summary>
internal static class SampleTable
{
    /// <summary>Writes the headings, and returns what writes each row.</summary>
    public static SampleSink Begin(TextWriter table)
    {
        table.WriteLine("time,meter,phase,volts,amps,watts,celsius,ambient_celsius,residual_ma");
        return (CheapMeter meter, in Sample sample) =>
        {
            DateTime time = DateTime.UnixEpoch.AddMilliseconds(sample.TimeMs);
            string phase = sample.Phase == 0 ? "" : $"L{(char)('0' + sample.Phase)}";
            table.Write(string.Create(CultureInfo.InvariantCulture, $"{time:yyyy-MM-ddTHH:mm:ss.fffZ},{meter.Id},{phase},"));
            table.Write(string.Create(CultureInfo.InvariantCulture, $"{sample.Volts:F1},{sample.Amps:F2},{sample.Watts:F0},"));
            table.WriteLine(string.Create(
                CultureInfo.InvariantCulture, $"{sample.Celsius:F1},{sample.AmbientCelsius:F1},{sample.ResidualMilliAmps:F1}"));
        };
    }
}
