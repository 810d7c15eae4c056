using System.Text.RegularExpressions;
using FireRisk.Files.Tables.Cells;
using FireRisk.Files.Tables.Headings;

namespace FireRisk.Files.Forms;

internal enum OhmScale
{
    None,

    /// <summary>Ω or less: a loop, or a conductor.</summary>
    Low,

    /// <summary>kΩ or more: insulation.</summary>
    High,

    /// <summary>Milli or mega, in a spelling that may have lost its letter case.</summary>
    Doubtful,
}

/// <summary>Brings a heading into the form that <see cref="Vocabulary"/> is written for: "IR L1-PE" is "ir l 1 pe".</summary>
internal static partial class HeadingWords
{
    private const string Conductor = "l [123]|live|line|phase|neutral|earth|ground|cpc|pen?|ре|земля|фаза|ноль|нуль|[lneabcавс]";

    /// <summary>Two or more conductors in a row.</summary>
    public const string Pair =
        $@"\b(?:(?:{Conductor})(?: ?(?:to |gegen )?(?:{Conductor}))(?<!\b(?:an|ac|el|en|be|ca|al|ee|na|вс|вв))|ab|bc"
            + @"|[abcавс] 0)\b";

    public static string Of(string text) =>
        new Heading(StatedLimit().Replace(Mended(text), "").Replace("#", " no ")).Words;

    /// <summary>What a form prints across many columns says nothing about any of them.</summary>
    public static bool IsBand(string text) => Band().IsMatch(text);

    /// <summary>One line, with words that were broken to fit a narrow column joined again.</summary>
    public static string Mended(string text) => Spaces().Replace(BrokenWord().Replace(text, ""), " ").Trim();

    public static OhmScale ScaleOf(string text) => new Heading(text).UnitOf(Quantity.Ohms) switch
    {
        null => OhmScale.None,
        "MOHM" or "MOHMS" or "mohm" or "mohms" or "мом" or "mω" => OhmScale.Doubtful,
        string unit => Quantity.Ohms.Parse(unit)!.Convert(1) > 1 ? OhmScale.High : OhmScale.Low,
    };

    /// <summary>The conductors that a heading names, as it writes them.</summary>
    public static string? PairIn(string text) => WrittenPair().Match(Mended(text)) is { Success: true } pair ? pair.Value : null;

    [GeneratedRegex(
        @"\u00AD\s*|(?<=\p{Ll}{2})-\s+(?=\p{Ll})(?!live|earth|neutral|line)|(?<=\p{Lu}{3})-\s+(?=\p{Lu}{3})(?!LIVE|EARTH)")]
    private static partial Regex BrokenWord();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    [GeneratedRegex("^(?:circuit details|test results?(?: details)?|messwerte|результаты измерений)$", RegexOptions.IgnoreCase)]
    private static partial Regex Band();

    // The column under "Zs (max 1.37)" holds what was measured.
    [GeneratedRegex(
        @"[(\[]\s*(?:limit|max|min|soll|не менее|не более|[≥≤<>])[^)\]0-9]*[0-9][^)\]]*[)\]]", RegexOptions.IgnoreCase)]
    private static partial Regex StatedLimit();

    [GeneratedRegex(
        @"(?<![\p{L}0-9])(?:(?:L[123]?|N|PEN?|РЕ|E|CPC|[ABCАВС]|live|line|phase|neutral|earth)(?:\s*[-–—/+_]\s*|\s+to\s+)){1,4}"
            + @"(?:L[123]?|N|PEN?|РЕ|E|CPC|[ABCАВС0]|live|line|phase|neutral|earth)(?![\p{L}0-9])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WrittenPair();
}
