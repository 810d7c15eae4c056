using System.Text.RegularExpressions;
using FireRisk.Files.Tables.Cells;

namespace FireRisk.Files.Devices;

/// <summary>
/// What the name of one series of numbers says: a heading such as "Voltage L2", an entity such as sensor.shed_power,
/// or a member of JSON such as b_act_power.
/// </summary>
/// <param name="Device">The words that are left, which tell devices apart. Empty if there are none.</param>
/// <param name="Scale">From the unit in the name to volts, amps or watts.</param>
internal sealed partial record SeriesName(string Device, int Phase, Measure Measure, double Scale)
{
    private static readonly HashSet<string> VoltWords =
        Set("voltage volt volts vrms urms spannung tension tensione spanning напряжение");
    private static readonly HashSet<string> AmpWords =
        Set("current amp amps ampere amperes irms strom stroom courant corriente corrente ток");
    private static readonly HashSet<string> WattWords =
        Set("power watt watts apower leistung wirkleistung vermogen puissance potencia potenza мощность");
    private static readonly HashSet<string> ExportWords =
        Set("export exported returned return production produced einspeisung teruglevering");
    private static readonly HashSet<string> ImportWords = Set("import imported delivered consumption consumed usage bezug");
    private static readonly HashSet<string> Filler = Set("sensor phase act active real rms ac cur currently instantaneous " +
        "value state avg mean total l n v a w kw ma mv milli u i p pf factor " +
        "temperature temp celsius terminal ambient residual leakage");

    private static readonly HashSet<string> OtherQuantity = Set("apparent aprt reactive kwh wh va var max min maximum minimum " +
        "peak limit battery neutral failure failures sag sags swell swells thd angle dc today yesterday daily monthly " +
        "nominal rated threshold overvoltage overpower overcurrent cycle behavior outage average demand");

    /// <summary>Null for a series of anything else.</summary>
    /// <param name="isLettered">Whether phases go by a, b and c here, so that "current a" is a phase and not a unit.</param>
    public static SeriesName? Parse(string name, bool isLettered = false)
    {
        List<string> words = Words(name);
        if (words.Exists(OtherQuantity.Contains) || MeasureOf(words) is not { } measure)
        {
            return null;
        }

        // Home Assistant numbers the entities of a second device of the same name.
        bool isEntity = name.Contains("sensor.", StringComparison.Ordinal);
        List<int> phases = TakePhases(words, isLettered && !name.Contains("(A)", StringComparison.Ordinal), !isEntity);
        if (phases.Distinct().Count() > 1 || (measure == Measure.Amps && phases.Count == 0 && words.Contains("n")))
        {
            return null; // Line to line, or the neutral.
        }

        IEnumerable<string> rest = words.Where(word => !Filler.Contains(word) && !VoltWords.Contains(word)
            && !AmpWords.Contains(word) && !WattWords.Contains(word) && !ExportWords.Contains(word)
            && !ImportWords.Contains(word));
        return new SeriesName(string.Join('_', rest.Distinct()), phases.FirstOrDefault(), measure, ScaleOf(words, measure));
    }

    public static bool AreLettered(IEnumerable<string> names) =>
        names.Any(name => Words(name).Contains("b") && Parse(name, isLettered: true) is { Phase: 2 });

    /// <summary>
    /// A device's name as its owner spells it: what all of its series' names share, apart from what they measure.
    /// </summary>
    public static string Shared(IReadOnlyList<string> names)
    {
        HashSet<string>[] parts = [.. names.Select(name => PartPattern().Matches(name).Select(part => part.Value).ToHashSet())];
        Match[] shared =
        [
            .. PartPattern().Matches(names[0]).Where(part => Array.TrueForAll(parts, others => others.Contains(part.Value))
                && part.Value.ToLowerInvariant() is not ("sensor" or "value" or "phase" or "l1" or "l2" or "l3")),
        ];
        return shared.Length == 0 ? "" : names[0][shared[0].Index..(shared[^1].Index + shared[^1].Length)];
    }

    private static HashSet<string> Set(string words) => [.. words.Split(' ')];

    private static List<string> Words(string name) =>
        [.. WordPattern().Matches(Quantity.Fold(name)).Select(word => word.Value.ToLowerInvariant())];

