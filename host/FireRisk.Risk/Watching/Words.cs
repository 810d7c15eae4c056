using static System.FormattableString;

namespace FireRisk.Risk.Watching;

/// <summary>Figures and lists as the findings write them.</summary>
internal static class Words
{
    private const int MostNames = 6;

    public static string Milliohms(double ohm) => $"{Figure(ohm * 1000)} mΩ";

    public static string Milliohms(double ohm, double doubtOhm) =>
        $"{Figure(ohm * 1000)} ± {Milliohms(Math.Max(doubtOhm, 0.0001))}";

    public static string Watts(double watts) => $"{Figure(watts)} W";

    public static string Figure(double value) => Math.Abs(value) < 9.95 ? Invariant($"{value:0.0}") : Invariant($"{value:0}");

    public static string Day(DateTimeOffset time) => Invariant($"{time:yyyy-MM-dd}");

    public static string List(IEnumerable<string> names)
    {
        List<string> all = [.. names];
        if (all.Count > MostNames)
        {
            all = [.. all.Take(MostNames - 1), Invariant($"{all.Count - MostNames + 1} more")];
        }

        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} and {all[^1]}";
    }
}
