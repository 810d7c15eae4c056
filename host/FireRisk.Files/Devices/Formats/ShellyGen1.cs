namespace FireRisk.Files.Devices.Formats;

/// <summary>The first Shellys: a topic for each number of each clamp or relay.</summary>
internal static class ShellyGen1
{
    // The 2.5 has two relays and one voltage.
    private const int Relays = 2;

    /// <param name="series">As in 0/power, or all/voltage.</param>
    public static void Read(string series, ReadOnlySpan<byte> payload, List<Statement> into)
    {
        string[] parts = series.Split('/');
        Measure? measure = parts[1] switch
        {
            "voltage" => Measure.Volts,
            "current" => Measure.Amps,
            "power" => Measure.Watts,
            _ => null,
        };
        if (measure is null || JsonValues.Bare(payload, parts[1]) is not { } value)
        {
            return;
        }

        for (int channel = 0; channel <= Relays; channel++)
        {
            if (parts[0] == "all" ? channel < Relays : parts[0] is [char digit] && digit - '0' == channel)
            {
                into.Add(new Statement(channel, Clock.None, new Report { [measure.Value] = value }));
            }
        }
    }
}
