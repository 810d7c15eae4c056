namespace FireRisk.Files.Devices;

/// <summary>Sorts a set of named series into devices and phases, each with a voltage.</summary>
internal static class SeriesPlan
{
    /// <returns>For each name what it is, or null if it is of no use.</returns>
    /// <param name="note">Hears of each series that measures a load or a voltage and is still left out.</param>
    public static SeriesName?[] Of(IReadOnlyList<string> names, Action<string>? note = null)
    {
        bool isLettered = SeriesName.AreLettered(names);
        SeriesName?[] series = [.. names.Select(name => SeriesName.Parse(name, isLettered))];
        NameTheFirstPhase(series);
        SeriesName[] voltages = [.. series.OfType<SeriesName>().Where(one => one.Measure == Measure.Volts)];
        HashSet<(string, int)> withVoltage = [.. voltages.Select(one => (one.Device, one.Phase))];
        HashSet<(string, int)> withLoad = [.. series.OfType<SeriesName>().Where(IsLoad).Select(one => (one.Device, one.Phase))];
        HashSet<(string, int, Measure)> taken = [];

        // Those whose names match go first.
        foreach (int i in Enumerable.Range(0, series.Length).Where(i => series[i] is not null)
            .OrderBy(i => !withVoltage.Contains((series[i]!.Device, series[i]!.Phase))))
        {
            SeriesName one = series[i]!;
            SeriesName? placed = withVoltage.Contains((one.Device, one.Phase)) ? one : Adopted(one, voltages, withLoad);
            if (placed is null)
            {
                note?.Invoke($"\"{names[i]}\" is left out, as it belongs to no one voltage.");
            }
            else if (!taken.Add((placed.Device, placed.Phase, placed.Measure)))
            {
                note?.Invoke($"\"{names[i]}\" is left out, as another series gives the same.");
                placed = null;
            }

            series[i] = placed;
        }

        return series;
    }

    // Zigbee2MQTT has voltage, voltage_phase_b and voltage_phase_c.
    private static void NameTheFirstPhase(SeriesName?[] series)
    {
        HashSet<(string, int, Measure)> all =
            [.. series.OfType<SeriesName>().Select(one => (one.Device, one.Phase, one.Measure))];
        for (int i = 0; i < series.Length; i++)
        {
            if (series[i] is { Phase: 0 } one && all.Contains((one.Device, 2, one.Measure))
                && !all.Contains((one.Device, 1, one.Measure)))
            {
                series[i] = one with { Phase = 1 };
            }
        }
    }

    private static bool IsLoad(SeriesName series) => series.Measure is Measure.Amps or Measure.Watts;

    // A load with no voltage of its own name goes with the only voltage that it can belong to. A total of phases has none.
    private static SeriesName? Adopted(SeriesName load, SeriesName[] voltages, HashSet<(string, int)> withLoad)
    {
        SeriesName[] owners = Array.FindAll(voltages, voltage => voltage.Device == load.Device);
        if (owners.Length == 0)
        {
            owners = Array.FindAll(voltages, voltage => !withLoad.Contains((voltage.Device, voltage.Phase)));
        }

        // A board's probe goes with its first phase.
        if (load is { Measure: >= Measure.Celsius, Phase: 0 })
        {
            owners = [.. (owners.Length > 0 ? owners : voltages).OrderBy(voltage => voltage.Phase).Take(1)];
        }

        if (load.Phase > 0)
        {
            owners = Array.FindAll(owners, voltage => voltage.Phase == load.Phase);
        }

        return owners is [{ } only] ? load with { Device = only.Device, Phase = only.Phase } : null;
    }
}
