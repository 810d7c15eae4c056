using System.Globalization;
using System.Text.RegularExpressions;
using FireRisk.Risk.ShortCircuits;

namespace FireRisk.Files.Sites;

/// <summary>What is printed on a breaker, a fuse or an RCD, as sites, registers and test sheets write it.</summary>
internal static partial class DeviceMarking
{
    /// <summary>Reads a whole marking, such as C16, gG63 or BS 3036 30 A.</summary>
    public static (BreakerKind Kind, string Amps)? Breaker(string text)
    {
        Match marking = Whole().Match(text);
        return marking.Success ? (KindIn(marking.Groups["kind"].Value)!.Value, marking.Groups["amps"].Value) : null;
    }

    /// <summary>Finds the kind and the rating among other words, as in "BS EN 61009 RCBO type B 32 A" or "LS-B 16".</summary>
    public static (BreakerKind? Kind, double? Amps) Among(string text)
    {
        MatchCollection numbers = Rating().Matches(NoRating().Replace(text, " "));
        double? amps = numbers.Count == 0 ? null
            : double.Parse(numbers[^1].Value.Replace(',', '.'), CultureInfo.InvariantCulture);
        return (KindIn(text), amps);
    }

    /// <summary>AC, A, F, B or B+, with an S if it is delayed; null for anything else.</summary>
    public static string? RcdType(string text)
    {
        string latin = text.Trim().ToUpperInvariant().Replace('А', 'A').Replace('С', 'C').Replace('В', 'B');
        Match type = RcdTypePattern().Match(latin);
        string marking = $"{type.Groups["wave"].Value} {type.Groups["delay"].Value}".Trim();
        return marking.Length > 0 ? marking : null;
    }

    private static BreakerKind? KindIn(string text)
    {
        Match kind = Kind().Match(text);
        if (!kind.Success)
        {
            return null;
        }

        // A Cyrillic keyboard gives В, С and К, which look the same.
        return kind.Groups["kind"].Value.ToUpperInvariant() switch
        {
            "B" or "В" => BreakerKind.B,
            "C" or "С" => BreakerKind.C,
            "D" => BreakerKind.D,
            "K" or "К" => BreakerKind.K,
            "88" or "1361" => BreakerKind.Bs88,
            "3036" or "REWIRABLE" or "REWIREABLE" => BreakerKind.Bs3036,
            _ => BreakerKind.Fuse,
        };
    }

    [GeneratedRegex(
        @"^(?:(?<kind>[BCDKВСК]|gG|fuse) ?|(?<kind>BS ?(?:88(?:-[1-6])?|1361|3036)) )(?<amps>[0-9]+(\.[0-9]+)?) ?A?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Whole();

    [GeneratedRegex(
        @"^.*?(?<![0-9])(?<kind>88|1361|3036|rewire?able)(?![0-9])"
            + @"|(?<!\p{L})(?<kind>[BCDKВСК]|g[GL]|fuse|NH|neozed|diazed)(?!\p{L})",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Kind();

    // The numbers of standards, poles, breaking capacities and an RCBO's residual current.
    [GeneratedRegex(
        @"(?<![0-9])(?:88(?:[-.][1-6](?:\.[0-9])?)?|1361|3036|3871|6[0-9]{4}(?:-[0-9])?)(?![0-9])"
            + @"|[0-9.,]+ ?(?:[km]A|[км]А|P\b|x|-?pol)|\b0[.,]0[0-9]+|\b(?:NH|D0)[0-9]+|\btype [1-4]\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NoRating();

    [GeneratedRegex("[0-9]{1,4}(?:[.,][0-9]+)?")]
    private static partial Regex Rating();

    [GeneratedRegex(@"^(?:TYPE? ?)?(?<wave>AC|A|F|B\+?)?[ /,-]*\(?(?<delay>S)?\)?$")]
    private static partial Regex RcdTypePattern();
}