    private static Measure? MeasureOf(List<string> words)
    {
        if (words.Exists(word => word is "temperature" or "temp" or "celsius"))
        {
            return ProbeOf(words);
        }

        if (words.Exists(word => word is "residual" or "leakage"))
        {
            return words.Contains("ma") || words.Contains("milli") ? Measure.ResidualMilliAmps : null;
        }

        if (words.Contains("pf") || words.Contains("factor"))
        {
            return Measure.PowerFactor;
        }

        // The last telling word counts, as in power_meter_voltage. "Current consumption" is power.
        int volts = words.FindLastIndex(VoltWords.Contains);
        int amps = words.FindLastIndex(AmpWords.Contains);
        int watts = words.FindLastIndex(WattWords.Contains);
        bool hasDirection = words.Exists(word => ExportWords.Contains(word) || ImportWords.Contains(word));
        Measure power = words.Exists(ExportWords.Contains) ? Measure.ExportWatts : Measure.Watts;
        if (words.LastIndexOf("energy") > Math.Max(watts, Math.Max(volts, amps)) && watts + volts + amps > -3)
        {
            return null;
        }

        if (volts > Math.Max(amps, watts))
        {
            return Measure.Volts;
        }

        if (watts > amps
            || (hasDirection && (amps >= 0 || words.Contains("currently") || words.Contains("w") || words.Contains("kw"))))
        {
            return power;
        }

        if (amps >= 0)
        {
            return Measure.Amps;
        }

        return words switch
        {
            ["u" or "v", ..] when words.Count <= 4 => Measure.Volts,
            ["i", ..] when words.Count <= 4 => Measure.Amps,
            ["p", ..] when words.Count <= 4 => power,
            _ => null,
        };
    }

    // Any other temperature is the device's own chip.
    private static Measure? ProbeOf(List<string> words)
    {
        if (words.Contains("ambient"))
        {
            return Measure.AmbientCelsius;
        }

        return words.Contains("terminal") || words is ["celsius"] ? Measure.Celsius : null;
    }

    // A serial number has letters and digits too, so a phase that is marked as one goes first.
    private static List<int> TakePhases(List<string> words, bool isLettered, bool takesBareNumbers)
    {
        bool IsLetter(int i) => words[i] is "a" or "b" or "c";
        bool IsDigit(int i) => words[i] is "1" or "2" or "3";
        bool IsOfMeasure(int i) => i >= 0 && i < words.Count && (VoltWords.Contains(words[i]) || AmpWords.Contains(words[i])
            || WattWords.Contains(words[i]) || words[i] is "u" or "v" or "i" or "p" or "pf" or "factor" or "act" or "active");

        int[] all = [.. Enumerable.Range(0, words.Count)];
        int[] found = Array.FindAll(all, i => i > 0 && words[i - 1] is "l" or "phase" && (IsLetter(i) || IsDigit(i)));
        if (found.Length == 0)
        {
            found = Array.FindAll(all, i => (isLettered && IsLetter(i) && (IsOfMeasure(i - 1) || IsOfMeasure(i + 1)))
                || (takesBareNumbers && IsDigit(i) && IsOfMeasure(i - 1)));
        }

        List<int> phases = [.. found.Select(i => IsLetter(i) ? words[i][0] - 'a' + 1 : words[i][0] - '0')];
        Array.ForEach([.. Enumerable.Reverse(found)], words.RemoveAt);
        return phases;
    }

    private static double ScaleOf(List<string> words, Measure measure) => measure switch
    {
        Measure.Watts or Measure.ExportWatts when words.Contains("kw") || words.Contains("currently") => 1000,
        Measure.Amps when words.Contains("ma") => 1e-3,
        Measure.Volts when words.Contains("mv") => 1e-3,
        not Measure.ResidualMilliAmps when words.Contains("milli") => 1e-3,
        _ => 1,
    };

    [GeneratedRegex(@"[^\s_./]+")]
    private static partial Regex PartPattern();

    [GeneratedRegex(@"\b(?:kWh?|mA|mV)\b|(?<=_)(?:kWh?|mA|mV)\b|[0-9]+|\p{Lu}+\p{Ll}*|\p{Ll}+|\p{Lo}+")]
    private static partial Regex WordPattern();
}
